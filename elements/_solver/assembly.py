"""Number a structure's unknowns and size every array of the kernel's."""

from functools import cache
from typing import NamedTuple

import numpy as np

from fibersec._errors import InputError
from fibersec._quantities import Floats, Integers
from fibersec.elements._kernel.records import (
    ELEMENT,
    GROWING,
    HELD,
    MEASURE,
    PER_FORCE,
    PER_STRAIN,
    POINT,
    SPRING,
    VECTORS,
    Model,
)
from fibersec.elements._solver.batches import batched
from fibersec.elements._solver.catalogue import Cut
from fibersec.elements._solver.library import stocked
from fibersec.elements._solver.structure import ROTATION, SLIP, Build, Structure

_FORCE_FLOOR = 1e-3  # of the force scale, so that a residual means something at no load
_MOST_POINTS = 200_000


class Layout(NamedTuple):
    """Where the kernel's elements and unknowns are in the structure."""

    structure: Structure
    unknowns: Integers  # of each node's freedoms
    line: Integers  # of each element
    nodes: Integers  # at its two ends
    spans: Floats  # its two ends' positions along the line
    builds: list[Build]
    build: Integers  # of each element
    cuts: list[Cut]
    events: list[tuple[str, str]]


def assembled(structure: Structure) -> tuple[Model, Layout]:
    lines, count = structure.lines, structure.options.integration_points
    line = np.repeat(np.arange(len(lines)), [len(each.builds) for each in lines])
    if len(line) * count > _MOST_POINTS:
        raise InputError("elements", f"would give {len(line) * count:,} sections; the limit is {_MOST_POINTS:,}")
    nodes = np.array([pair for each in lines for pair in zip(each.nodes, each.nodes[1:], strict=False)])
    spans = np.array([pair for each in lines for pair in zip(each.cuts, each.cuts[1:], strict=False)])
    numbers: dict[Build, int] = {}
    build = np.array([numbers.setdefault(own, len(numbers)) for each in lines for own in each.builds])
    stock = stocked(list(numbers), build.repeat(count), structure.options)
    layers = stock.layers.shape[1]
    inner = count * (layers + 1) + layers + 2
    first_free = inner * len(line)
    unknowns, ends, free = _numbered(structure, nodes, line, layers + 2)
    unknowns, ends = unknowns + first_free, ends + first_free

    elements = np.zeros(len(line), ELEMENT)
    starts, stops = np.array(structure.nodes)[nodes.T]
    chords = stops - starts
    elements["first"], elements["length"] = inner * np.arange(len(line)), np.hypot(*chords.T)
    elements["cos"], elements["sin"] = chords.T / elements["length"]
    spread = np.concatenate([each.spread for each in lines]).reshape(-1, 4).T
    elements["held_x"], elements["held_y"], elements["growing_x"], elements["growing_y"] = spread
    rule = _lobatto(count)
    points = np.zeros(len(line) * count, POINT)
    own = np.arange(count)
    points["strain"] = (elements["first"][:, None] + own * layers).ravel()
    points["curvature"] = (elements["first"][:, None] + (count * layers + own)).ravel()
    points["ratio"], points["reach"] = 1.0, stock.library.kinds["reach"][stock.layers["kind"]].max(axis=1)
    points["twin"] = _twins(line.repeat(count), build.repeat(count), count)
    for number, each in enumerate(lines):
        if each.bow:
            places = spans[line == number, :1] + np.diff(spans[line == number]) * rule[0]
            points["camber"][line.repeat(count) == number] = each.bow.curvature(places.ravel())
    springs = np.array(
        [
            (unknowns[node, freedom], law.strength is None, area, *law._parameters, 0, 0, 0, 0)
            for node, freedom, area, law in structure.springs
        ],
        SPRING,
    )

    vectors = np.zeros((VECTORS, max(unknowns.max(), ends.max()) + 2))
    for node, freedom, value, grows in structure.loads:
        vectors[GROWING if grows else HELD, unknowns[node, freedom]] += value
    diagonals = _skyline(ends - first_free, free)
    tables = [cut.section._tables for cut in stock.cuts]
    model = Model(
        stock.library,
        rule,
        elements,
        ends,
        points,
        stock.layers,
        springs,
        stock.usages,
        np.zeros((3, len(points), layers + 1)),
        vectors,
        batched(elements, points, rule, ends, first_free, diagonals, vectors.shape[1] - 1),
        np.empty(diagonals[-1] + 2),
        diagonals,
        first_free,
        structure.options.second_order,
        _FORCE_FLOOR * max(each.force_scale for each in tables),
        min(each.strain_scale for each in tables),
    )
    _set_units(model, np.array([each.cuts[-1] for each in lines])[line])
    return model, Layout(structure, unknowns, line, nodes, spans, list(numbers), build, stock.cuts, stock.events)


