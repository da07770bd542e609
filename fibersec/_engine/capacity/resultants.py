"""The forces of any strain plane and their tangent, as sums over the outline's edges and the bars.

Let t run up the strain's gradient g, and s along the neutral axis, so that ε = a + g t. With S₁, S₂ and S₃ the
successive integrals of the stress over the strain, Green's theorem gives

    ∫σ dA = ∮ S₁/g ds,    ∫σ s dA = ∮ s S₁/g ds,    ∫σ t dA = ∮ (t S₁/g − S₂/g²) ds,

and the same for the tangent with each integral one lower. The strain is linear along an edge, so the means of these
along it follow from the integrals at its two ends. A crack or a spall is a jump in σ, and needs nothing more.
"""

import math
from typing import Any

from fibersec._engine.capacity.pieces import integrals_in, offset_of, pieces_at
from fibersec._engine.capacity.records import ANCHOR, LOWER, SLOPE, STRESS, UPPER, Body
from fibersec._engine.records import AREA, FIBRE_SIZE, HALF_U, HALF_V, U, V
from fibersec._engine.vectors import Matrix, Vector
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, vectorisable
from fibersec._jit.lanes import WIDTH, Lanes, apart, lanes, lanes_at, magnitudes, roots, shifted, where_above

# Differences of the integrals are lost in round-off below these shares of the strain: over a patch, and along an edge.
_UNIFORM, _LEVEL = 1e-4, 1e-3

Sums = tuple[Lanes, ...]  # ∫σ (1, u, v) and ∫σ′ (1, u, v, uu, uv, vv), each still to be totalled over its lanes
Corners = tuple[Lanes, ...]  # t, s, ε, σ, S₁, S₂ and S₃


@compiled
def resultants(body: Body, plane: Vector) -> tuple[Vector, Matrix, float]:
    """In the frame. Last comes the area of the bars that are lost."""
    lost = none = lanes(0.0, 0.0, 0.0, 0.0)
    sums: Sums = none, none, none, none, none, none, none, none, none
    for index in range(body.parts.size):
        part, patch = body.parts[index], body.patches[index]
        own = plane[0] + patch.axial, -plane[2] - patch.curvature_u, -plane[1] - patch.curvature_v  # a, ∂ε/∂u, ∂ε/∂v
        if part.ring_end > part.ring:
            sums = _added(sums, _of_region(body, part, own))
        for block in range(part.block, part.block_end):
            lumps = address_of(body.lumps, block * FIBRE_SIZE * WIDTH)
            strains = own[0] + own[1] * lanes_at(lumps, U * WIDTH) + own[2] * lanes_at(lumps, V * WIDTH)
            sums = _added(sums, _of_lumps(body, part.law, lumps, own, strains))
            if part.losable:
                areas = lanes_at(lumps, AREA * WIDTH)
                lost = lost + where_above(strains, part.least, where_above(strains, part.most, areas, 0.0), areas)
    force, at_u, at_v, k, k_u, k_v, k_uu, k_uv, k_vv = sums
    axial, on_v, on_u = _total(k), -_total(k_v), -_total(k_u)
    stiffness = (axial, on_v, on_u), (on_v, _total(k_vv), _total(k_uv)), (on_u, _total(k_uv), _total(k_uu))
    return (_total(force), -_total(at_v), -_total(at_u)), stiffness, _total(lost)


@vectorisable
def _total(values: Lanes) -> float:
    a, b, c, d = apart(values)
    return (a + c) + (b + d)  # type: ignore[no-any-return]


@vectorisable
def _of_lumps(body: Body, law: int, lumps: Any, plane: Vector, strains: Lanes) -> Sums:
    if body.laws[law].jumps and lumps[HALF_U * WIDTH]:
        # The hole that a bar leaves is spread over a range of strain, so that a crack crosses it gradually.
        along_u, along_v = plane[1] * lanes_at(lumps, HALF_U * WIDTH), plane[2] * lanes_at(lumps, HALF_V * WIDTH)
        spread, least = roots(along_u * along_u + along_v * along_v), _UNIFORM * magnitudes(strains)
        spread = where_above(spread, least, spread, 0.0)
        pieces, per = pieces_at(body, law, strains - spread), 0.5 / spread
        low = integrals_in(pieces, strains - spread)
        high = integrals_in(pieces_at(body, law, strains + spread), strains + spread)
        stress = where_above(spread, 0.0, (high[1] - low[1]) * per, low[0])
        slope = where_above(spread, 0.0, (high[0] - low[0]) * per, pieces[SLOPE])
    else:
        pieces = pieces_at(body, law, strains)
        stress, slope = pieces[STRESS] + pieces[SLOPE] * (strains - pieces[ANCHOR]), pieces[SLOPE]
    areas, u, v = lanes_at(lumps, AREA * WIDTH), lanes_at(lumps, U * WIDTH), lanes_at(lumps, V * WIDTH)
    force, k = stress * areas, slope * areas
    return force, force * u, force * v, k, k * u, k * v, k * u * u, k * u * v, k * v * v


