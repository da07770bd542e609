"""Turn a run into a result in the user's words."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import ParamSpec

import numpy as np

from fibersec._analyses.discretisation import strips
from fibersec._analyses.paths.schedule import Schedule, schedule
from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Floats
from fibersec.elements._analyses.endings import ending, events_of, named
from fibersec.elements._analyses.notes import is_unsymmetric, notes_on
from fibersec.elements._analyses.results import MemberResult
from fibersec.elements._analyses.shear_check import STRUT, shear_check
from fibersec.elements._effects.applying import apply_effects
from fibersec.elements._kernel.records import CARRIES_NOTHING, CONVERGED
from fibersec.elements._laboratory.cautions import idealisation_notes
from fibersec.elements._solver.driver import Request, solve
from fibersec.elements._solver.reading import states_of, with_sections_at
from fibersec.elements._structure.history import MemberHistory
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.points import MemberEvent, MemberPath, MemberPoint
from fibersec.elements._structure.structure import SLIP, Structure, X

Arguments = ParamSpec("Arguments")


def warns_of_shear(analysis: Callable[Arguments, MemberResult]) -> Callable[Arguments, MemberResult]:
    @wraps(analysis)
    def warning(*args: Arguments.args, **kwargs: Arguments.kwargs) -> MemberResult:
        result = analysis(*args, **kwargs)
        if (shear := result.shear) and shear.load is not None:
            when = f"at a load of {shear.load / 1e3:.4g} kN" if shear.load else "under the loads that are held"
            where = f"worst {shear.position:.0f} mm along {named(result._history.layout, shear.member)}"
            advice = " with no stirrups counted; give stirrups if it has any, at most 0.75 effective depths apart"
            advice *= not shear.with_stirrups and shear.method != STRUT
            # Only a path that was free to run to failure peaks at the member's capacity.
            failed = result.complete and result.stop != "requested-end" and not result._history.has_stations
            peak = f"{result.peak.load / 1e3:.4g} kN"
            bending = f"before the {peak} that bending allows" if failed else f"on a path that reaches {peak}"
            warn("", f"it would fail in shear {when}, {bending} ({where}, by {shear.method}{advice})")
        return result

    return warning


def plan_for(end_key: str, end: float | None, steps: int | None, **stations: object) -> Schedule:
    """The schedule of an analysis that takes a magnitude to end at, or one of several kinds of station."""
    given = {key: value for key, value in stations.items() if value is not None}
    key = checks.only_one(**given) if given else ""
    plan = schedule(key, given.get(key), end_key, end, steps)
    return plan if given else plan._replace(end=abs(plan.end))


def traced(
    kind: str,
    description: str,
    structure: Structure,
    options: Options,
    request: Request,
    *,
    total: float = 1.0,
    watched: Iterable[float | tuple[str, float]] = (),
    notes: Iterable[str] = (),
    compressions: Sequence[float] = (),
) -> MemberResult:
    """`total` is the load at a load factor of one. In a frame, a `watched` position comes after its member's name."""
    effects, left_out = apply_effects(structure, options, compressions, bends=kind != "column")
    run, gauge = solve(structure, options, request), request.gauge
    plan, first, marks, count = request.plan, run.first_row, run.rows.marks, len(run.rows.marks)
    # A pulled bar slips towards its loaded end, and that counts as positive.
    states = states_of(run.assembly, first, *run.rows[:2], gauge.sign if gauge.freedom == SLIP else 1.0)
    factors = np.where(np.arange(count) >= first, states.load_factors, 0.0)
    forces, displacements = states.forces, run.displacements
    if plan.stations is None and count == first + 1 and run.status == CONVERGED:
        raise InputError(plan.end_key, f"the structure starts at {displacements[-1]:.4g} mm, already beyond this")
    if run.status == CARRIES_NOTHING:
        raise InputError(
            "", "the structure carries no load of this kind; its sections may lack bars on the tension side"
        )
    if kind in ("column", "pushover"):  # the load itself, which a bent member's sections feel only part of
        axial_forces = -factors if kind == "column" else -states.nodal[:, structure.supports["bottom"], X]
    else:
        axial_forces = _greatest(forces[:, :, :-1].sum(axis=2))
    slip = _greatest(states.slips.values) if states.slips else np.zeros(count)
    greatest = axial_forces, _greatest(forces[:, :, -1]), slip
    table = factors * total, factors, displacements, np.abs(displacements), *greatest, marks["residual"]
    columns = np.array(table) + 0.0
    columns.setflags(write=False)

    stop, message, complete = ending(run, plan, factors)
    rows = np.arange(first, count)
    if plan.stations is not None:
        rows = rows[marks["station"][first:] > 0]
        if len(rows) < len(plan.stations):
            message += f"; {len(rows)} of the {len(plan.stations)} stations were reached"
    happened, layout = events_of(run), run.assembly.layout
    plastic = {each.point for each in happened if each.kind in ("hinge", "yield") and each.point is not None}
    # The load that holds a leaning pier back is no strength.
    resisted = np.abs(factors) * (columns[0] * (displacements - displacements[first]) >= 0 if kind == "pushover" else 1)
    peak_row = first + int(np.argmax(resisted[first:] >= resisted.max() * (1 - 1e-9)))
    section = layout.builds[0].whole
    unsymmetric = any(map(is_unsymmetric, layout.builds)) and kind != "pull-out"
    # A later leg may load the member the other way, so a path of stations is checked to its end.
    checked = np.arange(peak_row + 1 if plan.stations is None else count)
    shear, shear_notes = (None, []) if kind == "pull-out" else shear_check(layout, states, columns[0, checked])
    events = tuple(
        MemberEvent(*columns[:, row].tolist(), *names, *((None, None) if point is None else layout.where(point)))
        for row, *names, point in happened
    )
    bent = kind in ("beam", "pushover", "frame")
    cautions = idealisation_notes(displacements[first:], columns[0, first:], events) if bent else []
    places = tuple(place if isinstance(place, tuple) else (None, place) for place in watched)
    lines = {line.name: number for number, line in enumerate(structure.lines)}
    layout, states = with_sections_at(run, states, [(lines.get(name or "", 0), position) for name, position in places])
    grids = [[strips(options.strips)] * len(build.layers) for build in layout.builds]
    marked = rows, peak_row, [each.row for each in happened], plan.stations
    return MemberResult(
        kind,
        section.reference,
        section,
        description,
        stop,
        message,
        complete,
        unsymmetric,
        (*notes, *left_out, *notes_on(run, options, plan.stations, unsymmetric, plastic), *shear_notes, *cautions),
        shear,
        MemberPoint(*columns[:, peak_row].tolist()),
        MemberPoint(*columns[:, -1].tolist()),
        events,
        MemberPath(*columns[:, rows]),
        MemberPath(*columns[:, first:]),
        MemberHistory(layout, states, MemberPath(*columns), *marked, places, grids, exact_strips=True),
        effects=effects,
    )


def _greatest(values: Floats) -> Floats:
    """Of each row, the first entry of the greatest magnitude."""
    favour = 1 - 1e-9 / values.shape[1] * np.arange(values.shape[1])
    return np.array(values[np.arange(len(values)), (np.abs(values) * favour).argmax(axis=1)])
