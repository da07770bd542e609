"""How far a traced path's forces would move if its fibres were finer.

Some of the path's planes are summed again on a finer mesh. At each, one Newton increment restores equilibrium, and
what is left of the change in the controlled force is the difference between the meshes.
"""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import commit, cracks_heal, evaluate, reset_history
from fibersec._engine.path.newton import constrained_increment, path_tangent, strain_level
from fibersec._engine.path.rows import CONTROL_FORCE, CONTROL_STRAIN, IS_STATION, PLANE
from fibersec._engine.path.stepping import CONTROL_AXIS
from fibersec._engine.path.strain_limits import first_crossing, first_loss, ultimate_only
from fibersec._engine.records import CONTROL_DOF, Events, Loading, Mesh, Problem, SectionState
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE
from fibersec._engine.vectors import Vector, dot, minus, norm, scaled, vector_at
from fibersec._jit.decorators import compiled, entry_point
from fibersec._jit.references import by_reference

SAMPLES = 8  # planes, beside those of the greatest, least and last forces
_STATION_SPACING = 4  # rows, so that close stations do not cost as much as the path did
_NEAR_LIMIT = 1e-3  # a plane within this share of an ultimate limit is at it
_LEAST_SHARE = 0.1  # of the greatest force: a point near zero is judged against this
_SNAP = 1e-4  # a step in which the control moves less than this share of the plane's way
_LEAST_SNAP = 1e-3  # of the plane


@entry_point
def mesh_error(problem: Problem, finer: Any, rows: Floats) -> float:
    """The largest relative difference between the problem's mesh and a `finer` one, given as a plain tuple.

    The greatest, least and last forces are each judged against themselves, and the samples against the greatest. Where
    the curve is steep, a sample's distance from it counts along the control: at a snap, any shift is a large force.
    """
    mesh, loading, events = by_reference(Mesh(*problem[0])), Loading(*problem[1]), Events(*problem[2])
    other = by_reference(Mesh(*finer))
    highest = lowest = last = rows.shape[0] - 1
    for row in range(last):
        highest = row if rows[row, CONTROL_FORCE] > rows[highest, CONTROL_FORCE] else highest
        lowest = row if rows[row, CONTROL_FORCE] < rows[lowest, CONTROL_FORCE] else lowest
    greatest = max(rows[highest, CONTROL_FORCE], -rows[lowest, CONTROL_FORCE]) + NEGLIGIBLE_FORCE * loading.force_scale

    # Both sides remember only the planes that are sampled, as the rest would all but cancel. So samples are taken on
    # first loading, unless cracks heal: then each cycle passes through a narrow zone of tension again.
    reset_history(mesh)
    reset_history(other)
    error, furthest, due, heals = 0.0, 0.0, last / SAMPLES, cracks_heal(mesh)
    station_due = 0
    for row in range(last + 1):
        is_extreme = row == last or (row > 0 and row in (highest, lowest))
        is_sample = row >= due and abs(rows[row, CONTROL_STRAIN]) > furthest
        furthest = max(furthest, abs(rows[row, CONTROL_STRAIN]))
        is_reloaded = heals and row >= station_due and rows[row, IS_STATION] != 0.0
        is_reloaded = is_reloaded and abs(rows[row, CONTROL_STRAIN]) < furthest
        snaps = 0 < row < last and _snaps(vector_at(rows, row, PLANE), vector_at(rows, row + 1, PLANE))
        if not (is_extreme or is_sample or is_reloaded or snaps):
            continue
        plane, due = vector_at(rows, row, PLANE), row + last / SAMPLES if is_sample else due
        coarse, state = evaluate(mesh, loading, plane), evaluate(other, loading, plane)
        commit(mesh)
        commit(other)
        if snaps:
            error = max(error, _drift(mesh, loading, coarse, state))
        if is_reloaded:
            normal, scale, station_due = CONTROL_AXIS, greatest, row + _STATION_SPACING
        elif is_extreme:
            normal = _held_direction(mesh, loading, events, plane)
            scale = max(abs(rows[row, CONTROL_FORCE]), _LEAST_SHARE * greatest)
        else:
            slope = dot(state.stiffness[CONTROL_DOF], path_tangent(loading, state, CONTROL_AXIS))
            normal, scale = CONTROL_AXIS, max(greatest, abs(slope) * norm(plane))
        error = max(error, _change(loading, state, coarse.force, normal) / scale)
    return error


@compiled
def _snaps(plane: Vector, after: Vector) -> bool:
    jump = minus(after, plane)
    return norm(jump) > _LEAST_SNAP * norm(plane) and abs(jump[CONTROL_DOF]) < _SNAP * norm(jump)


@compiled
def _drift(mesh: Mesh, loading: Loading, coarse: SectionState, state: SectionState) -> float:
    """How far the start of a snap moves, as a share of the plane.

    It keeps the strain of the bar whose loss sets it off. Otherwise the path has folded, and moves across itself.
    """
    plane = coarse.plane
    share, levers = first_loss(mesh, loading, scaled(plane, 1 - _NEAR_LIMIT), scaled(plane, 2 * _NEAR_LIMIT))
    held = levers if share < 1.0 else path_tangent(loading, coarse, CONTROL_AXIS)
    shift = constrained_increment(loading, state, held, 0.0, minus(state.force, coarse.force))
    return norm(shift) / strain_level(loading, state.plane) if math.isfinite(norm(shift)) else 0.0


@compiled
def _held_direction(mesh: Mesh, loading: Loading, events: Events, plane: Vector) -> Vector:
    """The levers of the limit strain, if the plane is at one, or else the control."""
    inside, outside = scaled(plane, 1 - _NEAR_LIMIT), scaled(plane, 1 + _NEAR_LIMIT)
    crossing = first_crossing(mesh, loading, ultimate_only(events), inside, outside)
    return crossing.normal if crossing.limit >= 0 else CONTROL_AXIS


@compiled
def _change(loading: Loading, state: SectionState, force: Vector, normal: Vector) -> float:
    """From `force`, once the state's equilibrium is restored at the same `normal · plane`."""
    surplus = minus(state.force, force)
    shift = constrained_increment(loading, state, normal, 0.0, surplus)
    change = abs(surplus[CONTROL_DOF] + dot(state.stiffness[CONTROL_DOF], shift))
    return change if math.isfinite(change) else abs(surplus[CONTROL_DOF])  # a plateau has no tangent
