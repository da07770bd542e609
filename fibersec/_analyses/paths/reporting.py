"""Turn the tracer's rows into a result in the user's axes and words."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from fibersec._analyses.paths.driver import LARGEST_ASKED_STRAIN, SectionRun
from fibersec._analyses.paths.schedule import Schedule
from fibersec._analyses.results import QUANTITIES, Event, History, Path, PathResult, Point
from fibersec._base.errors import InputError
from fibersec._base.quantities import Position
from fibersec._engine.path.reporting import AXIAL_FORCE, AXIAL_STRAIN, CONTROL, CURVATURE, MOMENT, REPORT_SIZE, report
from fibersec._engine.path.rows import CONTROL_FORCE, IS_STATION
from fibersec._engine.statuses import CONVERGED, DIVERGED, STRENGTH_LOST, UNSTABLE
from fibersec._engine.tolerances import LARGEST_STRAIN, NEGLIGIBLE_FORCE
from fibersec.materials._material import Term

Record = TypeVar("Record", Point, Event, Path, PathResult)


def path_result(
    kind: str,
    run: SectionRun,
    plan: Schedule,
    *,
    eccentricity: Position | None = None,
    moment_angle: float | None = None,
) -> PathResult:
    response, controlled = (AXIAL_FORCE, AXIAL_STRAIN) if kind == "axial-strain" else (MOMENT, CURVATURE)
    setup, outcome, rows = run.setup, run.outcome, run.rows
    section, tables = setup.section, setup.section._tables
    negligible = NEGLIGIBLE_FORCE * tables.force_scale
    if outcome.limit < 0 and math.isinf(plan.end) and np.abs(rows[:, CONTROL_FORCE]).max() < negligible:
        carried = QUANTITIES[response].replace("_", " ")
        raise InputError("", f"the section carries no {carried} when it is loaded in this way")

    geometry = (*setup.frame, *section._offset, run.control.scale)
    roles = response, controlled if eccentricity is None else CONTROL, outcome.first_row
    columns = np.empty((REPORT_SIZE, len(rows)))
    peak_row = report(rows, run.control.axes, geometry, run.stations, roles, columns)
    columns.setflags(write=False)
    points = columns[:CONTROL]

    stop, message, complete = _stop(kind, run, plan)
    if plan.stations is None:
        path_rows, path = np.arange(outcome.first_row, len(rows)), points[:, outcome.first_row :]
    else:
        (path_rows,) = rows[:, IS_STATION].nonzero()
        path = points[:, path_rows]
        if len(path_rows) < len(plan.stations):
            message += f"; {len(path_rows)} of the {len(plan.stations)} stations were reached"
    happened = sorted([(row, index) for index, row in enumerate(run.events.rows.tolist()) if 0 <= row < len(rows)])
    events = [_made(Event, *points[:, row].tolist(), *tables.events[index]) for row, index in happened]
    history = History(
        columns,
        setup.frame,
        setup.grid,
        outcome.first_row,
        path_rows,
        peak_row,
        [row for row, _ in happened],
        setup.mesh.remembers,
    )
    peak, ultimate = _made(Point, *points[:, peak_row].tolist()), _made(Point, *points[:, -1].tolist())
    asked = kind, section.reference, section, setup.angle, moment_angle, eccentricity
    found = stop, message, complete, peak, ultimate, tuple(events), _made(Path, *path)
    return _made(PathResult, *asked, *found, history)


def last_values(run: SectionRun) -> list[float]:
    """The quantities of a `Point` at the last row."""
    columns, rows = np.empty((REPORT_SIZE, 1)), run.rows[-1:]
    geometry = (*run.setup.frame, *run.setup.section._offset, run.control.scale)
    report(rows, run.control.axes, geometry, run.stations[-1:], (AXIAL_FORCE, CONTROL, 0), columns)
    values: list[float] = columns[:CONTROL, 0].tolist()
    return values


def _made(kind: type[Record], *values: Any) -> Record:
    # A frozen dataclass's own constructor takes as long as ten steps of the path.
    record = object.__new__(kind)
    record.__dict__.update(zip(kind.__match_args__, values))  # noqa: B905, as a keyword makes it twice as slow
    return record


def _wholly_compressed(run: SectionRun) -> bool:
    centres, rises = run.last_strains(0, sum(len(piece.extremes) for piece in run.setup.section._pieces))
    return bool(np.all(centres + rises < 0))


def _stop(kind: str, run: SectionRun, plan: Schedule) -> tuple[str, str, bool]:
    outcome, tables = run.outcome, run.setup.section._tables
    bending = kind != "axial-strain"
    if outcome.limit >= 0:
        _, event, _, pivot, _, threshold, _ = tables.strain_limits[outcome.limit].item()
        failure, material = tables.events[event]
        message = f"{failure} of {material} at a strain of {threshold:.4g}"
        if pivot and _wholly_compressed(run):
            message = f"{failure} of {material} at its limit for a wholly compressed section"
        if outcome.turning_row >= 0:
            message += f", after the {'curvature' if bending else 'strain at the load'} turned back"
        return failure, message, True
    if outcome.status == CONVERGED and plan.end_key == "strength_loss":
        return "strength-lost", "the strength has fallen by strength_loss", True
    if outcome.status == CONVERGED and plan.lasting_loss:
        return "strength-lost", f"the section has lost {plan.lasting_loss:.0%} or more of its strength for good", True
    if outcome.status == CONVERGED:
        reached = "the last station" if plan.stations is not None else plan.end_key
        return "requested-end", f"{reached} was reached before any limit strain", True
    if outcome.status == UNSTABLE:
        lost = "carry the axial force at a greater curvature" if bending else "hold the load at this eccentricity"
        return "instability", f"the section cannot {lost}", True
    if outcome.status == STRENGTH_LOST:
        return "strength-lost", "the section has lost its strength by cracking or spalling", True
    if outcome.status == DIVERGED:
        largest = LARGEST_STRAIN if math.isinf(plan.end) else LARGEST_ASKED_STRAIN
        advice = f"give {plan.end_key or 'every material'} a limit"
        return "strain-range", f"strains passed {largest:.0%} with no limit reached; {advice}", False
    return not_converged(tables.terms, f"; try more divisions than {run.setup.grid.rows}")


def not_converged(terms: Iterable[Term], advice: str = "") -> tuple[str, str, bool]:
    """A law of the user's own is the likeliest cause, so naming it replaces the `advice`."""
    if own := sorted({term.law.function.__name__ for term in terms if not term.law.built_in}):
        advice = f"; check that {', '.join(own)} gives a finite stress and tangent there, and raises no error"
    return "not-converged", f"no equilibrium was found beyond the last point{advice}", False
