"""Shear strength that falls with ductility (Kowalsky and Priestley, 2000), checked between neighbouring points.

With a = M/V the shear span, c the depth of the compression zone, P the compression and μ the displacement ductility,

    V = α γ · β √fc 0.8 Ag  +  Av fy cot 30° (D − c − cover)/s  +  P (D − c)/(2 a),

where α = 3 − a/D within 1 and 1.5, and γ = 0.37 − 0.04 μ within 0.05 and 0.29. The ductility is that of a cantilever of
length a whose hinge has the greatest curvature so far, and c = (0.25 + 0.85 P/(fc Ag)) D (Paulay and Priestley, 1992).
"""

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.records import Sections


@compiled
def shear_usage(sections: Sections, number: int) -> float:
    """The shear force between a point and the next, over the strength at the one with the greater moment."""
    first, second = sections.forces[number, 1], sections.forces[number + 1, 1]
    shear, at = abs(second - first) / sections.points[number].gap, number + (abs(second) > abs(first))
    point, kind = sections.points[at], sections.kinds[sections.points[number].kind]
    span, curvature = max(abs(first), abs(second)) / (shear + 1e-9), abs(sections.deformations[at, 1])
    plastic = max(point.furthest, curvature) / kind.yield_curvature - 1
    ductility = 1 + plastic * (kind.hinge + kind.penetration) / (span / 3 + kind.penetration + 1e-9)
    compression = max(-sections.forces[at, 0], 0.0)
    uncompressed = kind.depth * max(0.75 - 0.85 * compression / kind.squash, 0.0)
    concrete = _within(3 - span / kind.depth, 1.0, 1.5) * _within(0.37 - 0.04 * ductility, 0.05, 0.29) * kind.concrete
    strut = compression * uncompressed / (2 * max(span, kind.depth / 2))
    return float(shear / (concrete + kind.stirrups * max(uncompressed - kind.cover, 0.0) + strut))


@inlined
def _within(value: float, least: float, most: float) -> float:
    return min(max(value, least), most)
