"""Steels. All of them unload elastically and remember."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Ratio, Strain, Stress
from fibersec.materials._laws import plasticity
from fibersec.materials._laws.degradation import BUCKLED_STRENGTH
from fibersec.materials._material import Material, Term

_NEVER, _HARDENED = 1e6, 0.05  # strains


@dataclass(frozen=True, kw_only=True)
class Yielding(Material):
    """Yields at `fy`, and fails at ±`eps_u` if that is given. As a bar in concrete it may also degrade.

    Parameters
    ----------
    slenderness : float, dimensionless
        A bar's unsupported length over its diameter. It then buckles by the rule of Dhakal and Maekawa (2002).
    fatigue_strain : float, dimensionless
        The plastic strain that would break it in one half cycle. Smaller ones then add up, by Coffin and Manson's
        rule, to weaken and break it. Brown and Kunnath (2000) found 0.26.
    pinching : float, dimensionless
        The share of it that reloads along a line to its furthest point so far, as a bar that slips does.
    """

    fy: Stress
    E: Stress
    eps_u: Strain | None = None
    slenderness: Ratio | None = field(default=None, repr=False)
    fatigue_strain: Strain | None = field(default=None, repr=False)
    pinching: Ratio = field(default=0.0, repr=False)

    @property
    def initial_modulus(self) -> float:
        return self.E

    @property
    def limits(self) -> tuple[float, float]:
        limit = self.eps_u or math.inf
        return -limit, limit

    @property
    def _yields(self) -> tuple[float, float]:
        return self.fy, getattr(self, "fy_compression", None) or self.fy

    def _check(self) -> None:
        self._require_positive("fy", "E")
        self._require_positive_if_given("eps_u", "fy_compression", "slenderness", "fatigue_strain")
        checks.between("pinching", self.pinching, 0, 0.9)
        if checks.between("hardening", hardening := getattr(self, "hardening", 0.0), 0) >= 1:
            raise InputError("hardening", f"is a ratio of moduli and must be below 1, not {hardening:g}")
        self._require_beyond_yield("eps_u", "the limit strain", self.limits[1])

    @property
    def _degrades(self) -> bool:
        return bool(self.slenderness or self.fatigue_strain or self.pinching)

    @property
    def _buckling_onset(self) -> float:
        """The shortening ε* from which a buckling bar's stress falls."""
        return max(55 - 2.3 * self._buckling_parameter, 7) * self._yields[1] / self.E if self.slenderness else _NEVER

    @property
    def _buckling_parameter(self) -> float:
        return (self.slenderness or 0.0) * math.sqrt(self._yields[1] / 100)

    @abstractmethod
    def _intact(self) -> Term: ...

    def _terms(self) -> tuple[Term, ...]:
        term, fy, onset = self._intact(), self._yields[1], self._buckling_onset
        if not self._degrades:
            return (term,)
        buckled = intact = fy
        hardening = 0.0
        if self.slenderness:
            stresses, tangents = term.sampled(-np.minimum([onset, _HARDENED], self.limits[1])).tolist()
            # α is 0.75 for a steel that does not harden, and 1 for one that gains a tenth or more.
            intact, hardening, alpha = -stresses[0], tangents[0], min(0.75 + 2.5 * (-stresses[1] / fy - 1), 1.0)
            buckled = max(min(alpha * (1.1 - 0.016 * self._buckling_parameter), 1.0) * intact, BUCKLED_STRENGTH * fy)
        rule = self.E, fy, onset, buckled, intact, hardening, self.fatigue_strain or _NEVER, self.pinching
        return (Term(term.law.degrading(), rule + term.parameters),)

    def _require_beyond_yield(self, key: str, described: str, strain: float) -> None:
        if strain < (eps_y := max(self._yields) / self.E):
            raise InputError(
                key,
                f"{described} {strain:g} lies before yield at {max(self._yields):g} MPa / {self.E:g} MPa = {eps_y:.4g}",
            )

    def _marks(self) -> tuple[tuple[str, float], ...]:
        return ("yield", self._yields[0] / self.E), ("yield", -self._yields[1] / self.E)


@dataclass(frozen=True, kw_only=True)
class Steel(Yielding):
    """Elastoplastic, with kinematic hardening at `hardening` times `E`. `fy_compression` defaults to `fy`.

    Parameters
    ----------
    fy : float, MPa
        The yield strength.
    E : float, MPa
        The elastic modulus.
    eps_u : float, dimensionless
        The strain at which it fails, in tension and in compression. By default it never does.
    hardening : float, dimensionless
        The slope after yield over `E`.
    fy_compression : float, MPa
        The yield strength in compression, as a magnitude. By default `fy`.
    """

    hardening: Ratio = 0.0
    fy_compression: Stress | None = None

    def _intact(self) -> Term:
        return Term(plasticity.ELASTOPLASTIC, (*self._yields, self.E, self.hardening))


