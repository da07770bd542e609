"""Size and fill every array of the kernel's system."""

from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from fibersec._analyses.discretisation import strips
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Integers
from fibersec._jit.loop_sums import SUMS_SIZE
from fibersec.elements._formulation.records import (
    BEAM,
    CRACK,
    DIP,
    FORCE_STEPS,
    POINT,
    SPRING,
    Beams,
    Sections,
    Springs,
)
from fibersec.elements._formulation.springs import FIBRE_AREA, FIBRE_SUMS
from fibersec.elements._kernel.records import EVENT, Skyline, System
from fibersec.elements._solver.catalogue import Catalogue, catalogued
from fibersec.elements._solver.numbering import Numbering, numbered
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.rules import Rule, sag_at, sags
from fibersec.elements._structure.structure import ROTATION, SLIP, Gauge, X, Y
from fibersec.materials._laws.web import WEB_SHEAR
from fibersec.materials._material import Term

_FORCE_FLOOR = 1e-3  # of the force scale
_LEAST_SLIP = 0.2  # mm, that counts as the usual strain however stiff the bond is
_MOST_POINTS = 200_000
_UNBREAKABLE = 1e30, 0.0, 0.0, 1.0  # in place of a `ShearStrength`


class Assembly(NamedTuple):
    """Where the layout's elements and points are in the system. Two points that are one section share their entries."""

    system: System
    layout: Layout
    catalogue: Catalogue
    numbering: Numbering
    sections: Integers  # of each point
    strains: Integers  # the unknowns of each point's rows
    basic: Integers  # the first unknown of each element's basic forces

    def unknown(self, node: int, freedom: int) -> int:
        numbering = self.numbering
        return self.system.first_free + int(
            numbering.slip_at[node] if freedom == SLIP else numbering.nodal[node, freedom]
        )

    def reading(self, gauge: Gauge) -> Floats:
        """The weights with which the unknowns add up to a gauge's displacement."""
        line, elements = self.layout.structure.lines[gauge.line], self.layout.elements
        own, share = line.element_at(gauge.position)
        element, weights = int(elements.line.searchsorted(gauge.line)) + own, np.zeros(self.system.residual.size)
        for node, weight in zip(line.nodes[own : own + 2], (1 - share, share), strict=True):
            if weight:
                weights[self.unknown(node, gauge.freedom)] = weight
        if 0 < share < 1:
            (cos, sin), points = elements.direction[element], slice(*elements.first[element : element + 2])
            lever = elements.length[element] ** 2 * (sin if gauge.freedom == X else -cos)
            weights[self.strains[points, -1]] = lever * sag_at(line.rules[own], share)
        return gauge.sign * weights


