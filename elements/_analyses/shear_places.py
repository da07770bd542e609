"""The places at which a member's shear is checked, and its forces there."""

from bisect import bisect, bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec._base.quantities import Floats, Integers
from fibersec.elements._shear.web import webs_of
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.diagrams import shear_forces
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.states import States
from fibersec.elements._structure.structure import Line, Structure, Y


class ShearPlaces(NamedTuple):
    lines: Integers
    builds: Integers
    positions: Floats
    direct: NDArray[np.bool_]  # the load there goes straight into a support
    axial_forces: Floats  # row; place
    moments: Floats
    shears: Floats


def shear_places(layout: Layout, states: States, rows: int) -> ShearPlaces:
    """The integration points, and the ends of the stretches whose spread load goes straight into a support."""
    points, forces = layout.points, states.forces[:rows]
    acting = forces[..., :-1].sum(axis=2), forces[..., -1], shear_forces(layout, states, np.arange(rows))
    if not layout.elements.loads.any():
        return ShearPlaces(points.line, points.build, points.position, np.zeros(len(points.line), bool), *acting)
    positions, bounds = points.position.tolist(), points.line.searchsorted(np.arange(len(layout.structure.lines) + 1))
    direct, further = np.zeros(len(positions), bool), []
    loaded = {node for node, freedom, value, _ in layout.structure.loads if value and freedom == Y}
    for line, (first, stop) in zip(layout.structure.lines, pairwise(bounds.tolist()), strict=True):
        for bearing, reach in _bearings(layout.structure, line, loaded) if np.count_nonzero(line.spread) else ():
            ends = bearing - reach, bearing + reach
            direct[bisect(positions, ends[0], first, stop) : bisect_left(positions, ends[1], first, stop)] = True
            for position in ends:
                if first < (after := bisect(positions, position, first, stop)) < stop:
                    share = (position - positions[after - 1]) / (positions[after] - positions[after - 1])
                    further.append((after - 1 + share, position))
    added, places = np.reshape(further, (-1, 2)).T
    indices = np.concatenate([np.arange(len(positions)), added])
    order = indices.argsort(kind="stable")
    before = indices[order].astype(int)
    shares = indices[order] - before
    stacked = np.array(acting)
    between = stacked.take(before, 2) * (1 - shares) + stacked.take(before + (shares > 0), 2) * shares
    at, direct = np.concatenate([points.position, places])[order], direct[before] & (order < len(positions))
    return ShearPlaces(points.line[before], points.build[before], at, direct, *between)


def _bearings(structure: Structure, line: Line, loaded: set[int]) -> Iterator[tuple[float, float]]:
    """Each support's position, and how far from it a spread load goes straight in (EN 1992-1-1, 6.2.1 (8))."""
    places = list(zip(line.cuts, line.nodes, strict=True))
    held = [at for at, node in places if (node, Y) in structure.held]
    point_loads = [at for at, node in places[1:-1] if node in loaded]
    # A weaker stretch is not to be skipped.
    changes = [at for at, (one, other) in zip(line.cuts[1:], pairwise(line.builds), strict=False) if one != other]
    longest = min(max(map(_effective_depth, set(line.builds))), line.cuts[-1] / 4)
    for place in held if len(structure.lines) == 1 else (0.0, line.cuts[-1]):
        yield (
            place,
            min([longest, *(0.9 * abs(at - place) for at in point_loads), *(abs(at - place) for at in changes)]),
        )


@lru_cache(maxsize=64)
def _effective_depth(build: Build) -> float:
    """The greater of the two senses'. That of a face without bars is only a guess, and counts last."""
    webs = [web for web in webs_of(build.whole, build.angle, build.stirrups) if web]
    return max([web.depth for web in webs if web.bar_area] or [web.depth for web in webs] or [0.0])
