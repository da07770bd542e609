"""Turn the tracer's rows into a result in the user's axes and words."""

import math
from collections.abc import Iterable

import numpy as np

from fibersec._analyses.paths.driver import LARGEST_ASKED_STRAIN, SectionRun
from fibersec._analyses.paths.schedule import Schedule
from fibersec._analyses.results import QUANTITIES, History, PathResult
from fibersec._base.errors import InputError
from fibersec._base.quantities import Position
from fibersec._engine.path.reporting import AXIAL_FORCE, AXIAL_STRAIN, CONTROL, CURVATURE, MOMENT, REPORT_SIZE, report
from fibersec._engine.path.rows import CONTROL_FORCE, IS_STATION
from fibersec._engine.statuses import CONVERGED, DIVERGED, STRENGTH_LOST, UNSTABLE
from fibersec._engine.tolerances import LARGEST_STRAIN, NEGLIGIBLE_FORCE
from fibersec.materials._material import Term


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
    section, tables, count = setup.section, setup.section._tables, len(rows)
    negligible = NEGLIGIBLE_FORCE * tables.force_scale
    if outcome.limit < 0 and math.isinf(plan.end) and np.abs(rows[:, CONTROL_FORCE]).max() < negligible:
        carried = QUANTITIES[response].replace("_", " ")
        raise InputError("", f"the section carries no {carried} when it is loaded in this way")

    geometry = (*setup.frame, *section._offset, run.control.scale)
    roles = response, controlled if eccentricity is None else CONTROL, outcome.first_row
    columns = np.empty((REPORT_SIZE, count))
    peak_row = report(rows, run.control.axes, geometry, run.stations, roles, columns)
    columns.setflags(write=False)

    stop, message, complete = _stop(kind, run, plan)
    if plan.stations is None:
        path_rows = np.arange(outcome.first_row, count)
    else:
        (path_rows,) = rows[:, IS_STATION].nonzero()
        if len(path_rows) < len(plan.stations):
            message += f"; {len(path_rows)} of the {len(plan.stations)} stations were reached"
    happened = sorted([(row, index) for index, row in enumerate(run.events.rows.tolist()) if 0 <= row < count])
    event_rows, remembers = [row for row, _ in happened], setup.mesh.remembers
    history = History(columns, setup.frame, setup.grid, outcome.first_row, path_rows, peak_row, event_rows, remembers)
    result = object.__new__(PathResult)  # which makes its points and its path when they are first read
    vars(result).update(
        type=kind,
        reference=section.reference,
        section=section,
        angle=setup.angle,
        moment_angle=moment_angle,
        eccentricity=eccentricity,
        stop=stop,
        message=message,
        complete=complete,
        _history=history,
        _happened=happened,
    )
    return result


def last_values(run: SectionRun) -> list[float]:
    """The quantities of a `Point` at the last row."""
    columns, rows = np.empty((REPORT_SIZE, 1)), run.rows[-1:]
    geometry = (*run.setup.frame, *run.setup.section._offset, run.control.scale)
    report(rows, run.control.axes, geometry, run.stations[-1:], (AXIAL_FORCE, CONTROL, 0), columns)
    values: list[float] = columns[:CONTROL, 0].tolist()
    return values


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
