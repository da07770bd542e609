"""Cracking, cracked stiffness and crack width under service loads."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fibersec._analyses.paths.moment_curvature import moment_curvature
from fibersec._analyses.paths.state import StateResult, state
from fibersec._analyses.results import Point, Result
from fibersec._analyses.serviceability.crack_width import CrackWidth, crack_width
from fibersec._analyses.tolerance import TOLERANCE, checked_tolerance
from fibersec._analyses.usage import usage_of
from fibersec._base import checks
from fibersec._base.errors import CapacityError, InputError, warn
from fibersec._base.quantities import Angle, FlexuralStiffness, Force, Length, Moment, Ratio
from fibersec._section.parts import Part, Region
from fibersec._section.section import AnyPart, Section, require_section
from fibersec.materials import Material
from fibersec.materials._elastic import Bimodular

_NEAR_ZERO = 1e-12  # a strain at which to read a law's modulus on one side of zero
_PROBE = 1e-3  # of the force scale; the section is linear, so any moment well above round-off gives its stiffness
_LINEAR_STRESS = 0.6  # of fc: the limit on concrete under the characteristic loads in EN 1992-1-1, 7.2 (2)


@dataclass(frozen=True, eq=False)
class ServiceResult(Result):
    """Stiffnesses are for pure bending in the moment's direction. `stresses` is the linear state under the loads."""

    moment: Moment
    moment_angle: Angle
    cracking_moment: Moment | None
    cracked: bool
    uncracked_stiffness: FlexuralStiffness
    cracked_stiffness: FlexuralStiffness | None
    crack_width: Length | None
    crack_quantities: CrackWidth | None
    stresses: StateResult = field(repr=False)

    def _shown(self) -> tuple[Section, list[Point]]:
        return self.stresses._shown()


def service(
    section: Section,
    axial_force: Force = 0.0,
    moment_x: Moment = 0.0,
    moment_y: Moment = 0.0,
    *,
    long_term: bool = True,
    ribbed: bool = True,
    tolerance: Ratio = TOLERANCE,
) -> ServiceResult:
    """The cracking moment under the axial force, the stiffness before and after, and EN 1992's crack width.

    The concrete needs its tensile strength `ft`. With no moment given, the direction is sagging. The cracking moment
    comes from the section's own laws; the rest takes every material as linear, concrete at its modulus `Et`.

    Parameters
    ----------
    section : Section
        The section to analyse.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    moment_x : float, N mm
        The moment about the x axis. A positive one compresses the +y side.
    moment_y : float, N mm
        The moment about the y axis. A positive one compresses the +x side.
    long_term : bool
        Whether the load lasts. The crack width's factor kt is then 0.4, and otherwise 0.6.
    ribbed : bool
        Whether the bars are ribbed. The crack spacing's factor k1 is then 0.8, and otherwise 1.6.
    tolerance : float, dimensionless
        The relative error allowed in forces. It chooses the fibres and the steps.

    Returns
    -------
    ServiceResult
        The `cracking_moment` (N mm), `uncracked_stiffness` and `cracked_stiffness` (N mm²), `crack_width` (mm), and the
        linear state in `stresses`.

    Examples
    --------
    >>> import fibersec as fs
    >>> section = fs.Section([fs.Region(fs.rectangle(300, 500), fs.materials.Bilinear(fc=30, ft=3))])
    >>> round(fs.service(section).cracking_moment / 1e6, 1)  # ft b h²/6, kNm
    37.5
    """
    require_section(section)
    tolerance = checked_tolerance(tolerance)
    moment = math.hypot(checks.finite("moment_x", moment_x), checks.finite("moment_y", moment_y))
    moment_angle = math.degrees(math.atan2(moment_y, moment_x))
    if not any(_cracks(region.material) for region in section.regions):
        raise InputError("", "needs a concrete with a tensile strength: give it ft, or give its grade tension = true")
    fresh = _with_materials(section, _before_creep)  # concrete cracks on first loading
    cracking_moment = _cracking_moment(fresh, axial_force, moment_angle, tolerance)
    cracked = _is_cracked(fresh, axial_force, moment_x, moment_y, tolerance)
    try:
        stresses = state(linearised(section, cracked=cracked), axial_force, moment_x, moment_y, tolerance=tolerance)
    except CapacityError:
        at = "" if cracking_moment is None else f" at {cracking_moment / 1e6:.4g} kNm"
        raise CapacityError("", f"the section cracks{at}, and no bars then carry these loads") from None
    _warn_if_not_linear(section, stresses)
    width = (
        crack_width(section, stresses, moment_angle, checks.flag("long_term", long_term), checks.flag("ribbed", ribbed))
        if cracked
        else None
    )
    return ServiceResult(
        "service",
        section.reference,
        section,
        moment=moment,
        moment_angle=moment_angle,
        cracking_moment=cracking_moment,
        cracked=cracked,
        uncracked_stiffness=_stiffness(section, moment_angle, tolerance, cracked=False) or 0.0,
        cracked_stiffness=_stiffness(section, moment_angle, tolerance, cracked=True),
        crack_width=width.width if width else None if cracked else 0.0,
        crack_quantities=width,
        stresses=stresses,
    )