def _numbered(structure: Structure, nodes: Integers, line: Integers, width: int) -> tuple[Integers, Integers, int]:
    """The unknowns of each node and of each element's ends, the free ones first, and how many are free."""
    count = len(structure.nodes)
    places = np.arange(count * width).reshape(count, width)
    ends, owners = places[nodes], np.arange(count).repeat(width).tolist()
    firsts = line.searchsorted(np.arange(len(structure.lines) + 1))
    for number, each in enumerate(structure.lines):
        for side, element in enumerate((firsts[number], firsts[number + 1] - 1)):
            if each.pinned[side]:  # it turns by itself
                ends[element, side, ROTATION] = len(owners)
                owners.append(nodes[element, side])
    held = np.ones(len(owners), bool)
    held[ends] = False
    held[[places[node, freedom] for node, freedom, _, _ in structure.springs]] = False
    held[[places[node, freedom] for node, freedom in structure.held]] = True
    numbers = np.empty(len(owners), np.int64)
    numbers[np.lexsort((_narrow_order(structure, nodes)[owners], held))] = np.arange(len(owners))
    return numbers[places], numbers[ends].reshape(len(nodes), -1), int((~held).sum())


def _narrow_order(structure: Structure, nodes: Integers) -> Integers:
    """Each node's rank in an order that keeps the skyline low."""
    if len(structure.lines) == 1:
        return np.array(structure.lines[0].nodes).argsort()
    from scipy import sparse
    from scipy.sparse import csgraph

    # A member's inner nodes come just before the earlier of its ends, and so add little to the joints' skyline.
    joints = np.array([(each.nodes[0], each.nodes[-1]) for each in structure.lines]).T
    count = len(structure.nodes)
    graph = sparse.csr_array((np.ones(joints.shape[1]), tuple(joints)), shape=(count, count))
    ranks = np.argsort(csgraph.reverse_cuthill_mckee(graph + graph.T, symmetric_mode=True)).astype(float)
    for number, each in enumerate(structure.lines):
        inner, shares = each.nodes[1:-1], np.linspace(0.1, 0.9, len(each.nodes) - 2)
        ranks[inner] = ranks[joints[:, number]].min() - 1 + (number + shares) / len(structure.lines)
    return ranks.argsort().argsort()


def _twins(lines: Integers, builds: Integers, count: int) -> Integers:
    """For each point, an earlier one of the same section that may well be strained alike, or −1."""
    points = np.arange(len(lines))
    mirrored = lines.searchsorted(lines) + lines.searchsorted(lines, "right") - 1 - points
    twins = np.where(mirrored < points, mirrored, np.where(points % count, -1, points - 1))
    return np.where(builds[twins] == builds, twins, -1)


def _skyline(ends: Integers, free: int) -> Integers:
    tops = np.arange(max(free, int(ends.max()) + 1))
    np.minimum.at(tops, ends.ravel(), ends.min(axis=1).repeat(ends.shape[1]))
    return np.concatenate([[-1], (np.arange(free) - tops[:free] + 1).cumsum() - 1])


def _set_units(model: Model, member_lengths: Floats) -> None:
    count, layers = model.rule.shape[1], model.layers.shape[1]
    per_force, per_strain = (
        model.vectors[row, : model.first_free].reshape(len(member_lengths), -1) for row in (PER_FORCE, PER_STRAIN)
    )
    reach, weights = model.points["reach"][::count, None], model.elements["length"][:, None] * model.rule[1]
    curvatures, forces = count * layers, count * (layers + 1)
    per_force[:, :curvatures], per_force[:, curvatures:forces] = (
        1 / weights.repeat(layers, axis=1),
        1 / (weights * reach),
    )
    # A gap matters by what it adds to the whole member's displacement.
    per_strain[:, forces:] = 1 / (member_lengths[:, None] * model.strain_scale)
    per_strain[:, -2:] *= reach
    model.vectors[PER_FORCE, model.first_free :] = 1.0
    rotations = model.ends[:, [ROTATION, SLIP + layers - 1 + ROTATION]]
    model.vectors[PER_FORCE, rotations], model.vectors[MEASURE, rotations] = 1 / reach, 2.0
    model.vectors[PER_FORCE, model.first_free + len(model.diagonals) - 1 :] = 0.0


@cache
def _lobatto(count: int) -> Floats:
    """Places and weights on a unit length, and each point's sag for a unit kink at each."""
    legendre = np.polynomial.Legendre.basis(count - 1)
    roots = np.concatenate([[-1.0], np.sort(legendre.deriv().roots().real), [1.0]])
    roots = (roots - roots[::-1]) / 2
    places, weights = (roots + 1) / 2, 1 / (count * (count - 1) * legendre(roots) ** 2)
    sags = np.minimum.outer(places, places) * (1 - np.maximum.outer(places, places))
    # The rule misses the corner of each influence line. This makes it exact for an even curvature.
    sags -= np.diag((sags @ weights - places * (1 - places) / 2) / weights)
    return np.vstack([places, weights, sags])
