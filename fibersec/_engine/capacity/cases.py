"""Solve a table of cases, each a load or a held neutral axis, and answer about the section's reference point."""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.capacity.equilibrium import State, out_of_balance
from fibersec._engine.capacity.following import capacity, capacity_beside
from fibersec._engine.capacity.records import AT_A_LIMIT, UNSOLVED, Body
from fibersec._engine.fibres.integration import acting_force
from fibersec._engine.path.strain_limits import usage
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE, TINY
from fibersec._engine.vectors import ZERO, Vector, cross, matvec, norm, vecmat, vector_at
from fibersec._jit.decorators import compiled, entry_point, inlined
from fibersec._jit.references import by_reference

# A case is a load's N, Mx and My, or this shorter row: a neutral axis in degrees, and the axial force that is held.
# An infinite one stands for a uniform strain.
ANGLE, LEVEL, HELD_SIZE = range(3)

# A row of answers: a strain plane, its forces and their residual; the factor on a load or the moment about a held
# axis through the centroid; how the path ended; the ultimate limit that is nearest, or −1; and how far yield leads
# crushing, which is 0 at the balanced point.
PLANE, FORCES, RESIDUAL, FACTOR, ENDING, NEAREST, BALANCE, ANSWER_SIZE = 0, 3, 6, 7, 8, 9, 10, 11

_LEAST_USAGE = 1e-6  # of a limit, for it to be named as the nearest
_RIGHT_ANGLE = 1e-12  # a smaller sine or cosine is the round-off of one


@entry_point
def solve_cases(fields: Any, start: Vector, by_peak: bool, cases: Floats, way: Floats, out: Floats) -> int:
    """For a `Body`'s fields, from the plane `start`. `way` is room for one path's steps.

    Returns how many did not end at a limit strain.
    """
    body, softens, softens_in_compression = by_reference(Body(*fields)), False, False
    for index in range(body.laws.size):
        softens_in_compression |= body.laws[index].softens_in_compression > 0
        softens |= softens_in_compression or body.laws[index].softens_in_tension > 0
    (x, y), (across, up), is_held = body.offset, body.reach, cases.shape[1] == HELD_SIZE
    start = _in_frame(body, start)
    last, ending, unusual = ZERO, UNSOLVED, 0
    for index in range(len(cases)):
        peaks = by_peak and softens
        if is_held:
            loading, size = _held(body, math.radians(cases[index, ANGLE]), cases[index, LEVEL])
            peaks = softens_in_compression if cases[index, LEVEL] == -math.inf else peaks  # by either definition
        else:
            loading, size = _proportional(body, vector_at(cases, index, 0))
        begins, has_neighbour = matvec(loading.axes, start), ending == AT_A_LIMIT
        state, ending = State(begins, ZERO, (ZERO, ZERO, ZERO), 0.0), UNSOLVED
        if is_held and loading.free[1] and has_neighbour and not softens:
            state, ending = capacity_beside(body, loading, begins, matvec(loading.axes, last))
        if ending == UNSOLVED:
            state, ending = capacity(body, loading, begins, softens, peaks, way)
        last, row = vecmat(loading.axes, state.plane), out[index]
        force, about_x, about_y = vecmat(loading.axes, state.force)
        row[PLANE + 1], row[PLANE + 2] = last[1] / up, last[2] / across
        row[PLANE] = last[0] - y * row[PLANE + 1] - x * row[PLANE + 2]
        row[FORCES], row[FORCES + 1], row[FORCES + 2] = force, y * force + up * about_x, x * force + across * about_y
        row[RESIDUAL] = norm(out_of_balance(loading, state)) / acting_force(loading, state.force)
        counts = is_held or state.force[0] > NEGLIGIBLE_FORCE * body.force_scale
        row[FACTOR] = math.nan if ending == UNSOLVED else state.force[0] / size if counts else 0.0
        row[NEAREST], row[BALANCE] = _limits_at(body, last)
        row[ENDING], unusual = ending, unusual + (ending != AT_A_LIMIT)
    return unusual


@entry_point
def name_limits(fields: Any, row: Floats) -> None:
    """Complete a row whose plane was found in another way."""
    body = by_reference(Body(*fields))
    row[NEAREST], row[BALANCE] = _limits_at(body, _in_frame(body, (row[PLANE], row[PLANE + 1], row[PLANE + 2])))


@inlined
def _in_frame(body: Body, plane: Vector) -> Vector:
    (x, y), (across, up) = body.offset, body.reach
    return plane[0] + y * plane[1] + x * plane[2], up * plane[1], across * plane[2]


@compiled
def _limits_at(body: Body, plane: Vector) -> tuple[int, float]:
    """The balance is a share of both usages, like the neutral axis's depth, so nearly straight in the axial force."""
    nearest, greatest, pull, crush = -1, _LEAST_USAGE, -math.inf, -math.inf
    for index in range(body.strain_limits.size):
        limit = body.strain_limits[index]
        used = usage(body.extremes, body.patches[limit.patch], limit, plane)[0]
        if limit.ends and used > greatest:
            nearest, greatest = index, used
        pull, crush = (max(pull, used), crush) if limit.threshold > 0.0 else (pull, max(crush, used))
    if body.strain_limits.size > body.ultimate_limits and crush > -math.inf:
        crush = 1.0  # so that a peak short of crushing is balanced where it just yields
    return nearest, (pull - crush) / (abs(pull) + abs(crush) + TINY)


@inlined
def _held(body: Body, angle: float, level: float) -> tuple[Loading, float]:
    """Also the size on the control of a unit moment, or of a unit force."""
    if math.isinf(level):
        return _loading(body, (math.copysign(1.0, level), 0.0, 0.0), ZERO, 0.0), 1.0
    cos, sin = math.cos(angle), math.sin(angle)
    about_x, about_y = cos * body.reach[1] * (abs(cos) > _RIGHT_ANGLE), -sin * body.reach[0] * (abs(sin) > _RIGHT_ANGLE)
    size = 1 / math.sqrt(about_x**2 + about_y**2)
    return _loading(body, (0.0, about_x * size, about_y * size), (0.0, 1.0, 0.0), level), size


@inlined
def _proportional(body: Body, load: Vector) -> tuple[Loading, float]:
    """Also the load's size on the control."""
    (x, y), (force, about_x, about_y) = body.offset, load
    about_x, about_y = (about_x - y * force) / body.reach[1], (about_y - x * force) / body.reach[0]
    size = math.hypot(force, math.hypot(about_x, about_y))
    return _loading(body, (force / size, about_x / size, about_y / size), (0.0, 1.0, 1.0), 0.0), size


@inlined
def _loading(body: Body, control: Vector, free: Vector, level: float) -> Loading:
    """The second axis is the one nearest to the axial strain's, and the third is square to both."""
    bending = math.sqrt(control[1] ** 2 + control[2] ** 2)
    third = (0.0, -control[2] / bending, control[1] / bending) if bending else (0.0, 0.0, 1.0)
    axes = control, cross(control, third), third
    return Loading(axes, free, matvec(axes, (level, 0.0, 0.0)), body.strain_scale, body.force_scale)
