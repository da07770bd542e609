"""The section."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.outputs import produce
from fibersec._base.quantities import Area, FlexuralStiffness, Floats, Force, Position
from fibersec._section.detailing import Confinement, Ties
from fibersec._section.limits import check_size
from fibersec._section.overlay import Piece, visible_pieces
from fibersec._section.parts import Bars, Part, Region, StrainPlane
from fibersec._section.patches import Draft, Patch, drafts_of, patches_of
from fibersec._section.tables import Tables, tabulate
from fibersec.materials import Material

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AnyPart = TypeVar("AnyPart", bound=Part)
Listed = TypeVar("Listed")


class BuiltUnder(NamedTuple):
    """The state in which the last parts were added, from which every analysis starts."""

    plane: StrainPlane
    axial_force: float


@dataclass(frozen=True, eq=False)
class ElasticStiffness:
    """Of the uncracked section with its bars, each material at its initial modulus."""

    axial: Force  # EA
    bending_x: FlexuralStiffness  # ∫E y² dA about `centre`
    bending_y: FlexuralStiffness  # ∫E x² dA
    bending_xy: FlexuralStiffness  # ∫E xy dA
    centre: Position  # where an axial force causes no curvature
    matrix: Floats  # from (axial_strain, curvature_x, curvature_y) to the forces, at the section's reference


@dataclass(frozen=True, eq=False, init=False)
class Section:
    """A cross-section of regions and bars. The x axis points right, and y up.

    Its `area` (mm²) and `centroid` (mm) are those of the regions alone. `confinement` and `ties` are set by the
    functions that build a confined section.

    Parameters
    ----------
    regions : list of Region
        Where they overlap, the later one replaces the earlier.
    bars : list of Bars
        The groups of bars.
    reference : (x, y), mm
        The point at which loads act, and moments and `axial_strain` are taken. By default the centroid.
    deduct_bars : bool
        Whether the bars displace the material at their centres.

    Examples
    --------
    >>> import fibersec as fs
    >>> section = fs.Section([fs.Region(fs.rectangle(120, 200), fs.materials.Elastic(E=200e3))])
    >>> section.area
    24000.0
    >>> round(section.stiffness.bending_x / 200e3)  # b h³/12, mm⁴
    80000000
    """

    regions: tuple[Region, ...]
    bars: tuple[Bars, ...]
    reference: Position
    deduct_bars: bool
    area: Area
    centroid: Position
    _given_reference: Position | None = field(repr=False)
    _names: dict[Material, str] = field(repr=False)
    _pieces: list[Piece] = field(repr=False)
    _drafts: list[Draft] = field(repr=False)
    _draft_names: list[str] = field(repr=False)
    confinement: Confinement | None = None
    ties: Ties | None = None
    _built_under: BuiltUnder | None = field(default=None, repr=False)

    def __init__(
        self,
        regions: Iterable[Region],
        bars: Iterable[Bars] = (),
        *,
        reference: Position | None = None,
        deduct_bars: bool = True,
    ) -> None:
        regions, bars = listed("regions", regions, Region), listed("bars", bars, Bars)
        if not regions:
            raise InputError("regions", "a section needs at least one region")
        deduct_bars = checks.flag("deduct_bars", deduct_bars)
        check_size(regions, bars)
        pieces = visible_pieces(regions)
        area, centroid = _area_and_centroid(pieces)
        drafts = drafts_of(pieces, bars, deduct_bars)
        names, own_names = _distinct_names(drafts)
        given = None if reference is None else checks.position("reference", reference)
        self.__dict__.update(
            regions=regions,
            bars=bars,
            reference=given or centroid,
            deduct_bars=deduct_bars,
            area=area,
            centroid=centroid,
            _given_reference=given,
            _names=names,
            _pieces=pieces,
            _drafts=drafts,
            _draft_names=own_names,
        )

    @cached_property
    def _tables(self) -> Tables:
        return tabulate(self._drafts, self._draft_names, self.centroid)

    @cached_property
    def _patches(self) -> list[Patch]:
        patches, edges, lumps, extremes = self._tables.geometry
        return patches_of(self._drafts, (edges, lumps, extremes, [row[:3] for row in patches.tolist()]))

    @property
    def _offset(self) -> Position:
        """The reference point, measured from the centroid."""
        return self.reference[0] - self.centroid[0], self.reference[1] - self.centroid[1]

    def plot(self) -> "Figure":
        """Draw the section to scale.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", managed=True)
        return figure

    def _repr_html_(self) -> str:
        return str(produce(self, "html"))

    def _remade(self, regions: Iterable[Region], bars: Iterable[Bars]) -> "Section":
        """Other parts under the same options. A reference point that was not given follows the centroid."""
        return Section(regions, bars, reference=self._given_reference, deduct_bars=self.deduct_bars)

    def _with(self, **attributes: object) -> "Section":
        """For the functions that build a section, before they hand it out."""
        vars(self).update(attributes)
        return self

    @property
    def materials(self) -> dict[str, Material]:
        """By the names that results use for them."""
        return {name: material for material, name in self._names.items()}

    @cached_property
    def stiffness(self) -> ElasticStiffness:
        """The uncracked section's `axial` stiffness (N), and its `bending_x` and `bending_y` (N mm²)."""
        at_centroid = np.sum([patch.part.material.initial_modulus * patch.moments() for patch in self._patches], axis=0)
        axial = float(at_centroid[0, 0])
        y, x = (-at_centroid[0, 1:] / axial).tolist()
        (bending_x, bending_xy), (_, bending_y) = (at_centroid[1:, 1:] - axial * np.outer((y, x), (y, x))).tolist()
        shift = np.eye(3)
        shift[0, 1:] = np.subtract(self.reference, self.centroid)[::-1]
        matrix = shift.T @ at_centroid @ shift
        matrix.flags.writeable = False
        centre = self.centroid[0] + x, self.centroid[1] + y
        return ElasticStiffness(axial, bending_x, bending_y, bending_xy, centre, matrix)


