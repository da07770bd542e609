"""Plain Newton steps between close stations, for as long as nothing happens between them.

Each step is one that `take_step` would take and accept. The first that might not be is left for it to take again.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import evaluate_inline
from fibersec._engine.path.newton import descent_direction, path_tangent
from fibersec._engine.path.rows import IS_STATION, commit_row
from fibersec._engine.path.step_limits import StepLimits, level, residual_after
from fibersec._engine.path.stepping import (
    CONTROL_AXIS,
    predictor,
    rises_along,
    shortened,
    step_error,
    with_control,
)
from fibersec._engine.path.strain_limits import is_far_from_limits
from fibersec._engine.records import CONTROL_DOF, Events, Loading, Mesh, SectionState
from fibersec._engine.vectors import Vector, moved, norm, scaled
from fibersec._jit.decorators import compiled

_MOST_EVALUATIONS = 4  # empirical: a step that needs more may need a line search


@compiled
def fast_steps(
    mesh: Mesh,
    loading: Loading,
    events: Events,
    limits: StepLimits,
    previous: Vector,
    state: SectionState,
    stations: Floats,
    scale: float,
    sense: float,
    largest_strain: float,
    forces: tuple[float, float],
    out: Floats,
) -> tuple[int, Vector, SectionState, tuple[float, float], float]:
    """Write a row for each station reached. Returns their number, then `previous`, `state` and `forces` after them.

    `forces` are the least and the greatest so far. Last comes the step to try next, if one was too long.
    """
    (lowest, highest), tangent, count = forces, path_tangent(loading, state, CONTROL_AXIS), 0
    while count < min(stations.size, out.shape[0]) and norm(state.plane) <= largest_strain:
        target = stations[count] * scale
        length = sense * (target - state.plane[CONTROL_DOF])
        if not 0.0 < length * norm(tangent) <= limits.longest * level(loading, limits, state.plane):
            break
        guess = predictor(previous, state.plane, scaled(tangent, sense), CONTROL_AXIS, length)
        plane, end = with_control(guess, target), state
        if not is_far_from_limits(loading, events, plane):
            break
        residual = residual_after(loading, limits, state.plane, plane)
        for _ in range(_MOST_EVALUATIONS):
            end = evaluate_inline(mesh, loading, plane)
            if not end.residual > residual:
                break
            plane = moved(plane, descent_direction(loading, end), 1.0)
        if not (end.residual <= residual and is_far_from_limits(loading, events, end.plane)):
            break
        onward = path_tangent(loading, end, CONTROL_AXIS)
        error = step_error(mesh, loading, limits, state, end, (tangent, onward), sense * length, (lowest, highest))
        if not error <= 1.0:
            return count, previous, state, (lowest, highest), shortened(length, error)
        if not rises_along(loading, end, onward) and rises_along(loading, state, tangent):
            break
        commit_row(mesh, end, out, count)
        out[count, IS_STATION] = 1.0
        previous, state, tangent, count = state.plane, end, onward, count + 1
        lowest, highest = min(lowest, end.force[CONTROL_DOF]), max(highest, end.force[CONTROL_DOF])
    return count, previous, state, (lowest, highest), math.inf
