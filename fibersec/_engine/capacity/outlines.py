"""Put a section's geometry into the frame, with as few edges along its curves as the tolerance allows."""

from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.meshing import Geometry
from fibersec._engine.records import AREA, CENTRE_U, CENTRE_V, HALF_U, HALF_V, RADIUS_U, RADIUS_V, U, V
from fibersec._jit.decorators import compiled, entry_point, inlined

_GENTLE = 0.15  # the tangent of the greatest turn between two edges of one curve
_MOST_BULGE = (
    0.07  # the area between an arc and its chord over the chord's square, which is that of an eighth of a circle
)

Room = tuple[Any, Floats, Floats, Floats, Any]  # a body's `parts`, `edges`, `lumps`, `extremes` and `patches`


@entry_point
def place_outlines(geometry: Geometry, bulges: Floats, room: Room) -> tuple[float, float]:
    """Returns the section's reach along x and y. `bulges` are the areas that one arc may cut off each patch."""
    (patches, edges, lumps, circles), (parts, kept, placed_lumps, extremes, placed) = geometry, room
    reach_u = reach_v = 0.0
    for index in range(len(circles)):
        reach_u = max(reach_u, abs(circles[index, 0]) + circles[index, 2])
        reach_v = max(reach_v, abs(circles[index, 1]) + circles[index, 2])
    for index in range(len(circles)):
        extremes[index, CENTRE_U], extremes[index, CENTRE_V] = circles[index, 0] / reach_u, circles[index, 1] / reach_v
        extremes[index, RADIUS_U], extremes[index, RADIUS_V] = circles[index, 2] / reach_u, circles[index, 2] / reach_v
    for index in range(len(lumps)):
        lump = placed_lumps[index]
        lump[U], lump[V], lump[AREA] = lumps[index, 0] / reach_u, lumps[index, 1] / reach_v, lumps[index, 2]
        lump[HALF_U], lump[HALF_V] = lumps[index, 3] / reach_u, lumps[index, 3] / reach_v
    edge = lump_end = extreme = count = 0
    for index in range(patches.size):
        patch, part, place = patches[index], parts[index], placed[index]
        place.first_extreme, place.last_extreme, place.axial = extreme, patch.extreme_end, patch.initial_axial
        place.curvature_v, place.curvature_u = patch.initial_x * reach_v, patch.initial_y * reach_u
        part.edge, part.lump, part.lump_end = count, lump_end, patch.lump_end
        while edge < patch.edge_end:
            stop = _end_of_curve(edges, edge, patch.edge_end)
            count, edge = _add_curve(edges, edge, stop, bulges[index], kept, count), stop
        part.edge_end, lump_end, extreme = count, patch.lump_end, patch.extreme_end
        for row in range(part.edge, count):
            u0, v0, u1, v1 = (
                kept[row, 0] / reach_u,
                kept[row, 1] / reach_v,
                kept[row, 2] / reach_u,
                kept[row, 3] / reach_v,
            )
            kept[row, 0], kept[row, 1], kept[row, 2], kept[row, 3] = u0, v0, u1, v1
            area = (u0 * v1 - u1 * v0) / 2 * reach_u * reach_v  # of its triangle with the origin
            part.area, part.u, part.v = part.area + area, part.u + area * (u0 + u1) / 3, part.v + area * (v0 + v1) / 3
            part.uu += area * (u0 * u0 + u0 * u1 + u1 * u1) / 6
            part.uv += area * (u0 * (2 * v0 + v1) + u1 * (v0 + 2 * v1)) / 12
            part.vv += area * (v0 * v0 + v0 * v1 + v1 * v1) / 6
    return reach_u, reach_v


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
