"""Regions and bars in one form, measured from the section's centroid."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Position
from fibersec._section.figures import Figure
from fibersec._section.overlay import Piece
from fibersec._section.packing import packer, records
from fibersec._section.parts import Bars, Lump, Part
from fibersec._section.seating import seated_bars
from fibersec._section.shapes import as_complex

# A patch in the drawing's own coordinates: its part, its gross area, a region's figure, and the bars that a region
# loses or that a patch of bars consists of.
Draft = tuple[Part, float, Figure | None, Sequence[Lump]]
# The edges, lumps and extremes of some patches end to end, and the rows at which each patch closes.
Geometry = tuple[Floats, Floats, Floats, list[tuple[int, int, int]]]

_THREE, _FOUR = np.dtype((np.float64, 3)), np.dtype((np.float64, 4))
_three, _four = packer(_THREE), packer(_FOUR)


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


def patches_of(drafts: Sequence[Draft], geometry: Geometry) -> list[Patch]:
    edges, lumps, extremes, ends = geometry
    return [
        Patch(part, area, edges[first[0] : last[0]], lumps[first[1] : last[1]], extremes[first[2] : last[2]])
        for (part, area, _, _), (first, last) in zip(drafts, pairwise([(0, 0, 0), *ends]), strict=True)
    ]


def region_patch(piece: Piece, displaced: Sequence[Lump], origin: Position) -> Patch:
    drafts = [(piece.region, piece.figure.area, piece.figure, displaced)]
    return patches_of(drafts, geometry_of(drafts, origin))[0]


def drafts_of(pieces: Sequence[Piece], bars: Sequence[Bars], deduct_bars: bool) -> list[Draft]:
    """One for each piece, and then one for all the bars that behave alike."""
    alike: dict[object, tuple[Bars, list[Lump]]] = {}
    every: list[Lump] = []
    for group in bars:
        every += (lumps := group._lumps())
        alike.setdefault((group.material, group.critical, group.initial_strain), (group, []))[1].extend(lumps)
    drafts: list[Draft] = []
    for index, seated in enumerate(seated_bars(pieces, bars, every)):
        figure = pieces[index].figure
        if deduct_bars and seated and (taken := _area_of(seated)) >= figure.area:
            cause = f"their area ({taken:g} mm²) exceeds that of the region they lie in ({figure.area:g} mm²)"
            raise InputError("bars", cause)
        drafts.append((pieces[index].region, figure.area, figure, seated if deduct_bars else ()))
    for group, lumps in alike.values():
        drafts.append((group, _area_of(lumps), None, lumps))
    return drafts


def geometry_of(drafts: Sequence[Draft], origin: Position) -> Geometry:
    (x0, y0), ends, count = origin, [], 0
    edges: list[Any] = []
    lumps, extremes = [], []
    for _, _, figure, bars in drafts:
        if figure is None:
            for x, y, area in bars:
                lumps.append(_four(x - x0, y - y0, area, 0.0))
                extremes.append(_three(x - x0, y - y0, 0.0))
        else:
            for loop in figure.loops:
                count += len(ring := loop.ring) - 1
                if isinstance(ring, list):
                    edges += [_four(x - x0, y - y0, to_x - x0, to_y - y0) for (x, y), (to_x, to_y) in pairwise(ring)]
                else:
                    edges.append((as_complex(ring) - complex(x0, y0)).repeat(2)[1:-1])
            for x, y, radius in figure.hull:
                extremes.append(_three(x - x0, y - y0, radius))
            # A hole keeps its size, so that a crack crosses it gradually, as it does the fibres around it.
            for x, y, area in bars:
                lumps.append(_four(x - x0, y - y0, -area, math.sqrt(area) / 2))
        ends.append((count, len(lumps), len(extremes)))
    return records(edges, _FOUR), records(lumps, _FOUR), records(extremes, _THREE), ends


def _area_of(lumps: Sequence[Lump]) -> float:
    total = 0.0
    for _, _, area in lumps:
        total += area
    return total
