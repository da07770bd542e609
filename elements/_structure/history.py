"""What a traced path did to a structure, as plain arrays, and what follows from them."""

import math
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec._analyses.discretisation import Grid, direction
from fibersec._analyses.fibres import Fibres, fibres_along
from fibersec._analyses.results import Point
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Integers, Position
from fibersec._section.section import Section
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.diagrams import diagrams_at, reactions_at
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.points import Diagrams, MemberPath, Reactions, SectionHistory
from fibersec.elements._structure.states import States
from fibersec.elements._structure.structure import ROTATION, X


class Support(NamedTuple):
    place: Position
    holds_x: bool
    holds_rotation: bool


@dataclass(frozen=True, eq=False)
class MemberHistory:
    """A `row` is a step that the solver committed, and a `point` an integration point, counted member by member."""

    layout: Layout
    states: States
    points: MemberPath  # with an entry for every row
    path_rows: Integers
    peak_row: int
    event_rows: list[int]
    stations: Floats | None
    watched: tuple[tuple[str | None, float], ...]  # the members and positions of `sections_at`
    grids: list[list[Grid]]  # of each build's layers
    exact_strips: bool  # the fibres were spread to the strips' second moments

    @property
    def first_row(self) -> int:
        return self.states.first_row

    @property
    def layered(self) -> bool:
        return self.states.slips is not None

    @property
    def has_stations(self) -> bool:
        return self.stations is not None

    @property
    def neighbours(self) -> Integers:
        """The points whose element goes on to the next point."""
        return np.flatnonzero(np.diff(self.layout.points.element) == 0)

    @property
    def controls(self) -> Floats:
        """The displacement that is watched, or the load factor if that stays still."""
        return self.points.displacement if np.ptp(self.points.displacement) > 1e-6 else self.states.load_factors

    @property
    def sections(self) -> list[Section]:
        return list(dict.fromkeys(build.whole for build in self.layout.builds))

    @property
    def supports(self) -> list[Support]:
        structure = self.layout.structure
        return [
            Support(structure.nodes[node], (node, X) in structure.held, (node, ROTATION) in structure.held)
            for node in structure.supports.values()
        ]

    def diagrams(self, row: int) -> Diagrams:
        return diagrams_at(self.layout, self.states, row)

    def reactions(self, rows: Integers) -> dict[str, Reactions]:
        return reactions_at(self.layout.structure, self.states, rows)

    def place(self, point: int) -> tuple[str, float]:
        return self.layout.where(point)

    def point(self, row: int, position: float | None = None, member: str | None = None) -> int:
        """The one most strained at this row, of those in a member or nearest to a position along it."""
        lines, points = self.layout.structure.lines, self.layout.points
        chosen = np.ones(len(points.line), bool) if position is not None else points.weight > 0
        if member is not None or (position is not None and len(lines) == 1):
            names = [line.name for line in lines]
            line = names.index(checks.choice("member", names[0] if member is None else member, names))
            chosen &= points.line == line
            if position is not None:
                distances = np.abs(points.position - checks.between("position", position, 0, lines[line].cuts[-1]))
                chosen &= distances <= distances[chosen].min() + 1e-9 * lines[line].cuts[-1]
        elif position is not None:
            raise InputError("member", "is needed with a position in a frame")
        strains, reaches = np.abs(self.states.strains[row]), np.array([each.reach for each in self.layout.builds])
        sizes = strains[:, :-1].max(axis=1) + strains[:, -1] * reaches[points.build]
        return middle_of(self.layout, chosen & (sizes >= sizes[chosen].max() * (1 - 1e-6)))

    def section_history(self, point: int) -> SectionHistory:
        """At the rows of the path."""
        rows = self.path_rows
        forces, strains = self.states.forces[rows, point], self.states.of_point(point, len(self.points) - 1)[rows]
        return SectionHistory(*self.place(point), forces[:, :-1].sum(axis=1), forces[:, -1], *strains[:, [0, -1]].T)

    def section_state(self, point: int, row: int) -> tuple[Section, Point]:
        """The moments that hold the section in its plane are not kept."""
        build, forces, strains = self._build(point), self.states.forces[row, point], self.states.of_point(point, row)
        strain, about_x, about_y = planes_in(build, strains, 0)[-1].tolist()
        acting = float(forces[:-1].sum()), float(forces[-1]), math.nan, math.nan
        return build.whole, Point(*acting, strain, float(strains[-1, -1]), about_x, about_y, self.points.residual[row])

    def layers(self, point: int, row: int) -> list[tuple[Section, Floats]]:
        """From the bottom up, each with its strain planes up to this row."""
        build, strains = self._build(point), self.states.of_point(point, row)
        return [(section, planes_in(build, strains, index)) for index, section in enumerate(build.layers)]

    def fibres(self, point: int, row: int) -> Fibres:
        layers, regions, angle = [], 0, self._build(point).angle
        grids = self.grids[self.layout.points.build[point]]
        for grid, (section, planes) in zip(grids, self.layers(point, row), strict=True):
            layers.append(layer := fibres_along(section, angle, grid, planes, exact_strips=self.exact_strips))
            layer.region[layer.region >= 0] += regions
            regions += len(section.regions)
        return Fibres(*(np.concatenate([getattr(layer, each.name) for layer in layers]) for each in fields(Fibres)))

    def _build(self, point: int) -> Build:
        return self.layout.builds[int(self.layout.points.build[point])]


def planes_in(build: Build, strains: Floats, layer: int) -> Floats:
    """Rows of a layer's axial strain and two curvatures, in its section's own axes."""
    cos, sin = direction(build.angle)
    return np.column_stack([strains[:, layer], strains[:, -1] * cos, -strains[:, -1] * sin])


def middle_of(layout: Layout, equals: NDArray[np.bool_]) -> int:
    """Of points that are strained alike, the middle one in the first member that has any."""
    (points,) = equals.nonzero()
    if len(points) == 1:
        return int(points[0])
    lines = layout.points.line[points]
    places = layout.points.position[points[lines == lines[0]]]
    distances = np.abs(places - (places[0] + places[-1]) / 2)
    return int(points[(distances <= distances.min() + 1e-9 * places[-1]).argmax()])
