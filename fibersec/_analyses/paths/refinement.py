"""Choose the number of fibres, so that a result with default settings is converged."""

import math
from collections.abc import Callable

import numpy as np

from fibersec._analyses.discretisation import MOST_FIBRES, Grid, cells, cut_into_fibres, linked
from fibersec._analyses.interruption import interruptibly
from fibersec._analyses.paths.driver import SectionRun
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._base.errors import warn
from fibersec._engine.path.mesh_error import SAMPLES, mesh_error
from fibersec._engine.path.rows import FORCES
from fibersec._engine.records import SIDEWAYS_DOF
from fibersec._engine.statuses import NOT_CONVERGED, OVERLOADED, UNSTABLE
from fibersec._engine.tolerances import ROUND_OFF

_ACCEPTED = 0.4  # of the tolerance, because the estimate is rough
_MARGIN = 1.5  # on the fibres that should just do, so that one more run is usually enough
_FINEST_STRIPS, _FINEST_CELLS = 8192, 768  # these bound the time


def on_enough_fibres(
    run_on: Callable[[Grid], SectionRun], grid: Grid, divisions: int | None, tolerance: float, *, bends_sideways: bool
) -> SectionRun:
    """`bends_sideways` says that the section is free to, which the run allows once it is given cells."""
    run = run_on(grid)
    if bends_sideways and needs_cells(run):
        run = run_on(cells(divisions, tolerance))
    return _refined(run_on, run, tolerance) if divisions is None else run


def needs_cells(run: SectionRun) -> bool:
    """Strips are enough if the section, by its symmetry, needed no sideways moment to keep it straight."""
    if run.setup.grid.columns > 1:
        return False
    moments = run.rows[run.outcome.first_row :, FORCES + SIDEWAYS_DOF] - run.control.constant_load[SIDEWAYS_DOF]
    in_plane = np.abs(run.rows[:, FORCES : FORCES + SIDEWAYS_DOF]).max(initial=0.0)
    return bool(run.outcome.status == OVERLOADED or np.abs(moments).max(initial=0.0) > ROUND_OFF * in_plane)


def _refined(run_on: Callable[[Grid], SectionRun], run: SectionRun, tolerance: float) -> SectionRun:
    """Run again on finer grids until the estimated error is small all along the path.

    The error of a fibre's midpoint rule falls as the square of the divisions, which sizes the next grid.
    """
    while run.outcome.status != OVERLOADED:
        grid = run.setup.grid
        in_cells = grid.columns > 1
        room = MOST_FIBRES // max(1, 2 * run.setup.section._tables.regions)
        finest = min(_FINEST_CELLS, math.isqrt(room)) if in_cells else min(_FINEST_STRIPS, room)
        # Where a path turns back its tangent is singular and gives no estimate, so it just gets many more fibres.
        if run.outcome.status in (UNSTABLE, NOT_CONVERGED) or run.outcome.turning_row >= 0:
            rows = min(finest, round(finest / 4 * math.sqrt(TOLERANCE / tolerance)))
        else:
            error = _estimated_error(run)
            if error <= _ACCEPTED * tolerance:
                break
            margin = math.sqrt(_MARGIN) if in_cells else _MARGIN
            rows = min(finest, math.ceil(grid.rows * margin * math.sqrt(error / (_ACCEPTED * tolerance))))
            if rows == grid.rows and error > tolerance:
                warn("", f"even with {rows} divisions, the forces of a traced path may be out by {error:.2%}")
        if rows <= grid.rows:
            break
        run = run_on(Grid(rows if in_cells else 1, rows))
    return run


def _estimated_error(run: SectionRun) -> float:
    """By Richardson's extrapolation from a mesh of twice the fibres. A coarser one would be too rough to tell."""
    section, angle, (columns, rows), mesh, _ = run.setup
    finer = Grid(1, 2 * rows) if columns == 1 else Grid(int(columns * math.sqrt(2)), int(rows * math.sqrt(2)))
    fibres, extremes, placed, _ = cut_into_fibres(section._tables, angle, finer)
    other = linked(section._tables, fibres, extremes, placed, mesh.remembers, like=mesh.links)
    problem, traced = (mesh[:], run.loading[:], run.events[:]), run.rows[run.outcome.first_row :]
    difference: float = interruptibly(other, 2 * SAMPLES, mesh_error, problem, other[:], traced)
    return difference / (1 - (rows / finer.rows) ** 2)
