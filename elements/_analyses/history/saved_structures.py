"""A member's or a frame's nodes, elements, supports and loads."""

from collections.abc import Callable, Sequence

import numpy as np

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.saved_rows import restored_grid
from fibersec._base import checks
from fibersec._base.errors import InputError, within
from fibersec._base.saved_checks import entry, require_finite, require_indices
from fibersec._section.section import Section
from fibersec.elements._analyses.history.saved_schema import SavedBuild, SavedMember, SavedStructure
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.history import MemberHistory
from fibersec.elements._structure.layout import Layout, laid_out
from fibersec.elements._structure.rules import Rule, lobatto
from fibersec.elements._structure.structure import Line, Spring, Structure

FREEDOMS = "x", "y", "rotation", "slip"


def saved_structure(history: MemberHistory, number_of: Callable[[Section], int]) -> SavedStructure:
    (structure, builds, _, points), members = history.layout, []
    for line in structure.lines:
        own = [(list(places), list(weights)) for places, weights in line.rules]
        numbers = [builds.index(each) for each in line.builds]
        parts = line.name, line.cuts, line.nodes, numbers, line.pinned, line.spread, own
        members.append(SavedMember(*parts, line.hinged, list(line.anchorages)))
    return SavedStructure(
        structure.nodes,
        [
            SavedBuild(number_of(build.whole), build.angle, [*map(number_of, build.layers)], [*grids], build.stirrups)
            for build, grids in zip(builds, history.grids, strict=True)
        ],
        members,
        structure.supports,
        [(node, FREEDOMS[freedom]) for node, freedom in sorted(structure.held)],
        [(node, FREEDOMS[freedom], area, law) for node, freedom, area, law in structure.springs],
        [(node, FREEDOMS[freedom], value, grows) for node, freedom, value, grows in structure.loads],
        structure.second_order,
        points.camber,
        exact_strips=history.exact_strips,
    )


def restored_structure(saved: SavedStructure, sections: list[Section]) -> tuple[Layout, list[list[Grid]]]:
    count, builds = len(saved.nodes), [_build(each, sections) for each in saved.builds]
    if len({len(build.layers) for build in builds}) != 1 or len(builds[0].layers) not in (1, 2):
        raise InputError("builds", "must all have one layer, or all two")
    if not saved.members or any(len(each.grids) != len(each.layers) for each in saved.builds):
        raise InputError("", "needs a member, and a grid for each layer")
    require_finite("nodes", np.array(saved.nodes), count, 2)
    require_indices("supports", list(saved.supports.values()), count)
    structure = Structure(
        saved.second_order,
        saved.nodes,
        [_line(each, builds, count, saved.integration_points) for each in saved.members],
        {place("held", each, count) for each in saved.held},
        saved.supports,
        [Spring(*place("springs", each, count), *each[2:]) for each in saved.springs],
        [(*place("node_loads", each, count), *each[2:]) for each in saved.node_loads],
    )
    layout = laid_out(structure)
    require_finite("camber", saved.camber, len(layout.points.camber))
    layout.points.camber[:] = saved.camber
    return layout, [[*map(restored_grid, saved.builds[builds.index(build)].grids)] for build in layout.builds]


def place(key: str, given: Sequence[object], nodes: int) -> tuple[int, int]:
    """The node and the freedom that an entry begins with."""
    return checks.whole(key, given[0], 0, nodes - 1), FREEDOMS.index(checks.choice(key, given[1], FREEDOMS))


def _build(saved: SavedBuild, sections: list[Section]) -> Build:
    with within("builds"):
        whole, *layers = (entry("section", sections, index) for index in (saved.section, *saved.layers))
        return Build(whole, checks.finite("angle", saved.angle), tuple(layers), saved.stirrups)


def _line(saved: SavedMember, builds: list[Build], nodes: int, points: int | None) -> Line:
    with within(f"members.{saved.name}"):
        count = len(saved.builds)
        if not len(saved.cuts) == len(saved.nodes) == count + 1 > 1 or not np.diff(saved.cuts).min() > 0:
            raise InputError("", "needs rising cuts, a node at each, and a build between each two")
        require_indices("nodes", saved.nodes, nodes)
        require_finite("line_loads", saved.line_loads, count, 2, 2)
        if saved.rules is None:
            rules = [lobatto(checks.whole("integration_points", points, 3, 10))] * count
        else:
            rules = [Rule(tuple(places), tuple(weights)) for places, weights in saved.rules]
        if len(rules) != count or any(not 1 < len(places) == len(weights) for places, weights in rules):
            raise InputError("rules", "needs one for each element, with a weight for each of its places")
        own = [entry("builds", builds, index) for index in saved.builds]
        joined = [False] * count  # which mattered only to the solver
        anchorages = saved.anchorages or [(0.0, 0.0)] * count
        require_finite("anchorages", np.array(anchorages), count, 2)
        parts = saved.name, saved.cuts, saved.nodes, own, rules, joined, saved.line_loads
        return Line(*parts, saved.pinned, saved.hinged, anchorages=anchorages)
