"""Name what is loose in a frame: a way to move without straining, or parts that touch and are not joined."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from fibersec._base.errors import InputError, warn
from fibersec._base.quantities import Floats
from fibersec.elements._structure.structure import ROTATION, Line, Structure, X, Y

_MOST_WARNINGS = 5
_RIGID = 1e-7  # strain for a unit of movement, below which a mode is a mechanism


def refuse_mechanism(structure: Structure, names: Sequence[str]) -> None:
    """The first nodes of the structure have these names; the rest lie inside members."""
    if _is_built_in(structure, len(names)):
        return
    from scipy import sparse
    from scipy.sparse import linalg

    places = np.array(structure.nodes[: len(names)])
    unit = float(np.mean([line.cuts[-1] for line in structure.lines]))
    rows = [row for line in structure.lines for row in _strains(line, places / unit)]
    rows += [{3 * node + freedom: 1.0} for node, freedom in structure.held]
    turned = {unknown for row in rows for unknown in row}
    for node, freedom, value, _ in structure.loads:
        if value and 3 * node + freedom not in turned:
            raise InputError("", f"a moment acts on node {names[node]!r}, where every member is pinned")
    rows += [{3 * node + ROTATION: 1.0} for node in range(len(names)) if 3 * node + ROTATION not in turned]
    entries = [(number, unknown, value) for number, row in enumerate(rows) for unknown, value in row.items()]
    numbers, unknowns, values = zip(*entries, strict=True)
    strains = sparse.csc_array((values, (numbers, unknowns)), shape=(len(rows), 3 * len(names)))
    solve = linalg.factorized(sparse.csc_array(strains.T @ strains + 1e-13 * sparse.eye_array(3 * len(names))))
    mode = np.sin(np.arange(1.0, 3 * len(names) + 1) ** 2)
    for _ in range(6):
        mode = solve(mode)
        mode /= np.abs(mode).max()
    if np.abs(strains @ mode).max() < _RIGID:
        moves = np.abs(mode.reshape(-1, 3)[:, [X, Y]])
        node, axis = divmod(int(np.argmax(moves > 0.999 * moves.max())), 2)
        cause = (
            f"the frame is a mechanism: node {names[node]!r} can move along {'XY'[axis]} without straining any member"
        )
        raise InputError("", f"{cause}; add a support, or take out a pin")


def _is_built_in(structure: Structure, count: int) -> bool:
    """Whether every node is tied to a fixed support by members without pins, as in most frames."""
    fixed = {node for node in range(count) if all((node, each) in structure.held for each in (X, Y, ROTATION))}
    rigid, known = [{line.nodes[0], line.nodes[-1]} for line in structure.lines if not any(line.pinned)], 0
    while len(fixed) > known:
        known = len(fixed)
        for ends in rigid:
            if not fixed.isdisjoint(ends):
                fixed |= ends
    return known == count


def warn_of_loose_joints(structure: Structure, names: Sequence[str]) -> None:
    """Of parts that touch on the drawing but are not joined, and of a member that is there twice."""
    points, near = shapely.points(structure.nodes[: len(names)]), 1e-4 * structure.size
    ends = [(line.nodes[0], line.nodes[-1]) for line in structure.lines]
    tree = shapely.STRtree(points)
    one, other = tree.query(points, predicate="dwithin", distance=near)
    twins = set(one[one != other].tolist())
    for first, second in zip(one[one < other][:_MOST_WARNINGS], other[one < other], strict=False):
        warn("nodes", f"{names[first]!r} and {names[second]!r} are at the same place, but are not joined")
    members = shapely.linestrings([[structure.nodes[node] for node in pair] for pair in ends])
    touching = zip(*tree.query(members, predicate="dwithin", distance=near).tolist(), strict=True)
    for member, node in [each for each in touching if each[1] not in (*ends[each[0]], *twins)][:_MOST_WARNINGS]:
        cause = f"{names[node]!r} lies on member {structure.lines[member].name!r}, but is not joined to it"
        warn("nodes", f"{cause}; split the member there")
    seen: dict[frozenset[int], str] = {}
    for line, pair in zip(structure.lines, ends, strict=True):
        if (earlier := seen.setdefault(frozenset(pair), line.name)) != line.name:
            warn("members", f"{earlier!r} and {line.name!r} join the same two nodes, and both count")


def _strains(line: Line, places: Floats) -> list[Mapping[int, float]]:
    """A member's stretch and its ends' turns against its chord, as sums over the nodes' freedoms."""
    start, end = line.nodes[0], line.nodes[-1]
    (x, y), squared = places[end] - places[start], np.sum((places[end] - places[start]) ** 2)
    freedoms = 3 * start + X, 3 * start + Y, 3 * end + X, 3 * end + Y
    rows: list[Mapping[int, float]] = [dict(zip(freedoms, np.array([-x, -y, x, y]) / squared, strict=True))]
    for node, pinned in zip((start, end), line.pinned, strict=True):
        if not pinned:
            rows.append(
                dict(zip(freedoms, np.array([-y, x, y, -x]) / squared, strict=True)) | {3 * node + ROTATION: 1.0}
            )
    return rows
