"""Columns described as a drawing does. The core reaches to the ties' centre line, and the cover spalls."""

import math
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely

from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Area, Floats, Length, Position, Ratio, Strain
from fibersec._section import confined_laws as laws
from fibersec._section.bar_layouts import bar_ring
from fibersec._section.detailing import Ties
from fibersec._section.parts import Bars, Region
from fibersec._section.section import Section
from fibersec._section.shapes import circle, rectangle
from fibersec.materials import FRP, Material
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._confinement import arching_along, arching_in_plan


def tied_rectangle(
    width: Length,
    height: Length,
    *,
    concrete: Material,
    cover: Length,
    bar_material: Material,
    bar_diameter: Length,
    bars_x: int,
    bars_y: int,
    tie_material: Material,
    tie_diameter: Length,
    tie_spacing: Length,
    legs_x: Ratio = 2,
    legs_y: Ratio = 2,
    model: Literal["mander", "lapshinov", "passive"] | None = None,
    bar_area: Area | None = None,
    tie_area: Area | None = None,
    rupture_strain: Strain | None = None,
    deduct_bars: bool = True,
) -> Section:
    """A rectangular column whose ties confine its core, inside a cover that spalls.

    Parameters
    ----------
    width, height : float, mm
        The overall sizes along x and y.
    concrete : Material
        The unconfined concrete, from which the laws of the core and the cover are derived.
    cover : float, mm
        The distance from a face to the outside of the ties.
    bar_material : Material
        What the longitudinal bars are made of.
    bar_diameter : float, mm
        The diameter of the longitudinal bars.
    bars_x : int
        The number of bars along the top and along the bottom, corners included.
    bars_y : int
        The number of bars along each side, corners included.
    tie_material : Material
        What the ties are made of: a steel or an FRP.
    tie_diameter : float, mm
        The diameter of the ties' bar.
    tie_spacing : float, mm
        The distance between ties along the member, centre to centre.
    legs_x, legs_y : float, dimensionless
        The number of tie legs that run along x and along y, each holding a bar at either end. A diamond tie adds 1.41
        each way.
    model : {"mander", "lapshinov", "passive"}
        The model of confinement. By default "mander" for steel ties, and "passive" for FRP.
    bar_area, tie_area : float, mm²
        The area of one bar and of one leg of a tie. By default they follow from the diameters.
    rupture_strain : float, dimensionless
        The strain at which FRP ties break. By default the lesser of 0.004 and half their material's.
    deduct_bars : bool
        Whether the bars displace the material at their centres.

    Returns
    -------
    Section
        Centred on the origin, with the materials "core" and "cover". Its `confinement` holds the working.
    """
    outline, base = rectangle(width, height), laws.unconfined(concrete)
    tie_area, inset = _sizes(min(width, height), cover, tie_diameter, tie_area, tie_spacing, bar_diameter)
    chosen = _model(model, tie_material, rupture_strain, ("mander", "lapshinov", "passive"))
    core_width, core_height = width - 2 * cover - tie_diameter, height - 2 * cover - tie_diameter
    xs = _row("bars_x", bars_x, width / 2 - inset, bar_diameter)
    ys = _row("bars_y", bars_y, height / 2 - inset, bar_diameter)
    points = [(x, y) for x in xs for y in ys if x in (xs[0], xs[-1]) or y in (ys[0], ys[-1])]
    bars = _bars(points, bar_material, bar_diameter, bar_area)
    legs_x, legs_y = checks.between("legs_x", legs_x, 2, 100), checks.between("legs_y", legs_y, 2, 100)

    for key, legs, held, side in (("legs_x", legs_x, bars_y, "bars_y"), ("legs_y", legs_y, bars_x, "bars_x")):
        if legs > held + 0.5:  # a diamond tie gives three bars 3.41 legs
            warn(key, f"{legs:g} legs have only {held} bars to hold ({side}); check which way they run")
    core_area, tie_gap = core_width * core_height, tie_spacing - tie_diameter
    if chosen == "lapshinov":  # his tables take every bar as held, and measure between their centres
        gaps, net_share = [*_gaps(xs), *_gaps(ys)] * 2, 1.0
    else:
        gaps = [gap - bar_diameter for gap in (*_held_gaps(xs, legs_y), *_held_gaps(ys, legs_x))] * 2
        net_share = 1 - len(points) * bars.area / core_area
    along = arching_along(core_width, tie_gap) * arching_along(core_height, tie_gap)
    confined_share = arching_in_plan(core_width, core_height, gaps) * along
    geometry = {
        "core_width": core_width,
        "core_height": core_height,
        "tie_gap": tie_gap,
        "widest_bar_gap": max(gaps),
        "effective_area": confined_share * core_area,
    }
    ratios = legs_x * tie_area / (tie_spacing * core_height), legs_y * tie_area / (tie_spacing * core_width)
    cage = laws.Cage(tie_material, *ratios, min(1.0, confined_share / net_share), geometry)
    if chosen == "lapshinov":
        if not math.isclose(width, height, rel_tol=0.05) or not 190 <= width <= 420:
            warn("model", "Lapshinov's method was made for squares of 200 to 400 mm; the longer side is used")
        core = laws.lapshinov_core(base, cage, max(width, height), rupture_strain)
    else:
        core = laws.mander_core(base, cage) if chosen == "mander" else laws.passive_core(base, cage, rupture_strain)
    centre_line = rectangle(core_width, core_height)
    ties = Ties(tie_material, tie_diameter, tie_area, tie_spacing, cover, legs_x, legs_y, False, centre_line)
    return _assembled(outline, base, core, bars, ties, deduct_bars)


