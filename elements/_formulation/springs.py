"""Zero-length springs, such as bond and elastic supports. Each is one fibre of any law, whose strain is its stretch."""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled
from fibersec._jit.loop_sums import FORCE, K
from fibersec._jit.loops import call_loop
from fibersec.elements._formulation.records import Springs

FIBRE_AREA, FIBRE_LEVER, FIBRE_SUMS = range(3)  # in `Springs.fibre`


@compiled
def spring_residual(springs: Springs, spring: Any, unknowns: Floats, residuals: Floats) -> None:
    """Add its force to the residuals of its two ends, and keep its tangent."""
    sums, lever = address_of(springs.fibre, FIBRE_SUMS), address_of(springs.fibre, FIBRE_LEVER)
    sums[FORCE] = sums[K] = 0.0
    arguments = (
        1,
        1,
        address_of(springs.fibre, FIBRE_AREA),
        lever,
        lever,
        address_of(springs.parameters, spring.parameters),
        address_of(springs.history, spring.history),
        address_of(springs.history, springs.history.shape[1] + spring.history),
        sums,
        unknowns[spring.unknown] - unknowns[spring.base],
        0.0,
        0.0,
        -math.inf,
        math.inf,
    )
    call_loop(spring.loop, arguments)
    residuals[spring.unknown] += spring.area * sums[FORCE]
    residuals[spring.base] -= spring.area * sums[FORCE]
    spring.tangent = spring.area * sums[K]
