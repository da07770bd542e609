"""Strains and stresses, fibre by fibre."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fibersec._analyses.discretisation import Grid, discretised, spread_strips
from fibersec._analyses.interruption import interruptibly
from fibersec._base.quantities import Areas, Floats, Integers, Lengths, Strains, Stresses
from fibersec._engine.fibres.replay import replay
from fibersec._engine.records import AREA, U, V
from fibersec._section.parts import Region
from fibersec._section.section import Section


@dataclass(frozen=True, eq=False)
class Fibres:
    """Arrays with one entry for each fibre, in the section's own coordinates. `stress * area` sums to the force.

    The material that a bar displaces is a fibre of negative area. `strain` includes any initial strain, and
    `stress` is the mean over a fibre that has partly cracked or spalled.
    """

    x: Lengths
    y: Lengths
    area: Areas
    strain: Strains
    stress: Stresses
    material: NDArray[np.str_]
    region: Integers  # index in `section.regions`, or −1 for a bar


def fibres_along(section: Section, angle: float, grid: Grid, planes: Floats, *, exact_strips: bool = False) -> Fibres:
    """The fibres after these planes in turn: rows of axial strain and two curvatures at the reference point."""
    mesh, frame = discretised(section._tables, angle, grid)
    if exact_strips:
        spread_strips(mesh.fibres, mesh.patches)
    counts = mesh.patches["stop"] - mesh.patches["start"]
    strain, stress = np.empty((2, counts.sum()))
    interruptibly(mesh, len(planes), replay, mesh, frame.placed(planes, section._offset), True, strain, stress)
    area, u, v = mesh.fibres[[AREA, U, V], : len(strain)] * [[1.0], [frame.reach_u], [frame.reach_v]]
    parts = [patch.part for patch in section._patches]
    return Fibres(
        x=section.centroid[0] + u * frame.cos - v * frame.sin,
        y=section.centroid[1] + u * frame.sin + v * frame.cos,
        area=area,
        strain=strain,
        stress=stress,
        material=np.repeat([section._names[part.material] for part in parts], counts),
        region=np.repeat([section.regions.index(part) if isinstance(part, Region) else -1 for part in parts], counts),
    )