def tied_circle(
    diameter: Length,
    *,
    concrete: Material,
    cover: Length,
    bar_material: Material,
    bar_diameter: Length,
    bar_count: int,
    tie_material: Material,
    tie_diameter: Length,
    tie_spacing: Length,
    spiral: bool = False,
    model: Literal["mander", "passive"] | None = None,
    bar_area: Area | None = None,
    tie_area: Area | None = None,
    rupture_strain: Strain | None = None,
    deduct_bars: bool = True,
) -> Section:
    """A round column whose hoops or spiral confine its core, inside a cover that spalls.

    Parameters
    ----------
    diameter : float, mm
        The overall diameter.
    concrete : Material
        The unconfined concrete, from which the laws of the core and the cover are derived.
    cover : float, mm
        The distance from a face to the outside of the ties.
    bar_material : Material
        What the longitudinal bars are made of.
    bar_diameter : float, mm
        The diameter of the longitudinal bars.
    bar_count : int
        The number of bars, evenly spaced.
    tie_material : Material
        What the ties are made of: a steel or an FRP.
    tie_diameter : float, mm
        The diameter of the ties' bar.
    tie_spacing : float, mm
        The distance between ties along the member, centre to centre.
    spiral : bool
        Whether the ties are a spiral, whose pitch is `tie_spacing`, and not hoops.
    model : {"mander", "passive"}
        The model of confinement. By default "mander" for steel ties, and "passive" for FRP.
    bar_area, tie_area : float, mm²
        The area of one bar and of one leg of a tie. By default they follow from the diameters.
    rupture_strain : float, dimensionless
        The strain at which FRP ties break. By default the lesser of 0.004 and half their material's.
    deduct_bars : bool
        Whether the bars displace the material at their centres.

    Returns
    -------
    Section
        Centred on the origin, with the materials "core" and "cover". Its `confinement` holds the working.
    """
    outline, base = circle(diameter), laws.unconfined(concrete)
    tie_area, inset = _sizes(diameter, cover, tie_diameter, tie_area, tie_spacing, bar_diameter)
    if str(model) == "lapshinov":
        raise InputError("model", "Lapshinov's method is for square columns; use mander or passive")
    chosen = _model(model, tie_material, rupture_strain, ("mander", "passive"))
    if (diameter - 2 * inset) * math.sin(math.pi / checks.whole("bar_count", bar_count, 2, 1000)) < bar_diameter:
        raise InputError("bar_count", f"{bar_count} bars of {bar_diameter:g} mm do not fit round the core")
    bars = _bars(bar_ring(diameter / 2 - inset, bar_count), bar_material, bar_diameter, bar_area)
    core_diameter, tie_gap = diameter - 2 * cover - tie_diameter, tie_spacing - tie_diameter
    core_area = math.pi / 4 * core_diameter**2
    confined_share = arching_along(core_diameter, tie_gap) ** (1 if checks.flag("spiral", spiral) else 2)
    geometry = {"core_diameter": core_diameter, "tie_gap": tie_gap, "effective_area": confined_share * core_area}
    ratio = 2 * tie_area / (tie_spacing * core_diameter)
    effectiveness = min(1.0, confined_share / (1 - bar_count * bars.area / core_area))
    cage = laws.Cage(tie_material, ratio, ratio, effectiveness, geometry)
    core = laws.mander_core(base, cage) if chosen == "mander" else laws.passive_core(base, cage, rupture_strain)
    ties = Ties(tie_material, tie_diameter, tie_area, tie_spacing, cover, 2, 2, spiral, circle(core_diameter))
    return _assembled(outline, base, core, bars, ties, deduct_bars)


