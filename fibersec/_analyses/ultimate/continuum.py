"""A section as the compiled search for capacities takes it, and that search on every core."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec._base.quantities import Floats
from fibersec._engine.capacity import peaks, tabulation
from fibersec._engine.capacity.following import follow_cases
from fibersec._engine.capacity.outlines import place_outlines
from fibersec._engine.capacity.records import ANSWER_SIZE, LAW, PART, PIECE_SIZE, Body
from fibersec._engine.records import EXTREME_SIZE, FIBRE_SIZE, PLACED
from fibersec._engine.vectors import Vector
from fibersec._section.parts import Bars
from fibersec._section.section import Section

_BULGE = 2.0  # times the tolerance: the share of the section's stiffness that one arc of a curved outline may hold
_PIECES = 16  # over the root of the tolerance: usually room enough for a law
_BATCH = 50_000  # cases times edges and bars. It takes a moment, after which Ctrl-C is noticed.


class Continuum(NamedTuple):
    """Rows of forces about the reference point go `into_frame` and `out_of_frame`; planes go by their transposes."""

    body: Body
    into_frame: Floats
    out_of_frame: Floats
    reach: tuple[float, float]  # from the centroid, along x and y
    scales: tuple[float, float]  # of strain and of force

    @property
    def softening(self) -> tuple[bool, bool]:
        """Whether any stress falls as its strain grows, in compression and in tension."""
        laws = self.body.laws
        return any(laws["softens_in_compression"].tolist()), any(laws["softens_in_tension"].tolist())

    def plane_in_frame(self, plane: Sequence[float]) -> Vector:
        axial, about_x, about_y = (self.out_of_frame @ plane).tolist()
        return axial, about_x, about_y

    def answers(self, cases: Floats, start: Vector) -> Floats:
        out = np.empty((len(cases), ANSWER_SIZE))
        batch = 1 + _BATCH // (len(self.body.edges) + len(self.body.lumps))

        def solve(first: int) -> None:
            rows, way = slice(first, first + batch), np.empty((peaks.WAY_ROWS, peaks.STEP_SIZE))
            follow_cases(self.body, start, self.scales, cases[rows], way, out[rows])

        solve(0)  # on this thread, since the compiler could not be interrupted on another
        if len(cases) > batch:
            from concurrent.futures import ThreadPoolExecutor

            from fibersec._base.processes import cores

            with ThreadPoolExecutor(cores(), "fibersec") as pool:
                list(pool.map(solve, range(batch, len(cases), batch)))
        return out


def continuum_of(section: Section, tolerance: float) -> Continuum:
    tables, numbers, laws, rows, bulges = section._tables, dict[object, int](), list[tuple[float, ...]](), [], []
    starts = tables.groups["patch"].searchsorted(np.arange(len(tables.patches) + 1)).tolist()
    for index, patch in enumerate(section._patches):
        part, material = patch.part, patch.part.material
        if (law := numbers.setdefault((id(material), part.critical), len(laws))) == len(laws):
            laws.append((starts[index], starts[index + 1], 0, 0, 0, 0, 0, 0.0))
        rows.append((law, 0, 0, 0, 0, isinstance(part, Bars) and not part.critical, *material.limits, *[0.0] * 6))
        bulges.append(_BULGE * tolerance * tables.force_scale / tables.strain_scale / material.initial_modulus)
    parts, edges, lumps = np.array(rows, PART), np.empty(tables.edges.shape), np.empty((len(tables.lumps), FIBRE_SIZE))
    extremes, patches = np.empty((len(tables.extremes), EXTREME_SIZE)), np.zeros(len(rows), PLACED)
    across, up = place_outlines(tables.geometry, np.array(bulges), (parts, edges, lumps, extremes, patches))
    geometry: tuple[Any, Floats, Floats, Floats, Any] = parts, edges[: parts[-1]["edge_end"]], lumps, extremes, patches
    laws_in_pieces = _tabulated(section, np.array(laws, LAW), tolerance)
    body = Body(*laws_in_pieces, *geometry, tables.ultimate_limits, across * up, tolerance)
    x, y = section._offset
    into_frame = np.array([[1.0, -y / up, -x / across], [0.0, 1 / up, 0.0], [0.0, 0.0, 1 / across]])
    out_of_frame = np.array([[1.0, y, x], [0.0, up, 0.0], [0.0, 0.0, across]])
    return Continuum(body, into_frame, out_of_frame, (across, up), (tables.strain_scale, tables.force_scale))


def _tabulated(section: Section, laws: Any, tolerance: float) -> tuple[Any, Floats, Floats]:
    tables = section._tables
    loops = np.array([term.law.loop().address for term in tables.terms])
    history = np.zeros((2, max(term.law.history_size for term in tables.terms)))
    source = tables.groups, loops, tables.parameters, history, np.empty(tabulation.SCRATCH_SIZE)
    room = len(laws) * math.ceil(_PIECES / math.sqrt(tolerance))
    while True:
        upper, pieces = np.empty(room), np.empty((room, PIECE_SIZE))
        if tabulation.tabulate_laws(source, laws, tables.strain_scale, tolerance, upper, pieces):
            return laws, upper, pieces
        room *= 4
