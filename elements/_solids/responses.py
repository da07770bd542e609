"""Strain, stress and state in each quadrilateral of a section, along a history of strain planes."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import Frame, linked
from fibersec._base.quantities import Floats
from fibersec._engine.fibres.replay import replay
from fibersec._engine.records import PLACED, Mesh
from fibersec._section.parts import Region
from fibersec._section.section import Section
from fibersec.elements._solids.tiling import Tiling

STATES = "intact", "cracked", "yielded", "failed"

_DRAWING = Frame(1.0, 0.0, 1.0, 1.0)
_REACHED = 1 - 1e-6


class ShownPlanes(NamedTuple):
    """A section's strain planes, and the rows of them that are shown."""

    section: Section
    planes: Floats
    rows: list[int]
    remembers: bool = True

    def spans(self) -> list[slice]:
        """For each row, the planes that lead to it from the row before."""
        return [slice(done + 1 if self.remembers else row, row + 1) for done, row in pairwise([-1, *self.rows])]


def cell_fields(tiling: Tiling, shown: ShownPlanes, *beside: ShownPlanes) -> Floats:
    """For each row, the cells' strains, stresses and states. A state is the worst of its own and those `beside`."""
    states = np.max([_cell_states(tiling, each) for each in (shown, *beside)], axis=0)
    return np.concatenate([cell_responses(tiling, shown), states[:, None]], axis=1, dtype=np.float32)


def cell_responses(tiling: Tiling, shown: ShownPlanes) -> Floats:
    """For each row, the cells' strains and stresses."""
    mesh, placed = _as_fibres(shown.section, tiling), _DRAWING.placed(shown.planes, shown.section._offset)
    found = np.empty((len(shown.rows), 2, len(tiling.quads)))
    for frame, span in enumerate(shown.spans()):
        replay(mesh, placed[span], frame == 0 or not shown.remembers, *found[frame])
    return found


def _cell_states(tiling: Tiling, shown: ShownPlanes) -> Floats:
    """For each row, indices of STATES. A cell counts once any corner of it has got so far, as an event does.

    Concrete with no tensile strength is cracked while its cell's centre is in tension.
    """
    section, planes, rows, remembers = shown
    states = np.zeros((len(rows), len(tiling.quads)))
    for index, patch in enumerate(section._patches):
        own, material = tiling.patch == index, patch.part.material
        corners, numbers = np.unique(
            tiling.sampled_corners[own].reshape(-1, 2) - section.reference, axis=0, return_inverse=True
        )
        levers = np.column_stack([np.ones(len(corners)), -corners[:, 1], -corners[:, 0]]).T
        least, most = np.full((2, len(corners)), [[np.inf], [-np.inf]])
        for frame, span in enumerate(shown.spans()):
            strains = (planes[span] + patch.part._initial_plane(section.reference)) @ levers
            least = np.minimum(least, strains.min(axis=0)) if remembers else strains[0]
            most = np.maximum(most, strains.max(axis=0)) if remembers else strains[0]
            reached = np.zeros(len(corners), np.int8)
            for kind, at in (*material._marks(), *(("failure", limit) for limit in material.limits)):
                passed = (most if at > 0 else least) / at >= _REACHED
                reached = np.maximum(reached, passed * np.int8({"cracking": 1, "yield": 2}.get(kind, 3)))
            states[frame, own] = reached[numbers].reshape(-1, 4).max(axis=1, initial=0)
            if isinstance(patch.part, Region) and not material.stress_at(1e-7):
                is_stretched = strains[-1][numbers].reshape(-1, 4).mean(axis=1) > 1e-9
                states[frame, own] = np.maximum(states[frame, own], is_stretched)
    return states


def _as_fibres(section: Section, tiling: Tiling) -> Mesh:
    """The quadrilaterals as fibres, so that they get their own history and their share of a crack."""
    tables, corners = section._tables, tiling.sampled_corners - section.centroid
    # A uniform spread over ±half has about the same variance as the cell.
    fibres = np.vstack([np.ones(len(corners)), corners.mean(axis=1).T, corners.std(axis=1).T])
    placed = np.zeros(len(tables.patches), PLACED)
    ends = tiling.patch.searchsorted(np.arange(len(placed) + 1))
    placed["start"], placed["stop"] = ends[:-1], ends[1:]
    for own, given in (("axial", "initial_axial"), ("curvature_v", "initial_x"), ("curvature_u", "initial_y")):
        placed[own] = tables.patches[given]
    return linked(tables, np.ascontiguousarray(fibres), np.empty((0, 4)), placed, remembers=True)
