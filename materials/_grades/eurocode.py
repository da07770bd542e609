"""EN 1992-1-1:2004, table 3.1 and annex C, with the recommended partial factors; and EN 1993's steels."""

import math

from fibersec._base import checks
from fibersec.materials._concrete.plateau import Bilinear, ParabolaRectangle
from fibersec.materials._concrete.softening import Sargin
from fibersec.materials._grades.request import Recipe, Request
from fibersec.materials._steel import Steel

_CUBE_STRENGTHS = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}
_DUCTILITY = {"A": 0.025, "B": 0.05, "C": 0.075}
_GAMMA_C, _GAMMA_S, _GAMMA_CE = 1.5, 1.15, 1.2

CONCRETES = {f"C{cylinder}/{cube}": cylinder for cylinder, cube in _CUBE_STRENGTHS.items()}
STRUCTURAL = "S235", "S275", "S355", "S420", "S460"
BARS = {f"B{fyk}{kind}": (fyk, eps_uk) for fyk in (400, 450, 500, 550, 600) for kind, eps_uk in _DUCTILITY.items()}


def concrete(request: Request) -> Recipe:
    request.refuse("long_term", "environment")
    fck = CONCRETES[request.name]
    fcm, normal, high = fck + 8, fck <= 50, ((90 - fck) / 100) ** 4
    fctm = mean_tensile_strength(fck)
    Ecm = 22e3 * (fcm / 10) ** 0.3
    fc = request.factored(design=fck / _GAMMA_C, characteristic=fck, mean=fcm)
    ft = request.factored(design=0.7 * fctm / _GAMMA_C, characteristic=0.7 * fctm, mean=fctm)
    usual = "sargin" if request.basis == "mean" else "parabola-rectangle"
    curve = checks.choice("curve", request.curve or usual, ("parabola-rectangle", "bilinear", "sargin"))
    if curve == "sargin":
        eps_c1 = min(0.7 * fcm**0.31, 2.8) / 1e3
        eps_cu1 = (3.5 if fck < 50 else 2.8 + 27 * ((98 - fcm) / 100) ** 4) / 1e3
        # 5.8.6(3): a design curve is (3.14) with fcd for fcm, and Ecd = Ecm/γcE for Ecm.
        design = request.basis == "design"
        modulus, remarks = (Ecm / _GAMMA_CE, (f"modulus Ecm/{_GAMMA_CE}",)) if design else (Ecm, ())
        shape = {"fc": fc, "E": 1.05 * modulus, "eps_c": eps_c1, "eps_cu": eps_cu1}
        return Recipe(Sargin, shape, {"ft": ft, "Et": modulus}, partial_factor=_GAMMA_C, remarks=remarks)
    eps_cu = (3.5 if normal else 2.6 + 35 * high) / 1e3
    shared, tension = {"fc": fc, "eps_cu": eps_cu, "pivot": "en1992"}, {"ft": ft, "Et": Ecm}
    if curve == "bilinear":
        eps_c3 = (1.75 if normal else 1.75 + 0.55 * (fck - 50) / 40) / 1e3
        return Recipe(Bilinear, shared | {"eps_c": eps_c3}, tension, partial_factor=_GAMMA_C)
    eps_c2 = min(eps_cu, (2.0 if normal else 2.0 + 0.085 * (fck - 50) ** 0.53) / 1e3)
    n = 2.0 if normal else 1.4 + 23.4 * high
    return Recipe(ParabolaRectangle, shared | {"eps_c": eps_c2, "n": n}, tension, partial_factor=_GAMMA_C)


def bar(request: Request) -> Recipe:
    request.refuse("long_term", "environment", "curve")
    fyk, eps_uk = BARS[request.name]
    fy = request.factored(design=fyk / _GAMMA_S, characteristic=fyk, mean=1.1 * fyk)
    eps_u = (0.9 if request.basis == "design" else 1) * eps_uk
    return Recipe(Steel, {"fy": fy, "E": 200e3, "eps_u": eps_u}, partial_factor=_GAMMA_S)


def structural(request: Request) -> Recipe:
    """Up to 40 mm thick, with γM0 = 1 and the 5 % strain limit that EN 1993-1-5 recommends for numerical analysis."""
    request.refuse("long_term", "environment", "curve")
    fy = float(request.name[1:])
    return Recipe(Steel, {"fy": request.factored(design=fy, characteristic=fy), "E": 210e3, "eps_u": 0.05})


def mean_tensile_strength(fck: float) -> float:
    """fctm, MPa (EN 1992-1-1, table 3.1)."""
    return 0.3 * math.pow(fck, 2 / 3) if fck <= 50 else 2.12 * math.log(1 + (fck + 8) / 10)
