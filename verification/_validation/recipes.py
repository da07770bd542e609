"""How each kind of specimen is modelled. Every constant is a published one, and none is fitted to the tables."""

import math
from typing import Any, TypeVar

from fibersec import elements, materials
from fibersec._analyses.paths.axial_strain import axial_strain
from fibersec._analyses.paths.moment_curvature import moment_curvature
from fibersec._analyses.results import PathResult
from fibersec._base.errors import InputError
from fibersec._section.parts import Bars, Region
from fibersec._section.section import Section
from fibersec._section.shapes import rectangle
from fibersec._section.tied import tied_circle, tied_rectangle
from fibersec.verification._methods.gfrp_columns import effective_core, lapshinov_bar
from fibersec.verification._methods.shear import mari_shear
from fibersec.verification._validation.specimens import Cells

Traced = TypeVar("Traced", PathResult, elements.MemberResult)

# What the tables do not give, and is assumed. MPa and mm.
STEEL_MODULUS, RUPTURE_STRAIN, _HARDENING_STRAIN = 200e3, 0.12, 0.008
STRENGTH_OVER_YIELD, _TIE_YIELD = 1.35, 400.0
_CRUSHING_STRAIN, _CARBON_MODULUS = 0.0035, 130e3
_FRP_COVER, _PRISM_COVER = 25.0, 20.0
_THIN_BAR = 9  # Lapshinov tested bars of 6 and of 12 mm, and a bar is taken as the nearer
_GLASS_STRESS = 300  # in his table 4.3, only a bar's working stress tells glass, below this, from steel


def concrete(fc: float, in_place: float = 1.0, E: float | None = None, ft: float | None = None) -> materials.Material:
    """Popovics's curve, with the modulus and peak strain of Collins, Mitchell and MacGregor (1993) unless given."""
    if not 5 <= fc <= 200:
        raise InputError("", f"a concrete of {fc:g} MPa is outside the recipe's 5 to 200")
    modulus, shape = E or 3320 * math.sqrt(fc) + 6900, 0.8 + fc / 17
    peak = fc / modulus * shape / (shape - 1)
    return materials.Popovics(fc=in_place * fc, E=modulus, eps_c=peak, eps_cu=max(peak, _CRUSHING_STRAIN), ft=ft)


def _frp_bar(
    E: float, ft: float, E_compression: float, fc: float, diameter: float, tie_spacing: float
) -> materials.Material:
    """In compression it levels off at its strength, or at Euler's load between two ties."""
    held = min(fc, math.pi**2 * E_compression * (diameter / 4 / tie_spacing) ** 2)
    return materials.Table(strain=[-0.5, -held / E_compression, 0, ft / E], stress=[-held, -held, 0, ft], name="bars")


def _tie_steel(fy: float) -> materials.Material:
    return materials.Steel(fy=fy, E=STEEL_MODULUS, eps_u=RUPTURE_STRAIN)


def _complete(result: Traced) -> Traced:
    if not result.complete:
        raise InputError("", f"the analysis stopped short: {result.message}")
    return result


def frp_column(row: Cells) -> float:
    fc, count, spacing = row.number("fc_MPa"), row.count("bar_count"), row.number("tie_spacing_mm")
    modulus, strength = row.number("bar_modulus_MPa"), row.number("bar_strength_MPa")
    diameter = math.sqrt(4 * row.number("bar_total_area_mm2") / (math.pi * max(count, 1)))
    if row.word("tie_material", ("gfrp", "cfrp", "bfrp", "afrp", "steel")) == "steel":
        ties = _tie_steel(row.optional("tie_strength_MPa") or _TIE_YIELD)
    else:
        tie_modulus, tie_strength = row.optional("tie_modulus_MPa"), row.optional("tie_strength_MPa")
        ties = materials.FRP(E=tie_modulus or modulus, ft=tie_strength or strength)
    plain = concrete(fc, in_place=min(0.85, 0.6 + 10 / fc))  # Collins, Mitchell and MacGregor (1993)
    bars = _frp_bar(modulus, strength, modulus, strength / 2, diameter, spacing)
    spiral = row.texts.get("tie_form", "").lower() == "spiral"
    section = _tied(row, plain, _FRP_COVER, bars, diameter, ties, _faces(row, count), spiral=spiral)
    found = elements.column(section, row.number("length_mm"), row.or_zero("eccentricity_mm"))
    return _complete(found).peak.load / 1e3


