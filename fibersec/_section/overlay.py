"""Lay regions over one another, and seat the bars in them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Floats
from fibersec._section.loops import Disc, Loop, covers, hull_of, loops_of
from fibersec._section.parts import Bars, Region
from fibersec._section.shapes import Box, Outline, is_plain

# Outlines that meet within this share of the section's size are meant to meet. Rounded coordinates leave slivers of
# a covered region along the shared edge, and a limit strain must not be measured there.
_SLIVER = 1e-5
_ROUND_OFF = 1e-9  # of that tolerance
_FEW_BARS = 64  # beyond which shapely seats them faster


@dataclass(eq=False)
class Piece:
    """What later regions leave of a region."""

    region: Region
    loops: list[Loop]
    hull: list[Disc]  # circles, mostly of no radius, on which the strain peaks
    box: Box
    area: float
    later: Sequence[Region] = ()
    tolerance: float = 0.0

    @classmethod
    def of(cls, region: Region, outline: Outline) -> "Piece":
        loops = loops_of(outline)
        if len(loops) == 1:
            return cls(region, loops, hull_of(loops), loops[0].box, loops[0].area)
        box, area = spanned([loop.box for loop in loops]), sum([loop.area for loop in loops])
        return cls(region, loops, hull_of(loops), box, area)

    @cached_property
    def extremes(self) -> Floats:
        """The hull as rows of x, y and radius."""
        return np.array(self.hull)

    @cached_property
    def outline(self) -> Outline:
        """By shapely's overlay, which the analyses of most sections never need."""
        outline = self.region.outline
        over = [later.outline for later in self.later if outline.intersects(later.outline)]
        if not over:
            return outline
        return _uncovered(outline, over[0] if len(over) == 1 else shapely.union_all(over), self.tolerance)


def visible_pieces(wholes: Sequence[Piece]) -> list[Piece]:
    """From each region's piece as it would be on its own."""
    if len(wholes) == 1:
        return list(wholes)
    tolerance, regions, pieces = _tolerance(wholes), [whole.region for whole in wholes], []
    for index, whole in enumerate(wholes[:-1]):
        piece = Piece(whole.region, whole.loops, whole.hull, whole.box, whole.area, regions[index + 1 :], tolerance)
        if (holes := _holes_left(whole, wholes[index + 1 :], tolerance)) is not None:
            piece.loops, piece.area = whole.loops + holes, whole.area + sum([hole.area for hole in holes])
        elif piece.outline.is_empty:
            cause = "is wholly replaced by other regions; within one stage, list the outer region first"
            warn(f"regions[{index}]", cause)
            continue
        else:
            left = Piece.of(whole.region, piece.outline)
            piece.loops, piece.hull, piece.box, piece.area = left.loops, left.hull, left.box, left.area
        pieces.append(piece)
    return [*pieces, wholes[-1]]


def spanned(boxes: Sequence[Box]) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    left, bottom, right, top = zip(*boxes, strict=True)
    return min(left), min(bottom), max(right), max(top)


def _holes_left(whole: Piece, later: Sequence[Piece], tolerance: float) -> list[Loop] | None:
    """The holes that later regions make in this one. None unless it is plain that they do nothing else."""
    holes: list[Loop] = []
    margin = 2 * tolerance  # the second for a circle, whose polygon strays from it
    for other in later:
        inside = covers(whole.loops, other.hull, other.box, margin)
        if inside is None and not _abuts(whole, other.box, tolerance):
            return None
        if inside:
            nested = covers(holes, other.hull, other.box, margin)
            if nested is None or len(other.loops) > 1:
                return None
            if not nested:
                holes.append(other.loops[0].as_hole())
    return holes


def _abuts(whole: Piece, box: Box, tolerance: float) -> bool:
    """Whether it ends at a side of the box, with no sliver along that side."""
    if not all(loop.corners for loop in whole.loops):
        return False
    noise = _ROUND_OFF * tolerance
    for axis, side, sense in ((1, box[3], 1), (1, box[1], -1), (0, box[2], 1), (0, box[0], -1)):
        gaps = [sense * (corner[axis] - side) for loop in whole.loops for corner in loop.corners]
        if all(gap > 2 * tolerance or abs(gap) <= noise for gap in gaps):
            return True
    return False


