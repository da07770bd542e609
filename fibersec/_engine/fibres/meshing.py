"""Cut a section into fibres in the frame of one neutral axis."""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.clipping import align, clip, grade
from fibersec._engine.fibres.strips import clip_strips
from fibersec._engine.records import AREA, CENTRE_U, CENTRE_V, HALF_U, HALF_V, RADIUS_U, RADIUS_V, U, V
from fibersec._engine.vectors import vector_at
from fibersec._jit.decorators import compiled, entry_point

Geometry = tuple[Any, Floats, Floats, Floats]  # `Tables.geometry`: patches, edges, lumps and extremes
Room = tuple[tuple[Floats, Floats], Floats, Floats, Any]  # `scratch`, `fibres`, `extremes` and `placed`

_LEAST_SHARE = 0.125  # of the divisions, for however thin a region
_WHOLE = 1e-6  # so that round-off does not add a division


@entry_point
def cut_strips(geometry: Geometry, cos: float, sin: float, grid: tuple[int, int], room: Room) -> tuple[float, float]:
    return cut_fibres(clip_strips, geometry, cos, sin, grid, room)


@entry_point
def cut_cells(geometry: Geometry, cos: float, sin: float, grid: tuple[int, int], room: Room) -> tuple[float, float]:
    return cut_fibres(clip, geometry, cos, sin, grid, room)


@entry_point
def place_history(groups: Any, placed: Any, links: Any, like: Any) -> int:
    """Write `links` with the laws of `like`, and each group's columns of the history. Return how many there are."""
    used = 0
    for index in range(groups.size):
        group, link, known = groups[index], links[index], like[index]
        link.loop, link.keep_least_stress = known.loop, known.keep_least_stress
        link.keep_most_stress, link.carry_most_stress = known.keep_most_stress, known.carry_most_stress
        count = placed[group.patch].stop - placed[group.patch].start
        link.history, link.kept, link.carrying = used, -1, -1
        used += group.history_size * count
        if group.keep_least > -math.inf or group.keep_most < math.inf:
            link.kept, used = used, used + 3 * count
        if group.carry_least > -math.inf:
            link.carrying, used = used, used + 3 * count
    return used


@compiled
def cut_fibres(
    clip_to_grid: Any, geometry: Geometry, cos: float, sin: float, grid: tuple[int, int], room: Room
) -> tuple[float, float]:
    """Fill the room's `fibres`, `extremes` and `placed`, and return the section's reach in u and in v.

    `grid` is the columns and rows across the whole section. `scratch` is for a copy of the edges, and two rows of cuts.
    """
    (patches, edges, lumps, circles), ((turned, cuts), fibres, extremes, placed) = geometry, room
    reach_u = reach_v = 0.0
    for index in range(circles.shape[0]):
        x, y, radius = vector_at(circles, index, 0)
        reach_u, reach_v = max(reach_u, abs(x * cos + y * sin) + radius), max(reach_v, abs(y * cos - x * sin) + radius)
    frame = cos / reach_u, sin / reach_u, cos / reach_v, sin / reach_v
    for index in range(circles.shape[0]):
        x, y, radius = vector_at(circles, index, 0)
        extremes[index, CENTRE_U], extremes[index, CENTRE_V] = _in_frame(frame, x, y)
        extremes[index, RADIUS_U], extremes[index, RADIUS_V] = radius / reach_u, radius / reach_v
    for index in range(edges.shape[0]):
        for end in (0, 2):  # the edge's two ends
            turned[index, end], turned[index, end + 1] = _in_frame(frame, edges[index, end], edges[index, end + 1])

    least_u, most_u, least_v, most_v = _bounds(turned)
    most_columns, most_rows = grid
    edge = lump = extreme = stop = 0
    for index in range(patches.size):
        patch, place = patches[index], placed[index]
        place.start, place.first_extreme, place.last_extreme = stop, extreme, patch.extreme_end
        place.axial = patch.initial_axial
        place.curvature_v = (patch.initial_x * cos - patch.initial_y * sin) * reach_v
        place.curvature_u = (patch.initial_x * sin + patch.initial_y * cos) * reach_u
        if patch.edge_end > edge:
            own = turned[edge : patch.edge_end]
            left, right, bottom, top = _bounds(own)
            columns = _divisions(most_columns, (right - left) / (most_u - least_u))
            rows = _divisions(most_rows, (top - bottom) / (most_v - least_v))
            u_cuts, v_cuts = cuts[0, : columns + 1], cuts[1, : rows + 1]
            for axis, (each, least, most) in enumerate(((u_cuts, left, right), (v_cuts, bottom, top))):
                grade(each, each.size - 1, least, most)
                align(each, own, axis)
            stop = clip_to_grid(own, u_cuts, v_cuts, fibres, place.start)
            for fibre in range(place.start, stop):
                fibres[AREA, fibre] *= reach_u * reach_v
        place.sorted_stop = stop if most_columns == 1 else place.start
        for row in range(lump, patch.lump_end):
            x, y, area, half = lumps[row, 0], lumps[row, 1], lumps[row, 2], lumps[row, 3]
            fibres[AREA, stop] = area
            fibres[U, stop], fibres[V, stop] = _in_frame(frame, x, y)
            fibres[HALF_U, stop], fibres[HALF_V, stop] = half / reach_u, half / reach_v
            stop += 1
        place.stop = stop
        edge, lump, extreme = patch.edge_end, patch.lump_end, patch.extreme_end
    return reach_u, reach_v


@compiled
def _in_frame(frame: tuple[float, float, float, float], x: float, y: float) -> tuple[float, float]:
    cos_u, sin_u, cos_v, sin_v = frame  # each over the reach that way
    return x * cos_u + y * sin_u, y * cos_v - x * sin_v


@compiled
def _bounds(edges: Floats) -> tuple[float, float, float, float]:
    left, right, bottom, top = math.inf, -math.inf, math.inf, -math.inf
    for index in range(edges.shape[0]):
        u, v = edges[index, 0], edges[index, 1]
        left, right, bottom, top = min(left, u), max(right, u), min(bottom, v), max(top, v)
    return left, right, bottom, top


@compiled
def _divisions(whole: int, share: float) -> int:
    """A shallow region gets more than its share, since it may hold the whole compression zone."""
    return min(whole, math.ceil(whole * max(math.sqrt(share), _LEAST_SHARE) - _WHOLE))
