"""A section as the compiled search for capacities takes it, and that search on every core."""

import math
from typing import Any

import numpy as np

from fibersec._base.quantities import Floats, Integers
from fibersec._engine.capacity import peaks, tabulation
from fibersec._engine.capacity.cases import ANSWER_SIZE, solve_cases
from fibersec._engine.capacity.outlines import place_outlines
from fibersec._engine.capacity.records import BUCKETS, LAW, PART, PIECE_SIZE, Body
from fibersec._engine.records import EXTREME_SIZE, FIBRE_SIZE, PLACED
from fibersec._engine.vectors import Vector
from fibersec._jit.lanes import WIDTH
from fibersec._section.packing import packer, records
from fibersec._section.parts import Bars
from fibersec._section.section import Section
from fibersec._section.tables import STRAIN_LIMIT, Tables

_BULGE = 2.0  # times the tolerance: the share of the regions' stiffness that one arc of a curved outline may hold
_PIECES = 16  # over the root of the tolerance: usually room enough for a law
_BATCH = 20_000  # cases times blocks of corners and bars. It takes a moment, after which Ctrl-C is noticed.

_pack_law, _pack_part, _pack_limit = packer(LAW), packer(PART), packer(STRAIN_LIMIT)


def solved(body: Body, start: Vector, by_peak: bool, cases: Floats) -> tuple[Floats, int]:
    """A row of answers for each case, and how many of them did not end at a limit strain."""
    out, batch = np.empty((len(cases), ANSWER_SIZE)), 1 + _BATCH // (len(body.corners) + len(body.lumps))

    def solve(first: int) -> int:
        rows, way = slice(first, first + batch), np.empty((peaks.WAY_ROWS, peaks.STEP_SIZE))
        return solve_cases(body[:], start, by_peak, cases[rows], way, out[rows])

    unusual = solve(0)  # on this thread, since the compiler could not be interrupted on another
    if len(cases) > batch:
        from concurrent.futures import ThreadPoolExecutor

        from fibersec._base.processes import cores

        with ThreadPoolExecutor(cores(), "fibersec") as pool:
            unusual += sum(pool.map(solve, range(batch, len(cases), batch)))
    return out, unusual


def body_of(section: Section, tolerance: float) -> Body:
    tables, numbers, laws, rows, bulges = section._tables, dict[object, int](), list[bytes](), [], []
    owners = tables.groups["patch"].tolist()
    stiffness = sum([area * part.material.initial_modulus for part, area, _, _ in section._drafts[: tables.regions]])
    for index, (part, _, _, _) in enumerate(section._drafts):
        material = part.material
        if (law := numbers.setdefault((id(material), part.critical), len(laws))) == len(laws):
            laws.append(_pack_law(first := owners.index(index), first + owners.count(index), 0, 0, 0))
        is_losable = isinstance(part, Bars) and not part.critical
        rows.append(_pack_part(law, 0, 0, 0, 0, is_losable, *material.limits, *[0.0] * 10))
        bulges.append(_BULGE * tolerance * stiffness / material.initial_modulus)
    most = len(tables.edges) // 2  # blocks of corners, which a ring of five needs two of
    parts, rings, corners = records(rows, PART), np.zeros(most + 1, np.int64), np.empty((most, 2, WIDTH))
    lumps = np.empty((len(tables.lumps) // WIDTH + len(rows), FIBRE_SIZE, WIDTH))
    extremes, patches = np.empty((len(tables.extremes), EXTREME_SIZE)), np.zeros(len(rows), PLACED)
    room = parts, rings, corners, lumps, extremes, patches, np.empty(tables.edges.shape)
    reach = place_outlines(tables.geometry, np.array(bulges), room)
    _, _, ring_end, _, block_end, *_ = parts.item(-1)
    return Body(
        *_tabulated(section, records(laws, LAW), tolerance),
        parts,
        rings,
        corners[: rings[ring_end]],
        lumps[:block_end],
        extremes,
        patches,
        *_limits(tables),
        section._offset,
        reach,
        tables.strain_scale,
        tables.force_scale,
        tolerance,
    )


def _limits(tables: Tables) -> tuple[Any, int]:
    kept, ultimate = [], 0
    for row in tables.strain_limits.tolist():
        _, event, ends, _, _, threshold, _ = row
        if ends or (threshold > 0 and tables.events[event][0] != "cracking"):
            kept.append(_pack_limit(*row))
            ultimate += ends
    return records(kept, STRAIN_LIMIT), ultimate


def _tabulated(section: Section, laws: Any, tolerance: float) -> tuple[Any, Floats, Integers]:
    tables = section._tables
    loops = np.array([term.law.loop().address for term in tables.terms])
    history = np.zeros((2, max(term.law.history_size for term in tables.terms)))
    source = tables.groups, loops, tables.parameters, history, np.empty(tabulation.SCRATCH_SIZE)
    room, buckets = len(laws) * math.ceil(_PIECES / math.sqrt(tolerance)), np.empty((len(laws), BUCKETS), np.int64)
    while True:
        pieces = np.empty((room, PIECE_SIZE))
        if tabulation.tabulate_laws(source, laws, tables.strain_scale, tolerance, pieces, buckets):
            return laws, pieces, buckets
        room *= 4
