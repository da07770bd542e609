"""One predictor-corrector step along a path (Allgower and Georg, 1990), cut short at an event or a peak."""

import math
from typing import NamedTuple

from fibersec._engine.fibres.integration import acting_force, evaluate
from fibersec._engine.path.newton import ZERO_STIFFNESS, constrained_newton, newton, path_tangent, strain_level
from fibersec._engine.path.step_limits import StepLimits, level, residual_after
from fibersec._engine.path.strain_limits import first_crossing, is_far_from_limits, without_limits
from fibersec._engine.records import (
    CENTRE_U,
    CENTRE_V,
    CONTROL_DOF,
    IN_PLANE_DOF,
    SIDEWAYS_DOF,
    Events,
    Loading,
    Mesh,
    SectionState,
)
from fibersec._engine.statuses import CONVERGED
from fibersec._engine.tolerances import RESIDUAL_TOLERANCE, ROUND_OFF, TINY
from fibersec._engine.vectors import Vector, dot, minus, moved, norm, scaled, strain_at, vecmat
from fibersec._jit.decorators import compiled, inlined

CONTROL_AXIS = 1.0, 0.0, 0.0

# As shares of the current strain.
_SHORTEST_STEP = 1e-8  # a step that fails at this length has met a discontinuity
_LONGEST_CORRECTION = 0.1  # an equilibrium further from the predictor is on another branch

_LEAST_FORCE = 1e-6  # of the acting force, to measure the error against while the path's own force is zero

# Step-size control, all empirical. Errors are shares of what is allowed.
_REJECTED_SAFETY, _ACCEPTED_SAFETY = 0.7, 0.9  # factors on the length that would just be allowed
_DEEPEST_CUT = 0.2
_DOUBLING_ERROR = 0.2  # below this, a step twice as long is still allowed
_LONGEST_STRETCH = 1.2  # to reach a station, so that no sliver is left before it
_CORNER = 0.02  # of a step's length: one that is further from the next tangent has a corner
_LONGEST_EXTRAPOLATION = 2.5  # of the last step, for the parabola

_NEAR_PEAK = 3.0  # chord errors below the greatest force, within which a step may hide a greater
_MOST_RELOCATIONS = 10  # each finds an earlier event in the same step


class Leg(NamedTuple):
    """The way to the next station. Progress is `normal · plane`, which is the control except in a snap-back."""

    normal: Vector
    target: float  # of the control
    sense: float  # ±1, towards the target
    snaps_back: bool
    limits: StepLimits


@inlined
def take_step(
    mesh: Mesh,
    loading: Loading,
    events: Events,
    previous: Vector,
    start: SectionState,
    leg: Leg,
    step: float,
    forces: tuple[float, float],
) -> tuple[SectionState, bool, float]:
    """The next point, whether there is one on this branch, and the step to try after it.

    A step's error grows as the square of its length h, so the length that would just be allowed is h / √error.
    `previous` is the plane before `start`. `forces` are the least and the greatest so far; peaks within them are not
    worth locating.
    """
    onward = path_tangent(loading, start, leg.normal)
    tangent = scaled(onward, 1.0 if leg.snaps_back else leg.sense)
    shortest = _SHORTEST_STEP * strain_level(loading, start.plane)
    remaining = math.inf if leg.snaps_back else abs(leg.target - start.plane[CONTROL_DOF])
    step = min(step, leg.limits.longest * level(loading, leg.limits, start.plane) / norm(tangent))
    while True:
        step = max(step, shortest)
        length = remaining if remaining <= _LONGEST_STRETCH * step else min(step, remaining / 2)
        guess = predictor(previous, start.plane, tangent, leg.normal, length)
        if length == remaining:
            guess = with_control(guess, leg.target)
        residual = residual_after(loading, leg.limits, start.plane, guess)
        end, found = _corrector(mesh, loading, events, guess, leg, residual)
        # A step often fails just because it passed an event, such as a bar's rupture.
        tried = end.plane if found else guess
        is_near = not is_far_from_limits(loading, events, tried)
        if is_near and first_crossing(mesh, loading, events, start.plane, tried).limit >= 0:
            end, found = _locate_event(mesh, loading, events, start, tried, leg.normal)
        tangents = onward, path_tangent(loading, end, leg.normal)
        progress = dot(leg.normal, minus(end.plane, start.plane))
        error = step_error(mesh, loading, leg.limits, start, end, tangents, progress, forces) if found else math.inf
        if error <= 1.0:
            break
        if not (step > shortest and length > shortest):  # true of NaN too
            return end, False, step
        step = shortened(length, error)
    highest = max(leg.sense * start.force[CONTROL_DOF], leg.sense * end.force[CONTROL_DOF])
    peak = forces[1] if leg.sense > 0 else -forces[0]
    may_be_highest = highest >= peak - _NEAR_PEAK * leg.limits.force_error * abs(peak)
    if may_be_highest and not _rises(loading, end, leg) and _rises(loading, start, leg):
        end = _locate_peak(mesh, loading, events, start, end, leg)
    return end, True, max(step, 2 * length) if error < _DOUBLING_ERROR else _ACCEPTED_SAFETY * length / math.sqrt(error)


