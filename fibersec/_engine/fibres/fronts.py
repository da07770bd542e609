"""Cracking and spalling fronts. The fibre that a front crosses is trimmed to it, so nothing switches off at once.

A fibre of area A and strain ε is taken as spread evenly over the strains ε ± w, where w comes from its half-sizes.
The part of that range inside a window of strain keeps its share of the area, and acts at its own centroid. As the
strain at an edge of the window rises by dε, the area A dε / 2w passes it and gains or sheds the stress σ there. So a
front adds ±σ A / 2w · a aᵀ to the tangent, with a the levers at the front.
"""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.records import AREA, HALF_U, HALF_V, U, V
from fibersec._engine.vectors import Vector, strain_at
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec._jit.loop_sums import K_U, K_UU, K_UV, K_V, K_VV, K

Shapes = tuple[Any, Any, Any]  # pointers to the area, u and v of a group's fibres

_BLOCK = 128  # fibres at a time. A front crosses every row of cells, but few of the cells in a block.
_MARGIN = 1 + 1e-9  # ten times the tolerance on an event's strain, so that the material is still intact at the event


@compiled
def trim(
    given: Shapes,
    remaining: Shapes,
    fibres: Floats,
    start: int,
    stop: int,
    plane: Vector,
    window: tuple[float, float],
    front_stresses: tuple[float, float],
    sums: Floats,
) -> None:
    """Write to `remaining` each given fibre's part inside the window, and add the fronts' stiffness to `sums`."""
    halves_u = address_of(fibres, HALF_U * fibres.shape[1] + start)
    halves_v = address_of(fibres, HALF_V * fibres.shape[1] + start)
    least, most = window[0] * _MARGIN, window[1] * _MARGIN
    (_, curvature_v, curvature_u), (least_stress, most_stress) = plane, front_stresses
    for block in range(0, stop - start, _BLOCK):
        span = block, min(block + _BLOCK, stop - start)
        first, last = _keep_or_drop(given, remaining, halves_u, halves_v, span, plane, (least, most))
        for index in range(first, last + 1):
            area, u, v = remaining[AREA][index], remaining[U][index], remaining[V][index]
            half_u, half_v = halves_u[index], halves_v[index]
            strain = strain_at(plane, u, v)
            widest = abs(curvature_v * half_v) + abs(curvature_u * half_u)
            if not _is_crossed(area, strain, widest, least, most):
                continue
            share = area / fibres[AREA, start + index]
            half_u, half_v = share * half_u, share * half_v
            spread = math.sqrt((curvature_v * half_v) ** 2 + (curvature_u * half_u) ** 2)
            low, high = max(least - strain, -spread), min(most - strain, spread)
            if high <= low:
                area = area if least <= strain <= most else 0.0
            else:
                # How far one moves across the fibre for a unit rise in strain.
                du, dv = -curvature_u * (half_u / spread) ** 2, -curvature_v * (half_v / spread) ** 2
                density = area / (2 * spread)
                if low > -spread:
                    _add_stiffness(sums, density * least_stress, u + low * du, v + low * dv)
                if high < spread:
                    _add_stiffness(sums, -density * most_stress, u + high * du, v + high * dv)
                area, u, v = density * (high - low), u + (low + high) / 2 * du, v + (low + high) / 2 * dv
            remaining[AREA][index], remaining[U][index], remaining[V][index] = area, u, v


@inlined
def _keep_or_drop(
    given: Shapes,
    remaining: Shapes,
    halves_u: Any,
    halves_v: Any,
    span: tuple[int, int],
    plane: Vector,
    window: tuple[float, float],
) -> tuple[int, int]:
    """Keep or drop whole fibres, in loops that vectorise. Returns the first and the last that a front crosses."""
    (start, stop), (least, most) = span, window
    for index in range(start, stop):
        remaining[U][index] = given[U][index]
    for index in range(start, stop):
        remaining[V][index] = given[V][index]
    (_, curvature_v, curvature_u), first, last = plane, stop, -1
    for index in range(start, stop):
        strain = strain_at(plane, given[U][index], given[V][index])
        widest, area = abs(curvature_v * halves_v[index]) + abs(curvature_u * halves_u[index]), given[AREA][index]
        remaining[AREA][index] = area = 0.0 if (strain + widest < least) | (strain - widest > most) else area
        crossed = _is_crossed(area, strain, widest, least, most)
        first, last = min(first, index if crossed else stop), max(last, index if crossed else -1)
    return first, last


@inlined
def _is_crossed(area: float, strain: float, widest: float, least: float, most: float) -> bool:
    return (area != 0.0) & ((strain - widest < least) | (strain + widest > most))


@compiled
def _add_stiffness(sums: Floats, stiffness: float, u: float, v: float) -> None:
    sums[K] += stiffness
    sums[K_V] -= stiffness * v
    sums[K_U] -= stiffness * u
    sums[K_VV] += stiffness * v * v
    sums[K_UV] += stiffness * v * u
    sums[K_UU] += stiffness * u * u