def assembled(layout: Layout, options: Options) -> Assembly:
    structure, elements, points = layout.structure, layout.elements, layout.points
    if len(points.place) > _MOST_POINTS:
        raise InputError("elements", f"would give {len(points.place):,} sections; the limit is {_MOST_POINTS:,}")
    catalogue = catalogued(tuple(layout.builds), strips(options.strips))
    order, joined = catalogue.elastic.shape[1], [each for line in structure.lines for each in line.joined]
    own = np.ones(len(points.place), bool)
    own[elements.first[:-1]] = np.logical_not(joined)
    of_point, counts = own.cumsum() - 1, elements.first[1:] - elements.first[:-1] - joined
    numbering = numbered(layout, counts.tolist())
    beams = _beams(layout, joined, counts.tolist(), numbering, order)
    table, element = beams.table, points.element[own]
    basic = table["unknown"] + order * counts
    first_free = int(basic[-1] + table["basic"][-1])
    beams.dofs[:] += first_free

    records = np.zeros(len(element), POINT)
    records["kind"], records["stride"], records["hinge_row"] = points.build[own], counts[element], -1
    records["unknown"] = (table["unknown"] - table["point"])[element] + np.arange(len(element))
    records["weight"] = np.bincount(of_point, points.weight + points.anchorage)
    if any(line.bow for line in structure.lines):
        records["bow"] = (layout.sags(points.camber) * points.weight)[own]
    positions = points.position[own]
    if catalogue.cracks:
        onward = positions[1:] > positions[:-1]  # not where a member or a section ends
        reaches = np.bincount(of_point, points.weight) / (
            2 - ((points.place[own] % 1 == 0) & (np.bincount(of_point) == 1))
        )
        shares = reaches[:-1] / (reaches[:-1] + reaches[1:])
        records["ahead"][:-1], records["behind"][1:] = shares * onward, (1 - shares) * onward
    if any(build.shear_strength for build in layout.builds):
        checked = (catalogue.kinds["squash"][records["kind"][:-1]] > 0) & (np.diff(points.line[own]) == 0)
        records["gap"][:-1] = np.diff(positions) * checked
        is_loaded = np.concatenate([line.spread.any(axis=(1, 2)) for line in structure.lines])
        records["web"][:-1], records["spread"][:-1] = first_free + numbering.shears[element[1:]], is_loaded[element[1:]]
    strains = records["unknown"][:, None] + records["stride"][:, None] * np.arange(order)

    tables = [layer._tables for build in layout.builds for layer in build.layers]
    size, entries = first_free + numbering.size + 1, numbering.diagonals[-1] + 1
    # A bar that is lost weakens one section abruptly, so that all further strain gathers there.
    makers = ("yield", "rupture") if options.hinges_at_yield else ("rupture",)
    events = [(ends, kind in makers and not ends, -1, 0, 0, 0, 0, 0, 0) for kind, _, ends in catalogue.events]
    system = System(
        sections=_sections(catalogue, records),
        beams=beams,
        springs=_springs(layout, numbering, first_free, positions, element),
        skyline=Skyline(np.empty(entries), np.empty(entries), numbering.diagonals),
        events=np.array(events, EVENT),
        constant_load=np.zeros(size),
        reference_load=np.zeros(size),
        residual=np.zeros(size),
        per_force=np.zeros(size),
        per_strain=np.zeros(size),
        measure=np.zeros(size),
        stiffness=np.zeros(size),
        preference=np.zeros(size),
        owner=np.full(size, -1),
        first_free=first_free,
        force_floor=_FORCE_FLOOR * max(each.force_scale for each in tables),
        strain_scale=min(each.strain_scale for each in tables),
        tolerance=options.tolerance,
        residual_tolerance=options.residual,
    )
    assembly = Assembly(system, layout, catalogue, numbering, of_point, strains[of_point], basic)
    _set_loads(assembly)
    _set_scales(assembly, strains, positions, element)
    return assembly


def _beams(layout: Layout, joined: list[bool], counts: list[int], numbering: Numbering, order: int) -> Beams:
    rules, elements = [rule for line in layout.structure.lines for rule in line.rules], layout.elements
    lengths, directions = elements.length.tolist(), elements.direction.tolist()
    anchorages = layout.points.anchorage[np.array([elements.first[:-1], elements.first[1:] - 1]).T].tolist()
    rows, matrices, offsets = [], list[Floats](), dict[Rule, int]()
    point = unknown = dof = work = 0
    for index, ((places, weights), count, ends) in enumerate(zip(rules, counts, numbering.ends, strict=True)):
        # A section that two elements share belongs to the first, and stands for both their lengths.
        shared = index + 1 < len(rules) and joined[index + 1]
        extra = rules[index + 1].weights[0] * lengths[index + 1] / lengths[index] if shared else 0.0
        near, far = (each / lengths[index] for each in anchorages[index])
        rule = Rule(places[-count:], (weights[-count] + near, *weights[1 - count : -1], weights[-1] + extra + far))
        if rule not in offsets:
            offsets[rule] = sum(map(len, matrices))
            matrices.append(_matrices(rule, order))
        basic, inner = 3 + count * (order - 2), count * order
        places_in_rules, jacobian = (offsets[rule], offsets[rule] + basic * inner), work + (inner + basic) ** 2
        counted = point, count, unknown, basic, dof, len(ends)
        rows.append((*counted, *places_in_rules, work, jacobian, lengths[index], *directions[index], 0, 0, 0))
        point, unknown, dof, work = (
            point + count,
            unknown + inner + basic,
            dof + len(ends),
            jacobian + basic * len(ends),
        )
    dofs, scratch = np.array([each for ends in numbering.ends for each in ends]), max(map(len, numbering.ends)) ** 2
    pools = np.concatenate(matrices), np.zeros(work), np.empty(2 * scratch)
    return Beams(np.array(rows, BEAM), dofs, *pools, int(layout.structure.second_order))


