"""From a plane beam's end displacements u to its basic deformations v, linear or corotational (Crisfield, 1991).

v holds the chord's elongation, each end's rotation against the chord, and then the differences of successive slips.
An element that shears has its shear strain as a last end displacement, which turns both ends without bending it.
"""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.records import Beams

_END_DOFS, _BASIC = 6, 3  # without the slips
_TRANSLATIONS = 0, 1, 3, 4  # among the ends' displacements


@compiled
def transform(beams: Beams, beam: Any, order: int, unknowns: Floats, residuals: Floats) -> None:
    """Update the chord and T = dv/du. Add v to the residuals of compatibility, and Tᵀq to those of the ends."""
    dofs, first = beams.dofs[beam.dof :], beam.unknown + beam.points * order
    moved_x, moved_y = unknowns[dofs[3]] - unknowns[dofs[0]], unknowns[dofs[4]] - unknowns[dofs[1]]
    length, cos, sin = beam.length, beam.cos, beam.sin
    along, across = moved_x * cos + moved_y * sin, moved_y * cos - moved_x * sin
    chord, elongation, rotation = length, along, across / length
    if beams.bending_rows:
        chord = math.sqrt((length + along) ** 2 + across**2)
        cos, sin = (length * cos + moved_x) / chord, (length * sin + moved_y) / chord
        elongation = (along * (2 * length + along) + across**2) / (chord + length)  # which does not cancel
        rotation = math.atan2(across, length + along)
        rotation += math.tau * math.floor((unknowns[dofs[2]] - rotation) / math.tau + 0.5)  # as many turns as the end
    beam.chord, beam.chord_cos, beam.chord_sin = chord, cos, sin

    jacobian, gaps, width = address_of(beams.work, beam.jacobian), address_of(residuals, first), beam.dofs
    stretching, turning = _directions(beam)
    for index in range(len(_TRANSLATIONS)):
        column = _TRANSLATIONS[index]
        jacobian[column] = stretching[index]
        jacobian[width + column] = jacobian[2 * width + column] = -turning[index] / chord
    jacobian[width + 2] = jacobian[2 * width + 5] = 1.0
    gaps[0] += elongation
    gaps[1] += unknowns[dofs[2]] - rotation
    gaps[2] += unknowns[dofs[5]] - rotation
    if width > _END_DOFS and beam.basic == _BASIC:
        for row in (1, 2):
            jacobian[row * width + _END_DOFS] = -1.0
            gaps[row] -= unknowns[dofs[_END_DOFS]]
    for slip in range(beam.basic - _BASIC):
        row, column = _BASIC + slip, _END_DOFS + slip
        jacobian[row * width + column], jacobian[row * width + column + 1] = -1.0, 1.0
        gaps[row] += unknowns[dofs[column + 1]] - unknowns[dofs[column]]
    for column in range(width):
        force = 0.0
        for row in range(beam.basic):
            force += jacobian[row * width + column] * unknowns[first + row]
        residuals[dofs[column]] += force


@inlined
def add_geometric_stiffness(beams: Beams, beam: Any, order: int, unknowns: Floats) -> None:
    """Add d(Tᵀ)/du q to the first scratch matrix."""
    q, stiffness = address_of(unknowns, beam.unknown + beam.points * order), address_of(beams.scratch, 0)
    stretching, turning = _directions(beam)
    tension, shear = q[0] / beam.chord, (q[1] + q[2]) / beam.chord**2
    for row in range(len(_TRANSLATIONS)):
        for column in range(len(_TRANSLATIONS)):
            both = stretching[row] * turning[column] + turning[row] * stretching[column]
            entry = _TRANSLATIONS[row] * beam.dofs + _TRANSLATIONS[column]
            stiffness[entry] += tension * turning[row] * turning[column] + shear * both


@inlined
def _directions(beam: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """How the ends' translations stretch the chord, and how they move its far end across it."""
    cos, sin = beam.chord_cos, beam.chord_sin
    return (-cos, -sin, cos, sin), (sin, -cos, -sin, cos)
