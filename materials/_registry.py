"""The built-in laws, by the names that model files use, each with parameters that show its curve."""

from typing import Any

from fibersec.materials._concrete import kent_park, passive, plateau, softening
from fibersec.materials._elastic import FRP, Elastic
from fibersec.materials._material import Material, law_name
from fibersec.materials._steel import MenegottoPinto, PlateauSteel, Steel, Strand
from fibersec.materials._table import Table

_EXAMPLES: dict[type[Material], dict[str, Any]] = {
    plateau.ParabolaRectangle: {"fc": 30},
    plateau.Koenen: {"fc": 30},
    plateau.Stolyarov: {"fc": 30},
    plateau.Loleit: {"fc": 30},
    plateau.Bilinear: {"fc": 30},
    plateau.Sp63Bilinear: {"fc": 30},
    plateau.Murashev: {"fc": 30, "E": 30e3, "elastic_limit": 0.8},
    plateau.Sp63Trilinear: {"fc": 30, "E": 30e3},
    softening.Popovics: {"fc": 30, "eps_c": 0.002, "eps_cu": 0.006, "E": 30e3},
    softening.HingeConcrete: {"fc": 40, "E": 28e3, "eps_c": 0.005, "eps_fall": 0.01, "eps_cu": 0.025},
    softening.SpallingCover: {"fc": 30, "E": 30e3},
    softening.Hognestad: {"fc": 30, "E": 30e3},
    softening.Sargin: {"fc": 30, "E": 30e3, "k": 2.5},
    softening.Saliger: {"fc": 30, "E": 30e3},
    softening.MkrtchyanAksenov: {"fc": 70, "E": 42e3, "eps_cu": 0.003},
    softening.Kauton: {"fc": 103, "eps_c": 0.0086, "eps_cu": 0.0129, "ft": 19.5, "Et": 22500},
    passive.FrpConfined: {"fc": 30, "E": 30e3, "jacket_stiffness": 1000, "eps_rupture": 0.009},
    kent_park.KentPark: {"fc": 30, "f_residual": 6, "eps_residual": 0.006, "ft": 2.5, "softening_modulus": 1500},
    kent_park.ModifiedKentPark: {"fc": 30, "tie_ratio": 0.015, "fy_tie": 400, "core_width": 400, "tie_spacing": 100},
    Steel: {"fy": 400, "E": 200e3, "hardening": 0.01, "eps_u": 0.05},
    PlateauSteel: {"fy": 400, "E": 200e3, "fu": 600, "eps_sh": 0.01, "eps_u": 0.1},
    MenegottoPinto: {"fy": 400, "E": 200e3, "hardening": 0.01},
    Strand: {"fpy": 1675, "fpu": 1860, "E": 196.5e3},
    FRP: {"E": 50e3, "ft": 1000, "fc": 300, "E_compression": 30e3},
    Elastic: {"E": 30e3},
    Table: {"strain": [-0.004, -0.002, -0.0005, 0, 0.001], "stress": [-20, -30, -15, 0, 5]},
}

LAWS = {law_name(law): law for law in _EXAMPLES}
EXAMPLES = {law_name(law): parameters for law, parameters in _EXAMPLES.items()}
