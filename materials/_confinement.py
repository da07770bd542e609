"""Formulas for confined concrete. Pressures and strengths are positive, in MPa."""

import math
from collections.abc import Sequence

CHARTED_PRESSURE = 0.3  # of fc: the edge of Mander's chart. Beyond it, the larger pressure adds nothing here.
_VERTEX = 2.39  # of fc: where his formula stops rising


def arching_in_plan(width: float, depth: float, bar_gaps: Sequence[float]) -> float:
    """Share of a rectangular core that the arches between its held bars leave confined."""
    return max(0.0, 1 - sum(gap**2 for gap in bar_gaps) / (6 * width * depth))


def arching_along(core_size: float, tie_gap: float) -> float:
    """Share of one dimension of the core that stays confined midway between two ties."""
    return max(0.0, 1 - tie_gap / (2 * core_size))


def mander_strength(fc: float, pressure_x: float, pressure_y: float) -> float:
    """Where the stresses meet the five-parameter failure surface (Mander, Priestley and Park, 1988)."""
    low, high = sorted((min(pressure_x / fc, _VERTEX), min(pressure_y / fc, _VERTEX)))
    equal = fc * (-1.254 + 2.254 * math.sqrt(1 + 7.94 * low) - 2 * low)
    if high - low <= 1e-9 or low >= CHARTED_PRESSURE:
        return equal
    from scipy import optimize

    def strength(least: float, middle: float) -> float:
        first, second = -float(least), -float(middle)  # numpy's scalars are slower
        return float(optimize.brentq(lambda axial: _beyond_surface(first, second, -axial), 0.9, 3.0))

    # The closed form is a rounding of the surface. Scaling by their ratio makes the two meet at equal pressures.
    return equal * strength(low, min(high, CHARTED_PRESSURE)) / strength(low, low)


def _beyond_surface(first: float, second: float, third: float) -> float:
    """Octahedral shear less the most that Willam and Warnke's surface allows; stresses over fc, tension positive."""
    mean = (first + second + third) / 3
    shear = math.sqrt((first - second) ** 2 + (second - third) ** 2 + (third - first) ** 2) / 3
    cos = (first - mean) / (math.sqrt(2) * shear)
    tensile = 0.069232 - 0.661091 * mean - 0.049350 * mean**2
    compressive = 0.122965 - 1.150502 * mean - 0.315545 * mean**2
    d, gap = 4 * (compressive**2 - tensile**2) * cos**2, 2 * tensile - compressive
    root = math.sqrt(max(0.0, d + 5 * tensile**2 - 4 * tensile * compressive))
    return shear - compressive * (0.5 * d / cos + gap * root) / (d + gap**2)


def mander_peak_strain(eps_c: float, fc: float, fcc: float) -> float:
    return eps_c * (1 + 5 * (fcc / fc - 1))


def strain_at_tie_fracture(tie_ratio: float, fy: float, eps_u: float, fcc: float) -> float:
    """Paulay and Priestley's (1992) cautious form of Mander's energy balance."""
    return 0.004 + 1.4 * tie_ratio * fy * eps_u / fcc


def sakino_size_factor(core_area: float) -> float:
    """Strength of a tube's core over that of a test cylinder: 1.67 Dc^−0.112 (Sakino et al., 2004).

    Dc, in mm, is the diameter of a circle of the core's area, which could not be checked against the paper.
    Below 97 mm, about a test cylinder's size, the formula would add strength; there it is held at 1.
    """
    return min(1.0, 1.67 * math.pow(math.sqrt(4 * core_area / math.pi), -0.112))


def lapshinov_strength(fc: float, pressure: float, side: float) -> float:
    """Of the effectively confined concrete. The side, in mm, enters in metres."""
    relative = pressure / fc
    offset = (relative - 2) / 4
    return fc * (1 + relative / 2 + offset + math.sqrt(offset**2 + 1000 * relative / side))


def bent_frp_strain(E: float, ft: float) -> float:
    """What a bent FRP tie can be counted on to reach: 0.004, and at most half its straight strength."""
    return min(0.004, 0.5 * ft / E)
