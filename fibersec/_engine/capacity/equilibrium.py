"""Newton's method for a section with no fibres: with the control prescribed, or on the limit.

Planes and forces are in a loading's axes. The first is the control, and the forces on the free ones are given.
"""

import math
from typing import NamedTuple

from fibersec._engine.capacity.records import Body
from fibersec._engine.capacity.resultants import resultants
from fibersec._engine.fibres.integration import with_initial_strain
from fibersec._engine.path.strain_limits import usage
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._engine.vectors import (
    ZERO,
    Matrix,
    Vector,
    dot,
    masked,
    matvec,
    minus,
    moved,
    norm,
    scaled,
    solve,
    strain_at,
    vecmat,
)
from fibersec._jit.decorators import compiled, inlined

_REGULARISATION = 1e-10  # of the elastic stiffness, so that a plastic section's tangent can be inverted
_UNCOUPLED = 1e-7  # of the same, which a nearly uniform strain can leave in the tangent
_FORCE_NOISE = 1e-12  # of the force scale
_MOST_ITERATIONS, _MOST_TRIALS, _MOST_ON_LIMIT = 80, 40, 8
_FLATTER = 0.5  # of the energy's slope along Newton's step, at which the line search ends


class State(NamedTuple):
    plane: Vector
    force: Vector
    stiffness: Matrix
    lost_bars: float  # their area


@compiled
def state_at(body: Body, loading: Loading, plane: Vector) -> State:
    """A section that is loaded in symmetry stays so, even if unstable, since nothing tells it which way to turn."""
    axes = loading.axes
    force, k, lost = resultants(body, vecmat(axes, plane))
    k = matvec(axes, matvec(k, axes[0])), matvec(axes, matvec(k, axes[1])), matvec(axes, matvec(k, axes[2]))
    force, elastic = matvec(axes, force), loading.force_scale / loading.strain_scale
    if not plane[2] and _is_uncoupled(loading, force, k, 2):
        force, k = (force[0], force[1], 0.0), ((k[0][0], k[0][1], 0.0), (k[1][0], k[1][1], 0.0), (0.0, 0.0, elastic))
    if not plane[1] and _is_uncoupled(loading, force, k, 1):
        force, k = (force[0], 0.0, force[2]), ((k[0][0], 0.0, k[0][2]), (0.0, elastic, 0.0), (k[2][0], 0.0, k[2][2]))
    return State(plane, force, k, lost)


@inlined
def _is_uncoupled(loading: Loading, force: Vector, k: Matrix, axis: int) -> bool:
    """Whether only round-off acts on this axis."""
    coupling = abs(k[0][axis]) + abs(k[3 - axis][axis])
    has_no_force = not loading.constant_load[axis] and abs(force[axis]) <= ROUND_OFF * norm(force)
    return has_no_force and coupling <= _UNCOUPLED * loading.force_scale / loading.strain_scale


@compiled
def greatest_usage(body: Body, loading: Loading, plane: Vector, least: float) -> tuple[float, Vector]:
    """Of any ultimate limit, with its gradient, or else `least`. It is convex."""
    in_frame, greatest, gradient = vecmat(loading.axes, plane), least, ZERO
    for index in range(body.ultimate_limits):
        limit = body.strain_limits[index]
        part, patch = body.parts[limit.patch], body.patches[limit.patch]
        own = with_initial_strain(patch, in_frame)
        # No strain in the part's box passes this, and no pivot rule lowers the limit below the uniform one.
        furthest = math.copysign(1.0, limit.threshold) * strain_at(own, part.centre_u, part.centre_v)
        furthest += abs(own[1]) * part.half_v + abs(own[2]) * part.half_u
        if furthest >= greatest * abs(limit.uniform_threshold):
            used, rate = usage(body.extremes, patch, limit, in_frame)
            if used >= greatest:
                greatest, gradient = used, rate
    return greatest, matvec(loading.axes, gradient)


@inlined
def is_within(body: Body, loading: Loading, plane: Vector) -> bool:
    return greatest_usage(body, loading, plane, 1.0)[0] <= 1.0


@inlined
def out_of_balance(loading: Loading, state: State) -> Vector:
    return masked(minus(state.force, loading.constant_load), loading.free)


@inlined
def is_balanced(loading: Loading, state: State, residual: float) -> bool:
    return norm(out_of_balance(loading, state)) <= residual * norm(state.force) + _FORCE_NOISE * loading.force_scale


