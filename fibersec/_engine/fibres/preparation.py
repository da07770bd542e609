"""What only some sections need before they are traced: the stresses at their fronts, and a first strain plane."""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.records import AREA, U, V
from fibersec._engine.vectors import ZERO, Matrix, Vector, dot, masked, matvec, minus, moved, solve
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, entry_point
from fibersec._jit.loop_sums import FINISHED, FORCE, SUMS_SIZE
from fibersec._jit.loops import call_loop

# In `scratch`, a loop's sums are followed by a fibre's area and place, and by its committed and its trial history.
_AREA, _ORIGIN, HISTORY = range(SUMS_SIZE, SUMS_SIZE + 3)


@entry_point
def find_front_stresses(groups: Any, parameters: Floats, links: Any, scratch: Floats) -> None:
    """Write into `links` each law's stress on first loading to the edges of its windows. `scratch` starts as zeros."""
    scratch[_AREA] = 1.0
    for index in range(groups.size):
        group, link = groups[index], links[index]
        own = parameters[group.parameters :]
        link.keep_least_stress = _stress(link.loop, own, group.keep_least, scratch)
        link.keep_most_stress = _stress(link.loop, own, group.keep_most, scratch)
        link.carry_most_stress = _stress(link.loop, own, group.carry_most, scratch)


@compiled
def _stress(loop: int, parameters: Floats, strain: float, scratch: Floats) -> float:
    if math.isinf(strain):
        return 0.0
    scratch[FORCE] = scratch[FINISHED] = 0.0
    area, origin, sums = address_of(scratch, _AREA), address_of(scratch, _ORIGIN), address_of(scratch, 0)
    committed, trial = address_of(scratch, HISTORY), address_of(scratch, (HISTORY + scratch.size) // 2)
    constants = address_of(parameters, 0)
    call_loop(loop, (1, 1, area, origin, origin, constants, committed, trial, sums, strain, 0.0, 0.0, strain, strain))
    return float(scratch[FORCE]) if scratch[FINISHED] else math.nan


@entry_point
def elastic_balance(fibres: Floats, patches: Any, moduli: Floats, axes: Matrix, free: Vector) -> Vector:
    """The plane e, on the `free` axes, at which the initial strains e₀ would balance if every patch were elastic.

    With a the fibres' levers, Σ E A a aᵀ e = −Σ E A a (a · e₀).
    """
    fixed = minus((1.0, 1.0, 1.0), free)
    first, second, third, force = (fixed[0], 0.0, 0.0), (0.0, fixed[1], 0.0), (0.0, 0.0, fixed[2]), ZERO
    for index in range(patches.size):
        patch = patches[index]
        for fibre in range(patch.start, patch.stop):
            in_frame, stiffness = (1.0, -fibres[V, fibre], -fibres[U, fibre]), moduli[index] * fibres[AREA, fibre]
            levers = masked(matvec(axes, in_frame), free)
            first = moved(first, levers, stiffness * levers[0])
            second = moved(second, levers, stiffness * levers[1])
            third = moved(third, levers, stiffness * levers[2])
            force = moved(
                force, levers, -stiffness * dot(in_frame, (patch.axial, patch.curvature_v, patch.curvature_u))
            )
    return solve((first, second, third), force)
