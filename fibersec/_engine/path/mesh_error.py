"""How far a traced path's forces would move if its fibres were different.

The path's planes are gone through again on another mesh, history and all. At each, one Newton increment restores
equilibrium, and what is left of the change in the controlled force is the difference between the meshes.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import commit, evaluate, is_cancelled, reset_history
from fibersec._engine.path.newton import constrained_increment, path_tangent
from fibersec._engine.path.rows import CONTROL_FORCE, FORCES, PLANE
from fibersec._engine.path.stepping import CONTROL_AXIS
from fibersec._engine.path.strain_limits import first_crossing, ultimate_only
from fibersec._engine.records import CONTROL_DOF, Events, Loading, Mesh, Problem, SectionState
from fibersec._engine.tolerances import NEGLIGIBLE_FORCE
from fibersec._engine.vectors import Vector, dot, minus, norm, scaled, vector_at
from fibersec._jit.decorators import compiled, entry_point
from fibersec._jit.references import by_reference

_NEAR_LIMIT = 1e-3  # a plane within this share of an ultimate limit is at it
_LEAST_SHARE = 0.1  # of the greatest force: a point near zero is judged against this


@entry_point
def mesh_error(problem: Problem, rows: Floats, first_row: int) -> tuple[float, float]:
    """The largest relative difference at the path's greatest, least and last forces, and the largest between them.

    Those three are each judged against themselves, and the rest against the greatest. Where the curve is steep, what
    counts is its distance along the control: at a snap, any error in force can be had from the least shift.
    """
    mesh, loading, events = by_reference(Mesh(*problem[0])), Loading(*problem[1]), Events(*problem[2])
    highest = lowest = last = rows.shape[0] - 1
    for row in range(first_row, last):
        highest = row if rows[row, CONTROL_FORCE] > rows[highest, CONTROL_FORCE] else highest
        lowest = row if rows[row, CONTROL_FORCE] < rows[lowest, CONTROL_FORCE] else lowest
    greatest = max(rows[highest, CONTROL_FORCE], -rows[lowest, CONTROL_FORCE]) + NEGLIGIBLE_FORCE * loading.force_scale
    reset_history(mesh)
    at_extremes = between = 0.0
    for row in range(last + 1):
        if is_cancelled(mesh):
            break
        state, force = evaluate(mesh, loading, vector_at(rows, row, PLANE)), vector_at(rows, row, FORCES)
        commit(mesh)
        if row < first_row:
            continue
        if row == last or (row in (highest, lowest) and row > first_row):
            change = _change(loading, state, force, _held_direction(mesh, loading, events, state.plane))
            at_extremes = max(at_extremes, change / max(abs(force[CONTROL_DOF]), _LEAST_SHARE * greatest))
        else:
            slope = dot(state.stiffness[CONTROL_DOF], path_tangent(loading, state, CONTROL_AXIS))
            scale = max(greatest, abs(slope) * norm(state.plane))
            between = max(between, _change(loading, state, force, CONTROL_AXIS) / scale)
    return at_extremes, between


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
