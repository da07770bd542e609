"""The greatest force on a path's way, by branch and bound.

A curve that peaks or drops between two steps does so below the tangent at the first. The stretch with the highest such
bound is halved, until none could pass the greatest force so far by more than a share of the tolerance.
"""

import math

from fibersec._base.quantities import Floats
from fibersec._engine.capacity.equilibrium import State, greatest_usage, is_within, newton, path_tangent
from fibersec._engine.capacity.records import Body
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import ROUND_OFF
from fibersec._engine.vectors import ZERO, Vector, dot, moved, norm, vector_at
from fibersec._jit.decorators import compiled, inlined

MOST_STEPS = 1000
WAY_ROWS = MOST_STEPS + 200

# A step's plane and tangent, the force on the control and its slope, and how far the next step lies in the control.
_PLANE, _TANGENT, _FORCE, _SLOPE, _AHEAD, STEP_SIZE = 0, 3, 6, 7, 8, 9
PEAK_ERROR = 1 / 8  # of the tolerance


@inlined
def record_step(way: Floats, row: int, state: State, tangent: Vector) -> None:
    way[row, _PLANE], way[row, _PLANE + 1], way[row, _PLANE + 2] = state.plane
    way[row, _TANGENT], way[row, _TANGENT + 1], way[row, _TANGENT + 2] = tangent
    way[row, _FORCE], way[row, _SLOPE] = state.force[0], dot(state.stiffness[0], tangent)


@compiled
def greatest_on_the_way(body: Body, loading: Loading, way: Floats, steps: int, residual: float) -> tuple[State, int]:
    """The state, and its row. Steps are in equilibrium only roughly, so the best is solved again before it counts."""
    # A squash load costs little to find exactly, and bounds the axial forces that may be asked for.
    count, error = steps, PEAK_ERROR * body.tolerance if loading.free[1] else ROUND_OFF
    for row in range(steps):
        way[row, _AHEAD] = max(way[min(row + 1, steps - 1), _PLANE] - way[row, _PLANE], 0.0)
    state, solved = State(ZERO, ZERO, (ZERO, ZERO, ZERO), 0.0), -1
    while True:
        best, row = _best_and_boldest(way, steps, count, error)
        if row >= 0 and count < WAY_ROWS:
            way[row, _AHEAD] /= 2
            guess = moved(vector_at(way, row, _PLANE), vector_at(way, row, _TANGENT), way[row, _AHEAD])
            middle, found = newton(body, loading, guess, norm(guess), error, residual)
            if found and is_within(body, loading, middle.plane):
                record_step(way, count, middle, path_tangent(loading, middle))
                way[count, _AHEAD], count = way[row, _AHEAD], count + 1
        elif best == solved or way[best, _FORCE] == -math.inf:
            return state, best if best == solved else -1
        else:
            plane = vector_at(way, best, _PLANE)
            state, found = newton(body, loading, plane, norm(plane), 0.0, residual)
            found &= greatest_usage(body, loading, state.plane, 1.0)[0] <= 1 + 2 * ROUND_OFF
            way[best, _FORCE], solved = (state.force[0], best) if found else (-math.inf, -1)


@inlined
def _best_and_boldest(way: Floats, steps: int, count: int, error: float) -> tuple[int, int]:
    """The row of the greatest force, and that of the highest bound above it, or −1. The last step wins a tie."""
    best, boldest = steps - 1, -1
    for row in range(count):
        best = row if way[row, _FORCE] - ROUND_OFF * abs(way[row, _FORCE]) > way[best, _FORCE] else best
    bound = way[best, _FORCE] + error * abs(way[best, _FORCE])
    for row in range(count):
        if way[row, _FORCE] + way[row, _SLOPE] * way[row, _AHEAD] > bound:
            boldest, bound = row, way[row, _FORCE] + way[row, _SLOPE] * way[row, _AHEAD]
    return best, boldest
