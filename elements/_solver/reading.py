"""Read a run's rows as the states of the structure's own nodes, elements and points."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fibersec._base.quantities import Floats
from fibersec.elements._kernel.probes import follow_forces
from fibersec.elements._solver.assembly import Assembly
from fibersec.elements._solver.driver import Run
from fibersec.elements._structure.diagrams import loads_across
from fibersec.elements._structure.layout import Layout, laid_out
from fibersec.elements._structure.meshing import SAME_PLACE
from fibersec.elements._structure.rules import Rule
from fibersec.elements._structure.states import Slips, States

_FURTHEST = 1.5  # times the greatest strain in its element, for a section between two points


def states_of(assembly: Assembly, first_row: int, unknowns: Floats, forces: Floats, slip_sign: float = 1.0) -> States:
    nodal = unknowns[:, assembly.system.first_free + assembly.numbering.nodal]
    moments, at_points = unknowns[:, assembly.basic[:, None] + (1, 2)], forces[:, assembly.sections]
    states = States(first_row, unknowns[:, -1].copy(), nodal, moments, unknowns[:, assembly.strains], at_points)
    if len(shears := assembly.numbering.shears):
        states = states._replace(shear_strains=unknowns[:, assembly.system.first_free + shears])
    if not (interface := assembly.layout.structure.interface):
        return states
    slips, weights = assembly.numbering.slips, assembly.system.sections.points["weight"]
    values = np.where(slips < assembly.numbering.free, slip_sign * unknowns[:, assembly.system.first_free + slips], 0.0)
    return states._replace(slips=Slips(interface.law, np.append(0.0, weights.cumsum()), values, at_points[:, :, 1]))


def with_sections_at(run: Run, states: States, places: Iterable[tuple[int, float]]) -> tuple[Layout, States]:
    """With a point that stands for no length at each of these positions along a line, unless one is there.

    Statics gives its forces. If it cannot carry them, because it lies in a hinge, it has the nearer point's strains.
    """
    layout = run.assembly.layout
    for number, position in places:
        (structure, _, elements, points), line = layout, layout.structure.lines[number]
        if np.abs(points.position[points.line == number] - position).min() <= SAME_PLACE**2 * line.cuts[-1]:
            continue
        after = int(np.flatnonzero((points.line == number) & (points.position > position))[0])
        pair, element = slice(after - 1, after + 1), points.element[after]
        behind, ahead = np.abs(points.position[pair] - position)
        shares = np.array([ahead, behind]) / (behind + ahead)
        forces, strains, camber = (
            shares @ states.forces[:, pair],
            shares @ states.strains[:, pair],
            shares @ points.camber[pair],
        )
        bowing = structure.second_order * forces[:, :-1].sum(axis=1) * (strains[:, -1] + camber)
        forces[:, -1] -= (
            (loads_across(layout, states, np.arange(len(forces)))[:, element] + bowing) * behind * ahead / 2
        )

        kind, sections = int(points.build[after]), run.assembly.system.sections
        around = np.abs(states.strains[:, slice(*elements.first[element : element + 2])])
        sizes = (around[..., 0] + around[..., -1] * layout.builds[kind].reach).max(axis=1)
        strains = states.strains[:, after - int(behind < ahead)].copy()
        start, virgin = sections.kinds["virgin"][kind], run.assembly.catalogue.virgin[kind]
        sections.mesh.history[:, start : start + len(virgin)] = virgin
        bounds = _FURTHEST * np.maximum.accumulate(sizes)
        follow_forces(sections, kind, run.assembly.catalogue.elastic[kind], forces, bounds, strains)

        layout = _with_point(layout, number, position)
        strains, forces = np.insert(states.strains, after, strains, 1), np.insert(states.forces, after, forces, 1)
        slips = states.slips and states.slips._replace(layer_forces=forces[:, :, 1])
        states = states._replace(strains=strains, forces=forces, slips=slips)
    return layout, states


def _with_point(layout: Layout, number: int, position: float) -> Layout:
    lines = list(layout.structure.lines)
    rules, (element, place) = list(lines[number].rules), lines[number].element_at(position)
    rules[element] = Rule(*zip(*sorted([*zip(*rules[element], strict=True), (place, 0.0)]), strict=True))
    lines[number] = replace(lines[number], rules=rules)
    return laid_out(replace(layout.structure, lines=lines))