@inlined
def shortened(length: float, error: float) -> float:
    return length * max(_DEEPEST_CUT, _REJECTED_SAFETY / math.sqrt(error))


@inlined
def predictor(previous: Vector, start: Vector, tangent: Vector, normal: Vector, length: float) -> Vector:
    """e + h t + (h / h₀)² (e₀ − e + h₀ t): the parabola with the tangent t through the plane e₀, which is h₀ behind.

    The last term is left out if the path has a corner between the two planes.
    """
    straight, back = moved(start, tangent, length), minus(previous, start)
    behind = -dot(normal, back) * dot(normal, tangent)
    bend = moved(back, tangent, behind)
    if 0.0 < length < _LONGEST_EXTRAPOLATION * behind and norm(bend) < _CORNER * norm(back):
        return moved(straight, bend, (length / behind) ** 2)
    return straight


@inlined
def with_control(plane: Vector, control: float) -> Vector:
    return control, plane[IN_PLANE_DOF], plane[SIDEWAYS_DOF]


@compiled
def just_beyond(loading: Loading, state: SectionState, leg: Leg) -> Vector:
    """The plane on the far side of a discontinuity that the shortest step could not pass."""
    control, gap = state.plane[CONTROL_DOF], 2 * _SHORTEST_STEP * strain_level(loading, state.plane)
    return with_control(state.plane, leg.target if abs(leg.target - control) <= gap else control + leg.sense * gap)


@inlined
def _corrector(
    mesh: Mesh, loading: Loading, events: Events, guess: Vector, leg: Leg, residual: float
) -> tuple[SectionState, bool]:
    if leg.snaps_back:
        return constrained_newton(mesh, loading, guess, leg.normal, dot(leg.normal, guess))
    radius = _LONGEST_CORRECTION * level(loading, leg.limits, guess)
    # No limit bars the way here: a point just beyond one is what brackets it.
    state, status, _ = newton(mesh, loading, without_limits(events), guess, radius, residual)
    return state, status == CONVERGED


@compiled
def _locate_event(
    mesh: Mesh, loading: Loading, events: Events, start: SectionState, beyond: Vector, normal: Vector
) -> tuple[SectionState, bool]:
    """The point at the first strain limit on the way to a plane that overshoots one, and whether it was found.

    It is solved for directly, as the equilibrium at which the critical fibre's strain equals the limit. That point
    may itself overshoot another limit, and is then the next `beyond`.
    """
    whole = dot(normal, minus(beyond, start.plane))
    end = start
    for _ in range(_MOST_RELOCATIONS):
        crossing = first_crossing(mesh, loading, events, start.plane, beyond)
        if crossing.limit < 0:
            return end, True
        guess = moved(start.plane, minus(beyond, start.plane), crossing.share)
        end, found = constrained_newton(mesh, loading, guess, crossing.normal, crossing.value)
        beyond = end.plane
        if not (found and 0.0 <= dot(normal, minus(beyond, start.plane)) / whole <= 1 + ROUND_OFF):
            break
    return end, False


