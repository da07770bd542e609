"""The rings of an outline as plain numbers, since one call of shapely or numpy costs as much as a small ring's sums."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from fibersec._base.quantities import Floats
from fibersec._section.shapes import Box, Outline, as_circle, as_complex, is_oblong, is_plain

Disc = tuple[float, float, float]  # x, y and a radius, which is zero for a corner

_FEW_CORNERS = 40  # beyond which numpy and shapely are the faster


class Loop(NamedTuple):
    """One closed ring of an outline, with the material on its left."""

    ring: Floats
    area: float  # negative for a hole
    moment: complex  # ∫ (x + iy) dA
    box: Box
    corners: list[list[float]]  # the ring's rows, if they are few
    circle: Disc | None
    fills_box: bool  # an upright rectangle

    def surrounds(self, discs: Sequence[Disc], box: Box, margin: float) -> bool | None:
        """Whether it lies round the discs, which span `box`. None if it may come within the margin of their hull."""
        left, bottom, right, top = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
        own = self.box
        if left > own[2] or right < own[0] or bottom > own[3] or top < own[1]:
            return False
        if self.fills_box and own[0] < left and own[1] < bottom and right < own[2] and top < own[3]:
            return True
        if self.circle:
            x0, y0, radius = self.circle
            if max([math.hypot(x - x0, y - y0) + reach for x, y, reach in discs]) < radius - margin:
                return True
            gap = math.hypot(max(left - x0, x0 - right, 0.0), max(bottom - y0, y0 - top, 0.0))
            return False if gap > radius else None
        if not self.corners:
            return None
        (x, y, _), inside = discs[0], False
        for (x0, y0), (x1, y1) in pairwise(self.corners):
            if (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0):
                inside = not inside
            if x0 < left > x1 or x0 > right < x1 or y0 < bottom > y1 or y0 > top < y1:
                continue
            dx, dy = x1 - x0, y1 - y0
            length = math.hypot(dx, dy)
            side = math.copysign(1.0, dx * (y - y0) - dy * (x - x0))
            for u, v, reach in discs:
                if side * (dx * (v - y0) - dy * (u - x0)) <= (margin + reach) * length:
                    return None
        return inside

    def as_hole(self) -> "Loop":
        return Loop(self.ring[::-1], -self.area, -self.moment, self.box, self.corners, self.circle, self.fills_box)


def loops_of(outline: Outline) -> list[Loop]:
    """Each part's shell, and then its holes."""
    if isinstance(outline, shapely.MultiPolygon):
        return [loop for part in outline.geoms if not part.is_empty for loop in loops_of(part)]
    points = shapely.get_coordinates(outline)
    if not (loops := _few_loops(points)):
        rings = (
            [points] if is_plain(outline) else [shapely.get_coordinates(each) for each in shapely.get_rings(outline)]
        )
        loops = [_anticlockwise(ring, ring.tolist() if len(ring) <= _FEW_CORNERS else []) for ring in rings]
    return loops if len(loops) == 1 else [loops[0], *[hole.as_hole() for hole in loops[1:]]]


def _few_loops(points: Floats) -> list[Loop]:
    """A polygon's points cut into rings. There is none if they are many, or a ring's start is not just its end too."""
    corners, loops, start = points.tolist() if len(points) <= _FEW_CORNERS else [], [], 0
    while start < len(corners):
        if corners.count(corners[start]) != 2:
            return []
        stop = corners.index(corners[start], start + 1) + 1
        loops.append(_anticlockwise(points[start:stop], corners[start:stop]))
        start = stop
    return loops


def covers(loops: Sequence[Loop], discs: Sequence[Disc], box: Box, margin: float) -> bool | None:
    """Whether the discs lie in the outline's material. None if its border may come within the margin of their hull."""
    inside = False
    for loop in loops:
        if (around := loop.surrounds(discs, box, margin)) is None:
            return None
        inside ^= around
    return inside


def hull_of(loops: Sequence[Loop]) -> list[Disc]:
    """The convex hull: one circle, or corners clockwise from the lowest."""
    shells = loops if len(loops) == 1 else [loop for loop in loops if loop.area > 0]
    if len(shells) == 1:
        _, _, _, (left, bottom, right, top), few, circle, fills_box = shells[0]
        if fills_box:
            return [(left, bottom, 0.0), (left, top, 0.0), (right, top, 0.0), (right, bottom, 0.0)]
        if circle or few:
            return [circle] if circle else _monotone_chain(few)
    points = shapely.linestrings(np.concatenate([shell.ring for shell in shells]))
    corners = shapely.get_coordinates(shapely.convex_hull(points))[:-1]
    return [circle] if (circle := as_circle(corners)) else [(x, y, 0.0) for x, y in corners.tolist()]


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


def _anticlockwise(ring: Floats, corners: list[list[float]]) -> Loop:
    """Summed over the triangles from its first corner, so that a far origin costs no digits."""
    circle = None
    if len(corners) == 5 and is_oblong(corners):
        (x0, y0), _, (x2, y2), _, _ = corners
        area = (x2 - x0) * (y2 - y0)
        return Loop(ring, area, area / 2 * complex(x0 + x2, y0 + y2), (x0, y0, x2, y2), corners, None, True)
    if corners:
        left, bottom = right, top = first_x, first_y = corners[0]
        twice = x0 = y0 = sum_x = sum_y = 0.0
        for x, y in corners[1:-1]:
            left, right = (x if x < left else left), (x if x > right else right)  # `min` is slower
            bottom, top = (y if y < bottom else bottom), (y if y > top else top)
            x1, y1 = x - first_x, y - first_y
            cross = x0 * y1 - x1 * y0
            twice, sum_x, sum_y = twice + cross, sum_x + cross * (x0 + x1), sum_y + cross * (y0 + y1)
            x0, y0 = x1, y1
        first, total = complex(first_x, first_y), complex(sum_x, sum_y)
    else:
        points = as_complex(ring)
        xs, ys, first = points.real, points.imag, complex(points[0])
        left, bottom, right, top = (
            xs.item(xs.argmin()),
            ys.item(ys.argmin()),
            xs.item(xs.argmax()),
            ys.item(ys.argmax()),
        )
        spokes = points - first
        crosses = (spokes[:-1].conj() * spokes[1:]).imag
        twice, total = float(crosses.sum()), complex((crosses * (spokes[:-1] + spokes[1:])).sum())
        circle = as_circle(ring[:-1])
        if circle and not math.isclose(abs(twice) / 2, math.pi * circle[2] ** 2):  # its corners are unevenly spread
            circle = None
    moment = total / 6 + twice / 2 * first
    if twice < 0:
        ring, twice, moment = ring[::-1], -twice, -moment
    return Loop(ring, twice / 2, moment, (left, bottom, right, top), corners, circle, False)