@lru_cache(maxsize=256)
def _matrices(rule: Rule, order: int) -> Floats:
    """w b, by basic force, and then H. After N and the end moments, q holds the upper layer's force at each point."""
    (places, weights), count = np.array(rule), len(rule.places)
    interpolation = np.zeros((3 + count * (order - 2), order, count))
    interpolation[0, 0], interpolation[1, -1], interpolation[2, -1] = 1.0, places - 1, places
    if order > 2:
        interpolation[3:, 0], interpolation[3:, 1] = -np.eye(count), np.eye(count)
    return np.append(interpolation * weights, weights[:, None] * sags(rule))


def _sections(catalogue: Catalogue, points: Any) -> Sections:
    histories = [*(catalogue.virgin[kind] for kind in points["kind"].tolist()), *catalogue.virgin]
    starts, kinds, order = (
        [*accumulate(map(len, histories), initial=0)],
        catalogue.kinds.copy(),
        catalogue.elastic.shape[1],
    )
    points["history"], kinds["virgin"] = starts[: len(points)], starts[len(points) : -1]
    mesh = catalogue.mesh._replace(history=np.concatenate(histories * 2).reshape(2, -1), sums=np.zeros(SUMS_SIZE))
    dips = np.zeros((len(kinds), 2, FORCE_STEPS * catalogue.cracks), DIP)
    tables = catalogue.layers, catalogue.projections, catalogue.idling, catalogue.strain_limits, dips
    states = (
        *np.zeros((2, len(points) + 1, order)),
        np.zeros((len(points) + 1, order, order)),
        np.zeros((len(points), 2 + order, order)),
    )
    return Sections(mesh, kinds, *tables, points, np.zeros((len(points), 2), CRACK), *states)


def _springs(layout: Layout, numbering: Numbering, first: int, positions: Floats, element: Integers) -> Springs:
    """Those of the supports, and then the bond between each two sections or the shear of each element."""
    structure, parameters, rows = layout.structure, list[float](), []
    springs = [(numbering.nodal[node, freedom], area, law._term, -1) for node, freedom, area, law in structure.springs]
    if structure.interface:
        areas = np.diff(positions) * np.take(structure.interface.widths, element[1:])
        springs += [
            (*each, structure.interface.law._term, -1) for each in zip(numbering.slips[1:-1], areas, strict=True)
        ]
    for index, unknown in enumerate(numbering.shears.tolist()):
        build = layout.builds[layout.elements.build[index]]
        term = Term(WEB_SHEAR, (0.0, *(build.shear_stiffness or ()), *(build.shear_strength or _UNBREAKABLE)[:4]))
        springs.append((unknown, layout.elements.length[index], term, int(element.searchsorted(index))))
    history, ground = 0, first + numbering.size - 1
    for unknown, area, term, point in springs:
        rows.append((first + unknown, ground, term.law.loop().address, len(parameters), history, point, area, 0))
        parameters, history = [*parameters, *term.parameters], history + term.law.history_size
    fibre = np.zeros(FIBRE_SUMS + SUMS_SIZE)
    fibre[FIBRE_AREA] = 1.0
    return Springs(np.array(rows, SPRING), np.array(parameters, float), np.zeros((2, history)), fibre)


