"""Shapes, diagrams and reactions at a row of a path."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec._base.quantities import Floats, Integers
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.points import Diagrams, Reactions
from fibersec.elements._structure.states import Slips, States
from fibersec.elements._structure.structure import ROTATION, Structure, X, Y

Places = NDArray[np.complex128]  # X + iY


class Shape(NamedTuple):
    """Of the axis, at every point."""

    unloaded: Places
    moved: Places
    rotation: Floats


def shape_at(layout: Layout, states: States, row: int) -> Shape:
    structure, _, elements, (element, _, _, place, weight, _, camber, _) = layout
    nodal = states.nodal[row, :, :2].copy()
    for node, freedom in structure.held:
        nodal[node, freedom : freedom + 1] = 0.0
    starts, moves = (each[elements.nodes].view(complex)[..., 0] for each in (np.array(structure.nodes, float), nodal))
    along, moved = (np.diff(each)[:, 0] for each in (starts, moves))
    chord = along + moved * structure.second_order
    turn = np.angle(chord / along) if structure.second_order else (moved / along).imag

    def between(at_ends: Places) -> Places:
        return np.asarray(at_ends[element, 0] * (1 - place) + at_ends[element, 1] * place)

    curvatures, bow = states.curvatures(row), layout.sags(camber)
    bowed, left = 1j * bow * (along / np.abs(along))[element], 1j * (chord / np.abs(chord))[element]
    kinks = layout.along_elements(weight * curvatures)
    at_start = layout.along_elements(weight * curvatures * (place - 1))[elements.first[1:] - 1]
    beyond = layout.along_elements(weight) - place * elements.length[element]  # of the length that a point stands for
    return Shape(
        between(starts) - bowed,
        between(moves) - (layout.sags(curvatures) + bow) * left + bowed,
        (turn + at_start)[element] + kinks - beyond * curvatures,
    )


def diagrams_at(layout: Layout, states: States, row: int) -> Diagrams:
    (unloaded, moved, _), forces, strains = shape_at(layout, states, row), states.forces[row], states.of_row(row)
    points = layout.points
    return Diagrams(
        np.array([line.name for line in layout.structure.lines])[points.line],
        points.position.copy(),
        unloaded.real.copy(),
        unloaded.imag.copy(),
        moved.real.copy(),
        moved.imag.copy(),
        forces[:, :-1].sum(axis=1),
        shear_forces(layout, states, np.array([row]))[0],
        forces[:, -1].copy(),
        strains[:, 0],
        strains[:, -1],
        *(_at_joint(states.slips, row, points.position) if states.slips else np.zeros((3, len(forces)))),
    )


def loads_across(layout: Layout, states: States, rows: Integers) -> Floats:
    """On each element at each of these rows, N/mm."""
    (held, growing), factors = layout.elements.loads[:, :, 1].T, states.load_factors[rows, None]
    return np.asarray(np.where(rows[:, None] >= states.first_row, held + factors * growing, factors * held))


def shear_forces(layout: Layout, states: States, rows: Integers) -> Floats:
    """Across each element's chord, at every point and each of these rows."""
    length, element = layout.elements.length, layout.points.element
    constant = (states.end_moments[rows].sum(axis=2) / length)[:, element]
    if not layout.elements.loads.any():
        return np.asarray(constant)
    return np.asarray(
        constant + (loads_across(layout, states, rows) * length)[:, element] * (layout.points.place - 0.5)
    )


def reactions_at(structure: Structure, states: States, rows: Integers) -> dict[str, Reactions]:
    stiffness = {(node, freedom): law.stiffness or 0.0 for node, freedom, _, law in structure.springs}

    def reaction(node: int, freedom: int) -> Floats:
        factor = 1.0 if (node, freedom) in structure.held else -stiffness.get((node, freedom), 0.0)
        return np.asarray(factor * states.nodal[rows, node, freedom] + 0.0)

    return {
        name: Reactions(*(reaction(node, freedom) for freedom in (X, Y, ROTATION)))
        for name, node in structure.supports.items()
    }


def _at_joint(slips: Slips, row: int, positions: Floats) -> tuple[Floats, Floats, Floats]:
    """The upper layer's force, the slip and the bond stress."""
    stresses = slips.law._stresses(slips.values[row], np.abs(slips.values[: row + 1]).max(axis=0))
    slip, stress = (np.interp(positions, slips.positions, each) for each in (slips.values[row], stresses))
    return slips.layer_forces[row].copy(), slip, stress
