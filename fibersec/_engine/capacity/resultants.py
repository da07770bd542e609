"""The forces of any strain plane and their tangent, as sums over the outline's edges and the bars.

Let t run up the strain's gradient g, and s along the neutral axis, so that ε = a + g t. With S₁, S₂ and S₃ the
successive integrals of the stress over the strain, Green's theorem gives

    ∫σ dA = ∮ S₁/g ds,    ∫σ s dA = ∮ s S₁/g ds,    ∫σ t dA = ∮ (t S₁/g − S₂/g²) ds,

and the same for the tangent with each integral one lower. The strain is linear along an edge, so the means of these
along it follow from the integrals at its two ends. A crack or a spall is a jump in σ, and needs nothing more.
"""

import math
from typing import Any

from fibersec._engine.capacity.records import ANCHOR, PIECE_SIZE, SLOPE, STRESS, Body
from fibersec._engine.capacity.tabulation import integrals_in
from fibersec._engine.records import AREA, FIBRE_SIZE, HALF_U, HALF_V, U, V
from fibersec._engine.vectors import Matrix, Vector
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, vectorisable

# Differences of the integrals are lost in round-off below these shares of the strain: over a patch, and along an edge.
_UNIFORM, _LEVEL = 1e-4, 1e-3

Sums = tuple[float, float, float, float, float, float, float, float, float]  # ∫σ (1, u, v), ∫σ′ (1, u, v, uu, uv, vv)
Table = tuple[Any, Any, int]  # a law's `upper` and `pieces`, and their number

_NOTHING = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0


@compiled
def resultants(body: Body, plane: Vector) -> tuple[Vector, Matrix, int]:
    """In the frame. Last comes the number of bars that are lost."""
    sums, lost = _NOTHING, 0
    for index in range(body.parts.size):
        part, patch = body.parts[index], body.patches[index]
        law = body.laws[part.law]
        table = address_of(body.upper, law.piece), address_of(body.pieces, law.piece * PIECE_SIZE), law.pieces
        own = plane[0] + patch.axial, -plane[2] - patch.curvature_u, -plane[1] - patch.curvature_v  # a, ∂ε/∂u, ∂ε/∂v
        if part.edge_end > part.edge:
            sums = _added(sums, _of_region(body, part, table, law.idle, own))
        for row in range(part.lump, part.lump_end):
            lump = address_of(body.lumps, row * FIBRE_SIZE)
            strain = own[0] + own[1] * lump[U] + own[2] * lump[V]
            if strain <= law.idle:
                spread = math.sqrt((own[1] * lump[HALF_U]) ** 2 + (own[2] * lump[HALF_V]) ** 2) if law.jumps else 0.0
                sums = _added(sums, _of_lump(lump, table, strain, spread))
                lost += part.losable and not part.least < strain <= part.most
    force, at_u, at_v, k, k_u, k_v, k_uu, k_uv, k_vv = sums
    return (force, -at_v, -at_u), ((k, -k_v, -k_u), (-k_v, k_vv, k_uv), (-k_u, k_uv, k_uu)), lost


@vectorisable
def _piece_at(table: Table, strain: float) -> int:
    upper, _, count = table
    first = 0
    while count > 1:
        half = count >> 1
        first, count = first + (half & -int(upper[first + half - 1] < strain)), count - half
    return first


@vectorisable
def _integrals_at(table: Table, idle: float, strain: float) -> tuple[float, float, float, float]:
    if strain > idle:
        return 0.0, 0.0, 0.0, 0.0
    return integrals_in(address_of(table[1], _piece_at(table, strain) * PIECE_SIZE), strain)


@vectorisable
def _of_lump(lump: Any, table: Table, strain: float, spread: float) -> Sums:
    """The hole that a bar leaves is `spread` over a range of strain, so that a crack crosses it gradually."""
    if spread > _UNIFORM * abs(strain):
        low, high = _integrals_at(table, math.inf, strain - spread), _integrals_at(table, math.inf, strain + spread)
        stress, slope = (high[1] - low[1]) / (2 * spread), (high[0] - low[0]) / (2 * spread)
    else:
        piece = address_of(table[1], _piece_at(table, strain) * PIECE_SIZE)
        stress, slope = piece[STRESS] + piece[SLOPE] * (strain - piece[ANCHOR]), piece[SLOPE]
    force, k, u, v = stress * lump[AREA], slope * lump[AREA], lump[U], lump[V]
    return force, force * u, force * v, k, k * u, k * v, k * u * u, k * u * v, k * v * v


