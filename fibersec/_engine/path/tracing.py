"""Trace a whole path under displacement control (Batoz and Dhatt, 1979).

The control is moved through the stations while the free axes keep their forces. A step that fails or is inaccurate is
cut. When it cannot be cut further the path has a discontinuity or a turning point, and two things are tried in turn:

1. The section snaps to the next equilibrium at the same control value, as it does when a bar or a cover is lost.
2. If an ultimate limit bars that, the snap-back is followed to that limit, with the strain there as its arc length.
"""

import math
from typing import NamedTuple

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import cracks_heal, reset_history
from fibersec._engine.path.fast_steps import fast_steps
from fibersec._engine.path.filling import fill_in
from fibersec._engine.path.newton import newton
from fibersec._engine.path.rows import IS_STATION, commit_row
from fibersec._engine.path.step_limits import StepLimits, turned
from fibersec._engine.path.stepping import CONTROL_AXIS, Leg, just_beyond, take_step
from fibersec._engine.path.strain_limits import (
    REACHED,
    first_crossing,
    is_far_from_limits,
    record_events,
    record_events_in_snap,
    ultimate_only,
    without_limits,
)
from fibersec._engine.records import CONTROL_DOF, Events, Loading, Mesh, Problem, SectionState
from fibersec._engine.statuses import (
    AT_LIMIT,
    CONVERGED,
    DIVERGED,
    FAILS_UNLOADED,
    NOT_CONVERGED,
    OUT_OF_ROWS,
    OVERLOADED,
    STRENGTH_LOST,
    UNSTABLE,
)
from fibersec._engine.tolerances import RESIDUAL_TOLERANCE
from fibersec._engine.vectors import Vector, masked, minus, norm
from fibersec._jit.decorators import compiled, entry_point
from fibersec._jit.references import by_reference

Start = tuple[Vector, Vector, Vector]  # a guess at the first plane, the axes free while it is sought, and their forces

_AS_GOOD_AS_REACHED = 1e-6  # of a limit, when the path breaks off that close to it
_EXHAUSTED = 1e-3  # of the peak: an open-ended path that falls below this has nothing left to show


class Outcome(NamedTuple):
    status: int
    first_row: int  # the rows before it apply the constant load
    rows: int
    limit: int  # the strain limit that ended the path, or −1
    turning_row: int  # where the control turned back, or −1


