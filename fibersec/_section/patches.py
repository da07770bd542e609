"""Regions and bars in one form, measured from the section's centroid."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Position
from fibersec._section.loops import Disc, Loop
from fibersec._section.overlay import Piece
from fibersec._section.parts import Bars, Part

Lump = tuple[float, float, float]  # x, y and area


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


class Draft(NamedTuple):
    """A patch in the drawing's own coordinates, before it is written into arrays."""

    part: Part
    area: float
    loops: Sequence[Loop]
    lumps: Sequence[Lump]  # bars, which a region's patch loses and a patch of bars consists of
    hull: Sequence[Disc]


class Geometry(NamedTuple):
    """The arrays of some patches end to end, and the rows at which each patch closes."""

    edges: Floats
    lumps: Floats
    extremes: Floats
    ends: list[tuple[int, int, int]]

    def patches(self, drafts: Sequence[Draft]) -> list[Patch]:
        rows = zip(drafts, pairwise([(0, 0, 0), *self.ends]), strict=True)
        return [
            Patch(draft.part, draft.area, self.edges[edge:edges], self.lumps[lump:lumps], self.extremes[disc:discs])
            for draft, ((edge, lump, disc), (edges, lumps, discs)) in rows
        ]


def region_patch(piece: Piece, displaced: Sequence[Lump], origin: Position) -> Patch:
    drafts = [Draft(piece.region, piece.area, piece.loops, displaced, piece.hull)]
    return geometry_of(drafts, origin).patches(drafts)[0]


def bar_drafts(bars: Sequence[Bars]) -> list[Draft]:
    """One for all the bars that behave alike."""
    alike: dict[object, tuple[Bars, list[Lump]]] = {}
    for group in bars:
        _, lumps = alike.setdefault((group.material, group.critical, group.initial_strain), (group, []))
        lumps += [(x, y, group.area) for x, y in group.points.tolist()]
    return [Draft(first, sum([lump[2] for lump in lumps]), (), lumps, ()) for first, lumps in alike.values()]


def geometry_of(drafts: Sequence[Draft], origin: Position) -> Geometry:
    (x0, y0), ends, rings, count = origin, [], [], 0
    lumps: list[float] = []
    extremes: list[float] = []
    for _, _, loops, bars, hull in drafts:
        for loop in loops:
            rings.append(loop.ring)
            count += len(loop.ring) - 1
        for x, y, radius in hull:
            extremes += x - x0, y - y0, radius
        for x, y, area in bars:
            if loops:  # A hole keeps its size, so that a crack crosses it gradually, as it does the fibres around it.
                lumps += x - x0, y - y0, -area, math.sqrt(area) / 2
            else:
                lumps += x - x0, y - y0, area, 0.0
                extremes += x - x0, y - y0, 0.0
        ends.append((count, len(lumps) // 4, len(extremes) // 3))
    edges = _edges(rings, count, origin)
    return Geometry(edges, np.array(lumps, float).reshape(-1, 4), np.array(extremes, float).reshape(-1, 3), ends)


def _edges(rings: Sequence[Floats], count: int, origin: Position) -> Floats:
    edges, start = np.empty((count, 4)), 0
    for ring in rings:
        stop = start + len(ring) - 1
        edges[start:stop, :2], edges[start:stop, 2:], start = ring[:-1], ring[1:], stop
    if any(origin):
        points = edges.view(np.complex128)  # numpy is several times slower along rows as short as these
        points -= complex(*origin)
    return edges
