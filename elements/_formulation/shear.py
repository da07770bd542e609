"""Failure in shear, checked between neighbouring points. It takes both the strength and the drift capacity.

With P the compression and μ the displacement ductility, the strength is that of Sezen and Moehle (2004),

    V = k (Av fy d/s + Vc),   where k falls from 1 to 0.7 as μ grows from 2 to 6,

or the greatest shear that the web can carry, if that is less. The drift capacity is that of Elwood and Moehle (2005),

    Δ/a = 0.03 + 4 Av/(b s) − V/(40 √fc b d) − P/(40 fc Ag),   and at least 0.01.

The drift is that of a cantilever as long as the shear span a = M/V, with this shear strain and this base curvature.
"""

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.records import Sections
from fibersec.materials._laws.web import cracking_shear, greatest_shear

_LEAST_DRIFT = 0.01


@compiled
def shear_usage(sections: Sections, number: int, shear_strain: float) -> tuple[float, float]:
    """Between a point and the next: the share of the strength that is used, and that of failure."""
    first, second, own = sections.forces[number, 1], sections.forces[number + 1, 1], sections.points[number]
    shear, at = abs(second - first) / own.gap, number + (abs(second) > abs(first))
    kind, compression = sections.kinds[own.kind], max(-sections.forces[at, 0], 0.0)
    span, curvature = max(abs(first), abs(second)) / (shear + 1e-9), abs(sections.deformations[at, 1])
    elastic, plastic = span / 3 + kind.penetration + 1e-9, kind.hinge + kind.penetration
    drift = _drift(curvature, kind.yield_curvature, elastic, plastic) + abs(shear_strain)
    furthest = max(drift, _drift(sections.points[at].furthest, kind.yield_curvature, elastic, plastic))
    kept = min(max(1.15 - 0.075 * furthest / (kind.yield_curvature * elastic), 0.7), 1.0)
    greatest = greatest_shear(compression, kind.unloaded, kind.stirrups, kind.slope, kind.squash)
    used = shear / min(kept * (kind.truss + cracking_shear(compression, kind.cracking, kind.cracking_pull)), greatest)
    capacity = max(kind.drift - shear / kind.drift_shear - compression / (40 * kind.squash), _LEAST_DRIFT)
    # An element has one shear strain, so it cannot yield at the end alone where a spread load gives most shear.
    return used, max(min(used, drift / capacity), shear / greatest * own.spread)


@inlined
def _drift(curvature: float, yield_curvature: float, elastic_length: float, plastic_length: float) -> float:
    return min(curvature, yield_curvature) * elastic_length + max(curvature - yield_curvature, 0.0) * plastic_length
