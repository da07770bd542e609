"""How large a section may be, and how small before its unit is in doubt."""

from collections.abc import Sequence
from typing import NoReturn

from fibersec._base.errors import InputError, warn
from fibersec._section.figures import spanned
from fibersec._section.parts import Bars, Region

MOST_BARS = 100_000
_MOST_REGIONS = 1000
_MOST_VERTICES = 500_000


def check_size(regions: Sequence[Region], bars: Sequence[Bars]) -> None:
    if len(regions) > _MOST_REGIONS:
        _refuse("regions", "regions", _MOST_REGIONS)
    vertices, count, boxes = 0, 0, []
    for region in regions:
        vertices += region._figure.vertices
        boxes.append(region._figure.box)
    if vertices > _MOST_VERTICES:
        _refuse("regions", "vertices", _MOST_VERTICES)
    for group in bars:
        count += len(group.points)
    require_few_bars(count)
    left, bottom, right, top = spanned(boxes)
    width, height = right - left, top - bottom
    if width < 1 or height < 1 or width < 4 > height:
        warn(
            "regions",
            f'they span only {width:.3g} × {height:.3g} mm; bare numbers are in mm, so write "0.3 m" for metres',
        )
    for group in bars:
        if group.diameter < 3 and group.area * len(group.points) < 5e-4 * width * height:
            size = f"{group.diameter:.3g} mm across, or {group.area:.3g} mm²"
            warn(f"bars[{bars.index(group)}]", f"each is only {size}; bare numbers are in mm and mm², not in cm")
            break


def require_few_bars(count: int) -> None:
    if count > MOST_BARS:
        _refuse("bars", "bars", MOST_BARS)


def _refuse(key: str, noun: str, most: int) -> NoReturn:
    raise InputError(key, f"there are over {most:,} {noun}, which is the limit for a section")