@vectorisable
def _of_region(body: Body, part: Any, table: Table, idle: float, plane: Vector) -> Sums:
    strain, by_u, by_v = plane
    reach, index = abs(by_u) + abs(by_v), _piece_at(table, strain)
    is_straight = strain + reach <= table[0][index] and (index == 0 or table[0][index - 1] <= strain - reach)
    if is_straight or reach <= _UNIFORM * abs(strain):
        piece = address_of(table[1], index * PIECE_SIZE)
        stress, k = piece[STRESS] + piece[SLOPE] * (strain - piece[ANCHOR]), piece[SLOPE]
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
    force, at_t, at_s, k, k_t, k_s, k_tt, k_ts, k_ss = _round_edges(body, part, table, idle, strain, gradient, cos, sin)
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
def _round_edges(
    body: Body, part: Any, table: Table, idle: float, axial: float, gradient: float, cos: float, sin: float
) -> Sums:
    """In t and s. Along an edge ξ runs from −½ to ½, and μ₀, μ₁ and μ₂ are the means of σ, σ ξ and σ ξ²."""
    first = first_t = first_s = second = k = k_t = k_s = k_tt = k_ts = k_ss = 0.0
    last_u, last_v, t1, s1, end, at_end = math.nan, math.nan, 0.0, 0.0, 0.0, (0.0, 0.0, 0.0, 0.0)
    for row in range(part.edge, part.edge_end):
        edge = address_of(body.edges, 4 * row)
        if edge[0] != last_u or edge[1] != last_v:  # a ring begins
            t1, s1 = edge[0] * cos + edge[1] * sin, edge[1] * cos - edge[0] * sin
            end = axial + gradient * t1
            at_end = _integrals_at(table, idle, end)
        t0, s0, start, at_start, last_u, last_v = t1, s1, end, at_end, edge[2], edge[3]
        t1, s1 = last_u * cos + last_v * sin, last_v * cos - last_u * sin
        end = axial + gradient * t1
        at_end = _integrals_at(table, idle, end)
        if start > idle and end > idle:
            continue
        mu0, mu1, mu2, mean_first, tilt_first, mean_second = _means(at_start, at_end, start, end)
        t, s, dt, ds = (t0 + t1) / 2, (s0 + s1) / 2, t1 - t0, s1 - s0
        first, second = first + ds * mean_first, second + ds * mean_second
        first_t += ds * (t * mean_first + dt * tilt_first)
        first_s += ds * (s * mean_first + ds * tilt_first)
        by_t, by_s = ds * (t * mu0 + dt * mu1), ds * (s * mu0 + ds * mu1)
        tilt_t, tilt_s = ds * (t * mu1 + dt * mu2), ds * (s * mu1 + ds * mu2)
        k, k_t, k_s = k + ds * mu0, k_t + by_t, k_s + by_s
        k_tt, k_ts, k_ss = k_tt + t * by_t + dt * tilt_t, k_ts + s * by_t + ds * tilt_t, k_ss + s * by_s + ds * tilt_s
    per, scale = 1 / gradient, body.area_scale / gradient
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
def _means(
    a: tuple[float, float, float, float], b: tuple[float, float, float, float], start: float, end: float
) -> tuple[float, float, float, float, float, float]:
    """Along an edge: μ₀, μ₁, μ₂, and the means of S₁, S₁ ξ and S₂. They come of integrating by parts."""
    change = end - start
    if abs(change) <= _LEVEL * abs(start):  # Hermite's rule, which is exact for a straight piece
        mu0, mu1, tilt = (a[0] + b[0]) / 2, (b[0] - a[0]) / 12, (b[1] - a[1]) / 12
        return mu0, mu1, mu0 / 12, (a[1] + b[1]) / 2 - change * mu1, tilt, (a[2] + b[2]) / 2 - change * tilt
    per = 1 / change
    mean_first, mean_second = (b[2] - a[2]) * per, (b[3] - a[3]) * per
    mu0, tilt = (b[1] - a[1]) * per, ((a[2] + b[2]) / 2 - mean_second) * per
    return mu0, ((a[1] + b[1]) / 2 - mean_first) * per, mu0 / 4 - 2 * tilt * per, mean_first, tilt, mean_second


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
