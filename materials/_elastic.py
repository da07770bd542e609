"""Materials that stay linear until they break, if they do."""

import math
from dataclasses import dataclass, field

from fibersec._base import checks
from fibersec._base.quantities import Ratio, Stress
from fibersec.materials._laws import linear
from fibersec.materials._material import Material, Term


@dataclass(frozen=True, kw_only=True)
class Elastic(Material):
    """σ = E ε, without limit.

    Parameters
    ----------
    E : float, MPa
        The elastic modulus.
    """

    E: Stress

    @property
    def initial_modulus(self) -> float:
        return self.E

    def _check(self) -> None:
        self._require_positive("E")

    def _terms(self) -> tuple[Term, ...]:
        return (Term(linear.BIMODULAR, (self.E, self.E)),)


@dataclass(frozen=True, kw_only=True)
class Bimodular(Material):
    """What a material is taken for in a linear analysis. Either modulus may be zero."""

    tension: Stress
    compression: Stress

    @property
    def initial_modulus(self) -> float:
        return max(self.tension, self.compression)

    def _check(self) -> None:
        checks.positive("modulus", self.initial_modulus)

    def _terms(self) -> tuple[Term, ...]:
        return (Term(linear.BIMODULAR, (self.tension, self.compression)),)


@dataclass(frozen=True, kw_only=True)
class FRP(Material):
    """Fibre-reinforced polymer: linear to rupture at `ft` and to crushing at `fc`.

    With `fc` = 0 it carries no compression, as SP 295 and ACI 440.1R assume. `E_compression` defaults to `E`.

    Parameters
    ----------
    E : float, MPa
        The modulus in tension.
    ft : float, MPa
        The tensile strength.
    fc : float, MPa
        The compressive strength, as a magnitude. With 0 it carries no compression.
    E_compression : float, MPa
        The modulus in compression. By default `E`.
    slenderness : float, dimensionless
        A bar's length between ties over its diameter. Its compression then levels off at Euler's load for that length.
    """

    E: Stress
    ft: Stress
    fc: Stress = 0.0
    E_compression: Stress | None = None
    slenderness: Ratio | None = field(default=None, repr=False)

    @property
    def initial_modulus(self) -> float:
        return self.E

    @property
    def limits(self) -> tuple[float, float]:
        return -self.fc / self._compression_modulus if self.fc else -math.inf, self.ft / self.E

    @property
    def _compression_modulus(self) -> float:
        return (self.E_compression or self.E) if self.fc else 0.0

    @property
    def _buckling_onset(self) -> float:
        """Euler's strain, for a round bar that is pinned at its ties."""
        return (math.pi / (4 * self.slenderness)) ** 2 if self.slenderness and self.fc else math.inf

    def _check(self) -> None:
        self._require_positive("E", "ft")
        checks.between("fc", self.fc, 0)
        self._require_positive_if_given("E_compression", "slenderness")

    def _terms(self) -> tuple[Term, ...]:
        if self.slenderness and self.fc:
            euler = self._compression_modulus * self._buckling_onset
            return (Term(linear.BUCKLING_BAR, (self.E, self._compression_modulus, euler)),)
        return (Term(linear.BIMODULAR, (self.E, self._compression_modulus)),)


Frp = FRP  # the spelling that the law's name gives by rule
