"""What every concrete has besides its curve in compression: tension, unloading and creep."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Ratio, Strain, Stress
from fibersec.materials._concrete.tension import Tension, TensionModel
from fibersec.materials._laws.unloading import KARSAN_JIRSA, SECANT
from fibersec.materials._material import Material, Term

_PIVOTS = "none", "en1992", "sp63"


@dataclass(frozen=True, kw_only=True)
class Concrete(Material):
    """A curve in compression, with what every concrete may have besides: tension, unloading and creep.

    Parameters
    ----------
    fc : float, MPa
        The compressive strength, as a magnitude.
    eps_cu : float, dimensionless
        The strain at which it crushes, as a magnitude. If it has no value, the curve ends at its peak.
    tension : str
        The model in tension: "none", "brittle", "linear", "exponential", "stiffening", "kauton", "sp63-bilinear",
        "sp63-trilinear" or "maiorov". By default the one named after the law, or else "brittle".
    ft : float, MPa
        The tensile strength. Without it the concrete carries no tension.
    Et : float, MPa
        The modulus in tension. By default the initial modulus.
    eps_tu : float, dimensionless
        The strain at which "linear" softening ends, "exponential" softening is down to a tenth, or "maiorov" cracks.
    ft_residual : float, MPa
        The tension that is kept across a crack, as in a fibre-reinforced concrete.
    elastic_share : float, dimensionless
        The share of `eps_tu` at which "maiorov" reaches `ft`. By default 0.8.
    cyclic : bool
        Whether it unloads to a plastic strain and keeps its cracks. Otherwise it retraces its curve.
    creep : float, dimensionless
        The creep coefficient. Every strain of the curve is multiplied by 1 + creep.
    pivot : {"none", "en1992", "sp63"}
        The code whose lower limit strain holds in a wholly compressed section.
    """

    fc: Stress
    eps_cu: Strain | None = None
    tension: TensionModel | None = field(default=None, repr=False)
    ft: Stress | None = None
    Et: Stress | None = field(default=None, repr=False)
    eps_tu: Strain | None = field(default=None, repr=False)
    ft_residual: Stress = field(default=0.0, repr=False)
    elastic_share: Ratio | None = field(default=None, repr=False)
    cyclic: bool = field(default=False, repr=False)
    creep: Ratio = field(default=0.0, repr=False)
    pivot: Literal["none", "en1992", "sp63"] = field(default="none", repr=False)

    _USUAL_TENSION: ClassVar[str] = "brittle"

    @property
    def peak_strain(self) -> float:
        """Where the curve first reaches its strength, as a magnitude."""
        return self._peak * self._stretch

    @property
    def initial_modulus(self) -> float:
        return self._modulus / self._stretch

    @property
    def limits(self) -> tuple[float, float]:
        return -self._end * self._stretch, math.inf

    @property
    def _peak(self) -> float:
        """`peak_strain` before creep. A law that is not given it as `eps_c` must override this."""
        return self.eps_c  # type: ignore[attr-defined,no-any-return]

    @property
    def _modulus(self) -> float:
        """`initial_modulus` before creep. A law that is not given it as `E` must override this."""
        return self.E  # type: ignore[attr-defined,no-any-return]

    @property
    def _end(self) -> float:
        return self.eps_cu or self._peak

    @property
    def _stretch(self) -> float:
        return 1 + self.creep

    @abstractmethod
    def _check_curve(self) -> None: ...

    @abstractmethod
    def _compression(self) -> Term: ...

    def _check(self) -> None:
        self._require_positive("fc")
        self._require_positive_if_given("eps_cu", "Et")
        checks.flag("cyclic", self.cyclic)
        checks.between("creep", self.creep, 0)
        checks.choice("pivot", self.pivot, _PIVOTS)
        self._check_curve()
        if self._end < self._peak * (1 - 1e-12):
            raise InputError("eps_cu", f"the limit strain {self._end:g} lies before the peak at {self._peak:.4g}")
        if self.ft is not None:
            checks.between("ft", self.ft, 0)
        if isinstance(self.tension, bool):
            raise InputError("tension", "names a model, such as 'brittle'; on a law, ft alone switches tension on")
        if self.ft and self.ft > 0.5 * self.fc:
            warn("ft", f"{self.ft:g} MPa is over half of fc; check it")
        if tension := self._tension():
            tension.check()
        elif self.ft is None and self.tension != "none":
            for key in ("tension", "Et", "eps_tu", "ft_residual", "elastic_share"):
                if getattr(self, key):
                    raise InputError("ft", f"is missing, and {key} has no effect without it")

    def _unloading_strain(self) -> float:
        """What Karsan and Jirsa's plastic strain is scaled by."""
        return self.peak_strain

    def _cyclic_compression(self) -> Term:
        envelope, rule = self._compression(), (self._unloading_strain(), self.initial_modulus, math.inf)
        return Term(envelope.law.with_unloading(KARSAN_JIRSA), rule + envelope.parameters, idle_beyond=0.0)

    def _tension(self) -> Tension | None:
        if not self.ft or self.tension == "none":
            return None
        model = self.tension or self._USUAL_TENSION
        return Tension(model, self.ft, self.Et or self._modulus, self.eps_tu, self.ft_residual, self.elastic_share)

    def _terms(self) -> tuple[Term, ...]:
        tension = self._tension()
        pulls = tension.branch(self._stretch)[0] if tension else ()
        if not self.cyclic:
            return self._compression(), *pulls
        return (
            self._cyclic_compression(),
            *(pull._replace(law=pull.law.with_unloading(SECANT), stays_cracked=True) for pull in pulls),
        )

    def _pivot(self) -> tuple[int, float]:
        uniform = min(0.002, self._end) if self.pivot == "sp63" else self._peak
        return _PIVOTS.index(self.pivot), -uniform * self._stretch

    def _marks(self) -> tuple[tuple[str, float], ...]:
        tension = self._tension()
        return (("cracking", tension.branch(self._stretch)[1]),) if tension else ()
