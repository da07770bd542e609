"""Solve a symmetric section for one quadrant of neutral axes, or one half, and mirror the answers."""

from typing import NamedTuple

import numpy as np

from fibersec._analyses.ultimate.limit_states import Capacities, States
from fibersec._base.quantities import Floats, Integers
from fibersec._engine.records import AREA, U, V
from fibersec._engine.tolerances import ROUND_OFF

_WEIGHTS = np.sqrt([2.0, 3.0, 5.0, 7.0])  # no two different rows give the same sum with these, but by chance


class Folding(NamedTuple):
    """The `distinct` angles to solve for. Each that was asked for has its `source` there, and its mirror's `signs`."""

    distinct: Floats
    source: Integers
    signs: Floats

    def unfolded(self, states: States) -> States:
        """From a run of rows for each distinct angle."""
        count = len(self.distinct)
        planes, forces = (each.reshape(count, -1, 3)[self.source] * self.signs[:, None] for each in states[:2])
        return States(
            planes.reshape(-1, 3), forces.reshape(-1, 3), states.residuals.reshape(count, -1)[self.source].ravel()
        )


def folded(capacities: Capacities, angles: Floats) -> Folding:
    angles, signs = (angles + 180) % 360 - 180, np.ones((len(angles), 3))
    if _is_mirrored(capacities, U):
        signs[angles < 0, 2], angles = -1.0, np.abs(angles)
    if _is_mirrored(capacities, V):
        beyond = np.abs(angles) > 90
        signs[beyond, 1], angles = -1.0, np.where(beyond, np.copysign(180, angles) - angles, angles)
    distinct, source = np.unique(angles.round(10), return_inverse=True)
    return Folding(distinct, source, signs)


def _is_mirrored(capacities: Capacities, axis: int) -> bool:
    """Whether reversing this coordinate maps every part onto itself."""
    section, body = capacities.section, capacities.body
    if section._offset[axis == V] or section._tables.initial_curvatures:
        return False
    flip, parts = np.array([-1.0, 1.0] * 2 if axis == U else [1.0, -1.0] * 2), body.parts
    lumps = body.lumps[:, [U, V, AREA]] * (1, 1, 1 / section.area)
    for rows, mirrored, counts in (
        (body.edges, body.edges[:, [2, 3, 0, 1]] * flip, parts["edge_end"] - parts["edge"]),
        (lumps, lumps * (*flip[:2], 1), parts["lump_end"] - parts["lump"]),
    ):
        owners, weights = 100.0 * np.arange(len(parts)).repeat(counts), _WEIGHTS[: rows.shape[1]]
        if (np.abs(np.sort(rows @ weights + owners) - np.sort(mirrored @ weights + owners)) > ROUND_OFF).any():
            return False
    return True
