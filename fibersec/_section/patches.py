"""Regions and bars in one form, measured from the section's centroid."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Position
from fibersec._section.loops import Loop
from fibersec._section.overlay import Piece
from fibersec._section.parts import Bars, Part

_NO_ROWS = np.empty((0, 4))
_POINT = np.array([0, 1, 3])  # a lump's x, y and half-size


class Patch(NamedTuple):
    """Area of one material: what some edges enclose, and some lumps."""

    part: Part
    area: float  # gross
    edges: Floats  # rows of x0, y0, x1, y1, with the material on their left
    lumps: Floats  # rows of x, y, area, half-size; the area is negative where a bar displaces the material
    extremes: Floats  # rows of x, y, radius

    def moments(self) -> Floats:
        """∫ g gᵀ dA with g = (1, −y, −x), the matrix that a modulus turns into stiffness."""
        x0, y0, x1, y1 = self.edges.T
        ones = np.ones(len(self.edges))
        # Each edge spans a triangle with the origin, over which the rule at its sides' midpoints is exact.
        sides = [np.array([ones, -y / 2, -x / 2]) for x, y in ((x0, y0), (x1, y1), (x0 + x1, y0 + y1))]
        levers = np.hstack([*sides, [np.ones(len(self.lumps)), -self.lumps[:, 1], -self.lumps[:, 0]]])
        weights = np.concatenate([np.tile((x0 * y1 - x1 * y0) / 6, 3), self.lumps[:, 2]])
        moments: Floats = (levers * weights) @ levers.T
        return moments


def region_patch(piece: Piece, displaced: Sequence[tuple[float, float, float]], origin: Position) -> Patch:
    x0, y0 = origin
    # The holes keep their size, so that a crack crosses them gradually, as it does the fibres around them.
    lumps = [(x - x0, y - y0, -area, math.sqrt(area) / 2) for x, y, area in displaced]
    edges = _edges(piece.loops, origin)
    extremes = np.array([(x - x0, y - y0, radius) for x, y, radius in piece.hull])
    return Patch(piece.region, piece.area, edges, np.array(lumps) if lumps else _NO_ROWS, extremes)


def bar_patches(bars: Sequence[Bars], origin: Position) -> list[Patch]:
    """One patch for all the bars that behave alike."""
    alike: dict[object, tuple[Bars, list[tuple[float, ...]]]] = {}
    for group in bars:
        _, rows = alike.setdefault((group.material, group.critical, group.initial_strain), (group, []))
        rows += [(x - origin[0], y - origin[1], group.area, 0.0) for x, y in group.points.tolist()]
    patches = []
    for first, rows in alike.values():
        lumps = np.array(rows)
        patches.append(Patch(first, sum([row[2] for row in rows]), _NO_ROWS, lumps, lumps.take(_POINT, axis=1)))
    return patches


def _edges(loops: Sequence[Loop], origin: Position) -> Floats:
    each = [np.concatenate((loop.ring[:-1], loop.ring[1:]), axis=1) for loop in loops]
    edges = each[0] if len(each) == 1 else np.concatenate(each)
    if any(origin):
        ends = edges.view(np.complex128)  # numpy is several times slower along rows as short as these
        ends -= complex(*origin)
    return edges
