"""Concrete that carries tension between its cracks, and that fails fibre by fibre in a hinge."""

from dataclasses import fields, replace
from typing import Any

from fibersec._section.parts import Region
from fibersec.materials import HingeConcrete, KentPark, Popovics
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._grades.eurocode import mean_tensile_strength

# Tension falls straight to zero at this many cracking strains. That has the area of Kaklauskas and Ghaboussi's curve
# (2001) at its shortest, and ends far below any bar's yield, so that it adds nothing to the strength.
_END_OF_TENSION = 3.5

# These three are calibrated on cyclic tests of columns.
_COVER_ENERGY = 1.0  # times fc, N/mm, that crushes a cover
_CORE_FALL = 0.35  # of the strain at which a tie breaks under a steady load, from which a hinge of one depth falls
_CORE_END = 2.5  # times that, at which it has nothing left


def stiffened(material: Any, fc: float) -> tuple[Any, dict[str, float]]:
    """With its parameters. Fibres that keep some tension across a crack keep it."""
    ft = material.ft or mean_tensile_strength(max(fc - 8, fc / 2))  # fc is a mean strength
    if isinstance(material, KentPark):
        modulus = material.initial_modulus * (1 + material.creep)
        keys = {"softening_modulus": modulus / (_END_OF_TENSION - 1), "rules": "yassin"}
    else:
        modulus = material.Et or material._modulus
        keys = {"tension": "linear", "Et": modulus, "eps_tu": _END_OF_TENSION * ft / modulus, "elastic_share": None}
    return changed(material, ft=ft, **keys), {"tensile_strength": ft, "end_strain": _END_OF_TENSION * ft / modulus}


def remembering(region: Region) -> Region:
    """Its cracks stay open, and it unloads to a plastic strain."""
    retraces = isinstance(region.material, Concrete) and not region.material.cyclic
    return region._changed(material=changed(region.material, cyclic=True)) if retraces else region


def crumbling_cover(cover: Region, length: float) -> Region:
    """It falls from its peak, with a crushing energy spread over this length (Coleman and Spacone, 2001)."""
    material: Any = cover.material
    end = max(material.eps_c + 2 * _COVER_ENERGY / length, material.eps_cu)
    return _in_a_hinge(cover, eps_fall=material.eps_c, eps_cu=end, eps_spalling=material.eps_cu)


def crumbling_core(core: Region, depths: float, *, bends: bool) -> Region:
    """In a hinge so many depths long. One that FRP confines is left as it is, since its ties break at once."""
    if type(material := core.material) is not Popovics:
        return core
    fall = max((_CORE_FALL / depths if bends else 1.0) * material.eps_cu, material.eps_c)
    return _in_a_hinge(core, eps_fall=fall, eps_cu=_CORE_END * fall)


def changed(material: Any, **keys: Any) -> Any:
    """It keeps its grading, and what it was derived from."""
    return replace(material, **keys)._graded(material._grading)._derived_from(*material._sources)


def _in_a_hinge(region: Region, **keys: Any) -> Region:
    kept = {each.name: getattr(region.material, each.name) for each in fields(Popovics) if each.init}
    material = HingeConcrete(**kept | keys)._derived_from(*region.material._sources)
    return region._changed(material=material, critical=False)
