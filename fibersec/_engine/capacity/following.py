"""Follow a growing load to its first limit strain, in the fewest steps that cannot miss it.

The planes within all limits form a convex set. A step's arc lies between its chord and its two tangents, so it stays in
that set if its ends do, and the ends of those tangents. A step that strays far from its tangent is halved, and at the
shortest the section snaps to the next state of least energy.

Only a section that softens can fork, and it does so where its least stiffness vanishes. Its steps shorten with the
tolerance, and one over which that stiffness collapses is halved.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.capacity.equilibrium import (
    State,
    constrained_newton,
    greatest_usage,
    is_within,
    least_stiffness,
    newton,
    path_tangent,
)
from fibersec._engine.capacity.peaks import MOST_STEPS, PEAK_ERROR, greatest_on_the_way, record_step
from fibersec._engine.capacity.records import AT_A_LIMIT, UNLIMITED, UNSOLVED, Body
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import LARGEST_STRAIN, LOOSEST_RESIDUAL, RESIDUAL_TOLERANCE, ROUND_OFF
from fibersec._engine.vectors import ZERO, Vector, dot, minus, moved, norm, scaled
from fibersec._jit.decorators import compiled, inlined

# The longest step, as a share of the plane: always, by peak, and where anything softens, times the tolerance's root.
_GROWTH, _GROWTH_BY_PEAK, _SOFT_GROWTH = 2.0, 0.6, 20.0
_WARY = 3.0  # times the tolerance's root: the share of the plane below which a step may lose any stiffness
_MOST_FALL = 1 / 6  # the share of its least stiffness that a longer step must keep
_ROUGH = 3.0  # times the tolerance: the share of its plane by which a step that only shows the way may be out
_STRAYING = 0.5  # of a step's length: the greatest correction
_HIDDEN_DIP = 0.002  # of the forces: the most that a step may lose where neither of its ends shows it
_SHORTEST = 0.25  # times the tolerance, as a share of the plane
_FIRST_TURN, _MOST_TURNS = 0.1, 20  # of the usage that is left, in the first step of a path that turns back; its steps

_BARRED = 3  # a further ending: the section snaps past a limit strain, and no way back to it is found


@inlined
def _residual(body: Body) -> float:
    return max(min(body.tolerance**3, LOOSEST_RESIDUAL), RESIDUAL_TOLERANCE)


@compiled
def capacity_beside(body: Body, loading: Loading, start: Vector, neighbour: Vector) -> tuple[State, int]:
    """Where nothing softens, bending meets the limit once, so Newton's method may start from the last answer."""
    guess = neighbour[0], neighbour[1], start[2]
    state, found = constrained_newton(body, loading, guess, 1.0, norm(guess), _residual(body))
    leaves = dot(greatest_usage(body, loading, state.plane, 0.0)[1], path_tangent(loading, state)) > 0.0
    return state, AT_A_LIMIT if found and leaves and state.plane[0] > start[0] else UNSOLVED


@compiled
def capacity(
    body: Body, loading: Loading, start: Vector, softens: bool, by_peak: bool, way: Floats
) -> tuple[State, int]:
    """The state at the first limit strain, or at the greatest force on the way to it, and how the path ended."""
    residual = _residual(body)
    state, found = newton(body, loading, start, LARGEST_STRAIN, PEAK_ERROR * body.tolerance, residual)
    if not (found and is_within(body, loading, state.plane)):
        return state, UNSOLVED
    state, ending, steps = _to_the_limit(body, loading, state, softens, by_peak, way)
    if by_peak and ending != UNSOLVED:
        peak, row = greatest_on_the_way(body, loading, way, steps, residual)
        if row != steps - 1 or ending == _BARRED:
            return peak, AT_A_LIMIT if row >= 0 else UNSOLVED
    if ending == UNLIMITED:
        state, found = newton(body, loading, state.plane, LARGEST_STRAIN, ROUND_OFF, residual)
        return state, UNLIMITED if found else UNSOLVED
    return state, AT_A_LIMIT if ending == AT_A_LIMIT else UNSOLVED


