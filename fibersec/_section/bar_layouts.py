"""Positions of bars."""

import math
from cmath import phase
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np
import shapely

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Angle, Floats, Length, Position
from fibersec._section.limits import MOST_BARS
from fibersec._section.packing import packer, records
from fibersec._section.shapes import Outline, as_complex, as_outline, is_plain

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
    solid = shape if is_plain(shape) else shapely.Polygon(shape.exterior)
    inner = shapely.buffer(solid, -checks.positive("inset", inset), join_style="mitre")
    if not isinstance(inner, shapely.Polygon) or not len(ring := shapely.get_coordinates(inner)):
        raise InputError("inset", f"{inset:g} mm leaves no single outline for the bars to follow")
    track = as_complex(ring)[::-1]  # a buffer runs clockwise
    points, edges = track.tolist(), (track[1:] - track[:-1]).tolist()
    distances = [0.0, *accumulate(map(abs, edges))]
    corners = [at for at, edge in enumerate(edges) if abs(phase(edge / edges[at - 1])) > _LEAST_CORNER_TURN]
    corners = corners or [int(track.real[:-1].argmax())]  # a smooth track starts at its rightmost point
    starts, whole = [distances[at] for at in corners], distances[-1]
    lengths = [end - start for start, end in pairwise([*starts, starts[0] + whole])]
    if count is not None:
        chords = [points[end] - points[start] for start, end in pairwise([*corners, corners[0]])]
        gaps = _share_out(checks.whole("count", count, len(starts), MOST_BARS), lengths, chords)
    else:
        spacing = checks.between("spacing", spacing, whole / MOST_BARS)
        gaps = [math.ceil(length / spacing - 1e-9) for length in lengths]
    sides = zip(starts, lengths, gaps, strict=True)
    places = [(start + gap * length / own) % whole for start, length, own in sides for gap in range(own)]
    centres: Floats = np.interp(places, distances, track).view(np.float64).reshape(-1, 2)
    return centres


def _share_out(count: int, lengths: list[float], chords: list[complex]) -> list[int]:
    """Gaps on each side. Sides that are images of each other get the same number, so that the layout is symmetric."""
    spare, steps = count - len(lengths), []
    for families in _side_families(lengths, chords):
        sizes = Counter(families)
        steps.append(min(sizes.values()))
        if spare % steps[-1] == 0:
            break
    else:
        fewer, more = count - min(spare % step for step in steps), count + min(-spare % step for step in steps)
        raise InputError("count", f"{count} bars cannot be spread symmetrically; {fewer} or {more} can")
    # The widest gap is split first. Of equal ones, that on the side with fewer bars, and then on the more level side.
    gaps, slopes = dict.fromkeys(families, 1), [round(abs(math.sin(phase(chord))), 9) for chord in chords]
    while spare:
        widths = {side: lengths[side] / gaps[own] for side, own in enumerate(families) if sizes[own] <= spare}
        widest = max(widths.values()) * (1 - _ALIKE)
        *_, side = min((gaps[families[side]], slopes[side], side) for side in widths if widths[side] >= widest)
        gaps[families[side]] += 1
        spare -= sizes[families[side]]
    return [gaps[family] for family in families]


def _side_families(lengths: list[float], chords: list[complex]) -> Iterator[list[int]]:
    """A label for each side, shared with its images: under all the outline's symmetries, and then under fewer.

    A mirror line is kept if there is one, and so is a rotation, which holds the bars' centroid at the outline's.
    """
    count, sides, longest = len(lengths), range(len(lengths)), max(lengths)
    turns = [chords[side] * chords[side - 1].conjugate() / longest**2 for side in sides]  # at each side's start

    def fits(first: int, sense: int) -> bool:
        """Whether the sides map onto those from `first` on, forwards or backwards."""
        for side in sides:
            image = (first + sense * side) % count
            start = (image + (sense < 0)) % count
            if not abs(lengths[image] - lengths[side]) / longest + abs(turns[start] - turns[side]) < _ALIKE:
                return False
        return True

    rotations = [shift for shift in sides[1:] if count % shift == 0 and fits(shift, 1)]
    # The first mirror lines to be tried are those that halve a level or an upright side.
    halved = sorted(sides, key=lambda side: round(abs(math.sin(2 * phase(chords[side]))), 6))
    mirrors = [first for odd in (0, 1) for side in halved if fits(first := 2 * side + odd, -1)]
    for shift in rotations or [count]:
        for first in mirrors:
            yield [min(side % shift, (first - side) % shift) for side in sides]
        if not mirrors:
            yield [side % shift for side in sides]
