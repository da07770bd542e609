"""Cyclic concrete on Kent and Park's envelope."""

import math
from dataclasses import dataclass, field
from typing import Literal

from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Length, Ratio, Strain, Stress
from fibersec.materials._laws.compression import PARABOLA_AND_LINE
from fibersec.materials._laws.unloading import KARSAN_JIRSA
from fibersec.materials._laws.yassin import YASSIN
from fibersec.materials._material import Material, Term


@dataclass(frozen=True, kw_only=True)
class KentPark(Material):
    """A parabola to (`eps_c`, `fc`), straight to (`eps_residual`, `f_residual`), then constant. It always remembers.

    By Yassin's rules `unloading_ratio` is the reloading slope at `eps_residual` over the initial modulus, and tension
    softens from `ft` at `softening_modulus`. Karsan and Jirsa's rules unload along one line and have no tension.
    It has no limit unless `eps_cu` is given.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude.
    f_residual : float, MPa
        The stress that is left after the fall, as a magnitude.
    eps_residual : float, dimensionless
        The strain at which the fall ends, as a magnitude.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude. By default it never does.
    ft : float, MPa
        The tensile strength. It needs Yassin's rules and `softening_modulus`.
    softening_modulus : float, MPa
        The slope at which tension falls after cracking, as a magnitude.
    unloading_ratio : float, dimensionless
        By Yassin's rules, the reloading slope at the end of the fall over the initial modulus.
    rules : {"yassin", "karsan-jirsa"}
        The rules of unloading and reloading.
    creep : float, dimensionless
        The creep coefficient. Every strain of the curve is multiplied by 1 + creep.
    """

    fc: Stress
    eps_c: Strain = 0.002
    f_residual: Stress
    eps_residual: Strain
    eps_cu: Strain | None = None
    ft: Stress = 0.0
    softening_modulus: Stress | None = None
    unloading_ratio: Ratio = 0.1
    rules: Literal["yassin", "karsan-jirsa"] = "yassin"
    creep: Ratio = field(default=0.0, repr=False)

    @property
    def peak_strain(self) -> float:
        return self._envelope()[1] * (1 + self.creep)

    @property
    def initial_modulus(self) -> float:
        fc, eps_c, _, _ = self._envelope()
        return 2 * fc / (eps_c * (1 + self.creep))

    @property
    def limits(self) -> tuple[float, float]:
        return -(self.eps_cu or math.inf) * (1 + self.creep), math.inf

    def _envelope(self) -> tuple[float, float, float, float]:
        """Strength and strain at the peak, and at the start of the residual branch."""
        return self.fc, self.eps_c, self.f_residual, self.eps_residual

    def _check_envelope(self) -> None:
        self._require_positive("fc", "eps_c", "eps_residual")
        checks.between("f_residual", self.f_residual, 0, self.fc)
        if self.eps_residual <= self.eps_c:
            raise InputError("eps_residual", f"{self.eps_residual:g} must lie beyond the peak at {self.eps_c:g}")

    def _check(self) -> None:
        self._check_envelope()
        checks.between("creep", self.creep, 0)
        if self.eps_cu is not None and checks.positive("eps_cu", self.eps_cu) < (peak := self._envelope()[1]):
            raise InputError("eps_cu", f"the limit strain {self.eps_cu:g} lies before the peak at {peak:g}")
        checks.between("unloading_ratio", self.unloading_ratio, 1e-6, 0.999)
        if self.softening_modulus is not None:
            checks.between("softening_modulus", self.softening_modulus, 0)
        if checks.between("ft", self.ft, 0) and self.softening_modulus is None:
            raise InputError("softening_modulus", "is missing: tension needs both ft and softening_modulus")
        if checks.choice("rules", self.rules, ("yassin", "karsan-jirsa")) != "yassin":
            if self.ft:
                raise InputError("ft", "needs Yassin's rules; Karsan and Jirsa's have no tension")
        elif self._focus() < 0:
            cause = "is below the secant's ratio at the residual strain, so reloading follows the secant instead"
            warn("unloading_ratio", f"{self.unloading_ratio:g} {cause}")

    def _focus(self) -> float:
        _, _, f_residual, eps_residual = self._envelope()
        ratio = self.unloading_ratio
        return (ratio * eps_residual * (1 + self.creep) - f_residual / self.initial_modulus) / (1 - ratio)

    def _terms(self) -> tuple[Term, ...]:
        fc, eps_c, f_residual, eps_residual = self._envelope()
        stretch = 1 + self.creep
        envelope = fc, self.peak_strain, (fc - f_residual) / (eps_residual - eps_c) / stretch, f_residual
        if self.rules == "yassin":
            softening = (self.softening_modulus or 0.0) / stretch
            spent = self.ft / self.initial_modulus + self.ft / softening if softening else math.inf if self.ft else 0.0
            return (Term(YASSIN, (*envelope, self._focus(), self.ft, softening), idle_beyond=spent),)
        rule = self.peak_strain, self.initial_modulus, eps_residual * stretch
        return (Term(PARABOLA_AND_LINE.with_unloading(KARSAN_JIRSA), rule + envelope, idle_beyond=0.0),)

    def _marks(self) -> tuple[tuple[str, float], ...]:
        return (("cracking", self.ft / self.initial_modulus),) if self.ft else ()


@dataclass(frozen=True, kw_only=True)
class ModifiedKentPark(KentPark):
    """Kent–Park with its envelope found from the ties (Scott, Park and Priestley, 1982). `fc` is unconfined.

    `tie_ratio` is the ties' volume over the core's, and `core_width` is measured to their outside.

    Parameters
    ----------
    fc : float, MPa
        The unconfined concrete's strength, as a magnitude.
    tie_ratio : float, dimensionless
        The ties' volume over the core's.
    fy_tie : float, MPa
        The ties' yield strength.
    core_width : float, mm
        The core's width, to the outside of the ties.
    tie_spacing : float, mm
        The distance between ties along the member.
    """

    tie_ratio: Ratio
    fy_tie: Stress
    core_width: Length
    tie_spacing: Length
    eps_c: Strain = field(default=0.002, init=False, repr=False)
    f_residual: Stress = field(default=0.0, init=False, repr=False)
    eps_residual: Strain = field(default=0.0, init=False, repr=False)

    def _envelope(self) -> tuple[float, float, float, float]:
        K = 1 + self.tie_ratio * self.fy_tie / self.fc
        unconfined = (3 + 0.29 * self.fc) / (145 * self.fc - 1000)
        at_half_strength = unconfined + 0.75 * self.tie_ratio * math.sqrt(self.core_width / self.tie_spacing)
        return K * self.fc, 0.002 * K, 0.2 * K * self.fc, 0.002 * K + 1.6 * (at_half_strength - 0.002 * K)

    def _check_envelope(self) -> None:
        self._require_positive("fy_tie", "core_width", "tie_spacing")
        checks.between("fc", self.fc, 7)
        checks.between("tie_ratio", self.tie_ratio, 0, 0.2)
        if self._envelope()[3] <= self._envelope()[1]:
            raise InputError("tie_spacing", "is so wide that the curve would lose half its strength before its peak")
