"""Newton's method for one point of a path.

With s(e) the resultants of the plane e, K = ∂s/∂e and p the constant load, equilibrium is r = s(e) − p = 0 on the free
axes. Both solvers leave the trial history at the state that they return.
"""

import math

from fibersec._engine.fibres.integration import evaluate
from fibersec._engine.path.strain_limits import Crossing, first_crossing, first_loss, no_crossing
from fibersec._engine.records import CONTROL_DOF, IN_PLANE_DOF, SIDEWAYS_DOF, Events, Loading, Mesh, SectionState
from fibersec._engine.statuses import AT_LIMIT, CONVERGED, DIVERGED, NOT_CONVERGED
from fibersec._engine.tolerances import LARGEST_STRAIN, RESIDUAL_TOLERANCE
from fibersec._engine.vectors import ZERO, Vector, cross, dot, masked, matvec, minus, moved, norm, scaled, solve
from fibersec._jit.decorators import compiled, inlined

ZERO_STIFFNESS = 1e-12  # of the elastic stiffness: a smaller one is round-off
_LEAST_SHIFT, _MOST_SHIFT = 1e-9, 1e9  # of the elastic stiffness; empirical bounds on the shift
_LONGEST_INCREMENT = 0.1  # of the current strain, so that no nearer equilibrium is stepped over
_MOST_ITERATIONS = 600  # a snap may multiply the strain many times over, a tenth at a time
_TRUSTED_ITERATIONS = 8  # with a true tangent, Newton has converged by then unless it is in a snap
_DIFFERENCE = 1e-8  # of the current strain: about the square root of round-off
_MOST_LINE_SEARCHES = 80  # more than the halvings that exhaust a float
_BRACKET_MARGIN = 0.01  # of the bracket: a trial nearer to an end would hardly narrow it
_MOST_CONSTRAINED_ITERATIONS = 12  # it starts close by, so it converges soon or not at all
_CONSTRAINT_TOLERANCE = 1e-13  # of the current strain; the constraint is linear, so only round-off is left
_LONGEST_TANGENT = 1e12  # a longer one comes from a singular matrix


@inlined
def strain_level(loading: Loading, plane: Vector) -> float:
    """The strain that steps and errors are measured against."""
    return max(loading.strain_scale, norm(plane))


@compiled
def newton(
    mesh: Mesh, loading: Loading, events: Events, guess: Vector, radius: float, residual: float
) -> tuple[SectionState, int, Crossing]:
    """The nearest stable equilibrium, by Newton's method with a line search (Crisfield, 1991, chapter 9).

    Each iteration takes e ← e + η d along the `descent_direction` d. The energy's slope that way is g(η) = d · r.
    The whole increment is kept if g(1) ≤ 0; otherwise η is narrowed within (0, 1) until |g(η)| ≤ |g(0)| / 2.
    So the energy falls, as the real section's does in a snap.

    Returns the state, a status, and the strain limit that barred the way if one did. The status is DIVERGED further
    than `radius` from the guess.
    """
    state = evaluate(mesh, loading, guess)
    for iteration in range(_MOST_ITERATIONS):
        if state.residual <= residual:
            return state, CONVERGED, no_crossing()
        if not math.isfinite(state.residual):
            break
        if norm(minus(state.plane, guess)) > radius:
            return state, DIVERGED, no_crossing()
        if iteration >= _TRUSTED_ITERATIONS:
            increment = _measured_direction(mesh, loading, state)
        else:
            increment = descent_direction(loading, state)
        longest = _LONGEST_INCREMENT * strain_level(loading, state.plane)
        if norm(increment) > longest:
            increment = scaled(increment, longest / norm(increment))
        if radius >= LARGEST_STRAIN:  # a snap, and not the correction of a step
            # The energy's slope drops where a bar is lost, which would hide an equilibrium just short of there.
            increment = scaled(increment, first_loss(mesh, loading, state.plane, increment)[0])
        barrier = no_crossing()
        if events.strain_limits.size:
            barrier = first_crossing(mesh, loading, events, state.plane, moved(state.plane, increment, 1.0))
            increment = scaled(increment, barrier.share)
        start, descent = state.plane, -_energy_slope(loading, state, increment)
        low, high, share = 0.0, 1.0, 1.0
        for _ in range(_MOST_LINE_SEARCHES):
            state = evaluate(mesh, loading, moved(start, increment, share))
            slope = _energy_slope(loading, state, increment)
            if state.residual <= residual or abs(slope) <= descent / 2 or (share == 1.0 and slope <= 0.0):
                break
            low, high = (share, high) if slope < 0.0 else (low, share)
            share -= slope / dot(increment, matvec(state.stiffness, increment))
            if not low + _BRACKET_MARGIN * (high - low) < share < high - _BRACKET_MARGIN * (high - low):
                share = (low + high) / 2
        if barrier.limit >= 0 and share == 1.0 and slope <= 0.0 and state.residual > residual:
            return state, AT_LIMIT, barrier
    return state, NOT_CONVERGED, no_crossing()