def require_section(section: object) -> None:
    if not isinstance(section, Section):
        raise InputError("section", f"must be a fibersec.Section, not {type(section).__name__}")


def listed(key: str, parts: object, kind: type[Listed]) -> tuple[Listed, ...]:
    listed = tuple(parts) if isinstance(parts, (list, tuple, Iterable)) else (parts,)
    for index, part in enumerate(listed):
        if not isinstance(part, kind):
            home = "fibersec.elements" if ".elements." in kind.__module__ else "fibersec"
            raise InputError(f"{key}[{index}]", f"must be a {home}.{kind.__name__}, not {type(part).__name__}")
    return listed


def _area_and_centroid(pieces: list[Piece]) -> tuple[float, Position]:
    area, moment = 0.0, 0j
    for piece in pieces:
        area, moment = area + piece.figure.area, moment + piece.figure.moment
    x, y = moment.real / area, moment.imag / area
    noise = 1e-12 * area**0.5
    return area, (x if abs(x) > noise else 0.0, y if abs(y) > noise else 0.0)


def _distinct_names(drafts: list[Draft]) -> tuple[dict[Material, str], list[str]]:
    """Each material's own name, or its law's, numbered where that is taken: by material, and for each draft."""
    taken = {part.material.name for part, _, _, _ in drafts}
    names: dict[Material, str] = {}
    own_names: list[str] = []
    for part, _, _, _ in drafts:
        if (name := part.material.name) is None:
            name = law = part.material._law_name()
            number = 1
            while name in taken:
                number += 1
                name = f"{law}-{number}"
        count = len(names)
        name = names.setdefault(part.material, name)  # a material's hash is slow, so it is looked up once
        if len(names) > count and name in own_names:
            raise InputError("", f"two different materials are both named {name!r}")
        taken.add(name)
        own_names.append(name)
    return names, own_names
