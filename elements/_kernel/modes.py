"""The least stable mode where a path breaks or forks, and the section that is to lead along it."""

import math

from fibersec._base.quantities import Floats
from fibersec._jit.decorators import compiled
from fibersec.elements._kernel.newton import LEAST_SHIFT, meet, stiffen
from fibersec.elements._kernel.records import System, Tracer
from fibersec.elements._kernel.system import evaluate, solve
from fibersec.elements._kernel.vectors import assign, clear, extent

_ITERATIONS = 10
_UNLOADING, _NOISE = 0.3, 1e-6
_FAVOUR = 0.05  # a preferred section leads unless another deforms this much more


@compiled
def find_mode(system: System, tracer: Tracer) -> None:
    """Set `mode` at the trial unknowns, with what is prescribed held, by inverse iteration.

    Where several are equally unstable, it is the one that deforms the preferred sections most.
    """
    mode, stride = tracer.mode, tracer.stride
    evaluate(system, tracer.trial)
    stiffen(system, tracer, LEAST_SHIFT)
    assign(tracer.normal, tracer.prescribed, 1.0)
    for index in range(mode.size):
        measure = system.measure[index]
        mode[index] = system.preference[index] ** 2 * (tracer.tangent[index] + 0.1 / measure) if measure else 0.0
    for _ in range(_ITERATIONS):
        for index in range(mode.size):
            stride[index] = system.stiffness[index] * mode[index]
        clear(tracer.origin)
        solve(system, stride, tracer.origin)
        meet(tracer, 0.0)
        assign(mode, stride, 1 / extent(stride, system.measure))


@compiled
def leader(system: System, change: Floats, onward: Floats) -> int:
    """The owner of the deformation that changes most. One that goes against `onward` is unloading, and counts less."""
    best, greatest = 0, 0.0
    for index in range(change.size):
        pace = abs(change[index]) * system.measure[index] * (1 + _FAVOUR * system.preference[index])
        pace *= _UNLOADING if change[index] * onward[index] * system.measure[index] ** 2 < -_NOISE else 1.0
        if pace > greatest:
            best, greatest = index, pace
    return int(system.owner[best])


@compiled
def alignment(system: System, owner: int, one: Floats, other: Floats) -> float:
    """The cosine between two changes of one owner's deformations."""
    both = first = second = 0.0
    for index in range(one.size):
        if system.owner[index] == owner:
            a, b = one[index] * system.measure[index], other[index] * system.measure[index]
            both, first, second = both + a * b, first + a * a, second + b * b
    return both / math.sqrt(first * second + 1e-300)
