"""Trace a structure's path, from station to station, until something ends it."""

import math

from fibersec._engine.path.strain_limits import is_nearer_before
from fibersec._jit.arrays import flat
from fibersec._jit.decorators import compiled, entry_point, inlined
from fibersec._jit.references import by_reference
from fibersec.elements._kernel.events import REACHED, mark_hinges, measure_events, measure_shear, spent_hinge
from fibersec.elements._kernel.fallbacks import SMALL_DROP, recover, snap
from fibersec.elements._kernel.modes import leader
from fibersec.elements._kernel.newton import LEAST_SHIFT, YES, Solved, linearise, newton
from fibersec.elements._kernel.records import (
    AT_LIMIT,
    AUTOMATIC,
    BY_DISPLACEMENT,
    CARRIES_NOTHING,
    CONVERGED,
    FAILS_IN_SHEAR,
    HINGE_SPENT,
    NOT_CONVERGED,
    OUT_OF_RANGE,
    OUT_OF_ROWS,
    SPENT,
    UNSTABLE,
    Control,
    Rows,
    System,
    Tracer,
)
from fibersec.elements._kernel.stepping import (
    SHEAR_REACHED,
    USUAL_STRAIN,
    prescribe,
    shortest_step,
    station_value,
    take_step,
)
from fibersec.elements._kernel.system import commit, evaluate, first_held
from fibersec.elements._kernel.vectors import assign, clear, combine, dot, extent

LARGEST_STRAIN = 1.0

_NEGLIGIBLE = 1e-4  # of the elastic response at the strain of the first event
_MOST_STEPS = 5000  # to one station, besides those that are asked for and a few for each integration point
_CLEAR_OF_A_TURN = 4  # steps after which the displacement is prescribed again, if it has grown in each


@entry_point
def trace(system: System, control: Control, tracer: Tracer, rows: Rows) -> int:
    """Write every committed point to `rows`. If they fill up, it can be called again with more."""
    return _follow(by_reference(system), by_reference(control), by_reference(tracer), by_reference(rows))


@compiled
def _follow(system: System, control: Control, tracer: Tracer, out: Rows) -> int:
    progress = tracer.progress[0]
    if progress.rows == 0 and not _started(system, control, tracer, out):
        return NOT_CONVERGED
    while progress.station < control.stations.size:
        if progress.rows == out.marks.size:
            return OUT_OF_ROWS
        side = 1.0 if control.signed else progress.side or math.copysign(1.0, progress.watched)
        gap = control.stations[progress.station] - side * progress.watched
        if gap == 0.0 or (gap < 0.0 and not control.signed):
            last = out.marks[progress.rows - 1]
            if last.station and control.signed:  # a repeated station has a row of its own
                _record(system, tracer, out, last.residual)
            out.marks[progress.rows - 1].station = True
            progress.station, progress.steps = progress.station + 1, 0
            continue
        if progress.ending >= 0:
            return AT_LIMIT
        if progress.sheared > 1 - SHEAR_REACHED * system.tolerance:
            return FAILS_IN_SHEAR
        if progress.spent_point >= 0:
            return HINGE_SPENT
        if control.signed and progress.sense != math.copysign(1.0, gap * progress.way):
            _reverse(system, control, tracer)
        status = _given_up(system, control, tracer)
        if status != CONVERGED:
            return status
        solved = _snap_instead(system, control, tracer)
        if solved.status != CONVERGED:
            solved = take_step(system, control, tracer)
        if solved.status != CONVERGED:
            solved = recover(system, control, tracer, solved.status == UNSTABLE)
        if solved.status != CONVERGED:
            return solved.status
        if _commit(system, control, tracer, out, solved) and progress.ending < 0:
            _round_corner(system, control, tracer)
    return CONVERGED


