"""What of a section resists shear."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity

from fibersec._analyses.discretisation import direction
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Area, Floats, Length, Stress
from fibersec._section.parts import Bars, StrainPlane
from fibersec._section.section import Section
from fibersec.elements._shear.formulas import (
    EurocodeShear,
    eurocode_shear,
    eurocode_terms,
    extended_kauton_shear,
    kauton_shear,
)
from fibersec.materials import FRP, Kauton, KentPark, Material
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._confinement import bent_frp_strain
from fibersec.materials._steel import Strand, Yielding

_STRONG_BARS = 590  # MPa: between the yield strengths of classes A-III and A-V
_STRONGEST_CONCRETE = 98.0  # MPa: the mean strength of C90/105, the highest class of EN 1992
_CRACK_REACH = 0.9  # effective depths: a crack at 45° over the lever arm, which stirrups further apart can miss
_LEVELS = np.linspace(0.25, 0.85, 13)  # of the effective depth, between which the web is at its narrowest
_THIN = 0.2  # of the concrete's depth. Other regions that span more may be the real web.


@dataclass(frozen=True)
class Stirrups:
    """Upright stirrups, for a member's shear check.

    Parameters
    ----------
    area : float, mm²
        The area of all the legs of one stirrup.
    spacing : float, mm
        The distance between stirrups along the member.
    strength : float, MPa
        The stress at which they work.
    """

    area: Area
    spacing: Length
    strength: Stress

    def __post_init__(self) -> None:
        for key in ("area", "spacing", "strength"):
            checks.positive(key, getattr(self, key))


class Web(NamedTuple):
    """For one sense of bending."""

    width: float
    depth: float  # effective
    bar_area: float
    bar_modulus: float
    bar_class: Literal["A-III", "A-V"]
    concrete: Concrete | KentPark
    steel_bars: bool
    stirrups: float  # their force for each mm of the member, if they count
    spacing: float  # theirs whether they count or not; zero with none
    area: float
    prestress: float  # the force of the bars' initial strains

    @property
    def method(self) -> str:
        return kauton_shear.id if isinstance(self.concrete, Kauton) and self.concrete.ft else eurocode_shear.id

    def resistance(self, axial_force: float, shear_span: float) -> float:
        if self.method == kauton_shear.id:
            strength = self.concrete.ft or 0.0
            return extended_kauton_shear(self.width, self.depth, shear_span, strength, self.bar_class, self.stirrups)
        return self._by_eurocode(self.stirrups, axial_force)[0]

    def by_axial_force(self) -> Callable[[float], float]:
        """EN 1992's `resistance`, for many axial forces."""
        width, depth, bar_area, modulus, *_, stirrups, _, area, prestress = self
        fck, gamma_c = self.eurocode_strength
        return lambda force: eurocode_terms(
            width, depth, bar_area, fck, stirrups, (prestress - force) / area, gamma_c, modulus
        )[0]

    def at_support(self, axial_force: float) -> float:
        """The most that goes straight into a support, N. K10 has no strut, so its shortest span stands for one."""
        if self.method == kauton_shear.id:
            return self.resistance(0.0, self.depth)
        if self.stirrups:  # EN 1992-1-1, (6.9) at 45°
            return EurocodeShear(*self._by_eurocode(0.0, axial_force)).strut
        # (6.5) has d for the lever arm, and no αcw: it is the strut of a web whose prestress is cancelled.
        return EurocodeShear(*self._by_eurocode(0.0, self.prestress)).strut / 0.9

    def _by_eurocode(self, stirrups: float, axial_force: float) -> tuple[float, ...]:
        (fck, gamma_c), stress = self.eurocode_strength, (self.prestress - axial_force) / self.area
        return eurocode_terms(self.width, self.depth, self.bar_area, fck, stirrups, stress, gamma_c, self.bar_modulus)

    @property
    def eurocode_strength(self) -> tuple[float, float]:
        """The cylinder strength and γc, which the formula applies outside its cube root: 1 unless on a design basis."""
        grading = self.concrete._grading
        gamma_c = grading.partial_factor if grading.basis_of("fc") == "design" else 1.0
        return min(gamma_c * self.concrete.fc / grading.in_place_share, _STRONGEST_CONCRETE), gamma_c


def require_stirrups(stirrups: object) -> None:
    if stirrups is not None and not isinstance(stirrups, Stirrups):
        raise InputError("stirrups", f"must be a fibersec.elements.Stirrups, not {type(stirrups).__name__}")


