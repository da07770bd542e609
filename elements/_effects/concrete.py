"""Concrete that carries tension between its cracks, and a core that fails fibre by fibre."""

from dataclasses import replace
from typing import Any

from fibersec._section.parts import Region
from fibersec.elements._effects.detailing import mean_tensile_strength
from fibersec.materials import KentPark, Material, Popovics

X = dict(core=1.5, end=5.0, share=1.0, model="linear")


def stiffened(material: Any, fc: float) -> Material:
    ft = (material.ft or mean_tensile_strength(fc)) * X["share"]
    if isinstance(material, KentPark):
        return material
    modulus = material.Et or material._modulus
    keys = {"eps_tu": X["end"] * ft / modulus} if X["model"] in ("linear", "exponential") else {"eps_tu": None}
    return changed(material, tension=X["model"], ft=ft, elastic_share=None, **keys)


def crumbling(core: Region) -> Region:
    material = core.material
    if isinstance(material, Popovics):
        material = changed(material, eps_cu=X["core"] * material.eps_cu)
    return core._changed(material=material, critical=False)


def changed(material: Any, **keys: Any) -> Any:
    """It keeps its grading, and what it was derived from."""
    return replace(material, **keys)._graded(material._grading)._derived_from(*material._sources)
