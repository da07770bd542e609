"""Where bars are anchored, and each member's shear span. Neither depends on how a span is cut into members."""

import cmath
import math
from collections import defaultdict
from typing import NamedTuple

from fibersec.elements._structure.structure import ROTATION, Line, Structure, Y

_SHARP_BEND = math.radians(30.001)  # bars run on through a lesser one; the excess is for round-off


class Span(NamedTuple):
    """Members that continue each other, between supports, joints and free ends."""

    anchored: dict[Line, set[tuple[int, int]]]  # each one's elements and their ends, 0 or 1, where bars slip
    shear_span: float


class _End(NamedTuple):
    line: Line
    inwards: complex
    pinned: bool


def spans_of(structure: Structure) -> dict[Line, Span]:
    """The one that each member is part of."""
    restraints = [*structure.held, *((each.node, each.freedom) for each in structure.springs)]
    anchorages = {node for node, freedom in restraints if freedom == ROTATION}
    chains = {line: [line] for line in structure.lines}
    for node, ends in _ends_at_nodes(structure).items():
        rigid = [end for end in ends if not end.pinned]
        if len(rigid) > 2 or (len(rigid) == 2 and abs(cmath.phase(-rigid[0].inwards / rigid[1].inwards)) > _SHARP_BEND):
            anchorages.add(node)
        elif len(rigid) == len(ends) == 2 and node not in structure.supports.values():
            joined = list(dict.fromkeys(chains[ends[0].line] + chains[ends[1].line]))
            chains |= dict.fromkeys(joined, joined)
    spans = dict[Line, Span]()
    for line, chain in chains.items():
        if line not in spans:
            anchored = {each: _anchored_ends(each, anchorages) for each in chain}
            spans |= dict.fromkeys(chain, Span(anchored, _shear_span(structure, anchored)))
    return spans


def _ends_at_nodes(structure: Structure) -> dict[int, list[_End]]:
    ends = defaultdict[int, list[_End]](list)
    for line in structure.lines:
        along = complex(*structure.nodes[line.nodes[-1]]) - complex(*structure.nodes[line.nodes[0]])
        ends[line.nodes[0]].append(_End(line, along, line.pinned[0]))
        ends[line.nodes[-1]].append(_End(line, -along, line.pinned[1]))
    return ends


def _anchored_ends(line: Line, anchorages: set[int]) -> set[tuple[int, int]]:
    count = len(line.builds)
    ends = {(index, end) for index in range(count) for end in (0, 1) if line.nodes[index + end] in anchorages}
    return ends - {own for own, pin in zip(((0, 0), (count - 1, 1)), line.pinned, strict=True) if pin}


def _shear_span(structure: Structure, anchored: dict[Line, set[tuple[int, int]]]) -> float:
    """From the greatest moment to where there is none: all of a cantilever, and half of any other span."""
    nodes = {node for line in anchored for node in line.nodes}
    spans = max(1, sum((node, Y) in structure.held for node in nodes) - 1)
    supported, is_alone = len(nodes.intersection(structure.supports.values())), len(anchored) == len(structure.lines)
    is_cantilever = sum(map(len, anchored.values())) == 1 and (supported == 1 or not is_alone)
    return sum(line.cuts[-1] for line in anchored) / (1 if is_cantilever else 2 * spans)