def seated_bars(pieces: Sequence[Piece], bars: Sequence[Bars]) -> list[list[tuple[float, float, float]]]:
    """For each piece, the x, y and area of the bars whose centres lie in it."""
    seated: list[list[tuple[float, float, float]]] = [[] for _ in pieces]
    if not bars:
        return seated
    groups = [group.points.tolist() for group in bars]
    hosts = iter(_hosts(pieces, [(x, y, 0.0) for points in groups for x, y in points], _tolerance(pieces)))
    for index, group in enumerate(bars):
        for x, y in groups[index]:
            if (host := next(hosts)) >= 0:
                seated[host].append((x, y, group.area))
            elif not group.external:
                outlines = [piece.outline for piece in pieces]
                gap = shapely.distance(outlines, shapely.Point(x, y)).min()
                spans = "x {0:g} to {2:g}, y {1:g} to {3:g}".format(*shapely.total_bounds(outlines))
                cause = f"the bar at ({x:g}, {y:g}) lies {gap:.3g} mm outside the section ({spans})"
                raise InputError(f"bars[{index}]", f"{cause}; mark it external if that is meant")
    _warn_of_overlap(bars, groups)
    return seated


def _hosts(pieces: Sequence[Piece], centres: list[Disc], tolerance: float) -> list[int]:
    """The last piece that each centre lies in, or -1."""
    xs, ys = [centre[0] for centre in centres], [centre[1] for centre in centres]
    # Most sections have all their bars in the last region.
    if covers(pieces[-1].loops, centres, (min(xs), min(ys), max(xs), max(ys)), 2 * tolerance):
        return [len(pieces) - 1] * len(centres)
    if len(centres) <= _FEW_BARS:
        plain = [host for centre in centres if (host := _plain_host(pieces, centre, 2 * tolerance)) is not None]
        if len(plain) == len(centres):
            return plain
    hosts, tree = np.full(len(centres), -1), shapely.STRtree(np.asarray(shapely.points(xs, ys)))
    outline, point = tree.query([piece.outline for piece in pieces], "dwithin", tolerance)
    np.maximum.at(hosts, point, outline)
    return list(hosts.tolist())


def _plain_host(pieces: Sequence[Piece], centre: Disc, margin: float) -> int | None:
    """None if the centre may lie on a border."""
    x, y, _ = centre
    for index in reversed(range(len(pieces))):
        if (inside := covers(pieces[index].loops, (centre,), (x, y, x, y), margin)) is not False:
            return index if inside else None
    return -1


def _warn_of_overlap(bars: Sequence[Bars], groups: Sequence[list[list[float]]]) -> None:
    """Bars may touch, and lumped ones may overlap a little, but a centre inside another bar is likely a slip."""
    # In order along a slope that no row of bars has, so that few need comparing.
    sized = [(groups[index], group.diameter / 2) for index, group in enumerate(bars)]
    discs = sorted([(0.83 * x + 0.55 * y, x, y, radius) for points, radius in sized for x, y in points])
    for index, (along, x, y, radius) in enumerate(discs[:-1]):
        if discs[index + 1][0] - along >= radius:
            continue
        for other in range(index + 1, len(discs)):
            along2, x2, y2, radius2 = discs[other]
            if along2 - along >= radius:
                break
            if math.hypot(x2 - x, y2 - y) < min(radius, radius2):
                warn("bars", f"the bars at ({x:g}, {y:g}) and ({x2:g}, {y2:g}) overlap, and both are counted")
                return


def _tolerance(pieces: Sequence[Piece]) -> float:
    return _SLIVER * max([max(piece.box[2] - piece.box[0], piece.box[3] - piece.box[1]) for piece in pieces])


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
