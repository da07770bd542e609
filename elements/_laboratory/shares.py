"""The shares of flexure, anchorage slip and shear in a displacement."""

import numpy as np

from fibersec.elements._laboratory.records import Shares
from fibersec.elements._structure.diagrams import shear_forces
from fibersec.elements._structure.history import MemberHistory

_ROUND_OFF = 1e-6  # of the greatest value along the path


def shares_of(history: MemberHistory) -> Shares | None:
    """By virtual work, with the forces n, m and v that the first step of the growing load adds.

        flexure = Σ w (n ε + m κ),    slip = Σ a (n ε + m κ),    shear = Σ w v γ

    Each point stands for a length w of its member, and for a length a of an anchorage.
    """
    layout, states, first, rows = history.layout, history.states, history.first_row, history.path_rows
    loads, moved = (np.abs(each - each[first]) for each in (history.points.load, history.points.displacement))
    if not loads.any():
        return None
    step = np.array([first, np.argmax(loads > _ROUND_OFF * loads.max())])
    strains = states.strains[rows] - states.strains[first]
    strains[..., -1] = [states.curvatures(row) - states.curvatures(first) for row in rows]
    at_points = (strains * np.diff(states.forces[step], axis=0)).sum(axis=2)
    works = np.array([at_points @ layout.points.weight, at_points @ layout.points.anchorage, np.zeros(len(rows))])
    if states.shear_strains is not None:
        sheared = (states.shear_strains[rows] - states.shear_strains[first])[:, layout.points.element]
        works[2] = sheared @ (layout.points.weight * np.diff(shear_forces(layout, states, step), axis=0)[0])
    total = works.sum(axis=0)
    displaced = (moved[rows] > _ROUND_OFF * moved[first:].max()) & (total != 0)
    return Shares(*np.divide(works, total, out=np.zeros_like(works), where=displaced) + 0.0)
