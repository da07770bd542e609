"""Points, paths, and what all results share."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from fibersec._analyses.discretisation import Frame, Grid
from fibersec._analyses.fibres import Fibres, fibres_along
from fibersec._analyses.idealisation import Idealisation, idealised, yields_by
from fibersec._base.errors import InputError
from fibersec._base.frames import FRAMES, checked_frames
from fibersec._base.outputs import produce
from fibersec._base.quantities import (
    Angle,
    Curvature,
    Curvatures,
    Floats,
    Force,
    Forces,
    Integers,
    Moment,
    Moments,
    Position,
    Ratio,
    Ratios,
    Strain,
    Strains,
)
from fibersec._engine.path.reporting import AXIAL_STRAIN, CONTROL, CURVATURE_X, CURVATURE_Y
from fibersec._section.detailing import Confinement
from fibersec._section.figures import strain_range
from fibersec._section.section import Section
from fibersec.materials import Table
from fibersec.materials._plugins import UserMaterial

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Point:
    """A section in equilibrium, at the result's reference point. N, N mm and 1/mm; tension is positive.

    `residual` is the force out of balance, as a share of the forces that act.
    """

    axial_force: Force
    moment: Moment
    moment_x: Moment
    moment_y: Moment
    axial_strain: Strain
    curvature: Curvature
    curvature_x: Curvature
    curvature_y: Curvature
    residual: Ratio


@dataclass(frozen=True)
class Event(Point):
    """The point at which a material first shows `cracking`, `yield`, `spalling`, `crushing` or `rupture`."""

    kind: str
    material: str


@dataclass(frozen=True, eq=False)
class Path:
    """The quantities of a `Point`, as arrays. `path[step]` is one point."""

    axial_force: Forces
    moment: Moments
    moment_x: Moments
    moment_y: Moments
    axial_strain: Strains
    curvature: Curvatures
    curvature_x: Curvatures
    curvature_y: Curvatures
    residual: Ratios

    def __len__(self) -> int:
        return len(self.residual)

    @overload
    def __getitem__(self, step: int) -> Point: ...
    @overload
    def __getitem__(self, step: slice) -> "Path": ...
    def __getitem__(self, step: int | slice) -> "Point | Path":
        if isinstance(step, slice):
            return Path(*(getattr(self, name)[step] for name in QUANTITIES))
        point: Point = made(Point, [column.item(step) for column in _columns_of(self)])
        return point


QUANTITIES = tuple(quantity.name for quantity in fields(Point))
_columns_of = attrgetter(*QUANTITIES)


def made(kind: Any, values: Iterable[Any]) -> Any:
    """A frozen dataclass's own constructor takes as long as ten steps of a path."""
    record = object.__new__(kind)
    record.__dict__.update(zip(kind.__match_args__, values))  # noqa: B905, as a keyword makes it twice as slow
    return record


class History(NamedTuple):
    """Every point that the solver committed, of which `path` may hold only some."""

    report: Floats
    frame: Frame
    grid: Grid
    first_row: int
    path_rows: Integers
    peak_row: int
    event_rows: list[int]
    remembers: bool

    @property
    def columns(self) -> Floats:
        """A row for each of QUANTITIES."""
        return self.report[:CONTROL]

    @property
    def points(self) -> Path:
        return Path(*self.columns)

    @property
    def controls(self) -> Floats:
        """The curvature or strain that was prescribed."""
        return self.report[CONTROL, :]

    @property
    def planes(self) -> Floats:
        """Rows of axial strain and the two curvatures."""
        return self.report[[AXIAL_STRAIN, CURVATURE_X, CURVATURE_Y]].T


def across_section(section: Section, point: Point) -> tuple[float, float, float | None]:
    """Least and greatest strain over the regions, and the compression zone's depth if the neutral axis crosses them."""
    hulls = [disc for piece in section._pieces for disc in piece.figure.hull]
    least, most = strain_range(hulls, (point.axial_strain, point.curvature_x, point.curvature_y), section.reference)
    return least, most, -least / math.hypot(point.curvature_x, point.curvature_y) if least < 0 < most else None


