"""Steels. All of them remember."""

import math

from fibersec._jit.decorators import vectorisable
from fibersec.materials._laws.elementary import greater, lesser, power
from fibersec.materials._laws.loop import Law

Response = tuple[float, float, tuple[float]]

# As shares of the yield strain.
_LEAST_CORNER = 1e-9  # a branch that starts on its asymptote has its corner at zero, and strains are divided by it
# A new branch leaves at the elastic slope however slight the reversal was, and so overshoots the old one. Whether a bar
# that is almost still turns back by less than this depends on the steps and the fibres, so it keeps its branch.
_LEAST_REVERSAL = 0.01


@vectorisable
def _between_bounds(
    strain: float, plastic_strain: float, E: float, yields: tuple[float, float], centre: float, slope: float
) -> Response:
    """Elastic between two bounds that move together with `centre`, which is kinematic hardening."""
    (in_tension, in_compression), elastic = yields, E * (strain - plastic_strain)
    if -in_compression <= elastic - centre <= in_tension:
        return elastic, E, (plastic_strain,)
    stress = centre + (in_tension if elastic > centre else -in_compression)
    return stress, slope, (strain - stress / E,)


def elastoplastic(
    strain: float, history: tuple[float], fy: float, fy_compression: float, E: float, hardening: float
) -> Response:
    """σ = E (ε − ε_plastic), between the lines σ = b E ε ± (1 − b) fy, where b is `hardening`."""
    (plastic_strain,) = history
    yields = (1 - hardening) * fy, (1 - hardening) * fy_compression
    return _between_bounds(strain, plastic_strain, E, yields, hardening * E * strain, hardening * E)


def plateau_and_hardening(
    strain: float,
    history: tuple[float],
    fy: float,
    fy_compression: float,
    E: float,
    gain: float,
    eps_sh: float,
    eps_u: float,
    exponent: float,
) -> Response:
    """Level at fy to `eps_sh`, then σ = fy + gain (1 − ((eps_u − ε) / (eps_u − eps_sh))^exponent) (Mander, 1983)."""
    (plastic_strain,) = history
    left = (eps_u - abs(strain)) / (eps_u - eps_sh)
    raised = power(left, exponent - 1)
    centre, slope = gain * (1 - left * raised), gain * exponent * raised / (eps_u - eps_sh)
    if left >= 1.0:
        centre = slope = 0.0
    return _between_bounds(strain, plastic_strain, E, (fy, fy_compression), centre if strain > 0.0 else -centre, slope)


@vectorisable
def _rounded_corner(strain: float, corner: float, E: float, hardening: float, R: float) -> tuple[float, float]:
    """σ = E ε (b + (1 − b) / (1 + |ε / corner|^R)^(1/R)), where b is `hardening` (Menegotto and Pinto, 1973).

    The slope turns from E to b E at the strain `corner`, more sharply as R grows.
    """
    spread = 1 + power(abs(strain / corner), R)
    share = (1 - hardening) * power(spread, -1 / R)
    return E * strain * (hardening + share), E * (hardening + share / spread)


def strand(strain: float, history: tuple[float], E: float, corner: float, Q: float, R: float, fpu: float) -> Response:
    """The power formula (Devalapura and Tadros, 1992), which is `_rounded_corner` with b = Q, capped at `fpu`.

    It unloads elastically until the strand goes slack.
    """
    (furthest,) = history
    furthest = strain if strain > furthest else furthest
    stress, tangent = _rounded_corner(furthest, corner, E, Q, R)
    if stress > fpu:
        stress, tangent = fpu, 0.0
    if strain < furthest:
        stress, tangent = stress + E * (strain - furthest), E
    return (stress, tangent, (furthest,)) if stress >= 0.0 else (0.0, 0.0, (furthest,))


def menegotto_pinto(
    strain: float,
    history: tuple[float, ...],
    fy: float,
    E: float,
    hardening: float,
    R0: float,
    cR1: float,
    cR2: float,
    a1: float,
    a3: float,
) -> tuple[float, float, tuple[float, ...]]:
    """Each branch runs from the last reversal round the corner where its two asymptotes meet.

    The corner's sharpness is R = R0 (1 − cR1 ξ / (cR2 + ξ)), where ξ is the plastic excursion in yield strains.
    A reversal moves the next asymptote outwards by a (range of strain so far / (2 εy))^0.8, with `a1` in compression
    and `a3` in tension. After Filippou, Popov and Bertero (1983).
    """
    last_strain, last_stress, last_sense, origin_strain, origin_stress, greatest, least = history
    sense = math.copysign(1.0, strain - last_strain) if strain != last_strain else last_sense
    if sense != last_sense:
        origin_strain, origin_stress = last_strain, last_stress
        greatest, least = greater(greatest, last_strain), lesser(least, last_strain)
    eps_y = fy / E
    side = sense if sense else 1.0
    isotropic = 0.0
    if a1 + a3 > 0.0:  # the same for every fibre, so a steel without it skips the power
        strain_range = greater(greatest, eps_y) - lesser(least, -eps_y)
        isotropic = (a3 if side > 0.0 else a1) * power(strain_range / (2 * eps_y), 0.8) if greatest > least else 0.0
    asymptote = side * (1 - hardening) * fy * (1 + isotropic) + hardening * E * origin_strain
    corner = (asymptote - origin_stress) / ((1 - hardening) * E)
    excursion = (
        abs((greater(greatest, eps_y) if side > 0.0 else lesser(least, -eps_y)) - origin_strain - corner) / eps_y
    )
    R = R0 * (1 - cR1 * excursion / (cR2 + excursion))
    rise, tangent = _rounded_corner(
        strain - origin_strain, greater(abs(corner), _LEAST_CORNER * eps_y), E, hardening, R
    )
    stress = origin_stress + rise
    if sense != last_sense and abs(strain - last_strain) < _LEAST_REVERSAL * eps_y:
        return stress, tangent, history
    return stress, tangent, (strain, stress, sense, origin_strain, origin_stress, greatest, least)


ELASTOPLASTIC = Law(elastoplastic, history_size=1)
PLATEAU_AND_HARDENING = Law(plateau_and_hardening, history_size=1)
STRAND = Law(strand, history_size=1)
MENEGOTTO_PINTO = Law(menegotto_pinto, history_size=7)
