"""Lay regions over one another."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fibersec._base.errors import warn
from fibersec._base.quantities import Floats
from fibersec._section.figures import Figure, figure_of
from fibersec._section.loops import Loop, covers
from fibersec._section.parts import Region
from fibersec._section.shapes import Box, Outline, is_plain

# Outlines that meet within this share of the section's size are meant to meet. Rounded coordinates leave slivers of
# a covered region along the shared edge, and a limit strain must not be measured there.
_SLIVER = 1e-5
_ROUND_OFF = 1e-9  # of that tolerance


@dataclass(eq=False)
class Piece:
    """What later regions leave of a region."""

    region: Region
    figure: Figure
    later: Sequence[Region]
    tolerance: float

    @cached_property
    def extremes(self) -> Floats:
        """The hull as rows of x, y and radius: circles, mostly of no radius, on which the strain peaks."""
        return np.array(self.figure.hull)

    @cached_property
    def outline(self) -> Outline:
        """By shapely's overlay, which the analyses of most sections never need."""
        outline = self.region.outline
        over = [later.outline for later in self.later if outline.intersects(later.outline)]
        if not over:
            return outline
        return _uncovered(outline, over[0] if len(over) == 1 else shapely.union_all(over), self.tolerance)


def visible_pieces(regions: Sequence[Region]) -> list[Piece]:
    size = 0.0
    for region in regions:
        left, bottom, right, top = region._figure.box
        size = max(size, right - left, top - bottom)
    tolerance, pieces = _SLIVER * size, []
    for index, region in enumerate(regions):
        piece = Piece(region, region._figure, regions[index + 1 :], tolerance)
        if not piece.later:
            pass
        elif figure := _with_holes(piece.figure, piece.later, tolerance):
            piece.figure = figure
        elif piece.outline.is_empty:
            cause = "is wholly replaced by other regions; within one stage, list the outer region first"
            warn(f"regions[{index}]", cause)
            continue
        else:
            piece.figure = figure_of(piece.outline)
        pieces.append(piece)
    return pieces


def _with_holes(whole: Figure, later: Sequence[Region], tolerance: float) -> Figure | None:
    """With the holes that later regions make in it. None unless it is plain that they do nothing else."""
    holes: list[Loop] = []
    area, moment, margin = whole.area, whole.moment, 2 * tolerance  # twice for a circle, whose polygon strays from it
    for region in later:
        other = region._figure
        inside = covers(whole.loops, other.hull, other.box, margin)
        if inside is None and not _abuts(whole, other.box, tolerance):
            return None
        if inside:
            nested = covers(holes, other.hull, other.box, margin)
            if nested is None or len(other.loops) > 1:
                return None
            if not nested:
                holes.append(other.loops[0].as_hole())
                area, moment = area - other.area, moment - other.moment
    return Figure(whole.loops + holes, whole.hull, whole.box, area, moment, whole.vertices)


def _abuts(whole: Figure, box: Box, tolerance: float) -> bool:
    """Whether it ends at a side of the box, with no sliver along that side."""
    noise, own = _ROUND_OFF * tolerance, whole.box
    for axis, side, overlap in (
        (1, box[3], box[3] - own[1]),
        (1, box[1], own[3] - box[1]),
        (0, box[2], box[2] - own[0]),
        (0, box[0], own[2] - box[0]),
    ):
        if overlap <= noise:
            for loop in whole.loops:
                if not isinstance(loop.ring, list):
                    return False
                for corner in loop.ring:
                    if noise < abs(corner[axis] - side) <= 2 * tolerance:
                        return False
            return True
    return False


def _uncovered(outline: Outline, cover: shapely.Geometry, tolerance: float) -> Outline:
    border = outline.boundary
    shapely.prepare(border)
    near_border = shapely.dwithin(border, cover, tolerance)
    if not near_border and isinstance(outline, shapely.Polygon) and is_plain(cover):
        return shapely.polygons(outline.exterior, [*outline.interiors, cover.exterior])  # it only adds a hole
    left: shapely.Geometry = outline.difference(cover)
    if near_border:
        solid = outline.difference(shapely.buffer(cover, tolerance, join_style="mitre"))
        reach = shapely.buffer(solid, 1.001 * tolerance, join_style="mitre")
        left = left if reach.covers(left) else shapely.intersection(left, reach)
    polygons = [part for part in shapely.get_parts(left) if isinstance(part, shapely.Polygon) and part.area]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
