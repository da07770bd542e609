"""What a bar loses by buckling, by low-cycle fatigue and by slipping in its anchorage, as factors on its own law.

A half cycle lasts for as long as the stress keeps its sign. Each factor multiplies that stress, so the law stays
continuous when a new half cycle changes it.
"""

import math

from fibersec._jit.decorators import vectorisable
from fibersec.materials._laws.elementary import greater, lesser, power

DEGRADATION_HISTORY, DEGRADATION_PARAMETERS = 6, 8

# Coffin and Manson's rule, with the constants of Brown and Kunnath (2000): Cf, 1/α, and (Cf/Cd)^(1/α).
FATIGUE_STRAIN, _EXPONENT = 0.26, 1 / 0.506
_LOSS_AT_FRACTURE = (FATIGUE_STRAIN / 0.389) ** _EXPONENT
_TEARING = 0.2  # the range of damage, centred on 1, over which a bar breaks; at once would snap the path

_BUCKLED_SLOPE, BUCKLED_STRENGTH = 0.02, 0.2  # of E and of fy (Dhakal and Maekawa, 2002)


@vectorisable
def degraded(
    strain: float,
    stress: float,
    tangent: float,
    history: tuple[float, ...],
    E: float,
    fy: float,
    onset: float,
    buckled: float,
    intact: float,
    hardening: float,
    fatigue_strain: float,
    pinching: float,
) -> tuple[float, float, tuple[float, ...]]:
    """From the intact bar's `stress` and `tangent`. At the shortening `onset`, its stress `intact` is `buckled`."""
    stretched, side, origin, span, earlier, damage = history
    plastic, flow, sense = strain - stress / E, 1 - tangent / E, math.copysign(1.0, stress)
    turns = sense != side
    origin, earlier = origin + side * span if turns else origin, damage if turns else earlier
    reached, span = sense * (plastic - origin), 0.0 if turns else span
    advances, span = reached > span, greater(span, reached)
    stretched = greater(stretched, plastic)

    own = power(span / fatigue_strain, _EXPONENT)
    damage, whole = earlier + own, (1 + _TEARING / 2 - earlier - own) / _TEARING
    tearing = -_EXPONENT * own / span * sense * flow / _TEARING if advances & (0.0 < whole < 1.0) else 0.0
    worn = greater(1 - _LOSS_AT_FRACTURE * earlier, 0.0)
    factor, slope = worn * greater(lesser(whole, 1.0), 0.0), worn * tearing

    straight, bending = _buckling(stretched - strain, E, fy, onset, buckled, intact, hardening)
    straight, bending = (straight, bending) if stress < 0.0 else (1.0, 0.0)
    factor, slope = factor * straight, slope * straight - factor * bending

    # The share `pinching` reloads along the line to its furthest point so far (Zhao and Sritharan, 2007).
    # Only a stretch pulls a bar out of its anchorage, so the slack lies between none and the greatest stretch.
    furthest = stretched if sense > 0.0 else 0.0
    way = abs(furthest - origin) + fy / E
    left = sense * (furthest - greater(plastic, 0.0)) / way
    is_slack = (0.0 < left < 1.0) & (plastic > 0.0)
    held, closing = 1 - pinching * lesser(left, 1.0), pinching * sense * flow / way if is_slack else 0.0
    factor, slope = factor * held, slope * held + factor * closing
    kept = stretched, sense, origin, span, earlier, damage
    return factor * stress, factor * tangent + slope * stress, kept


@vectorisable
def _buckling(
    shortening: float, E: float, fy: float, onset: float, buckled: float, intact: float, hardening: float
) -> tuple[float, float]:
    """The share of its stress that a bar keeps, and that share's slope, at a shortening from its greatest stretch.

    The share falls straight from yield to the `onset`. From there the stress itself falls straight, to a floor.
    """
    rate = (buckled / intact - 1) / (onset - fy / E)
    before = (1 + rate * (shortening - fy / E), rate) if shortening > fy / E else (1.0, 0.0)
    falling, unbuckled = buckled - _BUCKLED_SLOPE * E * (shortening - onset), intact + hardening * (shortening - onset)
    share = greater(falling, BUCKLED_STRENGTH * fy) / unbuckled
    slope = ((-_BUCKLED_SLOPE * E if falling > BUCKLED_STRENGTH * fy else 0.0) - share * hardening) / unbuckled
    return (share, slope) if shortening > onset else before
