"""Number a structure's displacements: the free ones first, in an order that keeps the skyline low."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Integers
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.structure import ROTATION, SLIP, Structure

_FREEDOMS = 3  # of a node


class Numbering(NamedTuple):
    """The last held displacement is the ground's."""

    nodal: Integers  # by node and freedom
    slips: Integers  # along a member with layers: at its start, between each two of its sections, and at its end
    slip_at: dict[int, int]  # of the nodes that have one
    shears: Integers  # the shear strain of every element, or of none
    ends: list[list[int]]  # of each element, as `Beams.dofs` lists them
    free: int
    size: int
    diagonals: Integers


def numbered(layout: Layout, sections: list[int]) -> Numbering:
    """`sections` counts those that each element has for its own."""
    structure, ranks = layout.structure, _narrow_order(layout.structure)
    keys = [float(rank) for rank in ranks for _ in range(_FREEDOMS)]
    ends: list[list[int]] = []
    for line in structure.lines:
        first = len(ends)
        ends += [
            [_FREEDOMS * node + each for node in pair for each in range(_FREEDOMS)] for pair in pairwise(line.nodes)
        ]
        for side, element in enumerate((first, len(ends) - 1)):
            if line.pinned[side]:  # it turns by itself
                keys.append(keys[ends[element][_FREEDOMS * side]])
                ends[element][_FREEDOMS * side + ROTATION] = len(keys) - 1
    first_shear = len(keys)
    for own in ends if layout.builds[0].shear_stiffness else ():
        keys.append(min(keys[own[0]], keys[own[_FREEDOMS]]))
        own.append(len(keys) - 1)
    first_slip, slip_at = len(keys), dict[int, int]()
    if structure.interface:
        (line,) = structure.lines
        keys.append(0.0)
        for element, count in enumerate(sections):
            slip_at[line.nodes[element]] = len(keys) - 1
            ends[element] += range(len(keys) - 1, len(keys) + count)
            keys += [element + 0.5] * count
        slip_at[line.nodes[-1]] = len(keys) - 1
    free = {each for own in ends for each in own} | {_FREEDOMS * each.node + each.freedom for each in structure.springs}
    free -= {slip_at[node] if freedom == SLIP else _FREEDOMS * node + freedom for node, freedom in structure.held}
    order = sorted(range(len(keys)), key=lambda each: (each not in free, keys[each]))
    numbers = np.argsort(order)
    renumbered = numbers.tolist()
    ends, tops = [[renumbered[each] for each in own] for own in ends], list(range(len(keys)))
    for own in ends:
        top = min(own)
        for each in own:
            tops[each] = min(tops[each], top)
    diagonals = np.cumsum([-1, *(column - top + 1 for column, top in enumerate(tops[: len(free)]))])
    nodal, slip_at = numbers[: _FREEDOMS * len(ranks)], {node: renumbered[each] for node, each in slip_at.items()}
    inner = numbers[first_slip:], slip_at, numbers[first_shear:first_slip]
    return Numbering(nodal.reshape(-1, _FREEDOMS), *inner, ends, len(free), len(keys) + 1, diagonals)


def _narrow_order(structure: Structure) -> list[int]:
    """Each node's rank, level by level out from a far node (Cuthill and McKee, 1969)."""
    neighbours: list[set[int]] = [set() for _ in structure.nodes]
    for line in structure.lines:
        for one, other in pairwise(line.nodes):
            neighbours[one].add(other)
            neighbours[other].add(one)
    ranks: dict[int, int] = {}
    for start in range(len(neighbours)):  # of each part that is not joined to the others
        if start not in ranks:
            far = _by_levels(neighbours, start)[-1]
            ranks |= {node: rank for rank, node in enumerate(_by_levels(neighbours, far)[::-1], len(ranks))}
    return [ranks[node] for node in range(len(neighbours))]


def _by_levels(neighbours: list[set[int]], start: int) -> list[int]:
    order, seen = [start], {start}
    for node in order:
        order += sorted(neighbours[node] - seen)
        seen |= neighbours[node]
    return order
