"""More points on a path that has no history, where each can be solved for from its neighbours."""

from fibersec._base.quantities import Floats
from fibersec._engine.path.newton import newton
from fibersec._engine.path.rows import CONTROL_STRAIN, PLANE, ROW_SIZE, commit_row
from fibersec._engine.path.strain_limits import without_limits
from fibersec._engine.records import Events, Loading, Mesh
from fibersec._engine.statuses import CONVERGED
from fibersec._engine.tolerances import RESIDUAL_TOLERANCE
from fibersec._engine.vectors import minus, moved, norm, vector_at
from fibersec._jit.decorators import compiled


@compiled
def fill_in(mesh: Mesh, loading: Loading, events: Events, out: Floats, first_row: int, rows: int, wanted: int) -> int:
    """Halve the longest step until the path has the `wanted` points, or one is not found. Returns the new `rows`."""
    while rows < min(first_row + wanted, out.shape[0]):
        after, longest = 0, 0.0
        for row in range(first_row + 1, rows):
            length = abs(out[row, CONTROL_STRAIN] - out[row - 1, CONTROL_STRAIN])
            if length > longest:
                after, longest = row, length
        if not after:
            break
        start = vector_at(out, after - 1, PLANE)
        chord = minus(vector_at(out, after, PLANE), start)
        guess = moved(start, chord, 0.5)
        middle, status, _ = newton(mesh, loading, without_limits(events), guess, norm(chord), RESIDUAL_TOLERANCE)
        if status != CONVERGED:
            break
        for row in range(rows, after, -1):
            for column in range(ROW_SIZE):
                out[row, column] = out[row - 1, column]
        for event in range(events.rows.size):
            events.rows[event] += events.rows[event] >= after
        commit_row(mesh, middle, out, after)
        rows += 1
    return rows
