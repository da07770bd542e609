"""What of a section resists shear."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import affinity

from fibersec._analyses.discretisation import direction
from fibersec._base import checks
from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Area, Floats, Length, Stress
from fibersec._section.parts import Bars, StrainPlane
from fibersec._section.section import Section
from fibersec.elements._shear.formulas import (
    EurocodeWeb,
    eurocode_shear,
    extended_kauton_shear,
    kauton_shear,
)
from fibersec.materials import Kauton, KentPark
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._steel import Strand, Yielding

_STEEL_MODULUS = 200e3  # MPa, of stirrups, which are given no material
_STRONG_BARS = 590  # MPa: between the yield strengths of classes A-III and A-V
_STRONGEST_CONCRETE = 98.0  # MPa: the mean strength of C90/105, the highest class of EN 1992
_CRACK_REACH = 0.9  # effective depths: a crack at 45° over the lever arm, which stirrups further apart can miss
_LEVELS = [0.25 + 0.05 * step for step in range(13)]  # of the effective depth, where the web is narrowest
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
        if self.spacing < math.sqrt(self.area) / 4:
            warn("spacing", f"stirrups of {self.area:g} mm² do not fit {self.spacing:g} mm apart; lengths are in mm")


class Transverse(NamedTuple):
    """Ties or stirrups."""

    area: float  # of the legs that cross a diagonal crack
    spacing: float
    strength: float
    modulus: float


class Web(NamedTuple):
    """For one sense of bending."""

    width: float
    depth: float  # effective
    bar_area: float
    bar_modulus: float
    bar_class: Literal["A-III", "A-V"]
    steel_bars: bool
    concrete: Concrete | KentPark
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
        return float(self.eurocode.resistance((self.prestress - axial_force) / self.area))

    @property
    def eurocode(self) -> EurocodeWeb:
        fck, gamma_c = self.eurocode_strength
        return EurocodeWeb.of(self.width, self.depth, self.bar_area, fck, self.stirrups, gamma_c, self.bar_modulus)

    @property
    def eurocode_strength(self) -> tuple[float, float]:
        """The cylinder strength and γc, which the formula applies outside its cube root: 1 unless on a design basis."""
        grading = self.concrete._grading
        gamma_c = grading.partial_factor if grading.basis_of("fc") == "design" else 1.0
        return min(gamma_c * self.concrete.fc / grading.in_place_share, _STRONGEST_CONCRETE), gamma_c


def require_stirrups(stirrups: object) -> None:
    if stirrups is not None and not isinstance(stirrups, Stirrups):
        raise InputError("stirrups", f"must be a fibersec.elements.Stirrups, not {type(stirrups).__name__}")


def web_of(section: Section, angle: float, stirrups: Stirrups | None) -> Web | None:
    """With compression on the left of `angle`."""
    return webs_of(section, angle, stirrups)[0]


@lru_cache(maxsize=256)
def webs_of(section: Section, angle: float, stirrups: Stirrups | None) -> tuple[Web | None, ...]:
    """For sagging and for hogging. None unless the web is of concrete; thin plates are left out."""
    (cos, sin), regions = direction(angle), section._patches[: len(section._pieces)]
    concretes = [each for each in regions if isinstance(each.part.material, Concrete | KentPark)]
    if not concretes:
        return None, None
    edges = np.concatenate([each.edges for each in concretes]).view(complex) * complex(cos, -sin)
    heights, (x0, y0) = edges[:, 0].imag.tolist(), section.centroid
    bottom, top = min(heights), max(heights)
    if len(concretes) < len(regions) and _depth_of_others(section, angle) > _THIN * (top - bottom):
        return None, None
    bars = [((y - y0) * cos - (x - x0) * sin, group) for group in section.bars for x, y in group.points.tolist()]
    chords = [
        _TensionBars.of([(way * (face - height), each) for height, each in bars], top - bottom)
        for way, face in ((1, top), (-1, bottom))
    ]
    levels = [
        face + depth * share
        for face, depth in ((top, -chords[0].depth), (bottom, chords[1].depth))
        for share in _LEVELS
    ]
    firsts = [*accumulate((len(each.edges) for each in concretes[:-1]), initial=0)]
    by_sense = np.add.reduceat(widths_at(edges, np.array(levels)), firsts).reshape(len(concretes), 2, -1)
    transverse = transverse_bars(section, angle, stirrups)
    spacing = transverse.spacing if transverse else 0.0
    force = transverse.area * transverse.strength / spacing if transverse else 0.0
    strained = [each for each in section.bars if each.initial_strain]
    prestress = sum(_prestress(section, each, *at) for each in strained for at in each.points.tolist())
    area, webs = sum(each.area for each in concretes), list[Web | None]()
    for chord, widths in zip(chords, by_sense.swapaxes(0, 1).tolist(), strict=True):
        width = min(map(sum, zip(*widths, strict=True)))
        # A confined core's gain does not count, so the weakest concrete in the web speaks for it.
        in_web: list[Any] = [
            each.part.material._as_given for each, own in zip(concretes, widths, strict=True) if any(own)
        ]
        counted = force if spacing <= _CRACK_REACH * chord.depth * (1 + 1e-9) else 0.0
        weakest: Any = min(in_web, key=attrgetter("fc"), default=None)
        webs.append(Web(width, *chord, weakest, counted, spacing, area, prestress) if width > 0 else None)
    return tuple(webs)


class _TensionBars(NamedTuple):
    depth: float
    area: float
    modulus: float
    bar_class: Literal["A-III", "A-V"]
    steel: bool

    @classmethod
    def of(cls, bars: list[tuple[float, Bars]], whole_depth: float) -> "_TensionBars":
        """From every bar's depth below the compressed face. External bars do not deepen the web."""
        pulled = [(depth, group) for depth, group in bars if depth > 0.6 * whole_depth]
        if not pulled:
            return cls(0.9 * whole_depth, 0.0, 200e3, "A-III", False)
        area, groups = sum([group.area for _, group in pulled]), {group for _, group in pulled}
        return cls(
            min(sum([depth * group.area for depth, group in pulled]) / area, whole_depth),
            area,
            sum([group.area * group.material.initial_modulus for _, group in pulled]) / area,
            "A-V" if any(getattr(group.material, "fy", 0.0) > _STRONG_BARS for group in groups) else "A-III",
            all(isinstance(group.material, Yielding | Strand) for group in groups),
        )


