"""Positions of bars."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from fibersec import _checks
from fibersec._errors import InputError
from fibersec._quantities import Angle, Floats, Length, Position
from fibersec._section.limits import MOST_BARS
from fibersec._section.shapes import Outline, as_outline

_LEAST_CORNER_TURN = math.radians(20)


def bar_line(start: Position, end: Position, count: int) -> Floats:
    """Evenly spaced from `start` to `end`, both included. A single bar stands midway."""
    (x0, y0), (x1, y1) = _checks.position("start", start), _checks.position("end", end)
    gaps = _checks.whole("count", count, 1, MOST_BARS) - 1
    if not gaps:
        return np.array([((x0 + x1) / 2, (y0 + y1) / 2)])
    dx, dy = (x1 - x0) / gaps, (y1 - y0) / gaps
    return np.array([*((x0 + index * dx, y0 + index * dy) for index in range(gaps)), (x1, y1)])


def bar_ring(radius: Length, count: int, centre: Position = (0.0, 0.0), start_angle: Angle = 0.0) -> Floats:
    """Evenly spaced round a circle, anticlockwise from `start_angle` degrees off +x."""
    turns = np.arange(_checks.whole("count", count, 1, MOST_BARS)) / count
    angles = math.radians(_checks.finite("start_angle", start_angle)) + 2 * math.pi * turns
    spokes = _checks.positive("radius", radius) * np.column_stack([np.cos(angles), np.sin(angles)])
    points: Floats = spokes + _checks.position("centre", centre)
    return points


def bar_perimeter(
    outline: Outline | Sequence[Position], inset: Length, *, count: int | None = None, spacing: Length | None = None
) -> Floats:
    """Round an outline, with their centres `inset` from it: one in each corner and the rest spread along the sides.

    Give the total `count`, or the greatest `spacing`.
    """
    _checks.only_one(count=count, spacing=spacing)
    shape = as_outline("outline", outline)
    if not isinstance(shape, shapely.Polygon):
        raise InputError("", "needs an outline in one piece")
    inner = shapely.Polygon(shape.exterior).buffer(-_checks.positive("inset", inset), join_style="mitre")
    if inner.is_empty or not isinstance(inner, shapely.Polygon):
        raise InputError("inset", f"{inset:g} mm leaves no single outline for the bars to follow")
    track = shapely.orient_polygons(inner).exterior
    starts = _side_starts(shapely.get_coordinates(track))
    lengths = np.diff(starts, append=starts[0] + track.length)
    if count is not None:
        gaps = _share_out(_checks.whole("count", count, len(starts), MOST_BARS), lengths)
    else:
        gaps = np.ceil(lengths / _checks.between("spacing", spacing, track.length / MOST_BARS) - 1e-9)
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


def _share_out(count: int, lengths: Floats) -> Floats:
    """Gaps on each side. Equally wide gaps are split together, so that symmetry is kept."""
    gaps = np.ones(len(lengths))
    while (placed := gaps.sum()) < count:
        gaps += lengths / gaps > (lengths / gaps).max() * (1 - 1e-6)
        if gaps.sum() > count:
            raise InputError("count", f"{count} bars cannot be spread evenly; {placed:g} or {gaps.sum():g} can")
    return gaps
