"""The result of a member or frame analysis."""

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

from fibersec._analyses.fibres import Fibres
from fibersec._analyses.results import Result, row_of
from fibersec._base.outputs import produce
from fibersec._section.section import Section
from fibersec.elements._analyses.measured import Measured, read_measured
from fibersec.elements._analyses.shear_check import ShearCheck
from fibersec.elements._effects.records import AppliedEffect
from fibersec.elements._laboratory.reading import laboratory_of
from fibersec.elements._laboratory.records import Laboratory
from fibersec.elements._structure.history import MemberHistory
from fibersec.elements._structure.points import (
    Diagrams,
    MemberEvent,
    MemberPath,
    MemberPoint,
    Reactions,
    SectionHistory,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class MemberResult(Result):
    """A traced path. `ultimate` is its last point, and `stop` and `message` say why it is the last.

    `path` holds the stations if any were given, and `whole_path` always holds every point that the solver found.
    `notes` are the assumptions that bear on this result, and `effects` those that were counted, with their parameters.
    """

    description: str
    stop: str
    message: str
    complete: bool
    held_in_plane: bool  # a section is unsymmetric, so that it would bend sideways too if it were free to
    notes: tuple[str, ...]
    shear: ShearCheck | None  # None unless a concrete web carries shear
    peak: MemberPoint
    ultimate: MemberPoint
    events: tuple[MemberEvent, ...]
    path: MemberPath = field(repr=False)
    whole_path: MemberPath = field(repr=False)
    _history: MemberHistory = field(repr=False)
    _measured: tuple[Measured, ...] = field(default=(), repr=False)
    effects: tuple[AppliedEffect, ...] = field(default=(), repr=False)

    @cached_property
    def reactions(self) -> dict[str, Reactions]:
        """Along `path`, by support."""
        return self._history.reactions(self._history.path_rows)

    @cached_property
    def sections(self) -> tuple[SectionHistory, ...]:
        """The section that is most strained at the end, and then those of `sections_at`."""
        watched = self._history.watched
        return (self.section_at(), *(self.section_at(position, member) for member, position in watched))

    @cached_property
    def laboratory(self) -> Laboratory:
        """What a laboratory would report: ductility, cycles, damage, crack widths, and test over prediction."""
        return laboratory_of(self.type, self._history, self.events, self._measured)

    @property
    def peak_diagrams(self) -> Diagrams:
        return self._history.diagrams(self._history.peak_row)

    @property
    def ultimate_diagrams(self) -> Diagrams:
        return self.diagrams(self.ultimate)

    def diagrams(self, step: int | MemberPoint = -1) -> Diagrams:
        """The forces, strains and displacements along every member at one step.

        Parameters
        ----------
        step : int or MemberPoint
            An index of `path`, or any point of this result, such as `peak`.

        Returns
        -------
        Diagrams
            Arrays over the integration points, such as `position` (mm), `shear_force` (N) and `moment` (N mm).
        """
        return self._history.diagrams(self._row(step))

    def section_at(self, position: float | None = None, member: str | None = None) -> SectionHistory:
        """What one section goes through along `path`.

        Parameters
        ----------
        position : float, mm
            The distance along the member; the nearest integration point is taken. By default the most strained one.
        member : str
            The name of a frame's member. A frame needs it with a `position`.

        Returns
        -------
        SectionHistory
            Its `member` and `position`, and arrays of `axial_force` (N), `moment` (N mm), `axial_strain` and
            `curvature` (1/mm).
        """
        history = self._history
        return history.section_history(history.point(len(history.points) - 1, position, member))

    def fibres(self, step: int | MemberPoint = -1, position: float | None = None, member: str | None = None) -> Fibres:
        """The strain and stress in every fibre of one section at one step.

        Parameters
        ----------
        step : int or MemberPoint
            An index of `path`, or any point of this result, such as `peak`.
        position : float, mm
            The distance along the member; the nearest integration point is taken. By default the most strained one.
        member : str
            The name of a frame's member. A frame needs it with a `position`.

        Returns
        -------
        Fibres
            Arrays of each fibre's `x` and `y` (mm), `area` (mm²), `strain`, `stress` (MPa), `material` and `region`.
        """
        row = self._row(step)
        return self._history.fibres(self._history.point(row, position, member), row)

    def with_measured(
        self,
        path: str | os.PathLike[str],
        *,
        deflection: str | int | None = None,
        load: str | int | None = None,
        deflection_unit: str | None = None,
        load_unit: str | None = None,
        sheet: str | None = None,
        zeroed: bool = False,
        load_scale: float = 1.0,
        label: str = "measured",
    ) -> Self:
        """This result, with a file's load–deflection curves drawn over its own, and compared in `laboratory`.

        Parameters
        ----------
        path : str or path
            A text file or a workbook.
        deflection, load : str or int
            The column, by heading or by number from 1. By default it is found by its heading.
        deflection_unit, load_unit : str
            The column's unit, if the file gives none.
        sheet : str
            The name of a workbook's sheet.
        zeroed : bool
            Whether to take the first row's values off every row.
        load_scale : float, dimensionless
            Multiplies the load: 2 where the file holds one of two equal jacks.
        label : str
            The curves' name in the legend.

        Returns
        -------
        MemberResult
            A copy, whose computed values are the same.
        """
        curves = read_measured(
            path,
            deflection=deflection,
            load=load,
            deflection_unit=deflection_unit,
            load_unit=load_unit,
            sheet=sheet,
            zeroed=zeroed,
            load_scale=load_scale,
            label=label,
        )
        return replace(self, _measured=(*self._measured, *curves))

    def plot(
        self, step: int | MemberPoint | None = None, position: float | None = None, member: str | None = None
    ) -> "Figure":
        """Draw the curve with its events, and the diagrams and one section at a step.

        Parameters
        ----------
        step : int or MemberPoint
            An index of `path`, or any point of this result. By default the peak.
        position : float, mm
            The distance along the member; the nearest integration point is taken. By default the most strained one.
        member : str
            The name of a frame's member. A frame needs it with a `position`.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        row = self._history.peak_row if step is None else self._row(step)
        point = self._history.point(row, position, member)
        figure: Figure = produce(self, "figure", produce(self, "heading"), True, row, point)
        return figure

    def _keys(self) -> list[str]:
        return [*super()._keys(), "reactions", "sections", "peak_diagrams", "ultimate_diagrams", "laboratory"]

    def _sections(self) -> dict[str, Section]:
        sections = self._history.sections
        return {str(number) if sections[1:] else "": each for number, each in enumerate(sections, 1)}

    def _row(self, step: int | MemberPoint) -> int:
        return row_of(step, MemberPoint, self._history.points, self._history.path_rows)


def member_history(result: MemberResult) -> MemberHistory:
    return result._history


def measured_curves(result: MemberResult) -> tuple[Measured, ...]:
    return result._measured