@inlined
def step_error(
    mesh: Mesh,
    loading: Loading,
    limits: StepLimits,
    start: SectionState,
    end: SectionState,
    tangents: tuple[Vector, Vector],
    progress: float,
    forces: tuple[float, float],
) -> float:
    """How far a chord is from the path, as a share of what is allowed. Above 1 it is too long, or has strayed.

    The `tangents` at its ends, carried over its `progress`, miss the other end by a and b. They meet a b / (a + b) from
    the chord, which is the chord's error at a corner, and twice its error on a parabola.

    `forces` are the least and the greatest so far. A path that has reversed shows only its stations, so within those
    forces a chord need follow only the strains, which make the history.
    """
    chord, force = minus(end.plane, start.plane), end.force[CONTROL_DOF]
    first, second = scaled(tangents[0], progress), scaled(tangents[1], progress)
    astray = _apex(norm(minus(chord, first)), norm(minus(chord, second)))
    in_strain = astray / (limits.strain_error * level(loading, limits, end.plane))
    if astray > _DOUBLING_ERROR * limits.missed_turn:  # no fibre strays further than the plane does
        in_strain = max(in_strain, _missed_turn(mesh, loading, chord, first, second) / limits.missed_turn)
    (lowest, highest), rise = forces, force - start.force[CONTROL_DOF]
    before, after = dot(start.stiffness[CONTROL_DOF], first), dot(end.stiffness[CONTROL_DOF], second)
    room = norm(chord) / (limits.longest * level(loading, limits, end.plane))
    in_force = _bulge(abs(rise - before), abs(rise - after), room)
    if before * progress < 0.0 < after * progress:  # a fall may steepen before its trough, as a crack runs
        in_force *= 2
    ends = start.force[CONTROL_DOF], force
    if limits.turned_at and lowest <= min(ends) - in_force and max(ends) + in_force <= highest:
        return in_strain
    scale = max(max(highest, -lowest), abs(force), _LEAST_FORCE * acting_force(loading, end.force))
    return max(in_force / (limits.force_error * scale), in_strain)


@compiled
def _missed_turn(mesh: Mesh, loading: Loading, chord: Vector, first: Vector, second: Vector) -> float:
    """The most strain by which a bar or a corner turns back within the step, unseen by the law that remembers it."""
    chord, first, second = vecmat(loading.axes, chord), vecmat(loading.axes, first), vecmat(loading.axes, second)
    missed = 0.0
    for index in range(mesh.groups.size if mesh.remembers else 0):
        group = mesh.groups[index]
        patch = mesh.patches[group.patch]
        for extreme in range(patch.first_extreme, patch.last_extreme if group.history_size else 0):
            u, v = mesh.extremes[extreme, CENTRE_U], mesh.extremes[extreme, CENTRE_V]
            whole, before, after = strain_at(chord, u, v), strain_at(first, u, v), strain_at(second, u, v)
            if before * whole < 0.0 or after * whole < 0.0:
                missed = max(missed, _apex(abs(before - whole), abs(after - whole)))
    return missed


@inlined
def _apex(a: float, b: float) -> float:
    return a * b / (a + b + TINY)


@inlined
def _bulge(a: float, b: float, room: float) -> float:
    """A tangent that lies along the chord may do so by chance, with a bend each way beyond it.

    The cubic that has both tangents then strays by 4/27 of the other's miss. The less `room` a step has for bends,
    as a share of the longest, the likelier is just a corner at its end, as where the control reverses.
    """
    return max(_apex(a, b), 4 / 27 * abs(a - b) * min(room, 1.0))


@inlined
def rises_along(loading: Loading, state: SectionState, tangent: Vector) -> bool:
    return dot(state.stiffness[CONTROL_DOF], tangent) > ZERO_STIFFNESS * loading.force_scale / loading.strain_scale


@compiled
def _rises(loading: Loading, state: SectionState, leg: Leg) -> bool:
    tangent = path_tangent(loading, state, leg.normal)
    return rises_along(loading, state, scaled(tangent, leg.sense if leg.snaps_back else 1.0))


@compiled
def _locate_peak(
    mesh: Mesh, loading: Loading, events: Events, start: SectionState, end: SectionState, leg: Leg
) -> SectionState:
    """Bisect a step on the sign of the path's slope. If the peak is at one of its ends, the whole step stands."""
    below, above = start, end
    for _ in range(leg.limits.peak_bisections):
        guess = moved(below.plane, minus(above.plane, below.plane), 0.5)
        middle, found = _corrector(mesh, loading, events, guess, leg, RESIDUAL_TOLERANCE)
        if not found:
            break
        below, above = (middle, above) if _rises(loading, middle, leg) else (below, middle)
    at_start = norm(minus(below.plane, start.plane)) == 0.0
    if at_start or first_crossing(mesh, loading, events, start.plane, above.plane).limit >= 0:
        above = end
    return evaluate(mesh, loading, above.plane)
