"""Put a section's geometry into the frame, with as few edges along its curves as the tolerance allows."""

import math
from typing import Any

from fibersec._base.quantities import Floats, Integers, Position
from fibersec._engine.fibres.meshing import Geometry
from fibersec._engine.records import AREA, CENTRE_U, CENTRE_V, HALF_U, HALF_V, RADIUS_U, RADIUS_V, U, V
from fibersec._jit.decorators import compiled, entry_point, inlined
from fibersec._jit.lanes import WIDTH

_GENTLE = 0.15  # the tangent of the greatest turn between two edges of one curve
_MOST_BULGE = 0.07  # the area between an arc and its chord over the chord's square, as for an eighth of a circle

# A body's `parts`, `rings`, `corners`, `lumps`, `extremes` and `patches`, and room for one patch's edges.
Room = tuple[Any, Integers, Floats, Floats, Floats, Any, Floats]


@entry_point
def place_outlines(geometry: Geometry, bulges: Floats, room: Room) -> tuple[float, float]:
    """Returns the section's reach along x and y. `bulges` are the areas that one arc may cut off each patch."""
    (patches, edges, lumps, circles), (parts, rings, corners, blocks, extremes, placed, kept) = geometry, room
    reach_u = reach_v = 0.0
    for index in range(len(circles)):
        reach_u = max(reach_u, abs(circles[index, 0]) + circles[index, 2])
        reach_v = max(reach_v, abs(circles[index, 1]) + circles[index, 2])
    reach, edge, lump, extreme, ring, block = (reach_u, reach_v), 0, 0, 0, 0, 0
    rings[0] = 0
    for index in range(patches.size):
        patch, part, place, count = patches[index], parts[index], placed[index], 0
        place.first_extreme, place.last_extreme, place.axial = extreme, patch.extreme_end, patch.initial_axial
        place.curvature_v, place.curvature_u = patch.initial_x * reach_v, patch.initial_y * reach_u
        while edge < patch.edge_end:
            stop = _end_of_curve(edges, edge, patch.edge_end)
            count, edge = _add_curve(edges, edge, stop, bulges[index], kept, count), stop
        part.ring, part.block = ring, block
        ring = part.ring_end = _place_rings(kept, count, reach, part, rings, corners)
        block = part.block_end = _place_lumps(lumps, lump, patch.lump_end, reach, blocks, block)
        _place_extremes(circles, extreme, patch.extreme_end, reach, part, extremes)
        lump, extreme = patch.lump_end, patch.extreme_end
    return reach


@inlined
def _place_rings(edges: Floats, count: int, reach: Position, part: Any, rings: Integers, corners: Floats) -> int:
    """Also sums the part's moments. Returns where its rings stop."""
    ring, first = part.ring, 0
    for row in range(count):
        u0, v0, u1, v1 = (
            edges[row, 0] / reach[0],
            edges[row, 1] / reach[1],
            edges[row, 2] / reach[0],
            edges[row, 3] / reach[1],
        )
        area = (u0 * v1 - u1 * v0) / 2 * reach[0] * reach[1]  # of its triangle with the origin
        part.area, part.u, part.v = part.area + area, part.u + area * (u0 + u1) / 3, part.v + area * (v0 + v1) / 3
        part.uu += area * (u0 * u0 + u0 * u1 + u1 * u1) / 6
        part.uv += area * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1)) / 12
        part.vv += area * (v0 * v0 + v0 * v1 + v1 * v1) / 6
        block = rings[ring] + (row - first) // WIDTH
        for lane in range((row - first) % WIDTH, WIDTH):
            corners[block, 0, lane], corners[block, 1, lane] = u0, v0
        if edges[row, 2] == edges[first, 0] and edges[row, 3] == edges[first, 1]:
            rings[ring + 1], ring, first = block + 1, ring + 1, row + 1
    return ring  # type: ignore[no-any-return]