def widths_at(edges: NDArray[np.complex128], levels: Floats) -> Floats:
    """What each edge, a start and an end with the area on its left, adds to the width just below each level."""
    starts, ends = edges[:, :1], edges[:, 1:]
    crossings = (ends.imag >= levels) * 1.0 - (starts.imag >= levels)
    along = ends - starts
    places = starts.real + (levels - starts.imag) * along.real / np.where(along.imag, along.imag, 1.0)
    return np.asarray(crossings * places)


def total_widths(edges: NDArray[np.complex128], levels: Floats) -> Floats:
    """The sum of `widths_at` over the edges, for rising levels. It visits only the levels that each edge crosses."""
    first, last = levels.searchsorted(edges.imag.T, "right")
    counts = np.abs(last - first)
    edge = np.arange(len(edges)).repeat(counts)
    level = np.arange(edge.size) + (np.maximum(first, last) - counts.cumsum())[edge]
    starts, along = edges[edge, 0], (edges[:, 1] - edges[:, 0])[edge]
    places = starts.real + (levels[level] - starts.imag) * along.real / along.imag
    return np.asarray(np.bincount(level, np.sign(along.imag) * places, levels.size), float)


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


def transverse_bars(section: Section, angle: float, stirrups: Stirrups | None) -> Transverse | None:
    """The stirrups, or else the section's own ties."""
    if stirrups:
        return Transverse(stirrups.area, stirrups.spacing, stirrups.strength, _STEEL_MODULUS)
    if (ties := section.ties) is None:
        return None
    area = ties._legs_across(*direction(angle)) * ties.area
    return Transverse(area, ties.spacing, ties._working_stress, ties.material.initial_modulus)