@lru_cache(maxsize=256)
def web_of(section: Section, angle: float, stirrups: Stirrups | None) -> Web | None:
    """With compression on the left of `angle`. None unless the web is of concrete; thin plates are left out."""
    (cos, sin), (x, y) = direction(angle), section.centroid
    turn, regions = complex(cos, -sin), section._patches[: len(section._pieces)]
    concretes = [each for each in regions if isinstance(each.part.material, Concrete | KentPark)]
    if not concretes:
        return None
    edges = (np.concatenate([each.edges for each in concretes]).view(complex) + complex(x, y)) * turn
    heights = edges[:, 0].imag.tolist()
    bottom, top = min(heights), max(heights)
    if len(concretes) < len(regions) and _depth_of_others(section, angle) > _THIN * (top - bottom):
        return None
    bars = [(y * cos - x * sin, group) for group in section.bars for x, y in group.points.tolist()]
    pulled = [(height, group) for height, group in bars if height < bottom + 0.4 * (top - bottom)]
    area = sum(group.area for _, group in pulled)
    depth = top - sum(height * group.area for height, group in pulled) / area if pulled else 0.9 * (top - bottom)
    depth = min(depth, top - bottom)  # external bars do not deepen the web
    firsts = [*accumulate((len(each.edges) for each in concretes[:-1]), initial=0)]
    widths = np.add.reduceat(_widths(edges, top - depth * _LEVELS), firsts)
    whole = widths.sum(axis=0).min()
    if whole <= 0:
        return None
    # A confined core's gain does not count, so the weakest concrete in the web speaks for it.
    in_web = [each.part.material._as_given for each, own in zip(concretes, widths.tolist(), strict=True) if any(own)]
    concrete = min((each for each in in_web if isinstance(each, Concrete | KentPark)), key=lambda each: each.fc)
    modulus = sum(group.area * group.material.initial_modulus for _, group in pulled) / area if pulled else 200e3
    strong = any(getattr(group.material, "fy", 0.0) > _STRONG_BARS for _, group in pulled)
    force = stirrups.area * stirrups.strength / stirrups.spacing if stirrups else _tie_force(section, cos, sin)
    spacing = transverse.spacing if (transverse := stirrups or section.ties) else 0.0
    return Web(
        float(whole),
        float(depth),
        area,
        modulus,
        "A-V" if strong else "A-III",
        concrete,
        bool(pulled) and all(isinstance(group.material, Yielding | Strand) for _, group in pulled),
        force if spacing <= _CRACK_REACH * depth * (1 + 1e-9) else 0.0,
        spacing,
        sum(each.area for each in concretes),
        sum(
            _prestress(section, each, *at)
            for each in section.bars
            if each.initial_strain
            for at in each.points.tolist()
        ),
    )


def _widths(edges: NDArray[np.complex128], levels: Floats) -> Floats:
    """What each edge, a start and an end with the area on its left, adds to the width just below each level."""
    starts, ends = edges[:, :1], edges[:, 1:]
    crossings = (ends.imag >= levels) * 1.0 - (starts.imag >= levels)
    along = ends - starts
    places = starts.real + (levels - starts.imag) * along.real / np.where(along.imag, along.imag, 1.0)
    return np.asarray(crossings * places)


def _depth_of_others(section: Section, angle: float) -> float:
    """That the regions which are not of concrete span."""
    others = [each.outline for each in section._pieces if not isinstance(each.region.material, Concrete | KentPark)]
    parts = [affinity.rotate(part, -angle, origin=(0, 0)) for part in shapely.get_parts(others)]
    return float(shapely.union_all([shapely.box(0.0, part.bounds[1], 1.0, part.bounds[3]) for part in parts]).area)


def other_materials(section: Section) -> list[str]:
    """The names of the regions' materials that no formula here covers."""
    materials = dict.fromkeys(piece.region.material for piece in section._pieces)
    return [section._names[each] for each in materials if not isinstance(each, Concrete | KentPark)]


def _prestress(section: Section, group: Bars, x: float, y: float) -> float:
    """One bar's force. Strain that it shares with the concrete, or has only from being added later, presses nothing."""
    strain = group._initial_plane((x, y))[0]
    if strain <= 0:
        return 0.0
    hosts = [piece.region for piece in section._pieces if shapely.intersects_xy(piece.outline, x, y)]
    idle = [0.0, *(host._initial_plane((x, y))[0] for host in hosts)]
    if section._built_under and isinstance(group.initial_strain, StrainPlane):
        idle.append(-section._built_under.plane._about((x, y))[0])
    return group.area * float(group.material.stress_at(max(0.0, strain - max(idle))))


def _tie_force(section: Section, cos: float, sin: float) -> float:
    if (ties := section.ties) is None:
        return 0.0
    round_ties = len(ties.centre_line.exterior.coords) > 5
    legs = math.pi / 2 if round_ties else min(legs for legs, share in ((ties.legs_y, cos), (ties.legs_x, sin)) if share)
    return legs * ties.area * _working_stress(ties.material) / ties.spacing


def _working_stress(tie: Material) -> float:
    if isinstance(tie, FRP):
        return tie.E * bent_frp_strain(tie.E, tie.ft)
    return tie.fy if isinstance(tie, Yielding) else 0.0
