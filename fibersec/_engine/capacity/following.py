"""Follow a growing load to its first limit strain, in the fewest steps that cannot miss it.

The planes within all limits form a convex set. A step's arc lies between its chord and its two tangents, so it stays in
that set if its ends do, and the ends of those tangents. A step that strays far from its tangent is halved, and at the
shortest the section snaps to the next state of least energy.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.capacity.equilibrium import (
    State,
    constrained_newton,
    greatest_usage,
    is_stable,
    is_within,
    newton,
    path_tangent,
)
from fibersec._engine.capacity.peaks import MOST_STEPS, PEAK_ERROR, greatest_on_the_way, record_step
from fibersec._engine.capacity.records import AT_A_LIMIT, UNLIMITED, UNSOLVED, Body
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import LARGEST_STRAIN, ROUND_OFF
from fibersec._engine.vectors import ZERO, Vector, dot, minus, moved, norm, scaled
from fibersec._jit.decorators import compiled, inlined

_GROWTH, _GROWTH_BY_PEAK = 1.5, 0.6  # the longest step, as a share of the plane
_STRAYING = 0.5  # of a step's length: the greatest correction
_HIDDEN_DIP = 0.002  # of the forces: the most that a step may lose where neither of its ends shows it
_SHORTEST = 0.25  # times the tolerance, as a share of the plane
_FIRST_TURN, _MOST_TURNS = 0.1, 20  # of the usage that is left, in the first step of a path that turns back; its steps


@inlined
def _residual(body: Body) -> float:
    return max(min(body.tolerance**3, 1e-5), ROUND_OFF)


@compiled
def capacity_beside(body: Body, loading: Loading, start: Vector, neighbour: Vector) -> tuple[State, int]:
    """Where nothing softens, bending meets the limit once, so Newton's method may start from the last answer."""
    guess = neighbour[0], neighbour[1], start[2]
    state, found = constrained_newton(body, loading, guess, 1.0, norm(guess), _residual(body))
    leaves = dot(greatest_usage(body, loading, state.plane, 0.0)[1], path_tangent(loading, state)) > 0.0
    return state, AT_A_LIMIT if found and leaves and state.plane[0] > start[0] else UNSOLVED


@compiled
def capacity(body: Body, loading: Loading, start: Vector, by_peak: bool, way: Floats) -> tuple[State, int]:
    residual = _residual(body)
    state, found = newton(body, loading, start, LARGEST_STRAIN, ROUND_OFF, residual)
    if not (found and is_within(body, loading, state.plane)):
        return state, UNSOLVED
    state, ending, count = _to_the_limit(body, loading, state, by_peak, residual, way)
    if by_peak and (ending != UNSOLVED or count < 0):
        peak, row = greatest_on_the_way(body, loading, way, abs(count), residual)
        if row != abs(count) - 1 or ending == UNSOLVED:
            return peak, AT_A_LIMIT if row >= 0 else UNSOLVED
    if ending == UNLIMITED:
        state, found = newton(body, loading, state.plane, LARGEST_STRAIN, ROUND_OFF, residual)
        return state, UNLIMITED if found else UNSOLVED
    return state, ending


