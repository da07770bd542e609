"""A structure as lengths of solid, to be drawn."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._base.quantities import Floats
from fibersec._section.section import Section
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.diagrams import Places, Shape, shape_at
from fibersec.elements._structure.history import MemberHistory, planes_in
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.structure import SLIP


class _Slice(NamedTuple):
    start: float
    end: float
    points: tuple[int, int, int]  # at its middle and its two ends


class Prism(NamedTuple):
    """One layer of consecutive elements that share a member and a section."""

    section: Section  # of the layer
    whole: Section
    layer: int
    turn: Floats  # from the section's x and y, to across the plane of bending and up it
    levels: Floats  # the slices' ends, along the member
    planes: Iterator[list[Floats]]  # for each slice, the strain planes at every row at its middle and its two ends
    # Before loading and then at each row that was asked for: where the axis is at each level, and which way is up.
    poses: list[tuple[Places, Places]]


def prisms_of(history: MemberHistory, rows: list[int], *, along_x: bool) -> Iterator[Prism]:
    """A lone member lies `along_x`; a frame's members lie along their chords."""
    layout, (structure, builds, elements, points) = history.layout, history.layout
    slip_sign = -1.0 if any(freedom == SLIP for _, freedom, *_ in structure.loads) else 1.0  # a pulled bar's
    shapes = [shape_at(layout, history.states, row) for row in rows]
    for (number, kind), own in groupby(range(len(elements.line)), lambda at: (elements.line[at], elements.build[at])):
        line, build = structure.lines[number], builds[kind]
        own_elements = list(own)
        slices = [each for element in own_elements for each in _slices(layout, element)]
        levels = _levels(slices)
        along = (
            1 + 0j
            if along_x
            else complex(*np.subtract(structure.nodes[line.nodes[-1]], structure.nodes[line.nodes[0]]))
        )
        (cos, sin), along = direction(build.angle), along / abs(along)
        mine = slice(elements.first[own_elements[0]], elements.first[own_elements[-1] + 1])
        for layer, section in enumerate(build.layers):
            unloaded = np.interp(levels, points.position[mine], shapes[0].unloaded[mine])
            poses = [(unloaded, np.full(len(levels), 1j * along))]
            for row, shape in zip(rows, shapes, strict=True):
                moved = np.interp(levels, points.position[mine], shape.moved[mine])
                if layer and (slips := history.states.slips):
                    moved = moved + along * slip_sign * np.interp(levels, slips.positions, slips.values[row])
                poses.append((unloaded + moved, 1j * along * _turns(history, shape, row, slices)))
            planes = _planes(history, slices, build, layer, rows[-1])
            yield Prism(section, build.whole, layer, np.array([[cos, -sin], [sin, cos]]), levels, planes, poses)


def _slices(layout: Layout, element: int) -> Iterator[_Slice]:
    """The length that each point stands for if there are hinges, and otherwise the whole element."""
    points, (first, stop) = layout.points, layout.elements.first[element : element + 2].tolist()
    start, end = points.position[first], points.position[stop - 1]
    own = [point for point in range(first, stop) if points.weight[point] > 0]  # not those of `sections_at`
    middle = own[len(own) // 2]
    if not layout.structure.lines[points.line[first]].hinged:
        yield _Slice(start, end, (middle, first, stop - 1))
        return
    edges = start + (end - start) * np.cumsum([0, *points.weight[own]]) / points.weight[own].sum()
    for point, (low, high) in zip(own, pairwise(edges), strict=True):
        # The middle one is cut at its point, or a hinge there would lose the tip of its deflection.
        inside = [points.position[point]] if point == middle and low < points.position[point] < high else []
        yield from (_Slice(*ends, (point, point, point)) for ends in pairwise([low, *inside, high]))


def _planes(history: MemberHistory, slices: list[_Slice], build: Build, layer: int, row: int) -> Iterator[list[Floats]]:
    for each in slices:
        yield [planes_in(build, history.states.of_point(point, row), layer) for point in each.points]


def _turns(history: MemberHistory, shape: Shape, row: int, slices: list[_Slice]) -> Places:
    """The factor that turns the section at each level. A point's curvature holds over the length that it stands for."""
    points = [slices[0].points[1], *(each.points[2] for each in slices)]
    beyond = _levels(slices) - history.layout.points.position[points]
    rotation = shape.rotation[points] + beyond * history.states.curvatures(row)[points]
    return np.exp(1j * rotation) if history.layout.structure.second_order else 1 + 1j * rotation


def _levels(slices: list[_Slice]) -> Floats:
    return np.array([*(each.start for each in slices), slices[-1].end])
