"""Least-squares fit of a law to measured points."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fibersec._base import checks
from fibersec._base.errors import FibersecWarning, InputError, suggestion, warn
from fibersec._base.quantities import Floats
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._concrete.kent_park import KentPark
from fibersec.materials._material import Material
from fibersec.materials._registry import LAWS
from fibersec.materials._table import checked_points


@dataclass(frozen=True)
class Fit:
    """`parameters` are those that were fitted. Errors are in stress, MPa."""

    material: Material
    parameters: Mapping[str, float]
    rms_error: float
    max_error: float
    r_squared: float


def fit(
    law: str | Callable[..., Material],
    strain: ArrayLike,
    stress: ArrayLike,
    *,
    start: Mapping[str, float] | None = None,
    **fixed: Any,
) -> Fit:
    """Fit a law to measured points from a first loading, by least squares on stress.

    Its strength, modulus and shape are fitted unless they are fixed. Parameters keep their sign.

    Parameters
    ----------
    law : str, class or law
        A built-in law or its name, such as "popovics", or a user's law.
    strain : list of float, dimensionless
        Signed strains in any order, tension positive.
    stress : list of float, MPa
        The signed stress at each strain.
    start : dict
        First guesses by name, which also free further parameters. A user's law needs one for each parameter that is to
        be fitted.
    **fixed : any
        The law's parameters that are held at the given values.

    Returns
    -------
    Fit
        The `material`, its fitted `parameters`, and the `rms_error` and `max_error` in MPa.
    """
    from scipy import optimize

    make: Callable[..., Material] = LAWS[checks.choice("law", law, LAWS)] if isinstance(law, str) else law
    strains, stresses = checked_points(strain, stress)
    accepted = inspect.signature(make).parameters
    for key in {*fixed, *(start or ())} - accepted.keys():
        raise InputError(key, f"is no parameter of this law; {suggestion(key, accepted)}")
    guesses = _guesses(make, strains, stresses) if inspect.isclass(make) else {}
    guesses = {key: value for key, value in guesses.items() if key in accepted} | dict(start or {})
    first = {key: checks.finite(key, value) for key, value in guesses.items() if key not in fixed}
    for key, parameter in accepted.items():
        if parameter.default is parameter.empty and key not in {*first, *fixed, "eps_cu", "eps_u"}:
            raise InputError(key, "cannot be guessed from the points; fix it, or give it in start")
    if not first or len(strains) <= len(first):
        raise InputError("strain", f"{len(strains)} points cannot determine {len(first)} parameters")

    def fitted(logarithms: Floats) -> dict[str, float]:
        return {key: float(value * np.exp(each)) for (key, value), each in zip(first.items(), logarithms, strict=True)}

    def material(logarithms: Floats) -> Material:
        parameters = fitted(logarithms) | fixed
        return make(**_limits(accepted, strains, parameters) | parameters)

    def misfit(logarithms: Floats) -> Floats:
        try:
            residuals: Floats = material(logarithms).stress_at(strains) - stresses
        except InputError:  # no curve has these parameters, so the search must turn back
            return np.full_like(stresses, 1e3 * np.abs(stresses).max())
        return residuals

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FibersecWarning)
        material(np.zeros(len(first)))
        found = optimize.least_squares(misfit, np.zeros(len(first)), bounds=(-12, 12), x_scale=0.1, xtol=1e-12)
    if not found.success:
        warn("", "the fit did not settle; check its error, or give better guesses in start")
    for key, column in zip(first, np.asarray(found.jac).T, strict=True):
        if key in (start or ()) and not column.any():
            warn(key, "is left at its first guess, because no point depends on it")
    squares = float(found.fun @ found.fun)
    return Fit(
        material(found.x),
        fitted(found.x),
        rms_error=(squares / len(strains)) ** 0.5,
        max_error=float(np.abs(found.fun).max()),
        r_squared=1 - squares / float(len(stresses) * stresses.var() or np.inf),
    )


def _limits(accepted: Mapping[str, object], strains: Floats, parameters: Mapping[str, Any]) -> dict[str, float]:
    """Just wide enough for the points, and for the peak."""
    peak = parameters.get("eps_c") or (
        2 * parameters["fc"] / parameters["E"] if {"fc", "E"} <= parameters.keys() else 0
    )
    limits = {"eps_cu": max(-strains.min(), peak), "eps_u": np.abs(strains).max()}
    limits |= {"eps_min": min(strains.min(), 0), "eps_max": max(strains.max(), 0)}
    return {key: float(value) for key, value in limits.items() if key in accepted and value}


def _guesses(law: type, strains: Floats, stresses: Floats) -> dict[str, float]:
    concrete = issubclass(law, Concrete | KentPark)
    if concrete and stresses.min() >= 0:
        raise InputError("stress", "has no compression; strain and stress are negative there")
    used = (strains < 0) if concrete else (strains != 0)
    strain, stress = np.abs(strains[used]), np.abs(stresses[used])
    strength, at_peak, furthest = stress.max(), strain[stress.argmax()], strain.max()
    early = (strain <= at_peak) & (stress <= max(0.4 * strength, stress[strain.argmin()]))
    modulus = float(strain[early] @ stress[early] / (strain[early] @ strain[early]))
    if concrete:
        end = max(furthest, 1.5 * at_peak)
        return {
            "fc": strength,
            "eps_c": max(at_peak, 0.51 * furthest) if law.__name__ == "Kauton" else at_peak,
            "E": max(modulus, 1.05 * strength / at_peak * (furthest / at_peak if law.__name__ == "Sargin" else 1.05)),
            "n": 2.0,
            "elastic_limit": 0.5,
            "f_residual": 0.9 * stress[strain.argmax()],
            "eps_residual": end,
            **({"eps_fall": (2 * at_peak + end) / 3, "eps_cu": 1.2 * end} if law.__name__ == "HingeConcrete" else {}),
        }
    yielded = stress[strain > stress / modulus + 0.001]
    fy = float(yielded.min()) if yielded.size else strength
    shapes = {"hardening": 0.01, "R0": 15.0, "eps_sh": (fy / modulus * furthest) ** 0.5, "exponent": 2.0}
    return {"E": modulus, "fy": fy, "fpy": fy, "fu": 1.001 * strength, "fpu": 1.001 * strength, **shapes}
