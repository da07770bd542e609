"""One step along the path: sized by its error, and cut short at a station, an event or a peak.

A step's length is the greatest change of strain that it predicts anywhere.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._kernel.events import REACHED, measure_events, measure_shear, set_gradient
from fibersec.elements._kernel.newton import YES, Solved, newton
from fibersec.elements._kernel.records import BY_LOAD, CONVERGED, NOT_CONVERGED, UNSTABLE, Control, System, Tracer
from fibersec.elements._kernel.system import share_without_leap
from fibersec.elements._kernel.vectors import assign, clear, combine, distance, dot

USUAL_STRAIN = 0.002

# As shares of the tolerance.
_PEAK_ERROR = 0.03
SHEAR_REACHED = 0.2
_SHORTEST_STEP = 0.04  # of the greatest strain, so that breaks and forks are placed this closely

_LONGEST_STEP = 0.5  # of the greatest strain
_LOCAL_SNAP = 0.1  # of the greatest strain: one this small may pass within a step, if the load hardly shows it
_STEEPEST = 10.0  # times the path's secant. Where it is steeper, an error counts sideways.
_HIDDEN = 0.1  # of the departure from one tangent, in case two corners make the other fit by chance
_SLIVER = 1.25  # a step is stretched by up to this much to reach a station
_MOST_RELOCATIONS = 8
_NOTHING, _STATION = -1, -2  # to aim at; events are numbered from 0


@compiled
def shortest_step(system: System, tracer: Tracer) -> float:
    strain = max(tracer.progress[0].strain, 1e-4 * system.strain_scale)
    return float(_SHORTEST_STEP * system.tolerance * strain)


@compiled
def take_step(system: System, control: Control, tracer: Tracer) -> Solved:
    """Leave the next point of this branch as the trial state, or say why even the shortest step failed."""
    progress, shortest = tracer.progress[0], shortest_step(system, tracer)
    has_end = min(progress.usage_step, progress.watch_step) < math.inf
    longest = _LONGEST_STEP if has_end else min(_LONGEST_STEP, 2 / control.least_points)
    length = max(min(progress.step, longest * max(progress.strain, USUAL_STRAIN)), shortest)
    asked, most_growth = length, 3.0
    prescribe(system, control, tracer)
    while True:
        combine(tracer.trial, tracer.committed, 1.0, tracer.tangent, length)
        measure_events(system, tracer.trial)
        crowding = _crowding(system, control, tracer)
        if crowding > 0.9 and length > shortest:
            asked = length = max(shortest, 0.85 * length / crowding)
            continue
        target, share = _first_crossing(system, control, tracer, YES)
        if target == _STATION and 1.0 < share < 2.0 and most_growth > 1.0:  # leave no sliver before it
            share /= 1 + (share > _SLIVER)
            combine(tracer.trial, tracer.committed, 1 - share, tracer.trial, share)
            measure_events(system, tracer.trial)
            length *= share
        elif share < 1.0:
            length = max(shortest, length * share)
        solved = advance(system, control, tracer, 3 * length + _LOCAL_SNAP * progress.strain, YES)
        error, share = math.inf, 0.4
        if solved.status == CONVERGED:
            error, share = _step_error(system, control, tracer, solved.heading)
        if error <= 1.0:
            progress.step = max(length * min(most_growth, 0.85 / math.sqrt(error)), asked if error < 0.5 else 0.0)
            return solved
        if not length > 1.01 * shortest:  # true of NaN too
            return Solved(NOT_CONVERGED if solved.status == CONVERGED else solved.status, solved.residual, 0.0)
        asked = length = max(shortest, length * (share if share < 1.0 else 0.5))  # so that NaN too ends
        most_growth = 1.0


@compiled
def prescribe(system: System, control: Control, tracer: Tracer) -> None:
    """The load, the displacement that it works on, or the leading section's deformation along the tangent."""
    progress, prescribed = tracer.progress[0], tracer.prescribed
    if progress.lead >= 0:
        for index in range(prescribed.size):
            leads = system.owner[index] == progress.lead
            prescribed[index] = tracer.tangent[index] * system.measure[index] ** 2 if leads else 0.0
    elif control.method == BY_LOAD:
        clear(prescribed)
        prescribed[prescribed.size - 1] = progress.sense
    else:
        assign(prescribed, system.reference_load, progress.sense)


@compiled
def advance(system: System, control: Control, tracer: Tracer, reach: float, locates: bool) -> Solved:
    """Correct the predicted trial state, whose events have been measured, and stop it at whatever it meets first.

    Unless it `locates` them, it passes the events that do not end the path.
    """
    progress, trial, normal = tracer.progress[0], tracer.trial, tracer.normal
    solved = Solved(NOT_CONVERGED, math.nan, 0.0)
    for relocation in range(_MOST_RELOCATIONS):
        target, share = _first_crossing(system, control, tracer, locates)
        if target == _STATION and share > 1 + REACHED:
            target = _NOTHING
        if relocation and (target == _NOTHING or (target == _STATION and progress.at_station)):
            onward = dot(tracer.prescribed, trial) > dot(tracer.prescribed, tracer.committed)
            rises = control.method != BY_LOAD or solved.heading == progress.sense
            return solved if onward and rises else Solved(NOT_CONVERGED, solved.residual, 0.0)
        progress.at_station = target == _STATION
        if target == _NOTHING:
            assign(normal, tracer.prescribed, 1.0)
            value = dot(normal, trial)
        else:
            if target == _STATION:
                assign(normal, control.watch, 1.0)
                value = station_value(control, tracer, dot(normal, trial))
            else:
                set_gradient(system, target, normal)
                value = dot(normal, trial) + 1 - REACHED / 2 - system.events[target].used  # short of its corner
            before = dot(normal, tracer.committed)
            share = min(max((value - before) / (dot(normal, trial) - before), 0.0), 1.0)
            combine(trial, tracer.committed, 1 - share, trial, share)
        solved = newton(system, tracer, value, reach, math.isinf(reach))
        if solved.status not in (CONVERGED, UNSTABLE) and target < 0 and reach < math.inf:
            assign(trial, tracer.guess, 1.0)
            solved = newton(system, tracer, value, reach, YES)
        if solved.status != CONVERGED:
            return solved
        measure_events(system, trial)
    return Solved(NOT_CONVERGED, solved.residual, 0.0)


