"""What a section is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from numpy.typing import ArrayLike

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Area, Curvature, Floats, Length, Position, Strain
from fibersec._section.figures import Figure, checked_figure, figure_of
from fibersec._section.shapes import Outline
from fibersec.materials import Material

Lump = tuple[float, float, float]  # x, y and area


@dataclass(frozen=True)
class StrainPlane:
    """A strain that varies over the section, such as a temperature gradient's.

    Parameters
    ----------
    strain : float, dimensionless
        The strain at the point `at`, tension positive.
    curvature_x : float, 1/mm
        How much the strain falls for each mm up.
    curvature_y : float, 1/mm
        How much the strain falls for each mm to the right.
    at : (x, y), mm
        The point that has the given `strain`.
    """

    strain: Strain = 0.0
    curvature_x: Curvature = 0.0
    curvature_y: Curvature = 0.0
    at: Position = (0.0, 0.0)

    def __post_init__(self) -> None:
        for key in ("strain", "curvature_x", "curvature_y"):
            checks.between(key, getattr(self, key), -1, 1)
        vars(self).update(at=checks.position("at", self.at))

    def _about(self, point: Position) -> tuple[float, float, float]:
        x, y = point[0] - self.at[0], point[1] - self.at[1]
        return self.strain - self.curvature_x * y - self.curvature_y * x, self.curvature_x, self.curvature_y


@dataclass(frozen=True, eq=False, init=False)
class Part:
    material: Material
    critical: bool
    initial_strain: float | StrainPlane

    def __init__(self, material: Material, critical: bool, initial_strain: float | StrainPlane) -> None:
        if Material not in type(material).__mro__:  # `isinstance` is slow for an abstract class
            raise InputError("material", f"must be a material from fibersec.materials, not {material!r}")
        if not isinstance(initial_strain, StrainPlane):
            initial_strain = checks.between("initial_strain", initial_strain, -1.0, 1.0)
        own = self.__dict__
        own["material"], own["initial_strain"] = material, initial_strain
        own["critical"] = checks.flag("critical", critical)

    def _changed(self, **attributes: object) -> Self:
        """A copy, unchecked."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), **attributes)
        return twin

    def _initial_plane(self, about: Position) -> tuple[float, float, float]:
        initial = self.initial_strain
        return initial._about(about) if isinstance(initial, StrainPlane) else (initial, 0.0, 0.0)


@dataclass(frozen=True, eq=False, init=False)
class Region(Part):
    """An area of one material.

    Parameters
    ----------
    outline : shapely polygon or list of (x, y), mm
        A shape such as `rectangle` gives, any shapely polygon or multipolygon, or the corners.
    material : Material
        What fills the outline.
    critical : bool
        Whether an analysis ends when this part reaches a limit strain. If not, what passes the limit loses its stress,
        and the analysis goes on.
    initial_strain : float or StrainPlane, dimensionless
        Added to the section's strain before the law sees it. It is positive for a tendon's prestress and for shrinkage.
    """

    outline: Outline

    def __init__(
        self,
        outline: Outline | Sequence[Position] | Floats,
        material: Material,
        *,
        critical: bool = True,
        initial_strain: Strain | StrainPlane = 0.0,
    ) -> None:
        own = self.__dict__
        own["outline"], own["_figure"] = checked_figure("outline", outline)
        Part.__init__(self, material, critical, initial_strain)

    @cached_property
    def _figure(self) -> Figure:
        return figure_of(self.outline)

    def _changed(self, **attributes: object) -> Self:
        twin = super()._changed(**attributes)
        if "outline" in attributes:
            vars(twin).pop("_figure", None)
        return twin


@dataclass(frozen=True, eq=False, init=False)
class Bars(Part):
    """A group of equal bars.

    Parameters
    ----------
    points : list of (x, y), mm
        The bars' centres, such as `bar_line`, `bar_ring` and `bar_perimeter` give.
    material : Material
        What the bars are made of.
    diameter : float, mm
        The diameter of each bar.
    area : float, mm²
        The area of each bar, in place of `diameter`.
    critical : bool
        Whether an analysis ends when this part reaches a limit strain. If not, what passes the limit loses its stress,
        and the analysis goes on.
    external : bool
        Whether the bars may lie outside every region.
    initial_strain : float or StrainPlane, dimensionless
        Added to the section's strain before the law sees it. It is positive for a tendon's prestress and for shrinkage.
    """

    points: Floats
    area: float
    external: bool

    def __init__(
        self,
        points: ArrayLike,
        material: Material,
        *,
        diameter: Length | None = None,
        area: Area | None = None,
        critical: bool = True,
        external: bool = False,
        initial_strain: Strain | StrainPlane = 0.0,
    ) -> None:
        if (diameter is None) == (area is None):
            checks.only_one(diameter=diameter, area=area)
        if diameter is not None:
            area = math.pi / 4 * checks.positive("diameter", diameter) ** 2
        own = self.__dict__
        own["points"], own["area"] = checks.positions("points", points), checks.positive("area", area)
        own["external"] = checks.flag("external", external)
        Part.__init__(self, material, critical, initial_strain)

    @property
    def diameter(self) -> float:
        """Of a round bar with this area, mm."""
        return math.sqrt(4 * self.area / math.pi)

    def _lumps(self) -> list[Lump]:
        area = self.area
        return [(x, y, area) for x, y in self.points.tolist()]
