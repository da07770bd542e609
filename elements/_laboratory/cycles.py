"""The turning points of a load–displacement curve, and its cycles."""

import math

import numpy as np

from fibersec._base.quantities import Floats
from fibersec.elements._laboratory.records import Cycle

_NOISE, _CLEAR_TURN = 0.01, 0.2  # of the greatest displacement
_LOAD_NOISE = 0.1  # of the greatest load
_UNLOADED = 0.05  # of a cycle's greatest load


def tips_of(displacement: Floats, load: Floats) -> list[int]:
    """The points at which it turns back by more than noise, and then the furthest point of the last leg.

    A short turn counts only if the load follows it.
    """
    values, loads = ((each / np.abs(each).max()).tolist() for each in (displacement, load))
    tip = int(np.argmax(np.abs(values) > _NOISE))
    tips, sense = [], math.copysign(1.0, values[tip])
    for index in range(tip, len(values)):
        advance = sense * (values[index] - values[tip])
        if advance < -(_NOISE if abs(loads[index] - loads[tip]) > _LOAD_NOISE else _CLEAR_TURN):
            tips.append(tip)
            tip, sense = index, -sense
        elif advance >= 0:
            tip = index
    return [*tips, tip]


def cycles_of(displacement: Floats, load: Floats) -> tuple[Cycle, ...]:
    """A cycle passes two tips and ends when the load is off again, so that the work E done in it is all dissipated.

    With Δ and F half its ranges of displacement and load, the damping ratio is E/(2π F Δ) (Jacobsen, 1960).
    """
    tips = tips_of(displacement, load)
    sense = math.copysign(1.0, displacement[tips[0]])
    x, y = sense * displacement, sense * load
    work = np.append(0.0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))
    cycles, start, before = [], 0, 0.0
    for out, back, following in zip(tips[::2], tips[1::2], [*tips[2::2], len(load)], strict=False):
        reloading = y[back : following + 1]
        end = back + int(np.argmax(reloading >= min(0.0, reloading.max())))
        most, least = float(y[start : end + 1].max()), float(y[start : end + 1].min())
        if y[end] < -_UNLOADED * most or y[out : end + 1].min() >= most / 2 or most <= 0:
            continue  # the load is not off, so this turn is part of a greater cycle
        done = work[end]
        if end > back and y[end] > 0:  # take off the part of the step that lies past zero load
            done -= (x[end] - x[end - 1]) * y[end] ** 2 / (2 * (y[end] - y[end - 1]))
        amplitude, force, energy = float(np.ptp(x[start : end + 1])) / 2, (most - least) / 2, float(done - before)
        cycles.append(Cycle(amplitude, energy, energy / (2 * math.pi * force * amplitude)))
        start, before = end, done
    return tuple(cycles)