@inlined
def _free_stiffness(loading: Loading, k: Matrix) -> tuple[float, float, float, float]:
    """Its two diagonal entries, the other, and its least eigenvalue. An axis that is held is uncoupled and stiff."""
    elastic = loading.force_scale / loading.strain_scale
    a = k[1][1] + _REGULARISATION * elastic if loading.free[1] else elastic
    b = k[2][2] + _REGULARISATION * elastic if loading.free[2] else elastic
    both = k[1][2] * loading.free[2]
    return a, b, both, (a + b) / 2 - math.sqrt((a - b) ** 2 / 4 + both**2)


@compiled
def relief(loading: Loading, k: Matrix, forces: Vector) -> Vector:
    """The change of the free strains that takes these forces away. An indefinite tangent is shifted, to go downhill."""
    a, b, both, least = _free_stiffness(loading, k)
    if least < 0.0:
        a, b = a - 2 * least, b - 2 * least
    _, one, other = masked(forces, loading.free)
    per = -1 / (a * b - both * both)
    return 0.0, (b * one - both * other) * per, (a * other - both * one) * per


@inlined
def path_tangent(loading: Loading, state: State) -> Vector:
    """The rate of the plane with the control."""
    _, one, other = relief(loading, state.stiffness, state.stiffness[0])
    return 1.0, one, other


@inlined
def least_stiffness(loading: Loading, state: State) -> float:
    """With the control held. The state is unstable if it is negative."""
    return _free_stiffness(loading, state.stiffness)[3]


@compiled
def newton(
    body: Body, loading: Loading, guess: Vector, reach: float, accuracy: float, residual: float
) -> tuple[State, bool]:
    """The nearest state of least energy with the guess's control, and whether there is one within `reach` of it.

    It ends at the `residual`, or once a step is under the share `accuracy` of the plane. That step is taken on trust.
    """
    state = state_at(body, loading, guess)
    for _ in range(_MOST_ITERATIONS):
        if is_balanced(loading, state, residual):
            return state, True
        step, size = relief(loading, state.stiffness, out_of_balance(loading, state)), norm(state.plane)
        if norm(step) <= accuracy * size and least_stiffness(loading, state) >= 0.0:
            force = moved(state.force, matvec(state.stiffness, step), 1.0)
            return State(moved(state.plane, step, 1.0), force, state.stiffness, state.lost_bars), True
        longest = min(reach, size or loading.strain_scale)
        state = _line_search(body, loading, state, scaled(step, min(1.0, longest / norm(step))), longest)
        if not norm(minus(state.plane, guess)) <= reach:
            break
    return state, False


@inlined
def _line_search(body: Body, loading: Loading, start: State, step: Vector, longest: float) -> State:
    """To where the energy's slope along the step has flattened, by false position within a bracket."""
    first, state = dot(out_of_balance(loading, start), step), start
    share, low, high, at_low, at_high = 1.0, 0.0, math.inf, first, 0.0
    for _ in range(_MOST_TRIALS):
        state = state_at(body, loading, moved(start.plane, step, share))
        slope = dot(out_of_balance(loading, state), step)
        if not abs(slope) > -_FLATTER * first:
            break
        if slope > 0.0:
            high, at_high = share, slope
        else:
            low, at_low = share, slope
        if math.isfinite(high):
            share = low + (high - low) * min(max(at_low / (at_low - at_high), 0.1), 0.9)
        elif 2 * share * norm(step) < longest:
            share *= 2
        else:
            break
    return state


@compiled
def constrained_newton(
    body: Body, loading: Loading, guess: Vector, target: float, reach: float, residual: float
) -> tuple[State, bool]:
    """The equilibrium whose greatest usage is the `target`, and whether there is one within `reach` of the guess."""
    plane, state = guess, state_at(body, loading, guess)
    for _ in range(_MOST_ON_LIMIT):
        (used, gradient), k = greatest_usage(body, loading, plane, 0.0), state.stiffness
        if abs(used - target) <= ROUND_OFF and is_balanced(loading, state, residual):
            return state, True
        (a, b, both, _), (_, one, other) = _free_stiffness(loading, k), out_of_balance(loading, state)
        rows = gradient, (k[1][0] * loading.free[1], a, both), (k[2][0] * loading.free[2], both, b)
        plane = moved(plane, solve(rows, (target - used, -one, -other)), 1.0)
        if not norm(minus(plane, guess)) <= reach:
            break
        state = state_at(body, loading, plane)
    return state, False