def _cracking_moment(section: Section, axial_force: float, moment_angle: float, tolerance: float) -> float | None:
    """Zero if the section is cracked before the moment grows, and None if it fails uncracked."""
    bending = moment_curvature(section, axial_force, moment_angle=moment_angle, tolerance=tolerance)
    for row, event in zip(bending._history.event_rows, bending.events, strict=True):
        if event.kind == "cracking":
            return max(0.0, event.moment) if row > bending._history.first_row else 0.0
    return None


def _is_cracked(section: Section, axial_force: float, moment_x: float, moment_y: float, tolerance: float) -> bool:
    """Anywhere, by these loads or by an earlier stage's. Prestress can crack the face that the moment compresses."""
    try:
        point = state(section, axial_force, moment_x, moment_y, tolerance=tolerance).state
    except CapacityError:
        return True
    planes = [(point.axial_strain, point.curvature_x, point.curvature_y)]
    if section._built_under:
        planes.append(section._built_under.plane._about(section.reference))
    tables = section._tables
    cracks = [limit for limit in tables.strain_limits if tables.kind_of(limit) == "cracking"]
    return bool(usage_of(section, cracks)(np.array(planes)).max() >= 1)


def _cracks(material: Material) -> bool:
    return any(kind == "cracking" for kind, _ in material._marks())


def _with_materials(section: Section, changed: Callable[[Part], Material], *, prestrained: bool = True) -> Section:
    def remade(part: AnyPart) -> AnyPart:
        return part._changed(material=changed(part), initial_strain=part.initial_strain if prestrained else 0.0)

    regions = [remade(piece.region) for piece in section._pieces]
    whole = section._remade(regions, map(remade, section.bars))
    return whole._with(_built_under=section._built_under if prestrained else None)


def _before_creep(part: Part) -> Material:
    material: Any = part.material
    return replace(material, creep=0.0) if getattr(material, "creep", 0.0) else part.material


def linearised(section: Section, *, cracked: bool, prestrained: bool = True) -> Section:
    def linear(part: Part) -> Material:
        material = part.material
        compression, tension = material.tangent_at([-_NEAR_ZERO, _NEAR_ZERO]).tolist()
        if _cracks(material):
            modulus = getattr(material, "Et", None)
            compression = modulus / (1 + getattr(material, "creep", 0.0)) if modulus else material.initial_modulus
        if isinstance(part, Region) and (_cracks(material) or not tension):
            tension = 0.0 if cracked else compression
        return Bimodular(tension=tension, compression=compression, name=section._names[material])

    return _with_materials(section, linear, prestrained=prestrained)


def _stiffness(section: Section, moment_angle: float, tolerance: float, *, cracked: bool) -> float | None:
    cos, sin = math.cos(math.radians(moment_angle)), math.sin(math.radians(moment_angle))
    moment = _PROBE * section._tables.force_scale * math.sqrt(section.area)
    try:
        linear = linearised(section, cracked=cracked, prestrained=False)
        point = state(linear, 0.0, moment * cos, moment * sin, tolerance=tolerance).state
    except CapacityError:  # nothing holds the tension side
        return None
    return moment / (point.curvature_x * cos + point.curvature_y * sin)


def _warn_if_not_linear(section: Section, stresses: StateResult) -> None:
    materials = section.materials
    strains = [(bar.material, bar.strain, bar.stress) for bar in stresses.bars]
    strains += [(region.material, region.min_strain, region.min_stress) for region in stresses.regions]
    for name, strain, stress in strains:
        material = materials[name]
        strength = getattr(material, "fc", None) if stress < 0 else None
        yields = any(kind == "yield" and strain / at > 1 for kind, at in material._marks())
        least, most = material.limits
        if yields or not least <= strain <= most or (strength and -stress > _LINEAR_STRESS * strength):
            warn("", f"{name} is at {stress:.4g} MPa, beyond its linear range, so the linear results are not reliable")
            return
