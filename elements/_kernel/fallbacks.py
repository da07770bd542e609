"""What is tried, in order, when even the shortest step fails because the path breaks, forks or turns back.

A turn prescribes the deformation of the section that leads it, and sets out

    ON_TANGENT  as the path was going, round a turning point;
    ALONE       with only the section that deforms most in the least stable mode, so that the others unload;
    ON_MODE     along that mode, as a column that buckles does;
    AS_STRAYED  as the step that failed did, round a sharp corner;
    REGARDLESS  as the path was going, although it then has more than one unstable mode.

In a SNAP the displacement is held, as in a testing rig, or the load if that is prescribed, and the structure falls to
the next stable state. It sets out ALONE, or equal sections would all go on, or round-off would choose among them.
A turn that `jumps` falls in the same way, with the leading section held.
"""

import math

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._kernel.events import REACHED, any_compressed, any_moment_falls, measure_events
from fibersec.elements._kernel.modes import alignment, find_mode, leader
from fibersec.elements._kernel.newton import YES, Solved, newton
from fibersec.elements._kernel.records import (
    BY_LOAD,
    COLLAPSES,
    CONVERGED,
    LIMIT_POINT,
    NOT_CONVERGED,
    RAN_AWAY,
    UNSTABLE,
    Control,
    System,
    Tracer,
)
from fibersec.elements._kernel.stepping import advance, prescribe, shortest_step
from fibersec.elements._kernel.vectors import assign, combine, dot, extent

ON_TANGENT, ALONE, ON_MODE, AS_STRAYED, SNAP, REGARDLESS = range(6)

# The direction, the step as a share of the greatest strain, and whether it jumps.
_FALLBACKS = (
    (ON_TANGENT, 0.002, False),
    (ALONE, 0.002, False),
    (ON_MODE, 0.002, False),
    (AS_STRAYED, 0.002, False),
    (ALONE, 0.02, False),
    (ON_MODE, 0.02, False),
    (SNAP, 0.02, True),
    (REGARDLESS, 0.002, False),
    (ON_TANGENT, 0.002, True),
    (ALONE, 0.002, True),
    (AS_STRAYED, 0.02, True),
    (ON_TANGENT, 0.05, True),
    (ALONE, 0.05, True),
    (ALONE, 0.3, True),
)
SMALL_DROP = 0.01  # of the greatest load: a turn that loses more has jumped
_ACROSS = 0.02  # the cosine below which a mode is square to the path
# Laws that retrace their curves allow closed loops of equilibrium. After so many breaks with no headway, ever longer
# steps are left out of the table, until none is left.
_BREAKS_IN_A_LOOP, _LOOP_WIDENING = 10, 0.02
_WELL_LOADED = 0.2  # of the greatest load, since the last reversal
_MOST_SADDLES = 6  # that one snap may have to leave


@inlined
def recover(system: System, control: Control, tracer: Tracer, forks: bool) -> Solved:
    """Leave the next point as the trial state. The path `forks` if straight on lies an unstable equilibrium."""
    progress, row = tracer.progress[0], tracer.progress[0].earlier_rows + tracer.progress[0].rows
    combine(tracer.strayed, tracer.trial, 1.0, tracer.committed, -1.0)
    combine(tracer.trial, tracer.committed, 1.0, tracer.tangent, 2 * shortest_step(system, tracer))
    find_mode(system, tracer)
    buckles = _orient_mode(system, control, tracer) and forks
    assign(tracer.onward, tracer.tangent, 1.0)
    ending, progress.breaks = NOT_CONVERGED, progress.breaks + 1
    for direction, share, jumps in _FALLBACKS:
        if direction != SNAP and share < _LOOP_WIDENING * (progress.breaks - _BREAKS_IN_A_LOOP):
            continue
        length = share * max(progress.strain, 1e-4 * system.strain_scale)
        if direction == SNAP:
            _set_out(system, tracer, ALONE, length)
            solved = snap(system, control, tracer)
            # Far below its strength, a structure that seems to collapse has more likely misled the solver.
            loaded = progress.highest > _WELL_LOADED * progress.greatest
            ending = COLLAPSES if solved.status == RAN_AWAY and loaded else ending
        elif (jumps or direction == REGARDLESS) and control.method == BY_LOAD:
            return Solved(LIMIT_POINT, math.nan, 0.0)
        else:
            solved = _turn(system, control, tracer, direction, length, jumps)
        if solved.status == CONVERGED:
            progress.step, progress.snaps = 2 * length, progress.snaps + jumps
            progress.forks += forks and direction in (ALONE, ON_MODE)
            if (
                buckles
                and direction not in (ON_TANGENT, REGARDLESS)
                and progress.buckled_at < 0
                and not progress.hinges
            ):
                progress.buckled_at = row - 1
            return solved
    return Solved(ending, math.nan, 0.0)


