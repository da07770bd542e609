"""Curves with a falling branch."""

import math
from dataclasses import dataclass, field

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Ratio, Strain, Stress
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._laws import compression
from fibersec.materials._laws.crushing import CRUSHING
from fibersec.materials._material import Term


@dataclass(frozen=True, kw_only=True)
class Popovics(Concrete):
    """σ = fc rη / (r − 1 + ηʳ), η = ε/eps_c, r = E / (E − fc/eps_c), confined or not (Popovics, 1973).

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude.
    E : float, MPa
        The initial modulus. It must exceed fc/eps_c.
    """

    eps_c: Strain
    eps_cu: Strain = field()
    E: Stress

    @property
    def _r(self) -> float:
        return self.E / (self.E - self.fc / self.eps_c)

    def _check_curve(self) -> None:
        self._require_positive("eps_c", "E")
        if (secant := self.fc / self.eps_c) >= self.E:
            raise InputError("E", f"{self.E:g} MPa must exceed the secant modulus fc/eps_c ({secant:g} MPa)")

    def _compression(self) -> Term:
        return Term(compression.POPOVICS, (self.fc, self.peak_strain, self._r))

    def _falling_from(self, eta: float) -> Term:
        """The curve up to this multiple of the peak strain, and then a straight line to zero at the limit."""
        start, stress = (
            eta * self.peak_strain,
            self.fc * self._r * eta / (self._r - 1 + math.exp(min(self._r * math.log(eta), 300))),
        )
        falling = stress / (-self.limits[0] - start)
        return Term(compression.SPALLING_POPOVICS, (self.fc, self.peak_strain, self._r, start, falling))


@dataclass(frozen=True, kw_only=True)
class SpallingCover(Popovics):
    """Popovics's curve to `linear_from` times `eps_c`, then straight to zero at `eps_cu` (Mander; Lapshinov).

    Give its region `critical = false`.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    E : float, MPa
        The initial modulus. It must exceed fc/eps_c.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude.
    eps_cu : float, dimensionless
        The strain at which the stress has fallen to zero, as a magnitude.
    linear_from : float, dimensionless
        The multiple of `eps_c` at which the straight fall starts. The published range is 1.5 to 2.
    """

    eps_c: Strain = 0.002
    eps_cu: Strain = 0.006
    linear_from: Ratio = 2.0

    def _check_curve(self) -> None:
        super()._check_curve()
        if not 1.5 <= checks.between("linear_from", self.linear_from, 1) <= 2:
            warn("linear_from", f"{self.linear_from:g} is outside the published range of 1.5 to 2")
        if self.eps_cu <= (start := self.linear_from * self.eps_c):
            raise InputError("eps_cu", f"spalling at {self.eps_cu:g} must lie beyond the line's start at {start:g}")

    def _compression(self) -> Term:
        return self._falling_from(self.linear_from)


@dataclass(frozen=True, kw_only=True)
class HingeConcrete(Popovics):
    """Popovics's curve to `eps_fall`, then straight to zero at `eps_cu`, for a cover or a core that fails gradually.

    Give its region `critical = false`. With `cyclic` it has Mander's plastic strain, and Yassin's loops.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    E : float, MPa
        The initial modulus. It must exceed fc/eps_c.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude.
    eps_fall : float, dimensionless
        The strain at which the straight fall starts, as a magnitude. It is reported as crushing.
    eps_cu : float, dimensionless
        The strain at which the stress has fallen to zero, as a magnitude.
    eps_spalling : float, dimensionless
        For a cover, the strain at which spalling is reported, in place of crushing.
    """

    eps_fall: Strain
    eps_spalling: Strain | None = None

    def _check_curve(self) -> None:
        super()._check_curve()
        self._require_positive_if_given("eps_spalling")
        if self.eps_cu <= checks.between("eps_fall", self.eps_fall, self.eps_c):
            raise InputError("eps_cu", f"{self.eps_cu:g} must lie beyond the fall's start at {self.eps_fall:g}")

    def _compression(self) -> Term:
        return self._falling_from(self.eps_fall / self.eps_c)

    def _cyclic_compression(self) -> Term:
        return Term(CRUSHING, self._compression().parameters, idle_beyond=0.0)

    def _marks(self) -> tuple[tuple[str, float], ...]:
        kind, strain = ("spalling", self.eps_spalling) if self.eps_spalling else ("crushing", self.eps_fall)
        return *super()._marks(), (kind, -strain * self._stretch)


@dataclass(frozen=True, kw_only=True)
class Hognestad(Concrete):
    """A parabola to the peak at 2 fc/E, then straight to 0.85 fc at a strain of 0.0038 (Hognestad, 1951).

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    E : float, MPa
        The initial modulus.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude.
    """

    E: Stress
    eps_cu: Strain | None = 0.0038

    @property
    def _peak(self) -> float:
        return 2 * self.fc / self.E

    def _check_curve(self) -> None:
        self._require_positive("E")
        if self._peak >= 0.0038:
            raise InputError("E", f"puts the peak at 2 fc/E = {self._peak:.3g}, beyond the curve's end at 0.0038")
        if self._end > 0.0038:
            warn("eps_cu", f"{self._end:g} is beyond the published curve's end at 0.0038")

    def _compression(self) -> Term:
        falling = 0.15 * self.fc / (0.0038 - self._peak) / self._stretch
        return Term(compression.PARABOLA_AND_LINE, (self.fc, self.peak_strain, falling, 0.0))


