"""A structure's elements and integration points, counted member by member, as arrays."""

from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Integers
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.rules import Rule, sags
from fibersec.elements._structure.structure import Bow, Structure


class Elements(NamedTuple):
    line: Integers
    nodes: Integers  # at its two ends
    build: Integers
    first: Integers  # point, with one more entry for the end of the last element
    length: Floats
    direction: Floats  # the cosine and the sine of its chord
    loads: Floats  # held or growing; along or across its chord, N/mm


class Points(NamedTuple):
    """Where two elements meet, each has a point."""

    element: Integers
    line: Integers
    build: Integers
    place: Floats  # as a share of its element
    weight: Floats  # mm
    position: Floats  # along its member
    camber: Floats  # the initial curvature
    anchorage: Floats  # mm, that it stands for besides its `weight`, since its bars slip


class Layout(NamedTuple):
    structure: Structure
    builds: list[Build]
    elements: Elements
    points: Points

    def where(self, point: int) -> tuple[str, float]:
        """Its member, and its position along that."""
        return self.structure.lines[self.points.line[point]].name, float(self.points.position[point])

    def sags(self, curvatures: Floats) -> Floats:
        """How far each point lies below its element's chord, as `rules.sags` has it."""
        element, place = self.points.element, self.points.place
        length, first = self.elements.length[element], self.elements.first

        def lumped(kinks: Floats) -> Floats:
            before, after = self.along_elements(kinks * place), self.along_elements(kinks * (1 - place))
            return np.asarray(length * ((1 - place) * before + place * (after[first[1:] - 1][element] - after)))

        missed = length**2 * place * (1 - place) / 2 - lumped(self.points.weight)
        return np.asarray(lumped(self.points.weight * curvatures) + missed * curvatures)

    def along_elements(self, values: Floats) -> Floats:
        """Running totals, which start again in each element."""
        totals = values.cumsum()
        return np.asarray(totals - (totals - values)[self.elements.first[:-1]][self.points.element])


def laid_out(structure: Structure) -> Layout:
    lines, builds = structure.lines, dict[Build, int]()
    line = np.arange(len(lines)).repeat([len(each.builds) for each in lines])
    nodes = np.array([pair for each in lines for pair in pairwise(each.nodes)])
    build = np.array([builds.setdefault(own, len(builds)) for each in lines for own in each.builds])
    starts, ends = np.array(structure.nodes, float)[nodes.T]
    length = np.hypot(*(ends - starts).T)
    direction = (ends - starts) / length[:, None]
    loads = np.concatenate([each.spread for each in lines])
    loads.view(complex)[:] *= direction.view(complex).conj()[:, None]

    rules = [rule for each in lines for rule in each.rules]
    counts = [len(rule.places) for rule in rules]
    element = np.arange(len(rules)).repeat(counts)
    place, weight = (np.fromiter(chain.from_iterable(each), float) for each in zip(*rules, strict=True))
    low, high = np.array([pair for each in lines for pair in pairwise(each.cuts)])[element].T
    position, camber = (low + (high - low) * place).round(9), np.zeros(len(place))
    for number, each in enumerate(lines):
        if each.bow:
            own = zip(each.rules, pairwise(each.cuts), strict=True)
            camber[line[element] == number] = np.concatenate([_camber(each.bow, rule, *cuts) for rule, cuts in own])
    first = np.array([*accumulate(counts, initial=0)])
    anchorage = np.zeros(len(place))
    if any(each.anchorages for each in lines):
        anchorage[first[:-1]], anchorage[first[1:] - 1] = np.array([own for each in lines for own in each.anchorages]).T
    points = Points(
        element, line[element], build[element], place, weight * length[element], position, camber, anchorage
    )
    return Layout(structure, list(builds), Elements(line, nodes, build, first, length, direction, loads), points)


def _camber(bow: Bow, rule: Rule, start: float, end: float) -> Floats:
    """The curvatures with which the rule puts an element's points exactly on the bow, however few they are."""
    inner = [index for index in range(1, len(rule.places) - 1) if rule.weights[index]]
    places, length = [rule.places[index] for index in inner], end - start
    below = [(1 - place) * bow(start) + place * bow(end) - bow(start + place * length) for place in places]
    return np.interp(rule.places, places, np.linalg.solve(sags(rule)[inner][:, inner], below) / length**2)