@dataclass(frozen=True, eq=False)
class Result:
    """What every analysis returns. Attributes and JSON keys have the same names."""

    type: str
    reference: Position
    section: Section = field(repr=False)

    @property
    def confinement(self) -> Confinement | None:
        return self.section.confinement

    def plot(self) -> "Figure":
        """Draw the result.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", produce(self, "heading"), True)
        return figure

    def to_dict(self) -> dict[str, Any]:
        """The result as in the JSON output, in N and mm. An infinite number becomes None.

        Returns
        -------
        dict
            Plain numbers, text, lists and dictionaries, under the attributes' names.
        """
        return {name: _plain(getattr(self, name)) for name in self._keys()}

    def save(self, folder: str | os.PathLike[str], name: str = "result", *, frames: int = FRAMES) -> None:
        """Write `name.csv`, `name.png`, `name.pvd`, `name.json` and the report `name.html` into a folder.

        `fibersec.load_results` reads `name.json` back.

        Parameters
        ----------
        folder : str or path
            Where the files go.
        name : str
            The files' name, without an extension.
        frames : int
            The number of evenly spaced frames in a path's ParaView series, beside those at its events.
        """
        produce(self, "save", folder, name, checked_frames("frames", frames))

    def view(
        self,
        to: str | os.PathLike[str] | None = None,
        *,
        field: str = "stress",
        warp: float | None = None,
        frames: int = FRAMES,
    ) -> None:
        """Show the solid in a window with a step slider, or draw it to a file.

        Parameters
        ----------
        to : str or path
            A .png file for the peak, or a .gif file for the path. By default a window opens.
        field : {"stress", "strain", "state", "material"}
            What the colours show.
        warp : float, dimensionless
            The factor on the displacements. By default it is enough to see them.
        frames : int
            The number of evenly spaced frames of a path, beside those at its events.
        """
        produce(self, "view", checked_frames("frames", frames), to, field, warp)

    def to_pandas(self) -> Any:
        """The table that `save` writes as `name.csv`.

        Returns
        -------
        pandas.DataFrame
            In N and mm and under the attributes' names, unlike the file.
        """
        return produce(self, "data_frame")

    def _repr_html_(self) -> str:
        return str(produce(self, "html"))

    def _sections(self) -> dict[str, Section]:
        return {"": self.section}

    def _keys(self) -> list[str]:
        return [*(each.name for each in fields(self) if each.name != "section" and each.name[0] != "_"), "confinement"]

    def _shown(self) -> tuple[Section, list[Point]]:
        """The states that ParaView is to show, each loaded straight to its strains."""
        return self.section, []


def sections_of(result: Result) -> dict[str, Section]:
    """By the names that a report gives them."""
    return result._sections()


def shown_states(result: Result) -> tuple[Section, list[Point]]:
    return result._shown()


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if is_dataclass(value):
        return {each.name: _plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        return _plain(value.tolist()) if value.dtype.kind == "f" and np.isinf(value).any() else value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and math.isinf(value) else value


@dataclass(frozen=True, eq=False)
class PathResult(Result):
    """A traced path. `ultimate` is its last point, and `stop` and `message` say why it is the last.

    `complete` is false if the solver stopped short of both the requested end and any physical one.
    """

    angle: Angle
    moment_angle: Angle | None  # if the moment's direction was held, and not the neutral axis's
    eccentricity: Position | None  # of an axial-strain path's load, from the reference point
    stop: str
    message: str
    complete: bool
    peak: Point
    ultimate: Point
    events: tuple[Event, ...]
    path: Path = field(repr=False)
    _history: History = field(repr=False)

    @cached_property
    def bilinear(self) -> Idealisation | None:
        """The equal-area idealisation of a moment-curvature path in one direction that yields and ends in failure."""
        history = self._history
        if self.type == "axial-strain" or not self.complete or self.stop == "requested-end":
            return None
        yields = [
            row - history.first_row
            for row, each in zip(history.event_rows, self.events, strict=True)
            if each.kind == "yield"
        ]
        if not yields and not any(map(self._has_yielded_unmarked, self.section.materials)):
            return None
        return idealised(history.controls[history.first_row :], history.points.moment[history.first_row :], yields)

    def fibres(self, step: int | Point = -1) -> Fibres:
        """The strain and stress in every fibre at one step.

        Parameters
        ----------
        step : int or Point
            An index of `path`, or `peak`, `ultimate` or one of `events`.

        Returns
        -------
        Fibres
            Arrays of each fibre's `x` and `y` (mm), `area` (mm²), `strain`, `stress` (MPa), `material` and `region`.
        """
        return fibres_at(self, self._row(step))

    def plot(self, step: int | Point | None = None) -> "Figure":
        """Draw the curve with its events, and the section's strains and stresses at one step.

        Parameters
        ----------
        step : int or Point
            An index of `path`, or `peak`, `ultimate` or one of `events`. By default the peak.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        row = self._row(self.peak if step is None else step)
        figure: Figure = produce(self, "figure", produce(self, "heading"), True, row)
        return figure

    if not TYPE_CHECKING:  # or a type checker would pass any misspelt name

        def __getattr__(self, name: str) -> Any:
            """An analysis leaves these fields to its `_trace`, which makes each when it is first read."""
            if name not in _ON_FIRST_USE:
                return object.__getattribute__(self, name)  # which raises the usual error
            return self.__dict__.setdefault(name, getattr(self._trace, name)())

    def _keys(self) -> list[str]:
        return [*super()._keys(), "bilinear"]

    def _has_yielded_unmarked(self, name: str) -> bool:
        """A table or a user's law has no `yield` event, so its curve has to tell."""
        material = self.section.materials[name]
        if not isinstance(material, Table | UserMaterial):
            return False
        states = self.fibres(self.peak), self.fibres(self.ultimate)
        return yields_by(material, max(each.strain[each.material == name].max(initial=0.0) for each in states))

    def _row(self, step: int | Point) -> int:
        return row_of(step, Point, self._history.points, self._history.path_rows)


_ON_FIRST_USE = {"stop", "message", "peak", "ultimate", "events", "path", "_history"}


def history_of(result: PathResult) -> History:
    return result._history


def fibres_at(result: PathResult, row: int) -> Fibres:
    history = result._history
    planes = history.planes[0 if history.remembers else row : row + 1]
    return fibres_along(result.section, result.angle, history.grid, planes)


def row_of(step: object, kind: Any, points: object, path_rows: Integers) -> int:
    """Among all the solver's points, that of an index of the path, or of a point of this `kind`."""
    if isinstance(step, kind):
        alike = [getattr(points, each.name) == getattr(step, each.name) for each in fields(kind)]
        (matches,) = np.all(alike, axis=0).nonzero()
        if not matches.size:
            raise InputError("step", "is not a point of this result")
        return int(matches[0])
    if not isinstance(step, int | np.integer) or not -len(path_rows) <= step < len(path_rows):
        raise InputError("step", f"{step!r} is not among the path's {len(path_rows)} points")
    return int(path_rows[step])