@vectorisable
def _of_region(body: Body, part: Any, plane: Vector) -> Sums:
    strain, by_u, by_v = plane
    middle, reach = (
        strain + by_u * part.centre_u + by_v * part.centre_v,
        abs(by_u) * part.half_u + abs(by_v) * part.half_v,
    )
    piece = address_of(body.pieces, offset_of(body, part.law, middle))
    if piece[LOWER] <= middle - reach <= middle + reach <= piece[UPPER] or reach <= _UNIFORM * abs(middle):
        first = lanes(1.0, 0.0, 0.0, 0.0)
        stress, k = first * (piece[STRESS] + piece[SLOPE] * (strain - piece[ANCHOR])), first * piece[SLOPE]
        return (
            stress * part.area + k * (by_u * part.u + by_v * part.v),
            stress * part.u + k * (by_u * part.uu + by_v * part.uv),
            stress * part.v + k * (by_u * part.uv + by_v * part.vv),
            k * part.area,
            k * part.u,
            k * part.v,
            k * part.uu,
            k * part.uv,
            k * part.vv,
        )
    gradient = math.sqrt(by_u * by_u + by_v * by_v)
    cos, sin = by_u / gradient, by_v / gradient
    force, at_t, at_s, k, k_t, k_s, k_tt, k_ts, k_ss = _round_edges(body, part, strain, gradient, cos, sin)
    return (
        force,
        cos * at_t - sin * at_s,
        sin * at_t + cos * at_s,
        k,
        cos * k_t - sin * k_s,
        sin * k_t + cos * k_s,
        cos * cos * k_tt - 2 * cos * sin * k_ts + sin * sin * k_ss,
        cos * sin * (k_tt - k_ss) + (cos * cos - sin * sin) * k_ts,
        sin * sin * k_tt + 2 * cos * sin * k_ts + cos * cos * k_ss,
    )


@vectorisable
def _round_edges(body: Body, part: Any, axial: float, gradient: float, cos: float, sin: float) -> Sums:
    """In t and s. Along an edge ξ runs from −½ to ½, and μ₀, μ₁ and μ₂ are the means of σ, σ ξ and σ ξ²."""
    first = first_t = first_s = second = k = k_t = k_s = k_tt = k_ts = k_ss = lanes(0.0, 0.0, 0.0, 0.0)
    for ring in range(part.ring, part.ring_end):
        begins, ends = body.rings[ring], body.rings[ring + 1]
        ahead = opening = _corners(body, part.law, begins, axial, gradient, cos, sin)
        for block in range(begins + 1, ends + 1):
            here, ahead = ahead, _corners(body, part.law, block, axial, gradient, cos, sin) if block < ends else opening
            mu0, mu1, mu2, mean_first, tilt_first, mean_second = _means(here, ahead)
            dt, ds = shifted(here[0], ahead[0]) - here[0], shifted(here[1], ahead[1]) - here[1]
            t, s = here[0] + dt / 2, here[1] + ds / 2
            first, second = first + ds * mean_first, second + ds * mean_second
            first_t = first_t + ds * (t * mean_first + dt * tilt_first)
            first_s = first_s + ds * (s * mean_first + ds * tilt_first)
            by_t, by_s = ds * (t * mu0 + dt * mu1), ds * (s * mu0 + ds * mu1)
            tilt_t, tilt_s = ds * (t * mu1 + dt * mu2), ds * (s * mu1 + ds * mu2)
            k, k_t, k_s = k + ds * mu0, k_t + by_t, k_s + by_s
            k_tt, k_ts, k_ss = (
                k_tt + t * by_t + dt * tilt_t,
                k_ts + s * by_t + ds * tilt_t,
                k_ss + s * by_s + ds * tilt_s,
            )
    per, scale = 1 / gradient, body.reach[0] * body.reach[1] / gradient
    at_t = first_t - second * per
    return (
        scale * first,
        scale * at_t,
        scale * first_s,
        scale * k,
        scale * (k_t - first * per),
        scale * k_s,
        scale * (k_tt - 2 * at_t * per),
        scale * (k_ts - first_s * per),
        scale * k_ss,
    )


@vectorisable
def _corners(body: Body, law: int, block: int, axial: float, gradient: float, cos: float, sin: float) -> Corners:
    u, v = lanes_at(body.corners, 2 * block * WIDTH), lanes_at(body.corners, (2 * block + 1) * WIDTH)
    t = u * cos + v * sin
    strains = axial + gradient * t
    stress, first, second, third = integrals_in(pieces_at(body, law, strains), strains)
    return t, v * cos - u * sin, strains, stress, first, second, third


@vectorisable
def _means(here: Corners, ahead: Corners) -> tuple[Lanes, ...]:
    """Along the edge from each corner: μ₀, μ₁, μ₂, and the means of S₁, S₁ ξ and S₂.

    They come of integrating by parts, or on a level edge of Hermite's rule, which is exact for a straight piece.
    """
    _, _, strain, stress, first, second, third = here
    change, to_stress = shifted(strain, ahead[2]) - strain, shifted(stress, ahead[3]) - stress
    to_first, to_second = shifted(first, ahead[4]) - first, shifted(second, ahead[5]) - second
    first, second, per = first + to_first / 2, second + to_second / 2, 1 / change
    size, level = magnitudes(change), _LEVEL * magnitudes(strain)
    mu0 = where_above(size, level, to_first * per, stress + to_stress / 2)
    mean_first = where_above(size, level, to_second * per, first - change * to_stress / 12)
    mean_second = where_above(size, level, (shifted(third, ahead[6]) - third) * per, second - change * to_first / 12)
    mu1 = where_above(size, level, (first - mean_first) * per, to_stress / 12)
    tilt = where_above(size, level, (second - mean_second) * per, to_first / 12)
    return mu0, mu1, where_above(size, level, mu0 / 4 - 2 * tilt * per, mu0 / 12), mean_first, tilt, mean_second


@vectorisable
def _added(a: Sums, b: Sums) -> Sums:
    return (
        a[0] + b[0],
        a[1] + b[1],
        a[2] + b[2],
        a[3] + b[3],
        a[4] + b[4],
        a[5] + b[5],
        a[6] + b[6],
        a[7] + b[7],
        a[8] + b[8],
    )