@inlined
def _started(system: System, control: Control, tracer: Tracer, out: Rows) -> bool:
    """Balance the initial strains and the loads that are held, at the committed load factor."""
    progress, tangent, load = tracer.progress[0], tracer.tangent, tracer.trial.size - 1
    progress.lead, progress.sense = -1, 1.0
    assign(tracer.trial, tracer.committed, 1.0)
    clear(tracer.prescribed)
    tracer.prescribed[load] = 1.0
    assign(tracer.normal, tracer.prescribed, 1.0)
    solved = newton(system, tracer, tracer.committed[load], math.inf, YES)
    used = measure_events(system, tracer.trial)
    if solved.status != CONVERGED or used > 1.0:
        return False
    progress.furthest = -math.inf
    _commit(system, control, tracer, out, solved)
    can_end = False
    for number in range(system.events.size):
        can_end |= system.events[number].ends != 0
    progress.usage_step = (1 - used) / control.least_points if can_end else math.inf
    magnitude = math.inf if control.signed or control.stations.size > 1 else control.stations[0]
    progress.watch_step, progress.step = magnitude / control.least_points, max(system.strain_scale, progress.strain) / 2
    moves, noise = dot(control.watch, tangent), 1e-9 * control.largest_displacement
    progress.way = -1.0 if moves < -noise else 1.0
    if progress.watched * moves < 0.0 and abs(moves) > noise:
        progress.side = progress.way  # a camber is not to count as a deflection
    # Until there is a load and a displacement, steps are judged against these.
    progress.greatest = progress.negligible = _NEGLIGIBLE * system.strain_scale * tangent[load]
    _round_corner(system, control, tracer)
    progress.travel = max(progress.travel, _NEGLIGIBLE * system.strain_scale * dot(system.reference_load, tangent))
    return True


@inlined
def _reverse(system: System, control: Control, tracer: Tracer) -> None:
    progress, load = tracer.progress[0], tracer.trial.size - 1
    progress.sense, progress.lead, progress.snap_tried = -progress.sense, -1, False
    progress.tolerated, progress.highest = 0, progress.sense * tracer.committed[load]
    progress.furthest = progress.sense * dot(system.reference_load, tracer.committed)
    progress.step = min(progress.step, USUAL_STRAIN / 2)
    assign(tracer.tangent, tracer.tangent, -1.0)
    _round_corner(system, control, tracer)


@compiled
def _round_corner(system: System, control: Control, tracer: Tracer) -> None:
    """At the start, an event or a reversal, find the way on a hair along it, where the laws have their new slopes."""
    prescribe(system, control, tracer)
    combine(tracer.trial, tracer.committed, 1.0, tracer.tangent, shortest_step(system, tracer))
    evaluate(system, tracer.trial)
    heading = linearise(system, tracer, LEAST_SHIFT)
    if heading == tracer.progress[0].sense or tracer.tangent[tracer.tangent.size - 1] * heading > 0.0:
        assign(tracer.tangent, tracer.rate, heading / extent(tracer.rate, system.measure))


@inlined
def _snap_instead(system: System, control: Control, tracer: Tracer) -> Solved:
    """Where the path begins to snap back, a testing rig would jump.

    Automatic control takes that jump only if it is small, or lands on a rising branch as after a crack.
    """
    progress, load, lead = tracer.progress[0], tracer.trial.size - 1, tracer.progress[0].lead
    may = lead >= 0 and not progress.snap_tried and control.method in (AUTOMATIC, BY_DISPLACEMENT)
    if may and progress.sense * dot(system.reference_load, tracer.tangent) < 0.0:
        progress.snap_tried, tolerated = True, progress.tolerated
        combine(tracer.trial, tracer.committed, 1.0, tracer.tangent, SMALL_DROP * progress.strain)
        solved = snap(system, control, tracer)
        small = abs(tracer.trial[load] - tracer.committed[load]) < SMALL_DROP * progress.greatest
        rising = progress.sense * solved.heading * progress.strain
        rising /= extent(tracer.rate, system.measure) * SMALL_DROP * progress.greatest
        if solved.status == CONVERGED and (small or rising > 1.0 or control.method == BY_DISPLACEMENT):
            progress.snaps += 1
            return solved
        progress.lead, progress.tolerated = lead, tolerated
    return Solved(NOT_CONVERGED, math.nan, 0.0)