def _faces(row: Cells, count: int) -> tuple[int, int] | None:
    """Bars along a face and along a side, spread by the sides' lengths, with the faces square to the load favoured."""
    if row.word("shape", ("rectangle", "circle")) == "circle":
        return None
    if count < 4 or count % 2:
        raise InputError("bar_count", f"{count} bars cannot be laid out symmetrically in a rectangle")
    width, depth = row.number("width_mm"), row.number("depth_mm")
    gaps = min(count // 2 - 1, max(1, math.ceil(count / 2 * width / (width + depth) - 0.25)))
    return gaps + 1, count // 2 - gaps + 1


def _tied(
    row: Cells,
    concrete: materials.Material,
    cover: float,
    bars: materials.Material,
    bar_diameter: float,
    ties: materials.Material,
    faces: tuple[int, int] | None,
    **options: Any,
) -> Section:
    """A circle if there are no `faces`."""
    options |= {"concrete": concrete, "cover": cover, "bar_material": bars, "bar_diameter": bar_diameter}
    options |= {"tie_diameter": row.number("tie_diameter_mm"), "tie_spacing": row.number("tie_spacing_mm")}
    if faces is None:
        return tied_circle(row.number("depth_mm"), bar_count=row.count("bar_count"), tie_material=ties, **options)
    options.pop("spiral", None)
    width, depth = row.number("width_mm"), row.number("depth_mm")
    return tied_rectangle(width, depth, bars_x=faces[0], bars_y=faces[1], tie_material=ties, **options)


def frp_beam(row: Cells) -> float:
    depth = row.number("effective_depth_mm")
    bars = materials.FRP(E=row.number("bar_modulus_MPa"), ft=row.number("bar_strength_MPa"))
    # Cracked concrete carries nothing, so the depth under the bars does not matter.
    outline = rectangle(row.number("width_mm"), 1.2 * depth, centre=(0, 0.4 * depth))
    region = Region(outline, concrete(row.number("fc_MPa")))
    return _bent(Section([region], [Bars([(0, 0)], bars, area=row.number("bar_total_area_mm2"))]))


def steel_column(row: Cells) -> float:
    fy = row.number("bar_yield_MPa")
    strength = row.optional("bar_strength_MPa") or STRENGTH_OVER_YIELD * fy
    bars = materials.PlateauSteel(fy=fy, E=STEEL_MODULUS, fu=strength, eps_sh=_HARDENING_STRAIN, eps_u=RUPTURE_STRAIN)
    section = column_section(row, bars, _tie_steel(row.number("tie_yield_MPa")))
    return _bent(section, -1e3 * row.or_zero("compression_kN"))


def column_section(row: Cells, bars: materials.Material, ties: materials.Material) -> Section:
    diameter = row.number("bar_diameter_mm")
    faces: tuple[int, int] | None = None
    options: dict[str, Any] = {"spiral": True}
    if row.word("shape", ("rectangle", "circle")) == "rectangle":
        faces = row.count("inner_bars_per_face") + 2, row.count("inner_bars_per_side") + 2
        inner, legs = 2 * sum(faces) - 8, row.number("tie_legs")
        squares = 4 * diameter**2 + (inner * row.number("inner_bar_diameter_mm") ** 2 if inner else 0.0)
        options = {"legs_x": legs, "legs_y": legs, "bar_area": math.pi / 4 * squares / (inner + 4)}
    plain = concrete(row.number("fc_MPa"))
    return _tied(row, plain, row.or_zero("clear_cover_mm"), bars, diameter, ties, faces, **options)


def shear_beam(row: Cells) -> float:
    keys = "width_mm", "effective_depth_mm", "shear_span_mm", "bar_total_area_mm2", "fc_MPa"
    b, d, a, area, fc = map(row.number, keys)
    return mari_shear(b, d, a, area, fc).force / 1e3


def lapshinov_prism(row: Cells) -> float:
    plain, count = concrete(row.number("prism_strength_MPa")), row.count("bar_count")
    if not count:
        return _squashed(Section([Region(rectangle(row.number("width_mm"), row.number("depth_mm")), plain)]))
    diameter, kind = row.number("bar_diameter_mm"), row.word("bar_material", ("gfrp", "bfrp", "cfrp", "a500"))
    tested = lapshinov_bar("A500-12" if kind == "a500" else "GFRP-6" if diameter < _THIN_BAR else "GFRP-12")
    area = (tested.area or 0.0) * (diameter / (6 if kind != "a500" and diameter < _THIN_BAR else 12)) ** 2
    if kind == "a500":
        bars = _tie_steel(tested.strength)
    else:
        # Basalt is taken as glass. Carbon is stiffer, with the same share of its modulus in compression.
        stiffer = _CARBON_MODULUS / lapshinov_bar("GFRP").modulus if kind == "cfrp" else 1.0
        E, E_compression = stiffer * tested.modulus, stiffer * tested.compressive_modulus
        fc, spacing = stiffer * tested.compressive_strength, row.number("tie_spacing_mm")
        bars = _frp_bar(E, tested.strength, E_compression, fc, diameter, spacing)
    steel = row.word("tie_material", ("gfrp", "bfrp", "a240")) == "a240"
    tie = lapshinov_bar("A240-6" if steel else "GFRP-6")
    ties = _tie_steel(tie.strength) if steel else materials.FRP(E=tie.modulus, ft=tie.strength)
    if count % 4:
        raise InputError("bar_count", f"{count} bars cannot be laid out alike on four sides")
    cover, faces = _PRISM_COVER - row.number("tie_diameter_mm"), (count // 4 + 1, count // 4 + 1)
    return _squashed(_tied(row, plain, cover, bars, diameter, ties, faces, bar_area=area, model="lapshinov"))


def compared_column(row: Cells) -> float:
    side, fc, spacing = row.number("side_mm"), row.number("concrete_strength_MPa"), row.number("bar_spacing_mm")
    core = side - 2 * _PRISM_COVER
    area = effective_core(core, core, [spacing] * 4 * max(1, round(core / spacing)), row.number("tie_spacing_mm")).area
    regions = [Region(rectangle(side, side), materials.ParabolaRectangle(fc=fc))]
    if area:
        confined = materials.ParabolaRectangle(fc=row.number("confined_strength_MPa"))
        regions.append(Region(rectangle(math.sqrt(area), math.sqrt(area)), confined))
    return _squashed(Section(regions))


def studied_column(row: Cells) -> float:
    side, core, count = row.number("side_mm"), row.number("core_mm"), row.count("bar_count")
    area, stress = row.number("bar_area_mm2") / max(count, 1), row.number("bar_stress_MPa")
    tie_diameter = row.number("tie_spacing_mm") - row.number("tie_clear_spacing_mm")
    glass = stress < _GLASS_STRESS
    section = tied_rectangle(
        side,
        side,
        concrete=concrete(row.number("concrete_strength_MPa")),
        cover=(side - core - tie_diameter) / 2,
        bar_material=materials.grade("GFRP", "characteristic") if glass else _tie_steel(stress),
        bar_diameter=math.sqrt(4 * area / math.pi),
        bars_x=count // 4 + 1,
        bars_y=count // 4 + 1,
        tie_material=materials.grade("GFRP", "characteristic") if glass else _tie_steel(row.number("tie_stress_MPa")),
        tie_diameter=tie_diameter,
        tie_area=row.number("tie_area_mm2"),
        tie_spacing=row.number("tie_spacing_mm"),
        model="lapshinov",
    )
    return _squashed(section)


def _bent(section: Section, axial_force: float = 0.0) -> float:
    return _complete(moment_curvature(section, axial_force)).peak.moment / 1e6


def _squashed(section: Section) -> float:
    return -_complete(axial_strain(section)).peak.axial_force / 1e3
