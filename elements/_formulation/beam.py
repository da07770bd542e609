"""The force-based beam, with its sections' deformations e as unknowns (Spacone, Ciampi and Filippou, 1996).

With q its basic forces, of which the first is the axial force N, and v its basic deformations,

    equilibrium at each point:  w (s(e) − b q) + N H (κ + κ₀) = w s_load
    compatibility:              v − Σ w bᵀe + (½ κᵀH κ + κᵀH κ₀, 0, …) = 0

The weighted interpolation w b is data, and so is H, which turns the curvatures κ and the initial ones κ₀ into the
axis's weighted sag below its chord. The loads' term is left to the assembly. All of these are solved in one Newton
iteration with the structure, so a section may pass its peak.
"""

from typing import Any

from fibersec._base.quantities import Floats
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.records import Beams, Sections


@compiled
def element_residual(beams: Beams, beam: Any, sections: Sections, unknowns: Floats, residuals: Floats) -> None:
    """Set the residuals of the beam's block, but for v."""
    count, basic, order = beam.points, beam.basic, sections.forces.shape[1]
    inner, interpolation = count * order, address_of(beams.rules, beam.interpolation)
    x, residual = address_of(unknowns, beam.unknown), address_of(residuals, beam.unknown)
    forces = address_of(sections.forces, beam.point * order)
    for index in range(count):
        for row in range(order):
            residual[row * count + index] = sections.points[beam.point + index].weight * forces[index * order + row]
    for term in range(basic):
        force, deformation = beam.length * x[inner + term], 0.0
        for row in range(inner):
            residual[row] -= interpolation[term * inner + row] * force
            deformation += interpolation[term * inner + row] * x[row]
        residual[inner + term] = -beam.length * deformation
    for first in range(inner - beams.bending_rows * count, inner, count):
        for index in range(count):
            bent, bowed = _sags(beams, beam, sections, x, first, index)
            residual[first + index] += x[inner] * (bent + bowed)
            residual[inner] += x[first + index] * (bent / 2 + bowed)


@inlined
def fill_tangent(beams: Beams, beam: Any, sections: Sections, unknowns: Floats) -> None:
    """The residuals' derivatives with the block's unknowns, row by row."""
    count, basic, order = beam.points, beam.basic, sections.forces.shape[1]
    inner, interpolation = count * order, address_of(beams.rules, beam.interpolation)
    size, matrix, x = inner + basic, address_of(beams.work, beam.matrix), address_of(unknowns, beam.unknown)
    for entry in range(size * size):
        matrix[entry] = 0.0
    for index in range(count):
        weight = sections.points[beam.point + index].weight
        tangent = address_of(sections.tangents, (beam.point + index) * order * order)
        for row in range(order):
            for column in range(order):
                matrix[(row * count + index) * size + column * count + index] = weight * tangent[row * order + column]
    for term in range(basic):
        for row in range(inner):
            coupling = -beam.length * interpolation[term * inner + row]
            matrix[row * size + inner + term] = matrix[(inner + term) * size + row] = coupling
    bowing, stiffening = address_of(beams.rules, beam.bowing), x[inner] * beam.length**3
    for first in range(inner - beams.bending_rows * count, inner, count):
        for index in range(count):
            (bent, bowed), row = _sags(beams, beam, sections, x, first, index), first + index
            matrix[row * size + inner] += bent + bowed
            matrix[inner * size + row] += bent + bowed
            for other in range(count):
                matrix[row * size + first + other] += stiffening * bowing[index * count + other]


@inlined
def _sags(beams: Beams, beam: Any, sections: Sections, x: Any, first: int, index: int) -> tuple[float, float]:
    """One point's entries of H κ and H κ₀."""
    bowing, bent = address_of(beams.rules, beam.bowing + index * beam.points), 0.0
    for other in range(beam.points):
        bent += bowing[other] * x[first + other]
    return bent * beam.length**3, sections.points[beam.point + index].bow