def _set_loads(assembly: Assembly) -> None:
    """A spread load acts half on each end, and by its forces in a simply supported element on the sections."""
    system, (structure, _, elements, points) = assembly.system, assembly.layout
    vectors = system.constant_load, system.reference_load
    for node, freedom, value, grows in structure.loads:
        vectors[grows][assembly.unknown(node, freedom)] += value
    if not elements.loads.any():
        return
    spread, length = np.concatenate([line.spread for line in structure.lines]), elements.length[points.element]
    ends = system.first_free + assembly.numbering.nodal[elements.nodes][..., [X, Y]]
    levers = np.array([length * (0.5 - points.place), length**2 * points.place * (points.place - 1) / 2]).T
    for grows, vector in zip((False, True), vectors, strict=True):
        np.add.at(vector, ends, (spread[:, int(grows)] * elements.length[:, None] / 2)[:, None])
        on_sections = (points.weight + points.anchorage)[:, None] * levers * elements.loads[points.element, int(grows)]
        np.add.at(vector, assembly.strains[:, [0, -1]], on_sections)


def _set_scales(assembly: Assembly, strains: Integers, positions: Floats, element: Integers) -> None:
    system, layout, points = assembly.system, assembly.layout, assembly.system.sections.points
    reaches, first, count = assembly.catalogue.kinds["reach"], system.first_free, len(points)
    lengths = np.array([line.cuts[-1] for line in layout.structure.lines])[layout.elements.line]
    levers = np.ones(strains.shape)
    levers[:, -1], weights = reaches[points["kind"]], points["weight"][:, None]
    system.measure[strains], system.owner[strains] = levers, np.arange(count)[:, None]
    system.stiffness[strains] = weights * assembly.catalogue.elastic[points["kind"]]
    # The section nearest to the middle of its member is preferred, and of those the first.
    ranks = np.abs(positions / lengths[element] - 0.5).round(6).argsort(kind="stable").argsort()
    system.preference[strains] = 1 - ranks[:, None] / count

    # A gap matters by what it adds to the whole member's displacement.
    reach, table = reaches[layout.elements.build], system.beams.table
    system.per_strain[:first] = (1 / (lengths * system.strain_scale)).repeat(
        table["points"] * strains.shape[1] + table["basic"]
    )
    system.per_strain[assembly.basic[:, None] + (1, 2)] *= reach[:, None]
    system.per_strain[strains], system.per_force[strains], system.per_force[first:] = 0.0, 1 / (weights * levers), 1.0
    system.per_force[system.beams.dofs[table["dof"][:, None] + (ROTATION, 3 + ROTATION)]] = 1 / reach[:, None]
    if len(assembly.numbering.shears):
        system.per_force[first + assembly.numbering.shears] = 1 / layout.elements.length
    system.per_force[first + assembly.numbering.free :] = 0.0

    # A flat arch has no stiffness against its snap that its sections could lend it.
    translations = system.beams.dofs[table["dof"][:, None] + (X, Y, 3 + X, 3 + Y)]
    system.stiffness[translations] = (assembly.catalogue.elastic[layout.elements.build, -1] / lengths**3)[:, None]

    if (interface := layout.structure.interface) and interface.law.strength:
        bond = system.springs.table[len(layout.structure.springs) :]
        strength, s1, *_ = interface.law._parameters
        system.measure[bond["unknown"]] = system.strain_scale / max(s1, _LEAST_SLIP)
        system.stiffness[bond["unknown"]] = bond["area"] * strength / s1
        system.owner[bond["unknown"]] = count + np.arange(len(bond))
        system.preference[bond["unknown"]] = np.linspace(1, 0.5, len(bond))
