"""Allocate a section's fibres and history for the engine. Every array is sized here."""

import math
from typing import Any, NamedTuple

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Floats, Position
from fibersec._engine.fibres.meshing import cut_cells, cut_strips, place_history
from fibersec._engine.fibres.preparation import HISTORY, find_front_stresses
from fibersec._engine.records import AREA, EXTREME_SIZE, FIBRE_SIZE, HALF_V, LINK, PLACED, Mesh, V
from fibersec._jit.loop_sums import SUMS_SIZE
from fibersec._section.packing import packer, records
from fibersec._section.tables import Tables

# Divisions: the usual number, and the most that may be asked for.
_STRIPS, _MOST_STRIPS = 128, 1_000_000
_CELLS, _MOST_CELLS = 96, 2_000
# Times 1/√tolerance, the first grid of a path, which `paths/refinement.py` refines. Empirical: few need more.
_PATH_STRIPS, _PATH_CELLS = 4.0, 2.0
MOST_FIBRES = 10_000_000  # over all regions, each counted as the whole grid
_pack_link = packer(LINK)


class Frame(NamedTuple):
    """The neutral axis's direction, and the section's reach from its centroid along and across it, mm."""

    cos: float
    sin: float
    reach_u: float
    reach_v: float

    def placed(self, planes: Floats, reference: Position) -> Floats:
        """Strain planes in this frame, from rows of a strain at `reference` (off the centroid) and two curvatures."""
        (x, y), (cos, sin, reach_u, reach_v) = reference, self
        into = [[1.0, 0.0, 0.0], [y, cos * reach_v, sin * reach_u], [x, -sin * reach_v, cos * reach_u]]
        placed: Floats = np.ascontiguousarray(planes @ into)
        return placed


class Grid(NamedTuple):
    columns: int
    rows: int


def strips(divisions: int | None, tolerance: float | None = None) -> Grid:
    if divisions is None:
        return Grid(1, _STRIPS if tolerance is None else _first(_PATH_STRIPS, tolerance))
    return Grid(1, checks.whole("divisions", divisions, 2, _MOST_STRIPS))


def cells(divisions: int | None, tolerance: float | None = None) -> Grid:
    if divisions is None:
        count = _CELLS if tolerance is None else min(_first(_PATH_CELLS, tolerance), 2 * _CELLS)
    else:
        count = checks.whole("divisions", divisions, 2, _MOST_CELLS)
    return Grid(count, count)


def _first(at_unit_tolerance: float, tolerance: float) -> int:
    """The error of a fibre's midpoint rule falls as the square of the divisions. They come in whole vectors."""
    return 8 * math.ceil(at_unit_tolerance / math.sqrt(tolerance) / 8)


def discretised(tables: Tables, angle: float, grid: Grid, remembers: bool = True) -> tuple[Mesh, Frame]:
    fibres, extremes, placed, frame = cut_into_fibres(tables, angle, grid)
    return linked(tables, fibres, extremes, placed, remembers, grid.columns > 1), frame


def cut_into_fibres(tables: Tables, angle: float, grid: Grid) -> tuple[Floats, Floats, Any, Frame]:
    """A mesh's `fibres`, `extremes` and `patches`."""
    (cos, sin), (columns, rows), geometry = direction(angle), grid, tables.geometry
    patches, edges, lumps, circles = geometry
    if (count := tables.regions * columns * rows) > MOST_FIBRES:
        cause = f"{rows:,} divisions of {tables.regions:,} regions could make {count:,} fibres"
        raise InputError("divisions", f"{cause}, and the most is {MOST_FIBRES:,}")
    fibres = np.empty((FIBRE_SIZE, count + len(lumps)))
    extremes, placed = np.empty((len(circles), EXTREME_SIZE)), np.empty(len(patches), PLACED)
    scratch = np.empty((len(edges), 4)), np.empty((2, columns + rows))
    cut = cut_strips if columns == 1 else cut_cells
    reach_u, reach_v = cut(geometry, cos, sin, (columns, rows), (scratch, fibres, extremes, placed))
    return fibres, extremes, placed, Frame(cos, sin, reach_u, reach_v)


def spread_strips(fibres: Floats, patches: Any) -> None:
    """Move each patch's strips apart, until they have the second moment that lumping them at their centroids loses.

    A coarse grid is then exact while it is elastic. No strip reaches past its patch, so a crack still starts on time.
    """
    for start, stop, *_ in patches.tolist():
        if stop - start > 1:
            areas, heights, halves = (fibres[row, start:stop] for row in (AREA, V, HALF_V))
            bottom, top, offsets = (
                heights[0] - halves[0],
                heights[-1] + halves[-1],
                heights - areas @ heights / areas.sum(),
            )
            heights += offsets * (math.sqrt(1 + areas @ halves**2 / 3 / (areas @ offsets**2)) - 1)
            halves[:] = np.minimum(halves, np.maximum(np.minimum(heights - bottom, top - heights), 0.0))


def linked(
    tables: Tables,
    fibres: Floats,
    extremes: Floats,
    placed: Any,
    remembers: bool,
    biaxial: bool = False,
    like: Any = None,
) -> Mesh:
    """Join fibres to their laws' loops, and give them room for history.

    `like` is the `links` of another mesh of these tables, which spares looking the laws up again.
    """
    links = _laws(tables, biaxial) if like is None else np.empty(len(like), LINK)
    used = place_history(tables.groups, placed, links, links if like is None else like)
    history, sums = np.zeros((2, used)), np.zeros(SUMS_SIZE)
    return Mesh(fibres, extremes, placed, tables.groups, links, tables.parameters, history, sums, remembers)


def _laws(tables: Tables, biaxial: bool) -> Any:
    """Links that have no history yet."""
    rows = [_pack_link(term.law.loop(biaxial).address, 0, 0, 0, 0.0, 0.0, 0.0) for term in tables.terms]
    links = records(rows, LINK)
    if tables.has_fronts:
        scratch = np.zeros(HISTORY + 2 * max([term.law.history_size for term in tables.terms]))
        find_front_stresses(tables.groups, tables.parameters, links, scratch)
    return links


def direction(angle: float) -> tuple[float, float]:
    """Cosine and sine, exact at the right angles."""
    if not angle:
        return 1.0, 0.0
    quarters, rest = divmod(angle, 90.0)
    cos, sin = math.cos(math.radians(rest)), math.sin(math.radians(rest))
    return ((cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos))[int(quarters) % 4]
