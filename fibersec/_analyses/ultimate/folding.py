"""Solve a symmetric section for one quadrant of neutral axes, or one half, and mirror the answers."""

from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._analyses.ultimate.limit_states import States
from fibersec._base.quantities import Floats, Integers
from fibersec._engine.capacity.cases import ANSWER_SIZE, PLANE, RESIDUAL
from fibersec._section.section import Section
from fibersec._section.symmetry import mirrors


class Folding(NamedTuple):
    """The `distinct` angles to solve for. Each that was asked for has its `source` there, and its mirror's `signs`."""

    distinct: Floats
    source: Integers
    signs: Floats
    has_two_mirrors: bool

    def unfolded(self, states: States) -> States:
        """From a run of rows for each distinct angle."""
        rows = states.rows.reshape(len(self.distinct), -1, states.rows.shape[1])[self.source]
        rows[..., PLANE:RESIDUAL] *= np.tile(self.signs, 2)[:, None]
        return States(rows.reshape(-1, rows.shape[2]))


def half_turn(section: Section, angle: float) -> Floats | None:
    """The signs that take an answer at this neutral axis to that at the opposite one, if the section's mirrors do."""
    (left_to_right, top_to_bottom), (cos, sin) = mirrors(section), direction(angle)
    if (cos and not top_to_bottom) or (sin and not left_to_right):
        return None
    signs = [1.0, -1.0 if cos else 1.0, -1.0 if sin else 1.0]
    return np.array(signs * 2 + [1.0] * (ANSWER_SIZE - RESIDUAL))


def folded(section: Section, angles: Floats) -> Folding:
    angles, signs = (angles + 180) % 360 - 180, np.ones((len(angles), 3))
    left_to_right, top_to_bottom = mirrors(section)
    if left_to_right:
        signs[angles < 0, 2], angles = -1.0, np.abs(angles)
    if top_to_bottom:
        beyond = np.abs(angles) > 90
        signs[beyond, 1], angles = -1.0, np.where(beyond, np.copysign(180, angles) - angles, angles)
    distinct, source = np.unique(angles.round(10), return_inverse=True)
    return Folding(distinct, source, signs, left_to_right and top_to_bottom)