def _sizes(
    least_side: float,
    cover: float,
    tie_diameter: float,
    tie_area: float | None,
    tie_spacing: float,
    bar_diameter: float,
) -> tuple[float, float]:
    """A tie's area, and the distance from a face to the bars' centres."""
    nominal = math.pi / 4 * checks.positive("tie_diameter", tie_diameter) ** 2
    checks.between("tie_spacing", tie_spacing, tie_diameter)
    inset = checks.between("cover", cover, 0) + tie_diameter + checks.positive("bar_diameter", bar_diameter) / 2
    if 0 < cover < 1:
        warn("cover", f"{cover:g} mm is less than a millimetre; check its unit")
    if 2 * inset + bar_diameter > least_side:
        raise InputError("cover", f"{cover:g} mm leaves no room for the ties and bars in {least_side:g} mm")
    return nominal if tie_area is None else checks.positive("tie_area", tie_area), inset


def _model(model: str | None, tie_material: object, rupture_strain: float | None, known: tuple[str, ...]) -> str:
    if rupture_strain is not None:
        checks.positive("rupture_strain", rupture_strain)
        if not isinstance(tie_material, FRP):
            raise InputError("rupture_strain", "is for FRP ties; steel ties break at their eps_u")
    return checks.choice("model", model or ("passive" if isinstance(tie_material, FRP) else "mander"), known)


def _row(key: str, count: int, reach: float, bar_diameter: float) -> list[float]:
    if 2 * reach / (checks.whole(key, count, 2, 1000) - 1) < bar_diameter:
        raise InputError(key, f"{count} bars of {bar_diameter:g} mm do not fit along the side")
    return _evenly(-reach, reach, count)


def _evenly(first: float, last: float, count: int) -> list[float]:
    step = (last - first) / (count - 1)
    return [*[index * step + first for index in range(count - 1)], last]


def _gaps(row: list[float]) -> list[float]:
    # A saved study's fingerprint holds the core's strength with the type and the round-off that numpy gives it.
    return [np.float64(second - first) for first, second in pairwise(row)]


def _held_gaps(row: list[float], legs: float) -> list[float]:
    """Between the bars that a leg holds, spread as evenly as the bars allow."""
    return _gaps([row[round(place)] for place in _evenly(0, len(row) - 1, min(int(legs), len(row)))])


def _bars(points: Floats | list[Position], material: Material, diameter: float, area: float | None) -> Bars:
    if not isinstance(material, Material):
        raise InputError("bar_material", f"must be a material from fibersec.materials, not {material!r}")
    return Bars(points, material, area=math.pi / 4 * diameter**2 if area is None else checks.positive("bar_area", area))


def _assembled(
    outline: shapely.Polygon, concrete: Concrete, core: laws.Core, bars: Bars, ties: Ties, deduct_bars: bool
) -> Section:
    cover, confined = laws.cover_law(concrete)._derived_from(concrete), core[0]._derived_from(concrete, ties.material)
    regions = [Region(outline, cover, critical=False), Region(ties.centre_line, confined)]
    return Section(regions, [bars], deduct_bars=deduct_bars)._with(confinement=core[1], ties=ties)