@compiled
def station_value(control: Control, tracer: Tracer, near: float) -> float:
    progress = tracer.progress[0]
    station = control.stations[progress.station]
    return float(station if control.signed else math.copysign(station, progress.side or near))


@compiled
def _first_crossing(system: System, control: Control, tracer: Tracer, locates: bool) -> tuple[int, float]:
    """What the straight way to the trial state meets first, and at what share of it. A station may lie beyond."""
    before, after = tracer.progress[0].watched, dot(control.watch, tracer.trial)
    share = (station_value(control, tracer, after) - before) / (after - before)
    target, earliest = (_STATION, share) if 0.0 < share < math.inf else (_NOTHING, math.inf)
    for number in range(system.events.size):
        event = system.events[number]
        if event.used > 1 + REACHED and (locates or event.ends):
            share = (1 - event.before) / (event.used - event.before)
            if share < earliest:
                target, earliest = number, share
    return target, earliest


@inlined
def _crowding(system: System, control: Control, tracer: Tracer) -> float:
    """Above 1, steps like this one would give the path fewer points than were asked for."""
    progress, before, used = tracer.progress[0], 0.0, 0.0
    for number in range(system.events.size):
        if system.events[number].ends:
            before, used = max(before, system.events[number].before), max(used, system.events[number].used)
    moved = abs(dot(control.watch, tracer.trial) - progress.watched)
    return float(max((min(used, 1.0) - before) / progress.usage_step, moved / progress.watch_step))


@inlined
def _step_error(system: System, control: Control, tracer: Tracer, heading: float) -> tuple[float, float]:
    """Above 1 the step is too long, or has left its branch. With it comes the share of its length to try next."""
    progress, load = tracer.progress[0], tracer.trial.size - 1
    start, end = tracer.committed[load], tracer.trial[load]
    greatest = progress.attained = max(progress.attained, progress.greatest, abs(end), 1e-300)
    by_work = _chord_error(tracer, system.reference_load, heading, greatest, progress.travel)
    by_watch = 0.0 if control.watch[load] else _chord_error(tracer, control.watch, heading, greatest, progress.span)
    error = max(by_work, by_watch, 1e-12) / control.step_error
    if error > 1.0:
        return error, min(max(0.7 / math.sqrt(error), 0.2), 0.7)
    if distance(tracer.trial, tracer.committed, system.measure) < 2 * shortest_step(system, tracer):
        return error, 1.0
    crowding = _crowding(system, control, tracer)
    if crowding > 1.0:
        return 2.0, max(0.8 / crowding, 0.2)
    share = share_without_leap(system, tracer.committed)
    if share < 1.0:
        return 2.0, share
    sheared = measure_shear(system, tracer.trial)[0]
    if sheared > 1 + SHEAR_REACHED * system.tolerance:
        return 2.0, min(max((1 - progress.sheared) / (sheared - progress.sheared), 0.1), 0.95)
    # A peak of either sign lies under the two tangents, where they meet.
    side = math.copysign(1.0, start + end)
    along = side * (dot(tracer.prescribed, tracer.trial) - dot(tracer.prescribed, tracer.committed))
    rising = along * tracer.tangent[load] / dot(tracer.prescribed, tracer.tangent)
    falling, rise = along / dot(tracer.prescribed, tracer.rate), side * (end - start)
    if rising > 0.0 and (falling < 0.0 or rise < 0.0):
        share = (rise - falling) / (rising - falling) if falling < min(rise, 0.0) else 0.5
        missed = side * start + share * rising - max(progress.greatest, side * end)
        if missed > _PEAK_ERROR * system.tolerance * greatest:
            return 2.0, min(max(share, 0.1), 0.8)
    return error, 1.0


@compiled
def _chord_error(tracer: Tracer, displacement: Floats, heading: float, greatest: float, span: float) -> float:
    """How far the curve of the load against a displacement may lie from the step's chord, over the greatest load.

    It lies within the triangle that the chord makes with the tangents at its ends, so a corner at either end costs
    little. If they make no triangle the path has a break, of about the lesser departure from them.
    """
    load, end = tracer.trial.size - 1, dot(displacement, tracer.trial)
    per_displacement = _STEEPEST / max(span, abs(end), 1e-300)
    x = (end - dot(displacement, tracer.committed)) * per_displacement
    y = (tracer.trial[load] - tracer.committed[load]) / greatest
    x0, y0 = dot(displacement, tracer.tangent) * per_displacement, tracer.tangent[load] / greatest
    x1, y1 = heading * dot(displacement, tracer.rate) * per_displacement, heading / greatest
    if not max(span, abs(end)) > 1e-9 * tracer.progress[0].travel:  # it stays still, as a straight column's middle does
        return 0.0
    first, last = (y * x0 - x * y0) / math.hypot(x0, y0), (x * y1 - y * x1) / math.hypot(x1, y1)
    error = abs(first * last / (first + last)) if first * last > 0.0 else min(abs(first), abs(last))
    return float(max(error, _HIDDEN * abs(first), _HIDDEN * abs(last)))