@dataclass(frozen=True, kw_only=True)
class PlateauSteel(Yielding):
    """A yield plateau to `eps_sh`, then σ = fu − (fu − fy) ((eps_u − ε)/(eps_u − eps_sh))^exponent (Mander, 1983).

    Parameters
    ----------
    fy : float, MPa
        The yield strength.
    E : float, MPa
        The elastic modulus.
    fu : float, MPa
        The ultimate strength.
    eps_sh : float, dimensionless
        The strain at which the plateau ends and hardening starts.
    eps_u : float, dimensionless
        The strain at which it reaches `fu`. It fails there, in tension and in compression.
    exponent : float, dimensionless
        The power of the hardening curve, at least 1.
    fy_compression : float, MPa
        The yield strength in compression, as a magnitude. By default `fy`.
    """

    fu: Stress
    eps_sh: Strain
    eps_u: Strain = field()
    exponent: Ratio = 2.0
    fy_compression: Stress | None = None

    def _check(self) -> None:
        super()._check()
        checks.between("fu", self.fu, self.fy)
        checks.between("exponent", self.exponent, 1)
        self._require_beyond_yield("eps_sh", "the plateau's end", checks.positive("eps_sh", self.eps_sh))
        if checks.positive("eps_u", self.eps_u) <= self.eps_sh:
            raise InputError("eps_u", f"{self.eps_u:g} must lie beyond the plateau's end at {self.eps_sh:g}")
        if self.exponent * (self.fu - self.fy) / (self.eps_u - self.eps_sh) >= self.E:
            raise InputError("fu", "hardening would be steeper than the elastic line")

    def _intact(self) -> Term:
        hardening = self.fu - self.fy, self.eps_sh, self.eps_u, self.exponent
        return Term(plasticity.PLATEAU_AND_HARDENING, (*self._yields, self.E, *hardening))


@dataclass(frozen=True, kw_only=True)
class MenegottoPinto(Yielding):
    """Cyclic steel with a rounded corner whose sharpness R0 (1 − cR1 ξ/(cR2 + ξ)) falls with the plastic excursion ξ.

    Menegotto and Pinto (1973), in the form of Filippou, Popov and Bertero (1983).

    Parameters
    ----------
    fy : float, MPa
        The yield strength.
    E : float, MPa
        The elastic modulus.
    eps_u : float, dimensionless
        The strain at which it fails, in tension and in compression. By default it never does.
    hardening : float, dimensionless
        The slope after yield over `E`.
    R0 : float, dimensionless
        The corner's sharpness on first loading.
    cR1, cR2 : float, dimensionless
        The constants by which the sharpness falls with the plastic excursion.
    a1, a3 : float, dimensionless
        Isotropic hardening in compression and in tension. After a reversal, the yield stress is higher by the share
        a (Δε/(2 εy))^0.8, where Δε is the range of strain so far. Carreño et al. (2020) found 0.039 and 0.029 for bars.
    """

    hardening: Ratio = 0.0
    R0: Ratio = 20.0
    cR1: Ratio = 0.925
    cR2: Ratio = 0.15
    a1: Ratio = field(default=0.0, repr=False)
    a3: Ratio = field(default=0.0, repr=False)

    def _check(self) -> None:
        super()._check()
        self._require_positive("cR2")
        checks.between("R0", self.R0, 1, 100)
        checks.between("cR1", self.cR1, 0, 0.999)
        checks.between("a1", self.a1, 0, 1)
        checks.between("a3", self.a3, 0, 1)

    def _intact(self) -> Term:
        corner = self.R0, self.cR1, self.cR2
        return Term(plasticity.MENEGOTTO_PINTO, (self.fy, self.E, self.hardening, *corner, self.a1, self.a3))


@dataclass(frozen=True, kw_only=True)
class Strand(Material):
    """Prestressing strand by the power formula, through `fpy` at a strain of 1 % and capped at `fpu`.

    The defaults of `Q` and `R` are Devalapura and Tadros's (1992) for low-relaxation strand. It carries no compression.

    Parameters
    ----------
    fpy : float, MPa
        The stress at a strain of 1 %.
    fpu : float, MPa
        The tensile strength, which caps the curve.
    E : float, MPa
        The elastic modulus.
    eps_u : float, dimensionless
        The strain at which it ruptures.
    Q : float, dimensionless
        The slope beyond the corner over `E`.
    R : float, dimensionless
        The corner's sharpness.
    """

    fpy: Stress
    fpu: Stress
    E: Stress
    eps_u: Strain = 0.035
    Q: Ratio = 0.031
    R: Ratio = 7.36

    @property
    def initial_modulus(self) -> float:
        return self.E

    @property
    def limits(self) -> tuple[float, float]:
        return -math.inf, self.eps_u

    def _check(self) -> None:
        self._require_positive("fpy", "E")
        checks.between("fpu", self.fpu, self.fpy)
        checks.between("eps_u", self.eps_u, 0.01)
        checks.between("R", self.R, 1, 100)
        if not checks.between("Q", self.Q, 0, 0.5) < self.fpy / (0.01 * self.E) < 1:
            raise InputError("fpy", f"must lie between {0.01 * self.Q * self.E:g} and {0.01 * self.E:g} MPa for this E")

    def _terms(self) -> tuple[Term, ...]:
        share = (self.fpy / (0.01 * self.E) - self.Q) / (1 - self.Q)
        corner = 0.01 * share / (1 - share**self.R) ** (1 / self.R)
        return (Term(plasticity.STRAND, (self.E, corner, self.Q, self.R, self.fpu)),)

    def _marks(self) -> tuple[tuple[str, float], ...]:
        return (("yield", 0.01),)