@compiled
def _measured_direction(mesh: Mesh, loading: Loading, state: SectionState) -> Vector:
    """The `descent_direction` of a tangent that is found by differences.

    A front's stiffness is exact only if the law is straight across the fibre that it trims. In a coarse fibre it can
    have any size, and hide that the section has passed a turning point, so that Newton creeps and never snaps.
    """
    step, k = _DIFFERENCE * strain_level(loading, state.plane), state.stiffness
    a = _difference(mesh, loading, state, (1.0, 0.0, 0.0), step) if loading.free[0] else k[0]
    b = _difference(mesh, loading, state, (0.0, 1.0, 0.0), step) if loading.free[1] else k[1]
    c = _difference(mesh, loading, state, (0.0, 0.0, 1.0), step) if loading.free[2] else k[2]
    measured = (a[0], b[0], c[0]), (a[1], b[1], c[1]), (a[2], b[2], c[2])
    direction = _shifted_direction(loading, SectionState(state.plane, state.force, measured, state.residual))
    # It is not quite symmetric, so its direction may lead uphill.
    return direction if _energy_slope(loading, state, direction) < 0.0 else descent_direction(loading, state)


@compiled
def _difference(mesh: Mesh, loading: Loading, state: SectionState, axis: Vector, step: float) -> Vector:
    step = math.copysign(step, -_energy_slope(loading, state, axis))
    return scaled(minus(evaluate(mesh, loading, moved(state.plane, axis, step)).force, state.force), 1 / step)


@compiled
def constrained_newton(
    mesh: Mesh, loading: Loading, guess: Vector, normal: Vector, value: float
) -> tuple[SectionState, bool]:
    """The equilibrium, stable or not, at which `normal · plane = value`, and whether it was found.

    This is an arc-length method with a linear constraint (Riks, 1979). With one fibre's levers as the normal it is
    indirect displacement control (de Borst, 1987), which passes a snap-back.
    """
    state = evaluate(mesh, loading, guess)
    for _ in range(_MOST_CONSTRAINED_ITERATIONS):
        gap, level = value - dot(normal, state.plane), strain_level(loading, state.plane)
        if state.residual <= RESIDUAL_TOLERANCE and abs(gap) <= _CONSTRAINT_TOLERANCE * level:
            return state, True
        increment = constrained_increment(loading, state, normal, gap, minus(state.force, loading.constant_load))
        if not norm(increment) < strain_level(loading, guess):
            break
        state = evaluate(mesh, loading, moved(state.plane, increment, 1.0))
    return state, False


@inlined
def constrained_increment(loading: Loading, state: SectionState, normal: Vector, gap: float, excess: Vector) -> Vector:
    """The Δe of the bordered system, in which the constraint takes the place of the controlled axis's equation.

    constraint:      normal · Δe = gap
    each free axis:  (K Δe)ᵢ = −excessᵢ
    any other axis:  Δeᵢ = 0
    """
    (_, in_plane_is_free, sideways_is_free), (_, in_plane, sideways) = loading.free, state.stiffness
    row = in_plane if in_plane_is_free else (0.0, 1.0, 0.0)
    surplus = excess[IN_PLANE_DOF] * in_plane_is_free
    if sideways_is_free:
        return solve((normal, row, sideways), (gap, -surplus, -excess[SIDEWAYS_DOF]))
    inverse = 1 / (normal[0] * row[1] - normal[1] * row[0])
    return (gap * row[1] + surplus * normal[1]) * inverse, -(surplus * normal[0] + gap * row[0]) * inverse, 0.0


@inlined
def path_tangent(loading: Loading, state: SectionState, normal: Vector) -> Vector:
    """de/dλ along the equilibrium path, with λ = normal · e. Where there is none, the normal's own direction."""
    tangent = constrained_increment(loading, state, normal, 1.0, ZERO)
    return tangent if norm(tangent) < _LONGEST_TANGENT else scaled(normal, 1 / dot(normal, normal))


@inlined
def _energy_slope(loading: Loading, state: SectionState, direction: Vector) -> float:
    return dot(direction, minus(state.force, loading.constant_load))


@inlined
def descent_direction(loading: Loading, state: SectionState) -> Vector:
    """d = −(K + τ I)⁻¹ r on the free axes.

    The shift τ starts at zero and doubles until the matrix is positive definite (Nocedal and Wright, 2006, 3.4).
    """
    free, stiffness = loading.free, state.stiffness[IN_PLANE_DOF][IN_PLANE_DOF]
    one_unknown = free[IN_PLANE_DOF] != 0.0 and not (free[CONTROL_DOF] or free[SIDEWAYS_DOF])
    if one_unknown and stiffness * loading.strain_scale > ZERO_STIFFNESS * loading.force_scale:
        return 0.0, (loading.constant_load[IN_PLANE_DOF] - state.force[IN_PLANE_DOF]) / stiffness, 0.0
    return _shifted_direction(loading, state)


@compiled
def _shifted_direction(loading: Loading, state: SectionState) -> Vector:
    """Sylvester's criterion tests for definiteness. An axis that is not free gets a row of the identity."""
    free, k = loading.free, state.stiffness
    elastic = loading.force_scale / loading.strain_scale
    least = ZERO_STIFFNESS * elastic
    a = masked(scaled(k[0], free[0]), free)
    b = masked(scaled(k[1], free[1]), free)
    c = masked(scaled(k[2], free[2]), free)
    excess = masked(minus(state.force, loading.constant_load), free)
    shift = 0.0
    while True:
        rows = (
            (a[0] + shift + elastic * (1 - free[0]), a[1], a[2]),
            (b[0], b[1] + shift + elastic * (1 - free[1]), b[2]),
            (c[0], c[1], c[2] + shift + elastic * (1 - free[2])),
        )
        minors = cross(rows[0], rows[1])
        definite = rows[0][0] > least and minors[2] > least * rows[0][0] and dot(minors, rows[2]) > least * minors[2]
        if definite or shift > _MOST_SHIFT * elastic:
            return solve(rows, scaled(excess, -1.0))
        shift = max(2 * shift, _LEAST_SHIFT * elastic)