@compiled
def _to_the_limit(
    body: Body, loading: Loading, state: State, by_peak: bool, residual: float, way: Floats
) -> tuple[State, int, int]:
    """The last state, how the path ended, and its rows of `way`: minus that, if it snaps past a limit strain."""
    # Any step may be the peak. Otherwise a step only shows the way to the next.
    accuracy, growth = (
        (PEAK_ERROR * body.tolerance, _GROWTH_BY_PEAK) if by_peak else (0.1 * math.sqrt(body.tolerance), _GROWTH)
    )
    growth = min(growth, 50 * math.sqrt(body.tolerance))
    first = loading.strain_scale / 2  # short of cracking, since the side that cracks first chooses the branch
    tangent, length, count, was_cut = path_tangent(loading, state), first, 1, False
    record_step(way, 0, state, tangent)
    for _ in range(2 * MOST_STEPS):
        size = norm(state.plane)
        if size > LARGEST_STRAIN or count == MOST_STEPS:
            return state, UNLIMITED if size > LARGEST_STRAIN else UNSOLVED, count
        shortest = _SHORTEST * body.tolerance * max(size, loading.strain_scale)
        step, snaps = scaled(tangent, length / norm(tangent)), length <= shortest
        share = _share_to_limit(body, loading, state.plane, step)
        if share < 1.0:
            length *= share
            guess, is_near = moved(state.plane, step, share), length <= shortest
            end, found = constrained_newton(
                body, loading, guess, 1.0, size if is_near else _STRAYING * length, residual
            )
            if found and (is_near or _follows(body, loading, state, end, path_tangent(loading, end))):
                record_step(way, count, end, path_tangent(loading, end))
                return end, AT_A_LIMIT, count + 1
            if not is_near:
                length, was_cut = length / 2, True
                continue
            snaps = True
        # The first step may stray as it likes, since the tangent at no strain has every fibre in compression.
        reach = 2 * LARGEST_STRAIN if snaps or (count == 1 and not size) else _STRAYING * length
        end, found = newton(body, loading, moved(state.plane, step, 1.0), reach, accuracy, residual)
        onward, is_inside = path_tangent(loading, end), is_within(body, loading, end.plane)
        if found and is_inside and (snaps or _follows(body, loading, state, end, onward)):
            record_step(way, count, end, onward)
            state, tangent, count = end, onward, count + 1
            length = min(
                length if was_cut and not snaps else 4 * max(length, shortest), max(growth * norm(state.plane), first)
            )
            was_cut = False
        elif not snaps:
            length, was_cut = length / 2, True
        elif is_inside:
            return state, UNSOLVED, count
        else:
            end, found = _turn_back(body, loading, state, minus(end.plane, state.plane), residual)
            record_step(way, count, end, ZERO)
            return (end, AT_A_LIMIT, count + 1) if found else (state, UNSOLVED, -count)
    return state, UNSOLVED, count


@inlined
def _follows(body: Body, loading: Loading, start: State, end: State, tangent: Vector) -> bool:
    """Whether a step has stayed on its branch, and its arc within the limits."""
    advance = end.plane[0] - start.plane[0]
    if not (advance > 0.0 and end.lost_bars == start.lost_bars and is_stable(loading, end)):
        return False
    # A curve that rises by less than at the slope of either end was softer between them, and may have forked there.
    slope = min(dot(start.stiffness[0], path_tangent(loading, start)), dot(end.stiffness[0], tangent))
    if slope * advance - (end.force[0] - start.force[0]) > min(_HIDDEN_DIP, 2 * body.tolerance) * norm(end.force):
        return False
    return is_within(body, loading, moved(end.plane, tangent, -advance))


@compiled
def _turn_back(body: Body, loading: Loading, state: State, snap: Vector, residual: float) -> tuple[State, bool]:
    """Where a limit strain bars a snap, the path turns back in its control, and is followed by its usage."""
    used, share = greatest_usage(body, loading, state.plane, 0.0)[0], _FIRST_TURN
    way, left = scaled(snap, _share_to_limit(body, loading, state.plane, snap) / (1 - used)), 1 - used
    for _ in range(_MOST_TURNS):
        target = min(used + share * left, 1.0)
        guess = moved(state.plane, way, target - used)
        end, found = constrained_newton(body, loading, guess, target, norm(guess) / 4, residual)
        if found and target == 1.0:
            return end, True
        if found:
            state, used, way, share = end, target, scaled(minus(end.plane, state.plane), 1 / (target - used)), 2 * share
        else:
            share /= 3
    return state, False


@compiled
def _share_to_limit(body: Body, loading: Loading, start: Vector, step: Vector) -> float:
    """At most 1. The usage is convex, so Newton's method comes down to the limit from beyond it."""
    share = 1.0
    for _ in range(20):
        used, gradient = greatest_usage(body, loading, moved(start, step, share), 1.0)
        if not used > 1 + ROUND_OFF:
            break
        share -= (used - 1) / dot(gradient, step)
    return max(share, 0.0)
