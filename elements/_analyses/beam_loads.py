"""How a beam's load is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import Literal, get_args

from fibersec._base import checks
from fibersec._base.errors import InputError, warn, within
from fibersec._base.quantities import Length, Ratio
from fibersec._section.section import listed
from fibersec.elements._structure.builds import Build

Pattern = Literal["midspan", "third-points", "uniform", "tip"]


@dataclass(frozen=True)
class PointLoad:
    """A part of a beam's load, at one point.

    Parameters
    ----------
    at : float, mm
        The distance from the beam's left end.
    share : float, dimensionless
        Its part of the total load; the shares are scaled so that their magnitudes add up to one. A negative one acts
        upwards.
    """

    at: Length
    share: Ratio = 1.0


@dataclass(frozen=True)
class UniformLoad:
    """A part of a beam's load, spread evenly over a stretch.

    Parameters
    ----------
    start, end : float, mm
        The stretch's ends, measured from the beam's left end.
    share : float, dimensionless
        Its part of the total load; the shares are scaled so that their magnitudes add up to one. A negative one acts
        upwards.
    """

    start: Length
    end: Length
    share: Ratio = 1.0


def laid_out(loading: object, supports: Sequence[float], tip: float) -> tuple[list[PointLoad], list[UniformLoad]]:
    """The loads, with shares whose magnitudes add up to one."""
    length = supports[-1]
    if isinstance(loading, str):
        loading = _named(checks.choice("loading", loading, get_args(Pattern)), supports, tip)
    loads = []
    for index, load in enumerate(listed("loading", loading, object)):
        with within(f"loading[{index}]"):
            loads.append(_checked(load, length))
    total = sum(abs(load.share) for load in loads)
    if not total:
        raise InputError("loading", "has no load in it")
    points = [PointLoad(load.at, load.share / total) for load in loads if isinstance(load, PointLoad)]
    if points and 0 < max(load.at for load in points) <= max(length / 500, min(1.0, length / 100)):
        warn("loading", "positions are in mm from the left end, not metres or shares of the span")
    return points, [
        UniformLoad(each.start, each.end, each.share / total) for each in loads if isinstance(each, UniformLoad)
    ]


def _named(pattern: str, supports: Sequence[float], tip: float) -> Sequence[PointLoad | UniformLoad]:
    if pattern == "uniform":
        return [UniformLoad(0.0, supports[-1])]
    if pattern == "tip":
        return [PointLoad(tip)]
    parts = 2 if pattern == "midspan" else 3
    return [
        PointLoad(start + (end - start) * at / parts) for start, end in pairwise(supports) for at in range(1, parts)
    ]


def _checked(load: object, length: float) -> PointLoad | UniformLoad:
    if isinstance(load, UniformLoad):
        return UniformLoad(*stretch_of(load.start, load.end, length), checks.finite("share", load.share))
    if isinstance(load, PointLoad):
        return PointLoad(on_member("at", load.at, length), checks.finite("share", load.share))
    if isinstance(load, Real):
        return PointLoad(on_member("", load, length))
    if isinstance(load, Sequence) and not isinstance(load, str) and len(load) == 2:
        return _checked(PointLoad(*load), length)
    raise InputError("", f"must be a position, a pair [position, share], a PointLoad or a UniformLoad, not {load!r}")


def warn_if_stubby(key: str, length: float, build: Build) -> None:
    if length < 0.3 * build.depth:
        warn(key, f"{length:.4g} mm is far less than the section's depth ({build.depth:.4g} mm); lengths are in mm")


def on_member(key: str, position: object, length: float) -> float:
    at = checks.finite(key, position)
    if not 0 <= at <= length * (1 + 1e-9):
        raise InputError(key, f"{at:g} mm is not on the member, which runs from 0 to {length:g} mm")
    return min(at, length)


def stretch_of(start: object, end: object, length: float) -> tuple[float, float]:
    first, last = on_member("start", start, length), on_member("end", end, length)
    if last - first <= 1e-3 * length:
        raise InputError("end", f"{last:g} mm must lie beyond the start, {first:g} mm, by a thousandth of the length")
    return first, last


def positions_on(key: str, positions: object, length: float) -> list[float]:
    return [on_member(f"{key}[{index}]", each, length) for index, each in enumerate(listed(key, positions, object))]
