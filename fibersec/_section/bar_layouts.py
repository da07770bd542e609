"""Positions of bars."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Angle, Floats, Integers, Length, Position
from fibersec._section.limits import MOST_BARS
from fibersec._section.packing import packer, records
from fibersec._section.shapes import Outline, as_outline

_LEAST_CORNER_TURN = math.radians(20)
_ALIKE = 1e-6  # of a length
_POINT = np.dtype((np.float64, 2))
_pack_point = packer(_POINT)


def bar_line(start: Position, end: Position, count: int) -> Floats:
    """Places for bars, evenly spaced along a line.

    Parameters
    ----------
    start, end : (x, y), mm
        The centres of the first and the last bar.
    count : int
        The number of bars. A single one stands midway.

    Returns
    -------
    numpy.ndarray
        A row of x and y for each bar, mm.
    """
    (x0, y0), (x1, y1) = checks.position("start", start), checks.position("end", end)
    gaps = checks.whole("count", count, 1, MOST_BARS) - 1
    if not gaps:
        return np.array([((x0 + x1) / 2, (y0 + y1) / 2)])
    dx, dy = (x1 - x0) / gaps, (y1 - y0) / gaps
    rows = [_pack_point(x0 + index * dx, y0 + index * dy) for index in range(gaps)]
    points: Floats = records([*rows, _pack_point(x1, y1)], _POINT)
    return points


def bar_ring(radius: Length, count: int, centre: Position = (0.0, 0.0), start_angle: Angle = 0.0) -> Floats:
    """Places for bars, evenly spaced anticlockwise round a circle.

    Parameters
    ----------
    radius : float, mm
        The radius to the bars' centres.
    count : int
        The number of bars.
    centre : (x, y), mm
        The circle's centre.
    start_angle : float, degrees
        The direction of the first bar, anticlockwise from +x.

    Returns
    -------
    numpy.ndarray
        A row of x and y for each bar, mm.
    """
    turns = np.arange(checks.whole("count", count, 1, MOST_BARS)) / count
    angles = math.radians(checks.finite("start_angle", start_angle)) + 2 * math.pi * turns
    spokes = checks.positive("radius", radius) * np.column_stack([np.cos(angles), np.sin(angles)])
    points: Floats = spokes + checks.position("centre", centre)
    return points


def bar_perimeter(
    outline: Outline | Sequence[Position], inset: Length, *, count: int | None = None, spacing: Length | None = None
) -> Floats:
    """Places for bars round an outline: one in each corner, and the rest spread along the sides.

    Parameters
    ----------
    outline : shapely.Polygon or list of (x, y), mm
        The outline to follow. Its holes are ignored.
    inset : float, mm
        The distance from the outline to the bars' centres.
    count : int
        The total number of bars. A count that allows no symmetric layout is refused.
    spacing : float, mm
        The greatest distance between the bars' centres, in place of `count`.

    Returns
    -------
    numpy.ndarray
        A row of x and y for each bar, mm.
    """
    checks.only_one(count=count, spacing=spacing)
    shape = as_outline("outline", outline)
    if not isinstance(shape, shapely.Polygon):
        raise InputError("", "needs an outline in one piece")
    inner = shapely.Polygon(shape.exterior).buffer(-checks.positive("inset", inset), join_style="mitre")
    if inner.is_empty or not isinstance(inner, shapely.Polygon):
        raise InputError("inset", f"{inset:g} mm leaves no single outline for the bars to follow")
    track = shapely.orient_polygons(inner).exterior
    starts = _side_starts(shapely.get_coordinates(track))
    lengths = np.diff(starts, append=starts[0] + track.length)
    if count is not None:
        corners = shapely.get_coordinates(shapely.line_interpolate_point(track, starts))
        gaps = _share_out(checks.whole("count", count, len(starts), MOST_BARS), lengths, corners)
    else:
        gaps = np.ceil(lengths / checks.between("spacing", spacing, track.length / MOST_BARS) - 1e-9)
    distances = np.concatenate(
        [at + np.arange(n) * side / n for at, side, n in zip(starts, lengths, gaps, strict=True)]
    )
    return shapely.get_coordinates(shapely.line_interpolate_point(track, distances % track.length))


def _side_starts(closed: Floats) -> Floats:
    """Distance along the track to each corner; on a smooth track, to its rightmost point."""
    edges = np.diff(closed[:, 0] + 1j * closed[:, 1])
    distances = np.cumsum(np.abs(edges)) - np.abs(edges)
    corners = np.abs(np.angle(edges / np.roll(edges, 1))) > _LEAST_CORNER_TURN
    starts: Floats = distances[corners] if corners.any() else distances[[closed[:-1, 0].argmax()]]
    return starts


def _share_out(count: int, lengths: Floats, corners: Floats) -> Floats:
    """Gaps on each side. Sides that are images of each other get the same number, so that the layout is symmetric."""
    chords = (np.roll(corners, -1, axis=0) - corners) @ np.array([1, 1j])
    spare, steps = count - len(lengths), []
    for families in _side_families(lengths, chords):
        sizes = np.bincount(families)[families]
        steps.append(int(sizes.min()))
        if spare % steps[-1] == 0:
            break
    else:
        fewer, more = count - min(spare % step for step in steps), count + min(-spare % step for step in steps)
        raise InputError("count", f"{count} bars cannot be spread symmetrically; {fewer} or {more} can")
    # The widest gap is split first. Of equal ones, that on the side with fewer bars, and then on the more level side.
    gaps, slopes = np.ones(len(lengths)), np.abs(np.sin(np.angle(chords)))
    while spare:
        widths = np.where(sizes <= spare, lengths / gaps, 0.0)
        side = np.lexsort((slopes, gaps, widths < widths.max() * (1 - _ALIKE)))[0]
        gaps[families == families[side]] += 1
        spare -= sizes[side]
    return gaps


def _side_families(lengths: Floats, chords: NDArray[np.complex128]) -> Iterator[Integers]:
    """A label for each side, shared with its images: under all the outline's symmetries, and then under fewer.

    A mirror line is kept if there is one, and so is a rotation, which holds the bars' centroid at the outline's.
    """
    sides, longest = np.arange(len(lengths)), lengths.max()
    turns = chords * np.roll(chords, 1).conj() / longest**2  # at the corner where each side starts

    def fits(images: Integers, corners: Integers) -> bool:
        misfit = np.abs(lengths[images] - lengths) / longest + np.abs(turns[corners] - turns)
        return bool(misfit.max() < _ALIKE)

    rotations = [shift for shift in sides[1:] if len(sides) % shift == 0 and fits(*[np.roll(sides, -shift)] * 2)]
    # The first mirror lines to be tried are those that halve a level or an upright side.
    halved = np.argsort(np.abs(np.sin(2 * np.angle(chords))).round(6), kind="stable")
    reflections = [(twice - sides) % len(sides) for twice in (*2 * halved, *2 * halved + 1)]
    mirrors = [images for images in reflections if fits(images, (images + 1) % len(sides))]
    for shift in rotations or [len(sides)]:
        for images in mirrors or [sides]:
            yield np.minimum(sides % shift, images % shift)
