"""A strain plane's forces by the midpoint rule on a fine grid. It shares only the stress laws with the solver."""

import numpy as np
import shapely

SLICES = 10_000
# A bar that is exactly at its limit strain has not failed yet. The margin is the solver's, since it places the front of
# a cover that spalls under an all but uniform strain.
_JUST_INSIDE = 1 / (1 + 1e-9)


def slow_forces(section, point):
    """N, Mx and My at the reference point on first loading, and the sum of the magnitudes of the forces."""
    assert not section.deduct_bars
    slope = np.array([point.curvature_y, point.curvature_x])
    up = slope / np.hypot(*slope) if slope.any() else np.array([0.0, 1.0])
    outlines = [region.outline for region in section.regions]
    pieces = []
    for index, region in enumerate(section.regions):
        visible = region.outline.difference(shapely.union_all(outlines[index + 1 :]))
        pieces.append((region.material, *_slices(visible, up)))
    pieces += [(bars.material, bars.points, np.full(len(bars.points), bars.area)) for bars in section.bars]

    total, gross = np.zeros(3), 0.0
    for material, centres, areas in pieces:
        if len(areas):
            levers = centres - section.reference
            forces = material.stress_at((point.axial_strain - levers @ slope) * _JUST_INSIDE) * areas
            total += forces.sum(), -forces @ levers[:, 1], -forces @ levers[:, 0]
            gross += np.abs(forces).sum()
    return total, gross


def _slices(outline, up):
    """The centre and area of each slice across `up`, from where its middle line crosses the edges."""
    along = np.array([up[1], -up[0]])
    polygons = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(outline) if part.area]
    rings = [shapely.get_coordinates(ring) @ np.column_stack([along, up]) for ring in shapely.get_rings(polygons)]
    heights = np.concatenate(rings)[:, 1]
    cuts = heights.min() + np.ptp(heights) * (1 - np.cos(np.linspace(0, np.pi, SLICES + 1))) / 2
    middles = (cuts[1:] + cuts[:-1]) / 2
    (u0, v0), (u1, v1) = np.concatenate([ring[:-1] for ring in rings]).T, np.concatenate([r[1:] for r in rings]).T
    firsts, stops = np.searchsorted(middles, np.sort([v0, v1], axis=0))
    edge = np.repeat(np.arange(len(u0)), stops - firsts)  # one entry for each crossing
    crossed = np.arange(len(edge)) + (stops - np.cumsum(stops - firsts))[edge]
    u = u0[edge] + (u1 - u0)[edge] * (middles[crossed] - v0[edge]) / (v1 - v0)[edge]
    signed = np.sign(v1 - v0)[edge] * u
    widths, moments = np.bincount(crossed, signed, SLICES), np.bincount(crossed, signed * u / 2, SLICES)
    filled = widths > 1e-9
    centres = np.outer(moments[filled] / widths[filled], along) + np.outer(middles[filled], up)
    return centres, (widths * np.diff(cuts))[filled]
