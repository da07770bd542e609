"""Turn the tracer's rows into a result in the user's axes and words."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from fibersec._analyses.discretisation import Frame, Grid
from fibersec._analyses.paths.driver import LARGEST_ASKED_STRAIN, SectionRun
from fibersec._analyses.paths.schedule import Schedule
from fibersec._analyses.results import QUANTITIES, Event, History, Path, PathResult, Point, across_section, made
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Integers, Position
from fibersec._engine.path.reporting import AXIAL_FORCE, AXIAL_STRAIN, CONTROL, CURVATURE, MOMENT, REPORT_SIZE, report
from fibersec._engine.path.rows import CONTROL_FORCE, IS_STATION
from fibersec._engine.path.tracing import Outcome
from fibersec._engine.statuses import CONVERGED, DIVERGED, STRENGTH_LOST, UNSTABLE
from fibersec._engine.tolerances import LARGEST_STRAIN, NEGLIGIBLE_FORCE
from fibersec._section.section import Section
from fibersec.materials._material import Term


def path_result(
    kind: str,
    run: SectionRun,
    plan: Schedule,
    *,
    eccentricity: Position | None = None,
    moment_angle: float | None = None,
) -> PathResult:
    bending = kind != "axial-strain"
    response, controlled = (MOMENT, CURVATURE) if bending else (AXIAL_FORCE, AXIAL_STRAIN)
    (section, angle, grid, mesh, frame), control, _, events, outcome, rows, stations = run
    if outcome.limit < 0 and math.isinf(plan.end):
        negligible = NEGLIGIBLE_FORCE * section._tables.force_scale
        if np.abs(rows[:, CONTROL_FORCE]).max() < negligible:
            carried = QUANTITIES[response].replace("_", " ")
            raise InputError("", f"the section carries no {carried} when it is loaded in this way")

    geometry = frame + section._offset + (control.scale,)
    roles = response, controlled if eccentricity is None else CONTROL, outcome.first_row
    columns = np.empty((REPORT_SIZE, len(rows)))
    peak_row = report(rows, control.axes, geometry, stations, roles, columns)
    columns.setflags(write=False)
    reached = None if plan.stations is None else rows[:, IS_STATION].nonzero()[0]
    result = object.__new__(PathResult)
    result.__dict__.update(
        type=kind,
        reference=section.reference,
        section=section,
        angle=angle,
        moment_angle=moment_angle,
        eccentricity=eccentricity,
        complete=outcome.limit >= 0 or outcome.status in (CONVERGED, UNSTABLE, STRENGTH_LOST),
        _trace=Trace(
            section, plan, bending, frame, grid, mesh.remembers, outcome, columns, peak_row, events.rows, reached
        ),
    )
    return result


@dataclass(slots=True, eq=False)
class Trace:
    """What a `PathResult` keeps of its run. Each method makes the result's field of that name."""

    section: Section
    plan: Schedule
    bending: bool
    frame: Frame
    grid: Grid
    remembers: bool
    outcome: Outcome
    columns: Floats  # as `report` writes them
    peak_row: int
    event_rows: Integers  # for each of the section's events, or −1
    station_rows: Integers | None

    def peak(self) -> Any:
        return made(Point, self.columns[:CONTROL, self.peak_row].tolist())

    def ultimate(self) -> Any:
        return made(Point, self.columns[:CONTROL, -1].tolist())

    def events(self) -> Any:
        columns, named = self.columns[:CONTROL], self.section._tables.events
        return tuple([made(Event, [*columns[:, row].tolist(), *named[index]]) for row, index in self._happened()])

    def path(self) -> Any:
        if self.station_rows is None:
            return made(Path, self.columns[:CONTROL, self.outcome.first_row :])
        columns = self.columns[:CONTROL].take(self.station_rows, axis=1)
        columns.setflags(write=False)
        return made(Path, columns)

    def stop(self) -> str:
        return self._ending()[0]

    def message(self) -> str:
        message, reached, asked = self._ending()[1], self.station_rows, self.plan.stations
        if reached is not None and asked is not None and len(reached) < len(asked):
            message += f"; {len(reached)} of the {len(asked)} stations were reached"
        return message

    def _history(self) -> History:
        first, events = self.outcome.first_row, [row for row, _ in self._happened()]
        shown = np.arange(first, self.columns.shape[1]) if self.station_rows is None else self.station_rows
        return History(self.columns, self.frame, self.grid, first, shown, self.peak_row, events, self.remembers)

    def _happened(self) -> list[tuple[int, int]]:
        count = self.columns.shape[1]
        return sorted([(row, index) for index, row in enumerate(self.event_rows.tolist()) if 0 <= row < count])

    def _ending(self) -> tuple[str, str]:
        outcome, plan, tables, bending = self.outcome, self.plan, self.section._tables, self.bending
        if outcome.limit >= 0:
            _, event, _, pivot, _, threshold, _ = tables.strain_limits[outcome.limit].item()
            failure, material = tables.events[event]
            message = f"{failure} of {material} at a strain of {threshold:.4g}"
            if pivot and across_section(self.section, self.ultimate())[1] < 0:
                message = f"{failure} of {material} at its limit for a wholly compressed section"
            if outcome.turning_row >= 0:
                message += f", after the {'curvature' if bending else 'strain at the load'} turned back"
            return failure, message
        if outcome.status == CONVERGED and plan.end_key == "strength_loss":
            return "strength-lost", "the strength has fallen by strength_loss"
        if outcome.status == CONVERGED and plan.lasting_loss:
            return "strength-lost", f"the section has lost {plan.lasting_loss:.0%} or more of its strength for good"
        if outcome.status == CONVERGED:
            reached = "the last station" if plan.stations is not None else plan.end_key
            return "requested-end", f"{reached} was reached before any limit strain"
        if outcome.status == UNSTABLE:
            lost = "carry the axial force at a greater curvature" if bending else "hold the load at this eccentricity"
            return "instability", f"the section cannot {lost}"
        if outcome.status == STRENGTH_LOST:
            return "strength-lost", "the section has lost its strength by cracking or spalling"
        if outcome.status == DIVERGED:
            largest = LARGEST_STRAIN if math.isinf(plan.end) else LARGEST_ASKED_STRAIN
            advice = f"give {plan.end_key or 'every material'} a limit"
            return "strain-range", f"strains passed {largest:.0%} with no limit reached; {advice}"
        return not_converged(tables.terms, f"; try more divisions than {self.grid.rows}")[:2]


def last_values(run: SectionRun) -> list[float]:
    """The quantities of a `Point` at the last row."""
    columns, rows = np.empty((REPORT_SIZE, 1)), run.rows[-1:]
    geometry = (*run.setup.frame, *run.setup.section._offset, run.control.scale)
    report(rows, run.control.axes, geometry, run.stations[-1:], (AXIAL_FORCE, CONTROL, 0), columns)
    values: list[float] = columns[:CONTROL, 0].tolist()
    return values


def not_converged(terms: Iterable[Term], advice: str = "") -> tuple[str, str, bool]:
    """A law of the user's own is the likeliest cause, so naming it replaces the `advice`."""
    if own := sorted({term.law.function.__name__ for term in terms if not term.law.built_in}):
        advice = f"; check that {', '.join(own)} gives a finite stress and tangent there, and raises no error"
    return "not-converged", f"no equilibrium was found beyond the last point{advice}", False
