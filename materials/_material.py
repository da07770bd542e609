"""What every material is to the engine: a sum of continuous laws, with limits and marked strains."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.outputs import produce
from fibersec._base.quantities import Floats
from fibersec.materials._grading import Grading
from fibersec.materials._laws.loop import Law
from fibersec.materials._laws.sampling import SCRATCH_SIZE, sample

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STRENGTHS = {"fc": (0.0, 3e3), "fy": (0.0, 3e4), "ft": (0.0, 3e4)}
_USUAL_STRESSES = _STRENGTHS | dict.fromkeys(("E", "Et", "E_compression"), (500.0, 2e6))


def law_name(law: Any) -> str:
    """As a model file spells a class or a function."""
    return _hyphenated(law.__name__)


@cache
def _hyphenated(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|_", "-", name).lower()


@cache
def _usual_ranges(law: Any) -> list[tuple[str, float, float]]:
    """The least and the most that raise no doubt, for each of the law's strains, strengths and moduli."""
    names = [each.name for each in fields(law)]
    ranges = _USUAL_STRESSES | {name: (0.0, math.nextafter(1, 0)) for name in names if name.startswith("eps_")}
    return [(name, *ranges[name]) for name in names if name in ranges]


class Term(NamedTuple):
    """One continuous law in a material's sum.

    An abrupt drop is a term that vanishes at `cracks_at`. The engine then knows where the front is, and keeps the
    section's response smooth as it crosses a fibre.
    """

    law: Law
    parameters: tuple[float, ...]
    cracks_at: float = math.inf
    stays_cracked: bool = False
    idle_beyond: float = math.inf  # a strain past which it has no stress, and more strain changes nothing that follows

    def sampled(self, strains: Floats, *, in_turn: bool = False) -> Floats:
        """Rows of stress and tangent, as if the term never cracked."""
        out, history = np.empty((2, strains.size)), np.zeros((2, self.law.history_size))
        parameters = np.array(self.parameters, dtype=np.float64)
        sample(self.law.loop().address, parameters, np.array(strains), in_turn, history, np.zeros(SCRATCH_SIZE), out)
        return out


@dataclass(frozen=True, kw_only=True)
class Material(ABC):
    """A uniaxial material. It is immutable: a fibre's history belongs to the analysis.

    Parameters
    ----------
    name : str
        Labels the material in events, plots and meshes. By default the name of its law.
    """

    name: str | None = field(default=None, repr=False)
    _grading: Grading = field(default=Grading("given"), init=False, repr=False, compare=False)
    # For a law that confinement derived: the material as it was given, and then any that confines it.
    _sources: tuple["Material", ...] = field(default=(), init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.name is not None and not (isinstance(self.name, str) and self.name):
            raise InputError("name", f"must be some text, not {self.name!r}")
        self._warn_of_slips()  # first, since a slip may be why a check fails
        self._check()

    def _warn_of_slips(self) -> None:
        """Units are never guessed, but these are far outside any structural material."""
        for key, least, most in _usual_ranges(type(self)):
            value = getattr(self, key, None)
            if not isinstance(value, (int, float)) or least <= value <= most or not 0 < value < 1e300:
                continue
            if key.startswith("eps_"):
                warn(
                    key, f'a strain of {value:g} is {value:.0%}; in a model file, write "{value:g} ‰" or "{value:g} %"'
                )
            else:
                warn(key, f"{value:g} MPa is {'unlike' if least else 'beyond'} any structural material; check its unit")

    @property
    @abstractmethod
    def initial_modulus(self) -> float:
        """The modulus that elastic stiffness is computed with, MPa."""

    @property
    def limits(self) -> tuple[float, float]:
        """The signed strains of crushing and of rupture; infinite where there is none."""
        return -math.inf, math.inf

    def stress_at(self, strain: ArrayLike) -> Any:
        """The stress on first loading to each strain. It is zero beyond the limits.

        Parameters
        ----------
        strain : float or array, dimensionless
            Signed strains, tension positive.

        Returns
        -------
        float or numpy.ndarray
            Signed stresses in the shape of `strain`, MPa.
        """
        return self._on_first_loading(strain, 0)

    def tangent_at(self, strain: ArrayLike) -> Any:
        """The slope of `stress_at` at each strain.

        Parameters
        ----------
        strain : float or array, dimensionless
            Signed strains, tension positive.

        Returns
        -------
        float or numpy.ndarray
            Tangent moduli in the shape of `strain`, MPa.
        """
        return self._on_first_loading(strain, 1)

    def stress_history(self, strains: ArrayLike) -> Floats:
        """The stress at each strain when they are visited in order, with any unloading on the way.

        Parameters
        ----------
        strains : list of float, dimensionless
            Signed strains, tension positive.

        Returns
        -------
        numpy.ndarray
            Signed stresses, MPa.
        """
        stress: Floats = self._response(checks.series("strains", strains), in_turn=True)[0]
        return stress

    def plot(self) -> "Figure":
        """Draw the curve on first loading.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", managed=True)
        return figure

    def _graded(self, grading: Grading) -> Self:
        """For the function that makes a material, before it hands it out."""
        vars(self).update(_grading=grading)
        return self

    def _derived_from(self, *sources: "Material") -> Self:
        """For the function that makes a material, before it hands it out."""
        vars(self).update(_sources=tuple(given for each in sources for given in each._sources or (each,)))
        return self

    @property
    def _as_given(self) -> "Material":
        """Before any confinement."""
        return self._sources[0] if self._sources else self

    def _law_name(self) -> str:
        return law_name(type(self))

    @abstractmethod
    def _check(self) -> None:
        """Refuse parameters that give no sensible curve."""

    @abstractmethod
    def _terms(self) -> tuple[Term, ...]: ...

    def _marks(self) -> tuple[tuple[str, float], ...]:
        """Kind and signed strain of each event short of the limits."""
        return ()

    def _pivot(self) -> tuple[int, float]:
        """The rule for a wholly compressed section (none, EN 1992, SP 63), and its signed limit at uniform strain."""
        return 0, self.limits[0]

    def _require_positive(self, *keys: str) -> None:
        for key in keys:
            checks.positive(key, getattr(self, key))

    def _require_positive_if_given(self, *keys: str) -> None:
        for key in keys:
            if (value := getattr(self, key, None)) is not None:
                checks.positive(key, value)

    def _on_first_loading(self, strain: ArrayLike, row: int) -> Any:
        values = self._response(checks.series("strain", np.ravel(strain)), in_turn=False)[row]
        return values.reshape(np.shape(strain)) if np.ndim(strain) else float(values[0])

    def _response(self, strains: Floats, *, in_turn: bool) -> Floats:
        def so_far(intact: Any, lasting: bool) -> Any:
            return np.logical_and.accumulate(intact) if lasting and in_turn else intact

        least, most = self.limits
        held = np.minimum(np.maximum(strains, least), most)
        total = np.zeros((2, strains.size))
        for term in self._terms():
            own = term.sampled(held, in_turn=in_turn)
            total += own * so_far(strains <= term.cracks_at, term.stays_cracked) if term.cracks_at < math.inf else own
        return np.where(so_far(held == strains, True), total, 0.0)