@inlined
def _to_the_limit(
    body: Body, loading: Loading, state: State, softens: bool, by_peak: bool, way: Floats
) -> tuple[State, int, int]:
    """The last state, how the path ended, and its number of rows in `way`."""
    root = math.sqrt(body.tolerance)
    accuracy = (PEAK_ERROR if by_peak else _ROUGH) * body.tolerance  # any step may be the peak
    growth = min(_GROWTH_BY_PEAK if by_peak else _GROWTH, _SOFT_GROWTH * root if softens else math.inf)
    # The first step stays within the strain scale, since the side that cracks first chooses the branch.
    first = loading.strain_scale * max(growth / _GROWTH, 0.5)
    tangent, length, count, was_cut = path_tangent(loading, state), first, 1, False
    record_step(way, 0, state, tangent)
    for _ in range(2 * MOST_STEPS):
        size = norm(state.plane)
        if size > LARGEST_STRAIN or count == MOST_STEPS:
            return state, UNLIMITED if size > LARGEST_STRAIN else UNSOLVED, count
        shortest = _SHORTEST * body.tolerance * max(size, loading.strain_scale)
        step = scaled(tangent, length / norm(tangent))
        share = _share_to_limit(body, loading, state.plane, step)
        length, snaps = length * share, length * share <= shortest
        is_wary = softens and length > _WARY * root * size > 0.0
        if share < 1.0:
            guess, reach = moved(state.plane, step, share), size if snaps else _STRAYING * length
            end, found = constrained_newton(body, loading, guess, 1.0, reach, _residual(body))
            if found and (snaps or _follows(body, loading, state, end, path_tangent(loading, end), is_wary)):
                record_step(way, count, end, path_tangent(loading, end))
                return end, AT_A_LIMIT, count + 1
        if share == 1.0 or snaps:
            # The first step may stray as it likes, since the tangent at no strain has every fibre in compression.
            reach = 2 * LARGEST_STRAIN if snaps or not size else _STRAYING * length
            end, found = newton(body, loading, moved(state.plane, step, 1.0), reach, accuracy, _residual(body))
            onward, is_inside = path_tangent(loading, end), is_within(body, loading, end.plane)
            if found and is_inside and (snaps or _follows(body, loading, state, end, onward, is_wary)):
                record_step(way, count, end, onward)
                longest = max(growth * norm(end.plane), first)
                length = min(length if was_cut and not snaps else 4 * max(length, shortest), longest)
                state, tangent, count, was_cut = end, onward, count + 1, False
                continue
            if snaps and is_inside:
                return state, UNSOLVED, count
            if snaps:
                end, found = _turn_back(body, loading, state, minus(end.plane, state.plane))
                record_step(way, count, end, ZERO)
                return (end, AT_A_LIMIT, count + 1) if found else (state, _BARRED, count)
        length, was_cut = length / 2, True
    return state, UNSOLVED, count


@inlined
def _follows(body: Body, loading: Loading, start: State, end: State, tangent: Vector, is_wary: bool) -> bool:
    """Whether a step has stayed on its branch, and its arc within the limits."""
    advance, least = end.plane[0] - start.plane[0], _MOST_FALL * least_stiffness(loading, start) if is_wary else 0.0
    if not (advance > 0.0 and end.lost_bars == start.lost_bars and least_stiffness(loading, end) >= least):
        return False
    # A curve that rises by less than at the slope of either end was softer between them, and may have forked there.
    slope = min(dot(start.stiffness[0], path_tangent(loading, start)), dot(end.stiffness[0], tangent))
    if slope * advance - (end.force[0] - start.force[0]) > min(_HIDDEN_DIP, 2 * body.tolerance) * norm(end.force):
        return False
    return is_within(body, loading, moved(end.plane, tangent, -advance))


@compiled
def _turn_back(body: Body, loading: Loading, state: State, snap: Vector) -> tuple[State, bool]:
    """Where a limit strain bars a snap, the path turns back in its control, and is followed by its usage."""
    used, share = greatest_usage(body, loading, state.plane, 0.0)[0], _FIRST_TURN
    way, left = scaled(snap, _share_to_limit(body, loading, state.plane, snap) / (1 - used)), 1 - used
    for _ in range(_MOST_TURNS):
        target = min(used + share * left, 1.0)
        guess = moved(state.plane, way, target - used)
        end, found = constrained_newton(body, loading, guess, target, norm(guess) / 4, _residual(body))
        if found and target == 1.0:
            return end, True
        if found:
            state, used, way, share = end, target, scaled(minus(end.plane, state.plane), 1 / (target - used)), 2 * share
        else:
            share /= 3
    return state, False


@compiled
def _share_to_limit(body: Body, loading: Loading, start: Vector, step: Vector) -> float:
    """At most 1. The usage is convex, so Newton's method comes down to the first limit from beyond them all."""
    share = 1.0
    for _ in range(20):
        used, gradient = greatest_usage(body, loading, moved(start, step, share), 1.0)
        if not used > 1 + ROUND_OFF:
            break
        share -= (used - 1) / dot(gradient, step)
    return max(share, 0.0)