@compiled
def snap(system: System, control: Control, tracer: Tracer) -> Solved:
    """Fall from the trial unknowns, a little beyond the furthest displacement or the highest load so far.

    It has run away if it passes a limit strain.
    """
    progress = tracer.progress[0]
    progress.lead, progress.at_station, progress.tolerated = -1, False, 0
    prescribe(system, control, tracer)
    nudge = 2 * shortest_step(system, tracer) / max(progress.strain, 1e-4 * system.strain_scale)
    value = progress.furthest + nudge * progress.travel
    if control.method == BY_LOAD:
        value = progress.highest + nudge * progress.greatest
    solved = Solved(NOT_CONVERGED, math.nan, 0.0)
    for _ in range(_MOST_SADDLES):
        assign(tracer.normal, tracer.prescribed, 1.0)
        solved = newton(system, tracer, value, math.inf, YES)
        if solved.status != UNSTABLE:
            break
        find_mode(system, tracer)
        combine(tracer.trial, tracer.trial, 1.0, tracer.mode, SMALL_DROP * progress.strain)
    fails = measure_events(system, tracer.trial) > 1 + REACHED
    return Solved(RAN_AWAY, solved.residual, 0.0) if fails else solved


@inlined
def _orient_mode(system: System, control: Control, tracer: Tracer) -> bool:
    """Point it the way its leader was going or, if it is one of buckling, so that the watched displacement grows.

    Says whether it is one of buckling.
    """
    along = alignment(system, leader(system, tracer.mode, tracer.tangent), tracer.mode, tracer.tangent)
    buckles = (
        system.beams.bending_rows > 0
        and any_compressed(system)
        and (abs(along) < _ACROSS or not any_moment_falls(system))
    )
    watched = dot(control.watch, tracer.mode) * (tracer.progress[0].side or 1.0)
    shows = buckles and abs(watched) > 1e-6 * extent(tracer.mode, control.watch)
    assign(tracer.mode, tracer.mode, math.copysign(1.0, watched if shows else along if abs(along) > _ACROSS else 1.0))
    return bool(buckles)


@compiled
def _set_out(system: System, tracer: Tracer, direction: int, length: float) -> None:
    """Choose the leader, and set the tangent and the trial state a `length` along it."""
    progress, tangent, straight_on = tracer.progress[0], tracer.tangent, direction in (ON_TANGENT, REGARDLESS)
    way = tracer.onward if straight_on else tracer.strayed if direction == AS_STRAYED else tracer.mode
    progress.lead, progress.onward_steps = leader(system, way, way if direction == AS_STRAYED else tracer.onward), 0
    assign(tangent, way, 1 / extent(way, system.measure))
    if direction == ALONE:
        for index in range(tangent.size):
            tangent[index] *= system.owner[index] == progress.lead
    combine(tracer.trial, tracer.committed, 1.0, tangent, length)


@inlined
def _turn(system: System, control: Control, tracer: Tracer, direction: int, length: float, jumps: bool) -> Solved:
    progress, load = tracer.progress[0], tracer.trial.size - 1
    progress.tolerated = system.sections.points.size if direction == REGARDLESS else 0
    _set_out(system, tracer, direction, length)
    prescribe(system, control, tracer)
    measure_events(system, tracer.trial)
    solved = advance(system, control, tracer, math.inf if jumps else 10 * length, not jumps)
    drop = abs(tracer.trial[load] - tracer.committed[load]) / progress.greatest
    return solved if jumps or drop < SMALL_DROP + length / progress.strain else Solved(NOT_CONVERGED, math.nan, 0.0)
