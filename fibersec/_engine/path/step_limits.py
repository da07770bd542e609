"""What a tolerance allows one step of a path."""

import math
from functools import lru_cache
from typing import NamedTuple

from fibersec._engine.path.newton import strain_level
from fibersec._engine.records import Loading
from fibersec._engine.tolerances import LOOSEST_RESIDUAL, RESIDUAL_TOLERANCE
from fibersec._engine.vectors import Vector, minus, norm
from fibersec._jit.decorators import inlined

_CHORD_SHARE = 0.6  # of the tolerance; the rest is for the fibres
_STRAIN_ERROR = 3.0  # in tolerances, empirical: only the few fibres that turn back within a step feel it
_YIELD_STRAIN = 0.002  # usual; a turn that is missed by a share of this costs that share of the strength
_SHORT_STEP = 0.01  # of the `level`
_LONGEST_STEP = 2.5  # times √tolerance, as a chord's error grows as its length squared; empirical


class StepLimits(NamedTuple):
    force_error: float  # of the chord from the curve, as a share of the greatest force so far
    strain_error: float  # of the chord from the path of the plane, as a share of the `level`
    missed_turn: float  # the strain by which a fibre may turn back within a step
    longest: float  # as a share of the `level`; short enough not to step over a dip in the curve
    residual: float
    peak_bisections: int
    turned_at: float  # the greatest strain at which the control has reversed, or zero


@lru_cache(maxsize=8)
def step_limits(tolerance: float) -> StepLimits:
    bisections = math.ceil(-2 * math.log2(tolerance))
    return StepLimits(
        _CHORD_SHARE * tolerance,
        _STRAIN_ERROR * tolerance,
        _YIELD_STRAIN * _CHORD_SHARE * tolerance,
        _LONGEST_STEP * math.sqrt(tolerance),
        max(min(tolerance**3, LOOSEST_RESIDUAL), RESIDUAL_TOLERANCE),
        bisections,
        0.0,
    )


@inlined
def turned(limits: StepLimits, strain: float) -> StepLimits:
    """The looser limits of a path that has reversed. They are not for cracks that heal, which may snap in any cycle."""
    force_error, strain_error, missed_turn, longest, residual, bisections, turned_at = limits
    return StepLimits(force_error, strain_error, missed_turn, longest, residual, bisections, max(turned_at, strain))


@inlined
def level(loading: Loading, limits: StepLimits, plane: Vector) -> float:
    """The strain that a step is measured against. A cycle keeps its scale as it passes through zero."""
    return max(strain_level(loading, plane), limits.turned_at)


@inlined
def residual_after(loading: Loading, limits: StepLimits, start: Vector, guess: Vector) -> float:
    """A short step is solved more closely, or it could creep past a fold without being in equilibrium."""
    share = norm(minus(guess, start)) / (_SHORT_STEP * level(loading, limits, start))
    return max(limits.residual * min(share, 1.0), RESIDUAL_TOLERANCE)
