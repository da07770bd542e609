"""A structure's displacements, strains and forces at every point of its path."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from fibersec._analyses.saved_rows import Rows, checked_rows
from fibersec._base.errors import InputError, within
from fibersec._base.saved_checks import require_finite, require_indices, require_shape
from fibersec._section.section import Section
from fibersec.elements._analyses.history.saved_schema import SavedRun, SavedSlips
from fibersec.elements._analyses.history.saved_structures import restored_structure, saved_structure
from fibersec.elements._analyses.measured import Measured
from fibersec.elements._structure.history import MemberHistory
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.points import MEMBER_QUANTITIES
from fibersec.elements._structure.states import Absorbed, Slips, States
from fibersec.elements._structure.structure import SLIP


def saved_run(history: MemberHistory, measured: Iterable[Measured], number_of: Callable[[Section], int]) -> SavedRun:
    states = history.states
    hinge_of, hinge_after, mean_curvatures = states.absorbed or (None, None, None)
    return SavedRun(
        structure=saved_structure(history, number_of),
        points=history.points,
        rows=Rows(history.first_row, history.path_rows, history.peak_row, history.event_rows),
        stations=history.stations,
        sections_at=list(history.watched),
        load_factors=states.load_factors,
        nodal=states.nodal,
        end_moments=states.end_moments,
        strains=states.strains,
        forces=states.forces,
        measured=list(measured),
        slips=SavedSlips(*states.slips) if states.slips else None,
        shear_strains=states.shear_strains,
        mean_curvatures=mean_curvatures,
        hinge_of=hinge_of,
        hinge_after=hinge_after,
    )


def restored_run(saved: SavedRun, sections: list[Section]) -> dict[str, Any]:
    """The private fields of a `MemberResult`."""
    with within("structure"):
        layout, grids = restored_structure(saved.structure, sections)
    count, points, layers = saved.load_factors.size, len(layout.points.place), len(layout.builds[0].layers)
    require_finite("load_factors", saved.load_factors, count)
    for name in ("strains", "forces"):
        require_finite(name, getattr(saved, name), count, points, layers + 1)
    require_finite("nodal", saved.nodal, count, len(saved.structure.nodes), 3 if saved.slips else layers + 2)
    require_finite("end_moments", saved.end_moments, count, len(layout.elements.line), 2)
    if saved.shear_strains is not None:
        require_finite("shear_strains", saved.shear_strains, count, len(layout.elements.line))
    for name in MEMBER_QUANTITIES:
        require_shape(f"points.{name}", getattr(saved.points, name), count)
    for _, deflection, load in saved.measured:
        require_finite("measured", deflection, deflection.size)
        require_finite("measured", load, deflection.size)
    rows, slips = checked_rows(saved.rows, count), _slips(saved, layout) if layers > 1 else None
    of_sections = saved.strains, saved.forces, slips, _absorbed(saved, count, points), saved.shear_strains
    states = States(rows.first, saved.load_factors, saved.nodal[..., :SLIP], saved.end_moments, *of_sections)
    marked = rows.path, rows.peak, rows.events, saved.stations, tuple(saved.sections_at)
    history = MemberHistory(layout, states, saved.points, *marked, grids, saved.structure.exact_strips)
    return {"_history": history, "_measured": tuple(Measured(*each) for each in saved.measured)}


def _absorbed(saved: SavedRun, count: int, points: int) -> Absorbed | None:
    if saved.hinge_of is None or saved.hinge_after is None or saved.mean_curvatures is None:
        return None
    require_shape("hinge_of", saved.hinge_of, points)
    require_shape("hinge_after", saved.hinge_after, points)
    require_indices("hinge_of", saved.hinge_of, points)
    require_finite("mean_curvatures", saved.mean_curvatures, count, points)
    return Absorbed(saved.hinge_of, saved.hinge_after, saved.mean_curvatures)


def _slips(saved: SavedRun, layout: Layout) -> Slips:
    if not saved.slips:
        return _slips_at_nodes(saved, layout)
    slips = Slips(**vars(saved.slips))
    require_finite("slips.positions", slips.positions, slips.positions.size)
    require_finite("slips.values", slips.values, len(saved.forces), slips.positions.size)
    require_finite("slips.layer_forces", slips.layer_forces, *saved.forces.shape[:2])
    return slips


def _slips_at_nodes(saved: SavedRun, layout: Layout) -> Slips:
    """Bond was lumped at the nodes, so an element has its true force at its middle. A free end has none."""
    structure, line = layout.structure, layout.structure.lines[0]
    laws = [spring.law for spring in structure.springs if spring.freedom == SLIP]
    if not laws or not saved.followed:
        raise InputError("slips", "is missing")
    pulled, held = saved.followed[1] == "slip", np.array([(node, SLIP) in structure.held for node in line.nodes])
    values = np.where(held, 0.0, (saved.followed[2] if pulled else 1.0) * saved.nodal[:, line.nodes, SLIP])
    cuts, own = np.array(line.cuts), saved.forces[:, layout.elements.first[:-1], 1]
    known = np.column_stack([own[:, 0] * (pulled or held[0]), own, own[:, -1] * held[-1]])
    middles = np.concatenate([[0.0], (cuts[1:] + cuts[:-1]) / 2, cuts[-1:]])
    return Slips(laws[0], cuts, values, np.array([np.interp(layout.points.position, middles, row) for row in known]))
