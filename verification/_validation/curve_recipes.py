"""Specimens whose whole curve was measured. Each is its drawing and `effects="all"`, and nothing else."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fibersec import elements, materials
from fibersec._section.bar_layouts import bar_perimeter, bar_ring
from fibersec._section.parts import Bars, Region
from fibersec._section.section import Section
from fibersec._section.shapes import circle, rectangle, t_shape
from fibersec.verification._validation import recipes
from fibersec.verification._validation.specimens import Cells

_HARDENING_RANGE = 0.1  # the strain over which a bar's straight hardening takes it from yield to its strength
_ORDINARY_YIELD = 500.0
_UNIT_WEIGHT = 25e-6
_NO_STIRRUPS = elements.Stirrups(area=1e-6, spacing=1e3, strength=1.0)  # says that there are none, and not unknown


def cyclic_column(row: Cells, displacements: Sequence[float]) -> elements.MemberResult:
    """A cantilever whose top visits these displacements, mm."""
    length, tied = row.number("length_mm"), bool(row.optional("tie_diameter_mm"))
    bars = _bar_steel(row.number("bar_yield_MPa"), row.optional("bar_strength_MPa"))
    return elements.pushover(
        recipes.column_section(row, bars, _tie_steel(row.number("tie_yield_MPa"))) if tied else _untied(row, bars),
        length,
        -1e3 * row.or_zero("compression_kN"),
        drifts=[each / length for each in displacements],
        stirrups=None if tied else _NO_STIRRUPS,
        effects="all",
    )


def four_point_beam(row: Cells) -> elements.MemberResult:
    width, depth, span = row.number("width_mm"), row.number("depth_mm"), row.number("span_mm")
    flange, centre = row.optional("flange_width_mm"), (0.0, -depth / 2)
    outline = (
        t_shape(flange, depth, row.number("flange_depth_mm"), width, centre)
        if flange
        else rectangle(width, depth, centre)
    )
    layers = []
    for name in ("steel", "top_steel", "frp"):
        if area := row.optional(f"{name}_area_mm2"):
            material: materials.Material
            if name == "frp":
                material = materials.FRP(E=row.number("frp_modulus_MPa"), ft=row.number("frp_strength_MPa"))
            else:
                material = _bar_steel(row.number(f"{name}_yield_MPa"), row.optional(f"{name}_strength_MPa"))
            layers.append(Bars([(0, -row.number(f"{name}_depth_mm"))], material, area=area))
    measured = row.optional("concrete_modulus_MPa"), row.optional("concrete_tensile_strength_MPa")
    section = Section([Region(outline, recipes.concrete(row.number("fc_MPa"), 1.0, *measured))], layers)
    at = row.number("shear_span_mm")
    return elements.beam(section, span, [at, span - at], unit_weight=_UNIT_WEIGHT, effects="all")


def _bar_steel(fy: float, strength: float | None) -> materials.Material:
    gain = max((strength or recipes.STRENGTH_OVER_YIELD * fy) - fy, 0.0)
    hardening = gain / _HARDENING_RANGE / recipes.STEEL_MODULUS
    steel = materials.MenegottoPinto(fy=fy, E=recipes.STEEL_MODULUS, hardening=hardening, eps_u=recipes.RUPTURE_STRAIN)
    return replace(steel, cR1=0.9, cR2=0.08, a1=0.039, a3=0.029)  # for reinforcing bars (Carreño et al., 2020)


def _tie_steel(fy: float) -> materials.Material:
    """The tables give no elongation. A stronger steel than the ordinary is taken to stretch less, in proportion."""
    return materials.Steel(fy=fy, E=recipes.STEEL_MODULUS, eps_u=recipes.RUPTURE_STRAIN * min(_ORDINARY_YIELD / fy, 1))


def _untied(row: Cells, steel: materials.Material) -> Section:
    depth, diameter, count = row.number("depth_mm"), row.number("bar_diameter_mm"), row.count("bar_count")
    inset = row.or_zero("clear_cover_mm") + diameter / 2
    if row.word("shape", ("rectangle", "circle")) == "circle":
        outline, places = circle(depth), bar_ring(depth / 2 - inset, count)
    else:
        outline = rectangle(row.number("width_mm"), depth)
        places = bar_perimeter(outline, inset, count=count)
    bars = Bars(places, steel, area=math.pi / 4 * diameter**2)
    return Section([Region(outline, recipes.concrete(row.number("fc_MPa")))], [bars])