@dataclass(frozen=True, kw_only=True)
class Sargin(Concrete):
    """The CEB curve: σ = fc (kη − η²) / (1 + (k − 2) η), η = ε/eps_c, k = E eps_c/fc. Give `k` or `eps_c`.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    E : float, MPa
        The initial modulus.
    k : float, dimensionless
        The initial modulus over the secant at the peak: 1.56 for high-strength concrete, and 2 for medium.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude, in place of `k`.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude.
    """

    E: Stress
    k: Ratio | None = None
    eps_c: Strain | None = None
    eps_cu: Strain | None = 0.0035

    @property
    def _peak(self) -> float:
        return self.eps_c or (self.k or 0.0) * self.fc / self.E

    @property
    def _k(self) -> float:
        return self.E * self._peak / self.fc

    def _check_curve(self) -> None:
        given = checks.only_one(k=self.k, eps_c=self.eps_c)
        self._require_positive("E", given)
        if self._k <= 1:
            raise InputError(given, f"k = E eps_c/fc is {self._k:.3g}, and must exceed 1 for the curve to have a peak")
        _require_some_stress(self._end, self._k * self._peak)

    def _compression(self) -> Term:
        return Term(compression.SARGIN, (self.fc, self.peak_strain, self._k))


@dataclass(frozen=True, kw_only=True)
class Saliger(Sargin):
    """A quadratic parabola with its falling branch (Saliger).

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    E : float, MPa
        The initial modulus.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude.
    """

    k: Ratio | None = field(default=2.0, init=False)
    eps_c: Strain | None = field(default=None, init=False)


@dataclass(frozen=True, kw_only=True)
class MkrtchyanAksenov(Concrete):
    """For classes B65 to B110: σ = fc (rη − η²) / (r − 1 − η² + ηʳ) (Mkrtchyan and Aksenov, 2013).

    The peak is at (1.62 fc + 127.33)·10⁻⁵, and r = (secant/E − 0.5) R. The source's R is uncertain; it defaults to fc.

    Parameters
    ----------
    fc : float, MPa
        The prism strength, as a magnitude.
    E : float, MPa
        The concrete's modulus, which sets r. The curve's own initial slope is lower.
    R : float, MPa
        What the source calls the specimen's strength. By default `fc`.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude. By default that of the peak.
    """

    E: Stress
    R: Stress | None = None

    @property
    def _peak(self) -> float:
        return (1.62 * self.fc + 127.33) * 1e-5

    @property
    def _modulus(self) -> float:
        return self.fc / self._peak * self._r / (self._r - 1)

    @property
    def _r(self) -> float:
        return (self.fc / self._peak / self.E - 0.5) * (self.R or self.fc)

    def _check_curve(self) -> None:
        self._require_positive("E")
        self._require_positive_if_given("R")
        r, eta = self._r, np.linspace(0, min(max(self._end / self._peak, 1), 20), 400)
        if r <= 2:
            raise InputError("E", f"gives r = {r:.3g}; the curve has a single peak only for r above 2")
        _require_some_stress(self._end, r * self._peak)
        rising = np.diff(eta * (r - eta) / (r - 1 - eta**2 + eta ** min(r, 200))) > 0
        if np.count_nonzero(np.diff(rising)) > 1:
            raise InputError("E", f"gives r = {r:.3g}, for which the curve has no single peak")
        if not 46 <= self.fc <= 120:
            warn("fc", f"{self.fc:g} MPa is outside the prism strengths of classes B65 to B110 (46 to 120 MPa)")

    def _compression(self) -> Term:
        return Term(compression.MKRTCHYAN_AKSENOV, (self.fc, self.peak_strain, self._r))


@dataclass(frozen=True, kw_only=True)
class Kauton(Concrete):
    """Rubber polymer concrete: σ = fc (kη − η²), η = ε/eps_c, with its falling branch.

    With `ft` and `Et` it is linear in tension to `ft` and holds that until it cracks at 1.4 ft/Et.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    eps_c : float, dimensionless
        The strain at which the strength is reached, as a magnitude.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude.
    k : float, dimensionless
        The initial modulus over fc/eps_c. The curve peaks at (`eps_c`, `fc`) only if it is 2.
    Et : float, MPa
        The modulus in tension, which must be given with `ft`.
    """

    eps_c: Strain
    eps_cu: Strain = field()
    k: Ratio = 2.0

    _USUAL_TENSION = "kauton"

    @property
    def _peak(self) -> float:
        return self.eps_c * min(self.k / 2, 1)

    @property
    def _modulus(self) -> float:
        return self.k * self.fc / self.eps_c

    def _check_curve(self) -> None:
        self._require_positive("eps_c", "k")
        _require_some_stress(self.eps_cu, self.k * self.eps_c)
        if self.ft and self.Et is None and self.tension != "none":
            raise InputError("Et", "is missing: kauton's tension branch needs both ft and Et")
        if self.k != 2:
            peak = f"{self.k**2 / 4 * self.fc:.4g} MPa at a strain of {self.k / 2 * self.eps_c:.4g}"
            warn("k", f"with k = {self.k:g} the curve peaks at {peak}, not at fc = {self.fc:g} MPa")

    def _compression(self) -> Term:
        return Term(compression.PARABOLA, (self.fc, self.eps_c * self._stretch, self.k, self.k))


def _require_some_stress(eps_cu: float, spent_at: float) -> None:
    if eps_cu > spent_at * (1 + 1e-12):
        raise InputError(
            "eps_cu", f"{eps_cu:g} lies beyond {spent_at:.4g}, where the curve returns to zero; give a smaller one"
        )
