"""Shear stress against slip, for a bar in concrete or a joint between layers."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Kind, Length, Ratio, Stress
from fibersec.materials._laws.bond import BOND
from fibersec.materials._material import Term

SlipStiffness = Annotated[float, Kind("a stress for each mm of slip", "MPa/mm")]

_FAILURES = "pull-out", "splitting", "splitting-with-stirrups"


@dataclass(frozen=True, kw_only=True)
class Bond:
    """A law of bond stress τ against slip s. It unloads towards the origin.

    τ = `strength` (s/`s1`)^`exponent` up to `s1`. It is level to `s2`, falls straight to `residual` at `s3`, and stays
    there.

    Parameters
    ----------
    strength : float, MPa
        The greatest bond stress.
    stiffness : float, MPa/mm
        The slope of a straight rise, in place of `s1`. Alone, it gives a linear law.
    s1 : float, mm
        The slip at which the strength is reached.
    s2 : float, mm
        The slip at which the fall starts. By default the end of the rise.
    s3 : float, mm
        The slip at which the fall ends. Without it the stress never falls.
    residual : float, MPa
        The stress after the fall.
    exponent : float, dimensionless
        The power of the rise, from 0.1 to 1.
    """

    strength: Stress | None = None
    stiffness: SlipStiffness | None = None
    s1: Length | None = None
    s2: Length | None = None
    s3: Length | None = None
    residual: Stress = 0.0
    exponent: Ratio = 1.0

    def __post_init__(self) -> None:
        for key in ("strength", "stiffness", "s1", "s2", "s3"):
            if getattr(self, key) is not None:
                checks.positive(key, getattr(self, key))
        if checks.only_one(stiffness=self.stiffness, s1=self.s1) == "stiffness" and self.exponent != 1:
            raise InputError("exponent", "needs s1 in place of stiffness, since a power law has no one stiffness")
        checks.between("exponent", self.exponent, 0.1, 1)
        if self.strength is None and (self.s1 or self.s2 or self.s3 or self.residual):
            raise InputError("strength", "is missing")
        if self.s3 is None and (self.s2 or self.residual):
            raise InputError("s3", "is missing: a falling branch needs the slip at which it ends")
        strength, s1, s2, s3, _, _ = self._parameters
        checks.between("residual", self.residual, 0, strength)
        checks.between("s2", self.s2 or s1, s1)
        if self.s3 is not None and s3 <= s2:
            raise InputError("s3", f"{s3:g} mm must lie beyond the start of the fall, at {s2:g} mm")

    @classmethod
    def model_code(
        cls,
        fcm: Stress,
        rib_spacing: Length | None = None,
        *,
        condition: Literal["good", "other"] = "good",
        failure: Literal["pull-out", "splitting", "splitting-with-stirrups"] = "pull-out",
    ) -> Self:
        """The bond of a ribbed bar, by the fib Model Code 2010, 6.1.1.

        Parameters
        ----------
        fcm : float, MPa
            The concrete's mean cylinder strength.
        rib_spacing : float, mm
            The clear distance between ribs. It is needed unless `failure` is "splitting".
        condition : {"good", "other"}
            The conditions of bond.
        failure : {"pull-out", "splitting", "splitting-with-stirrups"}
            How the bond fails.

        Returns
        -------
        Bond
            The law, for `pull_out` or a `Joint`.
        """
        good = checks.choice("condition", condition, ("good", "other")) == "good"
        strength, s1 = (2.5 if good else 1.25) * math.sqrt(checks.positive("fcm", fcm)), 1.0 if good else 1.8
        if checks.choice("failure", failure, _FAILURES) == "pull-out":
            s3 = _beyond(rib_spacing, 2 * s1)
            return cls(strength=strength, s1=s1, s2=2 * s1, s3=s3, residual=0.4 * strength, exponent=0.4)
        tied = failure != "splitting"
        splits = min(strength, ((8.0 if tied else 7.0) if good else 5.5 if tied else 5.0) * (fcm / 25) ** 0.25)
        s1 *= (splits / strength) ** 2.5
        s3 = _beyond(rib_spacing, 2 * s1) / 2 if tied else 1.2 * s1
        return cls(strength=splits, s1=s1, s3=s3, residual=0.4 * splits * tied, exponent=0.4)

    @classmethod
    def crescent(cls, fc: Stress, rib_spacing: Length) -> Self:
        """The bond of a crescent-ribbed bar: 0.23 `fc`/1.33 (method B1), at the Model Code's slips for good bond.

        Parameters
        ----------
        fc : float, MPa
            The concrete's compressive strength.
        rib_spacing : float, mm
            The clear distance between ribs.

        Returns
        -------
        Bond
            The law, whose strength is the mean along the bar.
        """
        # 0.23 fc is a local peak. The whole bar reaches this law's strength together, so that has to be the mean.
        strength = 0.23 * checks.positive("fc", fc) / 1.33
        return cls(
            strength=strength, s1=1.0, s2=2.0, s3=_beyond(rib_spacing, 2.0), residual=0.4 * strength, exponent=0.4
        )

    @property
    def _parameters(self) -> tuple[float, float, float, float, float, float]:
        """Strength, the three slips, residual and exponent. A linear law ends far beyond any real slip."""
        stiffness = self.stiffness or 0.0
        s1 = self.s1 or (self.strength / stiffness if self.strength else 1e9)
        s2, s3 = (self.s2 or s1, self.s3) if self.s3 else (math.inf, math.inf)
        return self.strength or stiffness * s1, s1, s2, s3, self.residual, self.exponent

    @property
    def _term(self) -> Term:
        strength, s1, s2, s3, residual, exponent = self._parameters
        return Term(BOND, (strength, s1, s2, (strength - residual) / (s3 - s2) if self.s3 else 0.0, residual, exponent))

    def _stresses(self, slips: Floats, furthest: Floats) -> Floats:
        """At these slips, after those magnitudes."""
        furthest = np.maximum(furthest, 1e-100)
        return np.asarray(self._term.sampled(furthest)[0] * slips / furthest)


def _beyond(rib_spacing: float | None, least: float) -> float:
    if rib_spacing is None:
        raise InputError("rib_spacing", "is missing: bond falls to friction over the clear spacing of the ribs")
    if checks.positive("rib_spacing", rib_spacing) <= least:
        raise InputError("rib_spacing", f"must be more than {least:.3g} mm for this law, not {rib_spacing:g}")
    return float(rib_spacing)


def require_bond(key: str, bond: object) -> None:
    if not isinstance(bond, Bond):
        raise InputError(key, f"must be a fibersec.elements.Bond, not {type(bond).__name__}")
