"""How large a section may be, and how small before its unit is in doubt."""

from collections.abc import Sequence

from fibersec._base.errors import InputError, warn
from fibersec._section.overlay import Piece, spanned
from fibersec._section.parts import Bars

MOST_BARS = 100_000
_MOST_REGIONS = 1000
_MOST_VERTICES = 500_000


def require_within_limits(wholes: Sequence[Piece], bars: Sequence[Bars]) -> None:
    _require("regions", "vertices", sum([len(loop.ring) for each in wholes for loop in each.loops]), _MOST_VERTICES)
    require_few_bars(sum([len(group.points) for group in bars]))


def require_few_regions(count: int) -> None:
    _require("regions", "regions", count, _MOST_REGIONS)


def require_few_bars(count: int) -> None:
    _require("bars", "bars", count, MOST_BARS)


def _require(key: str, noun: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(key, f"there are over {most:,} {noun}, which is the limit for a section")


def warn_if_tiny(wholes: Sequence[Piece], bars: Sequence[Bars]) -> None:
    left, bottom, right, top = spanned([whole.box for whole in wholes])
    width, height = right - left, top - bottom
    if min(width, height) < 1 or max(width, height) < 4:
        warn(
            "regions",
            f'they span only {width:.3g} × {height:.3g} mm; bare numbers are in mm, so write "0.3 m" for metres',
        )
    for index, group in enumerate(bars):
        if group.diameter < 3 and group.area * len(group.points) < 5e-4 * width * height:
            size = f"{group.diameter:.3g} mm across, or {group.area:.3g} mm²"
            warn(f"bars[{index}]", f"each is only {size}; bare numbers are in mm and mm², not in cm")
            break
