"""The resistances that members are checked against. `fibersec.verification` offers them as hand methods."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np

from fibersec._base.hand_method import OrZero, Signed, Working, method, valid_if

# By the bars and whether there are stirrups: φ, and the coefficients of Ka1 from r³ down.
_KAUTON = {
    ("A-V", True): (1.25, (-0.09, 0.63, -1.39, 1.95)),
    ("A-V", False): (1.5, (-0.06, 0.43, -0.68, 1.26)),
    ("A-III", True): (1.2, (-0.15, 0.93, -1.78, 2.02)),
    ("A-III", False): (1.2, (0.29, -1.62, 2.73, -0.31)),
}


class KautonShear(Working):
    force: float
    Ka1: float
    phi: float
    projection: float  # c
    kauton: float  # before Ka1
    stirrups: float


class EurocodeShear(Working):
    force: float
    concrete: float  # VRd,c
    stirrups: float  # VRd,s
    strut: float  # VRd,max
    cot_theta: float
    k: float
    rho: float
    alpha_cw: float  # the axial stress's factor on the strut


@method("K10", "uncertain", "kauton rectangles with a shear span of 1 to 3 effective depths")
def kauton_shear(
    b: float, h0: float, a: float, Rkt: float, bars: Literal["A-III", "A-V"], qsw: OrZero = 0.0, reach: float = 2.0
) -> KautonShear:
    """The shear strength of a kauton beam.

    The coefficients are printed. The limit `reach` is the uncertain part.

    Parameters
    ----------
    b : float, mm
        The section's width.
    h0 : float, mm
        The effective depth, from the compressed face to the tension bars.
    a : float, mm
        The shear span.
    Rkt : float, MPa
        The kauton's tensile strength.
    bars : {"A-III", "A-V"}
        The class of the longitudinal bars.
    qsw : float, N/mm
        The stirrups' force for each mm of the beam, Rsw Asw/s.
    reach : float, dimensionless
        Stirrups count over at most this many effective depths.

    Returns
    -------
    KautonShear
        The `force` (N), the shear span's factor `Ka1`, and the governing crack's `projection` (mm).
    """
    valid_if("a/h0", a / h0, 1, 3)
    return _kauton_shear(b, h0, a, Rkt, bars, qsw, reach)


def extended_kauton_shear(
    b: float, h0: float, a: float, Rkt: float, bars: Literal["A-III", "A-V"], qsw: float
) -> float:
    """K10 at any shear span, N. It takes no gain from outside its tests, where the cubics run wild."""
    found = _kauton_shear(b, h0, max(a, h0), Rkt, bars, qsw)
    return found.force if a <= 3 * h0 else found.force * min(1.0, _span_factor(3.0, bars, qsw) / found.Ka1)


def _span_factor(r: float, bars: str, qsw: float) -> float:
    _, coefficients = _KAUTON[bars, qsw > 0]
    return min(max(sum(each * r**power for power, each in enumerate(reversed(coefficients))), 0.9), 1.6)


def _kauton_shear(b: float, h0: float, a: float, Rkt: float, bars: str, qsw: float, reach: float = 2.0) -> KautonShear:
    phi, Ka1 = _KAUTON[bars, qsw > 0][0], _span_factor(a / h0, bars, qsw)
    moment = phi * Rkt * b * h0**2
    projections = [a, min(a, math.sqrt(moment / qsw))] if qsw else [a]
    c = min(projections, key=lambda c: moment / c + qsw * min(c, reach * h0))
    kauton, stirrups = moment / c, qsw * min(c, reach * h0)
    return KautonShear(Ka1 * (kauton + stirrups), Ka1, phi, c, kauton, stirrups)


@method("EN 1992", "rebuilt", "concrete up to 90 MPa, with upright stirrups or none, away from supports")
def eurocode_shear(
    bw: float,
    d: float,
    Asl: OrZero,
    fc: float,
    qsw: OrZero = 0.0,
    sigma_cp: Signed = 0.0,
    *,
    gamma_c: float = 1.0,
    Ef: float = 200e3,
) -> EurocodeShear:
    """Shear resistance by EN 1992-1-1:2004, 6.2.2 and 6.2.3.

    For design give fck, `gamma_c` = 1.5 and the stirrups' design strength.

    Parameters
    ----------
    bw : float, mm
        The web's width.
    d : float, mm
        The effective depth.
    Asl : float, mm²
        The area of the tension bars.
    fc : float, MPa
        The concrete's cylinder strength.
    qsw : float, N/mm
        The stirrups' force for each mm of the beam, Asw fyw/s.
    sigma_cp : float, MPa
        The mean axial stress, compression positive. Any compression counts as prestress in the strut's αcw (6.11N),
        which it raises by up to a quarter, and lowers from 0.6 fcd.
    gamma_c : float, dimensionless
        The concrete's partial factor.
    Ef : float, MPa
        The tension bars' modulus, by which FRP bars count, as in fib Bulletin 40.

    Returns
    -------
    EurocodeShear
        The resistance `force`, and VRd,c, VRd,s and VRd,max as `concrete`, `stirrups` and `strut`, N.
    """
    valid_if("fc", fc, 0, 98)
    valid_if("sigma_cp/fcd", max(sigma_cp, 0.0) * gamma_c / fc, 0, 1)
    web = EurocodeWeb.of(bw, d, Asl, fc, qsw, gamma_c, Ef)
    terms = web.resistance(sigma_cp), web.concrete(sigma_cp), *web.truss(sigma_cp), web.k, web.rho
    return EurocodeShear(*map(float, (*terms, web.alpha_cw(sigma_cp))))


class EurocodeWeb(NamedTuple):
    """`eurocode_shear` in steps, unchecked. The fields, and the axial stress σcp, may be arrays."""

    bw: Any
    d: Any
    k: Any
    rho: Any
    stress: Any  # that the concrete carries with no axial force
    fcd: Any
    nu: Any
    qsw: Any
    per_qsw: Any  # zero with no stirrups

    @classmethod
    def of(cls, bw: float, d: float, Asl: float, fc: float, qsw: float, gamma_c: float, Ef: float) -> "EurocodeWeb":
        k, rho = min(1 + math.sqrt(200 / d), 2.0), min(Asl / (bw * d) * min(1.0, Ef / 200e3), 0.02)
        stress = max(0.18 / gamma_c * k * (100 * rho * fc) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(fc))
        return cls(bw, d, k, rho, stress, fc / gamma_c, 0.6 * max(0.2, 1 - fc / 250), qsw, 1 / qsw if qsw else 0.0)

    def resistance(self, sigma_cp: Any) -> Any:
        concrete = self.concrete(sigma_cp)
        return np.maximum(concrete, np.minimum(*self.truss(sigma_cp)[:2])) if np.count_nonzero(self.qsw) else concrete

    def concrete(self, sigma_cp: Any) -> Any:
        """VRd,c, (6.2)."""
        return np.maximum(0.0, self.stress + 0.15 * np.minimum(sigma_cp, 0.2 * self.fcd)) * (self.bw * self.d)

    def alpha_cw(self, sigma_cp: Any) -> Any:
        share = np.maximum(sigma_cp / self.fcd, 0.0)
        return np.maximum(0.0, np.minimum(np.minimum(1 + share, 1.25), 2.5 * (1 - share)))

    def truss(self, sigma_cp: Any) -> tuple[Any, Any, Any]:
        """VRd,s and VRd,max, (6.8) and (6.9), at the cot θ that gives the most; and that cot θ."""
        z, crushing = 0.9 * self.d, self.alpha_cw(sigma_cp) * (self.bw * self.nu * self.fcd)
        cot = np.minimum(np.sqrt(np.maximum(crushing * self.per_qsw - 1, 1.0)), 2.5)
        return self.qsw * z * cot, crushing * z / (cot + 1 / cot), cot

    def at_support(self, sigma_cp: Any) -> Any:
        """The most that goes straight into a support: (6.9) at 45° with stirrups, and (6.5) without."""
        lever = np.where(self.qsw, 0.9 * self.alpha_cw(sigma_cp), 1.0) if np.count_nonzero(self.qsw) else 1.0
        return lever * (self.bw * self.d * self.nu * self.fcd / 2)
