"""The greatest force on a path's way, by branch and bound.

A curve that peaks or drops between two steps does so below the tangent at the first. The stretch with the highest such
bound is halved, until none could pass the greatest force so far by more than a share of the tolerance.
"""

from fibersec._base.quantities import Floats
from fibersec._engine.capacity.equilibrium import State, is_within, newton, path_tangent
from fibersec._engine.capacity.records import Body
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._engine.vectors import Vector, dot, moved, norm, vector_at
from fibersec._jit.decorators import compiled, inlined

MOST_STEPS = 1000
WAY_ROWS = MOST_STEPS + 200

# A step's plane and tangent, the force on the control and its slope, and how far the next step lies in the control.
_PLANE, _TANGENT, _FORCE, _SLOPE, _AHEAD, STEP_SIZE = 0, 3, 6, 7, 8, 9
_PEAK_ERROR = 1 / 8  # of the tolerance


@inlined
def record_step(way: Floats, row: int, state: State, tangent: Vector) -> None:
    way[row, _PLANE], way[row, _PLANE + 1], way[row, _PLANE + 2] = state.plane
    way[row, _TANGENT], way[row, _TANGENT + 1], way[row, _TANGENT + 2] = tangent
    way[row, _FORCE], way[row, _SLOPE] = state.force[0], dot(state.stiffness[0], tangent)


@compiled
def greatest_on_the_way(body: Body, loading: Loading, way: Floats, steps: int, residual: float) -> tuple[Vector, bool]:
    """Its plane, and whether that comes before the last of the steps."""
    # A squash load costs little to find exactly, and bounds the axial forces that may be asked for.
    best, count, error = steps - 1, steps, _PEAK_ERROR * body.tolerance if loading.free[1] else ROUND_OFF
    for row in range(steps):
        way[row, _AHEAD] = max(way[min(row + 1, steps - 1), _PLANE] - way[row, _PLANE], 0.0)
        best = row if way[row, _FORCE] > way[best, _FORCE] + ROUND_OFF * abs(way[best, _FORCE]) else best
    while count < WAY_ROWS:
        row, bound = -1, way[best, _FORCE] + error * abs(way[best, _FORCE])
        for each in range(count):
            if way[each, _FORCE] + way[each, _SLOPE] * way[each, _AHEAD] > bound:
                row, bound = each, way[each, _FORCE] + way[each, _SLOPE] * way[each, _AHEAD]
        if row < 0:
            break
        way[row, _AHEAD] /= 2
        guess = moved(vector_at(way, row, _PLANE), vector_at(way, row, _TANGENT), way[row, _AHEAD])
        state, found = newton(body, loading, guess, norm(guess), 0.0, residual)
        if found and is_within(body, loading, state.plane):
            record_step(way, count, state, path_tangent(loading, state))
            way[count, _AHEAD] = way[row, _AHEAD]
            best, count = count if state.force[0] > way[best, _FORCE] else best, count + 1
    return vector_at(way, best, _PLANE), best != steps - 1