@inlined
def _place_lumps(lumps: Floats, start: int, stop: int, reach: Position, blocks: Floats, first: int) -> int:
    """Returns where their blocks stop."""
    count = (stop - start + WIDTH - 1) // WIDTH
    for place in range(count * WIDTH):
        row, block, lane = min(start + place, stop - 1), first + place // WIDTH, place % WIDTH
        blocks[block, AREA, lane] = lumps[row, 2] if start + place < stop else 0.0
        blocks[block, U, lane], blocks[block, V, lane] = lumps[row, 0] / reach[0], lumps[row, 1] / reach[1]
        blocks[block, HALF_U, lane], blocks[block, HALF_V, lane] = lumps[row, 3] / reach[0], lumps[row, 3] / reach[1]
    return first + count


@inlined
def _place_extremes(circles: Floats, start: int, stop: int, reach: Position, part: Any, extremes: Floats) -> None:
    """Also finds the part's box."""
    left = bottom = math.inf
    right = top = -math.inf
    for row in range(start, stop):
        u, v = circles[row, 0] / reach[0], circles[row, 1] / reach[1]
        radius_u, radius_v = circles[row, 2] / reach[0], circles[row, 2] / reach[1]
        extremes[row, CENTRE_U], extremes[row, CENTRE_V] = u, v
        extremes[row, RADIUS_U], extremes[row, RADIUS_V] = radius_u, radius_v
        left, right = min(left, u - radius_u), max(right, u + radius_u)
        bottom, top = min(bottom, v - radius_v), max(top, v + radius_v)
    part.centre_u, part.centre_v = (left + right) / 2, (bottom + top) / 2
    part.half_u, part.half_v = (right - left) / 2, (top - bottom) / 2


@inlined
def _end_of_curve(edges: Floats, start: int, stop: int) -> int:
    """The first edge that does not go on gently from the one before, turning the same way."""
    sense = 0.0
    for edge in range(start + 1, stop):
        x0, y0 = edges[edge - 1, 2] - edges[edge - 1, 0], edges[edge - 1, 3] - edges[edge - 1, 1]
        x1, y1 = edges[edge, 2] - edges[edge, 0], edges[edge, 3] - edges[edge, 1]
        turn, is_joined = (
            x0 * y1 - x1 * y0,
            edges[edge, 0] == edges[edge - 1, 2] and edges[edge, 1] == edges[edge - 1, 3],
        )
        if not is_joined or abs(turn) > _GENTLE * (x0 * x1 + y0 * y1) or turn * sense < 0.0:
            return edge
        sense = turn or sense
    return stop


@compiled
def _add_curve(edges: Floats, start: int, stop: int, bulge: float, kept: Floats, count: int) -> int:
    """Halve it into arcs, which keeps its symmetry, and replace each by two edges that enclose the same area."""
    arcs, length = 1, stop - start
    while 2 * arcs < length:
        for arc in range(arcs):
            first, last = start + arc * length // arcs, start + (arc + 1) * length // arcs - 1
            x0, y0, x1, y1 = edges[first, 0], edges[first, 1], edges[last, 2], edges[last, 3]
            across, up, area, moment = x1 - x0, y1 - y0, 0.0, 0.0
            for edge in range(first, last + 1):
                a, b, c, d = edges[edge, 0] - x0, edges[edge, 1] - y0, edges[edge, 2] - x0, edges[edge, 3] - y0
                area, moment = (
                    area + (a * d - b * c) / 2,
                    moment + (a * d - b * c) / 2 * ((a + c) * across + (b + d) * up),
                )
            square = across**2 + up**2
            if not abs(area) < min(bulge, _MOST_BULGE * square):
                break
            # The corner between them gives their triangle the arc's centroid along the chord.
            along, out = min(max(moment / area / square - 1, 0.0), 1.0) if area else 0.5, 2 * area / square
            x, y, row = x0 + along * across + out * up, y0 + along * up - out * across, count + 2 * arc
            kept[row, 0], kept[row, 1], kept[row, 2], kept[row, 3] = x0, y0, x, y
            kept[row + 1, 0], kept[row + 1, 1], kept[row + 1, 2], kept[row + 1, 3] = x, y, x1, y1
        else:
            return count + 2 * arcs
        arcs *= 2
    for edge in range(length):
        for column in range(4):
            kept[count + edge, column] = edges[start + edge, column]
    return count + length
