"""The envelope, bilinear idealisation and loss of strength of a load–displacement curve, predicted or measured."""

from itertools import pairwise

import numpy as np

from fibersec._base.quantities import Floats
from fibersec.elements._laboratory.cycles import cycles_of, tips_of
from fibersec.elements._laboratory.records import Curve, Reach

_SECANT, _STRENGTH_LEFT = 0.75, 0.8  # of the peak
_SAME_AMPLITUDE = 0.05  # a cycle within this share of an earlier one repeats it
_STILL = 1e-6  # mm


def curve_of(
    displacement: Floats, load: Floats, *, cycled: bool = True, height: float | None = None, compression: float = 0.0
) -> Curve | None:
    """None if the load moves nothing. A cantilever has a `height`, and its strength is the moment at its base.

    The idealisation is Park's (1989): the secant through 75 % of the peak, and then level at the peak. The peak is the
    mean of both directions, unless one went less than half as far. The secant is that of the first to reach its 75 %,
    since the other may start from a permanent set.
    """
    furthest = float(np.abs(displacement).max())
    if furthest < _STILL or not load.any():
        return None
    displacement, load = np.append(0.0, displacement), np.append(0.0, load)
    loaded = np.argmax(np.abs(load) >= np.abs(load).max() / 2)
    resistance = load * np.sign(load[loaded] * displacement[loaded])  # the two may be signed either way
    strength = resistance + compression * displacement / height if height else resistance
    tips, envelope, peaks, secants, losses = tips_of(displacement, load), [0], [], [], []
    for sense in (1, -1):
        x, y = sense * displacement, sense * resistance
        own = _envelope(x, y, tips)
        envelope = envelope + own[1:] if sense > 0 else own[:0:-1] + envelope
        if x.max() >= furthest / 2 and (peak := y[own].max()) > 0:
            level = _SECANT * peak
            past = int(np.argmax(y >= level))
            peaks.append(peak)
            secants.append((past, np.interp(level, y[past - 1 : past + 1], x[past - 1 : past + 1]) / level))
            losses.append(_strength_loss(x, sense * strength, tips))
    if not peaks:
        return None
    peak_load = float(np.mean(peaks))
    if (at_yield := peak_load * float(min(secants)[1])) < _STILL:
        return None
    lost = min(filter(None, losses), default=None)
    ultimate = lost[1] if lost else furthest
    return Curve(
        peak_load=peak_load,
        stiffness=peak_load / at_yield,
        yield_displacement=at_yield,
        ultimate_displacement=ultimate,
        ductility=ultimate / at_yield,
        strength_loss=reach(ultimate, height) if lost else None,
        cycles=cycles_of(displacement, resistance) if cycled else (),
        envelope_displacement=displacement[envelope],
        envelope_load=load[envelope],
    )


def reach(displacement: float, height: float | None) -> Reach:
    return Reach(displacement, displacement / height if height else None)


def _envelope(x: Floats, y: Floats, tips: list[int]) -> list[int]:
    """The points towards +x that go further than any before, less those that only lead back to the curve.

    After a reversal a leg joins it at the last tip's load and within that tip's secant, or else at its own peak.
    """
    points, furthest = [0], np.maximum.accumulate(x)
    for start, tip in pairwise([0, *tips]):
        if x[tip] > (1 + _SAME_AMPLITUDE) * furthest[start]:
            leg = np.arange(start + 1, tip + 1)
            leg = leg[(x[leg] >= furthest[leg]) & (x[leg] > furthest[start])]
            last = points[-1] or start
            joins = (y[leg] >= y[points[-1]]) & (y[leg] * abs(x[last]) <= abs(y[last]) * x[leg])
            joins[np.flatnonzero(y[leg] == y[leg].max())[-1]] = True
            points += leg[joins.argmax() :].tolist()
    return points


def _strength_loss(x: Floats, y: Floats, tips: list[int]) -> tuple[int, float] | None:
    """The point that shows a lasting loss towards +x, and the greatest displacement either way before it.

    Unloading shows no loss, so the point must go further than any before, or be a tip that repeats the furthest.
    """
    level, furthest = _STRENGTH_LEFT * y.max(), np.maximum.accumulate(x)
    strong = int(np.flatnonzero(y >= level)[-1])
    shows = np.append(False, x[1:] > furthest[:-1])
    for start, tip in pairwise(tips):
        shows[tip] |= start > strong and x[tip] > x[start] and x[tip] >= (1 - _SAME_AMPLITUDE) * furthest[tip]
    shows[: strong + 1] = False
    if not shows.any():
        return None
    weak = int(shows.argmax())
    crossing = np.interp(level, y[[weak, strong]], x[[weak, strong]]) if weak == strong + 1 else 0.0
    return weak, float(max(crossing, np.abs(x[:weak]).max()))
