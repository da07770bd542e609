"""An outline's loops, hull and size, which a region finds once for all the sections that hold it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fibersec._base import checks
from fibersec._base.quantities import Floats, Position
from fibersec._section.loops import FEW_CORNERS, Disc, Loop, anticlockwise, circle_loop
from fibersec._section.shapes import Box, Outline, as_outline, is_oblong, is_plain


@dataclass(slots=True)
class Figure:
    loops: list[Loop]  # each part's shell, and then its holes
    hull: list[Disc]  # convex: one circle, or corners clockwise from the lowest
    box: Box
    area: float
    moment: complex  # ∫ (x + iy) dA
    vertices: int


def checked_figure(key: str, shape: object) -> tuple[Outline, Figure]:
    """A valid outline from a shapely polygon or a list of points, and its figure."""
    if type(shape) is shapely.Polygon and (figure := _standard_figure(shapely.get_coordinates(shape))):
        return shape, figure
    outline = as_outline(key, shape)
    return outline, figure_of(outline)


def figure_of(outline: Outline) -> Figure:
    loops = _loops_of(outline)
    area, moment, vertices = 0.0, 0j, 0
    for loop in loops:
        area, moment, vertices = area + loop.area, moment + loop.moment, vertices + len(loop.ring)
    shells = loops if len(loops) == 1 else [loop for loop in loops if loop.area > 0]
    return Figure(loops, _hull_of(shells), spanned([shell.box for shell in shells]), area, moment, vertices)


def strain_range(discs: Iterable[Disc], plane: tuple[float, float, float], at: Position) -> tuple[float, float]:
    """The least and the greatest over the discs. The plane is its strain `at` a point, and two curvatures."""
    (strain, about_x, about_y), (x0, y0) = plane, at
    slope, least, most = math.hypot(about_x, about_y), math.inf, -math.inf
    for x, y, radius in discs:
        centre = strain - about_x * (y - y0) - about_y * (x - x0)
        least, most = min(least, centre - slope * radius), max(most, centre + slope * radius)
    return least, most


def spanned(boxes: Sequence[Box]) -> Box:
    left, bottom, right, top = boxes[0]
    for x0, y0, x1, y1 in boxes[1:]:
        left, bottom = (x0 if x0 < left else left), (y0 if y0 < bottom else bottom)  # `min` is slower
        right, top = (x1 if x1 > right else right), (y1 if y1 > top else top)
    return left, bottom, right, top


def _standard_figure(points: Floats) -> Figure | None:
    """Of a `rectangle` or a `circle`, which has closed forms and cannot cross itself."""
    if len(points) == 5 and is_oblong(corners := points.tolist()):
        (left, bottom), _, (right, top), _, _ = corners
        area, box = (right - left) * (top - bottom), (left, bottom, right, top)
        loop = Loop(corners, area, area / 2 * complex(left + right, bottom + top), box, None, True)
        hull = [(left, bottom, 0.0), (left, top, 0.0), (right, top, 0.0), (right, bottom, 0.0)]
    elif (round_ := circle_loop(points)) and round_.circle:
        loop, hull = round_, [round_.circle]
    else:
        return None
    return Figure([loop], hull, loop.box, loop.area, loop.moment, len(points)) if checks.in_range(*loop.box) else None


def _loops_of(outline: Outline) -> list[Loop]:
    if isinstance(outline, shapely.MultiPolygon):
        return [loop for part in outline.geoms if not part.is_empty for loop in _loops_of(part)]
    points = shapely.get_coordinates(outline)
    if not (loops := _few_loops(points)):
        rings = [points] if is_plain(outline) else map(shapely.get_coordinates, shapely.get_rings(outline))
        loops = [anticlockwise(ring.tolist() if len(ring) <= FEW_CORNERS else ring) for ring in rings]
    return loops if len(loops) == 1 else [loops[0], *[hole.as_hole() for hole in loops[1:]]]


def _few_loops(points: Floats) -> list[Loop]:
    """A polygon's points cut into rings. There is none if they are many, or a ring's start is not just its end too."""
    corners, loops, start = points.tolist() if len(points) <= FEW_CORNERS else [], [], 0
    while start < len(corners):
        if corners.count(corners[start]) != 2:
            return []
        stop = corners.index(corners[start], start + 1) + 1
        loops.append(anticlockwise(corners[start:stop]))
        start = stop
    return loops


def _hull_of(shells: Sequence[Loop]) -> list[Disc]:
    if len(shells) == 1:
        if circle := shells[0].circle:
            return [circle]
        if isinstance(corners := shells[0].ring, list):
            return _monotone_chain(corners)
    hull = shapely.convex_hull(shapely.linestrings(np.concatenate([shell.ring for shell in shells])))
    if (round_ := circle_loop(points := shapely.get_coordinates(hull))) and round_.circle:
        return [round_.circle]
    return [(x, y, 0.0) for x, y in points[:-1].tolist()]


def _monotone_chain(corners: list[list[float]]) -> list[Disc]:
    """Andrew's algorithm: up the left side, and down the right."""
    upwards = sorted([(y, x) for x, y in corners[1:]])
    hull: list[Disc] = []
    for side in (upwards, upwards[::-1]):
        kept = len(hull) + 1
        for y, x in side:
            while len(hull) > kept:
                (x0, y0, _), (x1, y1, _) = hull[-2], hull[-1]
                if (x1 - x0) * (y - y0) < (y1 - y0) * (x - x0):
                    break
                del hull[-1]
            hull.append((x, y, 0.0))
        del hull[-1]
    return hull