@entry_point
def trace(
    problem: Problem,
    start: Start,
    allowed: tuple[float, float, float, float, float, int, float],
    stations: Floats,
    scale: float,
    largest_strain: float,
    least_points: int,
    out: Floats,
) -> tuple[int, int, int, int, int]:
    """Write a row of `out` for every committed point. An infinite station means "until something ends the path".

    `allowed` holds the fields of `StepLimits`, and `scale` takes the stations to the controlled axis.
    A path with no history that does not turn back is filled in to `least_points`.
    Returns the fields of `Outcome`: numba crashes if Ctrl-C is pending while it builds a named tuple for Python.
    """
    mesh, loading, events = by_reference(Mesh(*problem[0])), Loading(*problem[1]), Events(*problem[2])
    reset_history(mesh)
    for event in range(events.rows.size):
        events.rows[event] = -1
    state, status, rows = _preload(mesh, loading, events, start, largest_strain, out)
    first_row, turning_row, station, ending = rows - 1, -1, 0, -1
    if status == CONVERGED:
        ending = record_events(mesh, loading, events, state.plane, first_row, REACHED)
    normal, step, sense, departure = CONTROL_AXIS, math.inf, 0.0, 0.0
    highest = lowest = state.force[CONTROL_DOF]
    previous, fast_until, limits = state.plane, 0, StepLimits(*allowed)
    while status == CONVERGED and station < stations.size:
        if rows == out.shape[0]:
            return OUT_OF_ROWS, first_row, rows, -1, -1
        control, target, snaps_back = state.plane[CONTROL_DOF], stations[station] * scale, turning_row >= 0
        if control == target:
            if out[rows - 1, IS_STATION]:  # a repeated station has a row of its own
                rows = commit_row(mesh, state, out, rows)
            out[rows - 1, IS_STATION] = 1.0
            station += 1
            continue
        if ending >= 0:
            break
        if not snaps_back and sense != math.copysign(1.0, target - control):
            limits = turned(limits, norm(state.plane)) if sense and not cracks_heal(mesh) else limits
            sense, departure = math.copysign(1.0, target - control), control
        peak = highest if sense > 0 else -lowest
        if norm(state.plane) > largest_strain:
            status = DIVERGED
            break
        if math.isinf(target) and norm(state.force) < _EXHAUSTED * peak:
            status = STRENGTH_LOST
            break

        if not snaps_back and rows > fast_until and abs(target - control) <= step:
            known = previous, state, stations[station:], scale, sense, largest_strain, (lowest, highest), out[rows:]
            count, previous, state, (lowest, highest), shorter = fast_steps(mesh, loading, events, limits, *known)
            fast_until, step = rows + count, shorter if count else min(step, shorter)
            if count:
                rows, station = fast_until, station + count
                continue

        leg = Leg(normal, target, sense, snaps_back, limits)
        end, found, step = take_step(mesh, loading, events, previous, state, leg, step, (lowest, highest))
        if snaps_back:
            if not found or sense * (end.plane[CONTROL_DOF] - departure) < 0.0:
                status = UNSTABLE
            elif sense * (end.plane[CONTROL_DOF] - target) > 0.0:
                status = NOT_CONVERGED
        elif not found:
            ending = record_events(mesh, loading, events, state.plane, rows - 1, _AS_GOOD_AS_REACHED)
            if ending >= 0:
                break
            guess = just_beyond(loading, state, leg)
            end, status, barrier = newton(
                mesh, loading, ultimate_only(events), guess, largest_strain, RESIDUAL_TOLERANCE
            )
            step = math.inf
            if status == AT_LIMIT:
                normal, turning_row, status = barrier.normal, rows - 1, CONVERGED
                continue
            status = UNSTABLE if status == DIVERGED else status
            if status == CONVERGED:
                record_events_in_snap(mesh, loading, events, state.plane, end.plane, rows - 1)
        if status == CONVERGED:
            previous, state = state.plane, end
            highest, lowest = max(highest, state.force[CONTROL_DOF]), min(lowest, state.force[CONTROL_DOF])
            rows = commit_row(mesh, state, out, rows)
            if not is_far_from_limits(loading, events, state.plane):
                ending = record_events(mesh, loading, events, state.plane, rows - 1, REACHED)
    if turning_row >= 0 and (ending < 0 or turning_row == rows - 1):
        # The way back led to no limit, so the path ends where it turned.
        rows, turning_row = turning_row + 1, -1
    if turning_row < 0 and not mesh.remembers:
        rows = fill_in(mesh, loading, events, out, first_row, rows, least_points)
    return status, first_row, rows, ending, turning_row


@compiled
def _preload(
    mesh: Mesh,
    loading: Loading,
    events: Events,
    start: Start,
    largest_strain: float,
    out: Floats,
) -> tuple[SectionState, int, int]:
    """Let the initial strains balance, then apply the constant load, with a row for each event on the way."""
    guess, free, first_forces = start
    at_rest = Loading(loading.axes, free, first_forces, loading.strain_scale, loading.force_scale)
    state, status, _ = newton(mesh, at_rest, without_limits(events), guess, largest_strain, RESIDUAL_TOLERANCE)
    if status != CONVERGED or first_crossing(mesh, loading, ultimate_only(events), guess, state.plane).limit >= 0:
        return state, FAILS_UNLOADED, 0
    rows = commit_row(mesh, state, out, 0)
    while norm(minus(loading.constant_load, masked(first_forces, loading.free))) > 0.0:
        ending = record_events(mesh, loading, events, state.plane, rows - 1, REACHED)
        if ending >= 0 or rows > events.strain_limits.size + 1:
            return state, OVERLOADED, rows
        state, status, _ = newton(mesh, loading, events, state.plane, largest_strain, RESIDUAL_TOLERANCE)
        if status == CONVERGED:
            return state, status, commit_row(mesh, state, out, rows)
        if status != AT_LIMIT:
            return state, OVERLOADED, rows
        # Short of the constant load, and exactly in equilibrium with its own.
        rows = commit_row(mesh, SectionState(state.plane, state.force, state.stiffness, 0.0), out, rows)
    return state, CONVERGED, rows