@inlined
def _given_up(system: System, control: Control, tracer: Tracer) -> int:
    progress, load, beams = tracer.progress[0], tracer.trial.size - 1, system.beams
    moved = abs(progress.watched) * (not control.watch[load])
    for number in range(beams.table.size):
        for dof in (0, 1, 3, 4):
            moved = max(moved, abs(tracer.committed[beams.dofs[beams.table[number].dof + dof]]))
    if progress.strain > LARGEST_STRAIN or moved > control.largest_displacement:
        return OUT_OF_RANGE
    unloaded = progress.greatest == progress.negligible and progress.highest < 0.01 * progress.negligible
    if unloaded and progress.steps > 3 and progress.strain > 0.1 * system.strain_scale:
        return CARRIES_NOTHING
    if control.watch[load] or math.isinf(control.stations[progress.station]):
        # A dip at cracking, or a snap-through, is no reason to stop.
        least = 1e-3 if progress.hinges else -math.inf
        if progress.strain > 10 * USUAL_STRAIN and measure_events(system, tracer.committed) < 0.3:  # no limit in sight
            least = 0.2
        if (
            progress.highest > progress.negligible
            and progress.sense * tracer.committed[load] < least * progress.highest
        ):
            return SPENT
    most = _MOST_STEPS + 10 * (control.least_points + system.sections.points.size)
    return NOT_CONVERGED if progress.steps > most else CONVERGED


@compiled
def _commit(system: System, control: Control, tracer: Tracer, out: Rows, solved: Solved) -> bool:
    """Says whether an event happened."""
    progress, committed, tangent, happened = tracer.progress[0], tracer.committed, tracer.tangent, False
    row, load = progress.earlier_rows + progress.rows, committed.size - 1
    progress.hinges += mark_hinges(system, row)
    progress.sheared, progress.sheared_point, weakened = measure_shear(system, tracer.trial)
    if weakened >= 0 and not progress.weakened_row:
        progress.weakened_row, progress.weakened_point = row, weakened
    progress.spent_point = spent_hinge(system)
    commit(system)
    assign(tangent, tracer.rate, solved.heading / extent(tracer.rate, system.measure))
    assign(committed, tracer.trial, 1.0)
    progress.watched = dot(control.watch, committed)
    if progress.at_station:  # exactly
        progress.watched = station_value(control, tracer, progress.watched)
        committed[load] = progress.watched if control.watch[load] else committed[load]
    displacement = dot(system.reference_load, committed)
    strain = extent(committed, system.measure)
    if strain > progress.strain or progress.sense * displacement > progress.furthest:
        progress.breaks = 0
    progress.greatest = max(progress.greatest, abs(committed[load]))
    progress.highest = max(progress.highest, progress.sense * committed[load])
    progress.furthest = max(progress.furthest, progress.sense * displacement)
    progress.travel, progress.span = max(progress.travel, abs(displacement)), max(progress.span, abs(progress.watched))
    progress.strain, progress.steps = max(progress.strain, strain), progress.steps + 1
    if progress.lead >= 0:
        onward = progress.sense * dot(system.reference_load, tangent) > 0.0
        progress.tolerated = min(progress.tolerated, progress.unstable) if progress.unstable > 1 else 0
        progress.onward_steps = progress.onward_steps + 1 if onward and not progress.tolerated else 0
        if not progress.tolerated:  # or another leader could take it back the way it came
            progress.lead = leader(system, tangent, tangent) if progress.onward_steps < _CLEAR_OF_A_TURN else -1
    progress.snap_tried &= progress.lead >= 0
    for number in range(system.events.size):
        event = system.events[number]
        if event.used >= 1 - REACHED:
            happened, overshot = True, event.used > 1 + REACHED  # which only a jump does
            event.row = row - (overshot and is_nearer_before(event.before, event.used))
            if event.ends and progress.ending < 0:
                progress.ending = number
        event.before = event.used
    _record(system, tracer, out, solved.residual)
    return happened


@compiled
def _record(system: System, tracer: Tracer, out: Rows, residual: float) -> None:
    progress = tracer.progress[0]
    unknowns, mark = out.unknowns[progress.rows], out.marks[progress.rows]
    assign(unknowns, tracer.committed, 1.0)
    for index in range(first_held(system), unknowns.size - 1):
        unknowns[index] = system.residual[index]  # a held displacement is zero, so its reaction goes here
    assign(flat(out.forces[progress.rows]), flat(system.sections.forces), 1.0)
    mark.station, mark.residual, mark.watched = False, residual, progress.watched
    progress.rows += 1
