"""The rings of an outline as plain numbers, since one call of shapely or numpy costs as much as a small ring's sums."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fibersec._base import checks
from fibersec._base.quantities import Floats
from fibersec._section.shapes import CIRCLE_SIDES, Box, as_complex, spokes_of

Disc = tuple[float, float, float]  # x, y and a radius, which is zero for a corner
Ring = list[list[float]] | Floats  # rows of x and y, of which the last is the first

FEW_CORNERS = 40  # beyond which a ring is an array, since numpy and shapely are then the faster
_ROUND = 1e-7  # of the radius, by which a circle's corner may be out of place
_TRUE_RADIUS = math.sqrt(math.sin(2 * math.pi / CIRCLE_SIDES) / (2 * math.pi / CIRCLE_SIDES))  # over its corners'


@dataclass(slots=True)
class Loop:
    """One closed ring of an outline, with the material on its left."""

    ring: Ring
    area: float  # negative for a hole
    moment: complex  # ∫ (x + iy) dA
    box: Box
    circle: Disc | None = None
    fills_box: bool = False  # it is known to be an upright rectangle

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
        if not isinstance(self.ring, list):
            return None
        (x, y, _), inside = discs[0], False
        for (x0, y0), (x1, y1) in pairwise(self.ring):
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
        return Loop(self.ring[::-1], -self.area, -self.moment, self.box, self.circle, self.fills_box)


def covers(loops: Sequence[Loop], discs: Sequence[Disc], box: Box, margin: float) -> bool | None:
    """Whether the discs lie in the outline's material. None if its border may come within the margin of their hull."""
    inside = False
    for loop in loops:
        if (around := loop.surrounds(discs, box, margin)) is None:
            return None
        inside ^= around
    return inside


def circle_loop(ring: Floats) -> Loop | None:
    """If this is the ring of a `circle`, which may have been moved, turned or mirrored."""
    if len(ring) != CIRCLE_SIDES + 1:
        return None
    points = as_complex(ring)
    first, quarter, opposite, _, _ = points[:: CIRCLE_SIDES // 4].tolist()
    centre, spoke = (first + opposite) / 2, (first - opposite) / 2
    if ((quarter - centre) * spoke.conjugate()).imag < 0:
        ring, points = ring[::-1], points[::-1]
    reach = math.hypot(spoke.real, spoke.imag)
    if not checks.in_range(reach, centre.real, centre.imag):
        return None
    misfits = np.abs((points - spoke * spokes_of(CIRCLE_SIDES) - centre).view(np.float64))
    if not misfits.item(misfits.argmax()) < _ROUND * reach:
        return None
    x, y, radius = centre.real, centre.imag, _TRUE_RADIUS * reach
    area = math.pi * radius**2
    return Loop(ring, area, area * centre, (x - reach, y - reach, x + reach, y + reach), (x, y, radius))


def anticlockwise(ring: Ring) -> Loop:
    """Summed over the triangles from its first corner, so that a far origin costs no digits."""
    if isinstance(ring, list):
        left, bottom = right, top = first_x, first_y = ring[0]
        twice = x0 = y0 = sum_x = sum_y = 0.0
        for x, y in ring[1:-1]:
            left, right = (x if x < left else left), (x if x > right else right)  # `min` is slower
            bottom, top = (y if y < bottom else bottom), (y if y > top else top)
            x1, y1 = x - first_x, y - first_y
            cross = x0 * y1 - x1 * y0
            twice, sum_x, sum_y = twice + cross, sum_x + cross * (x0 + x1), sum_y + cross * (y0 + y1)
            x0, y0 = x1, y1
        first, total = complex(first_x, first_y), complex(sum_x, sum_y)
    elif circle := circle_loop(ring):
        return circle
    else:
        points = as_complex(ring)
        xs, ys, first = points.real, points.imag, complex(points[0])
        left, right = xs.item(xs.argmin()), xs.item(xs.argmax())
        bottom, top = ys.item(ys.argmin()), ys.item(ys.argmax())
        spokes = points - first
        crosses = (spokes[:-1].conj() * spokes[1:]).imag
        twice, total = float(crosses.sum()), complex((crosses * (spokes[:-1] + spokes[1:])).sum())
    moment = total / 6 + twice / 2 * first
    if twice < 0:
        ring, twice, moment = ring[::-1], -twice, -moment
    return Loop(ring, twice / 2, moment, (left, bottom, right, top))
