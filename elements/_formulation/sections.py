"""A section's forces and tangent, of any order.

Each layer's fibres see the strain plane p = P e, where P is its projection. With r and k the layer's resultants and
their tangent, which the engine sums,

    s = Σ Pᵀ r,    K = Σ Pᵀ k P.
"""

import math

from fibersec._engine.fibres.integration import first_compressed, integrate, trimmed, with_initial_strain
from fibersec._engine.path.strain_limits import usage
from fibersec._engine.vectors import ZERO, Vector, dot, matvec, moved
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec._jit.loop_sums import CANCELLED, FINISHED, FORCE, FORCE_U, FORCE_V, K_U, K_UU, K_UV, K_V, K_VV, K
from fibersec.elements._formulation.records import Sections

_FALLING = -1e-6  # of the secant stiffness: any less is round-off on a plateau
_LEVEL = 2e-4  # of the secant stiffness
_INELASTIC = 0.002  # a strain beyond any crack's dip


@compiled
def respond(sections: Sections, state: int, kind: int, history: int) -> None:
    """Set the forces and the tangent of one `state` from its deformations. Only the trial history changes."""
    mesh, order = sections.mesh, sections.forces.shape[1]
    sums, forces = address_of(mesh.sums, 0), address_of(sections.forces, state * order)
    tangent = address_of(sections.tangents, state * order * order)
    for index in range(sections.layers.shape[1]):
        layer, plane = sections.layers[kind, index], plane_of(sections, state, kind, index)
        for term in range(CANCELLED):
            sums[term] = 0.0
        for group in range(layer.group, layer.group_end):
            patch = mesh.patches[mesh.groups[group].patch]
            own = with_initial_strain(patch, plane)
            start = first_compressed(mesh, patch, own) if mesh.groups[group].idle_in_tension else patch.start
            integrate(mesh, group, history, trimmed(mesh, group, history, own), start, patch.stop, own)
        raised = sums[FINISHED] != layer.group_end - layer.group  # a user's law raised an error
        resultants = math.nan if raised else sums[FORCE], sums[FORCE_V], sums[FORCE_U]
        k = (sums[K], sums[K_V], sums[K_U]), (sums[K_V], sums[K_VV], sums[K_UV]), (sums[K_U], sums[K_UV], sums[K_UU])
        for row in range(order):
            lever = projection(sections, kind, index, row)
            forces[row] = dot(lever, resultants) + (forces[row] if index else 0.0)
            pulls = matvec(k, lever)
            for column in range(order):
                at = row * order + column
                tangent[at] = dot(pulls, projection(sections, kind, index, column)) + (tangent[at] if index else 0.0)


@inlined
def projection(sections: Sections, kind: int, layer: int, row: int) -> Vector:
    _, layers, order, _ = sections.projections.shape
    terms = address_of(sections.projections, 3 * ((kind * layers + layer) * order + row))
    return terms[0], terms[1], terms[2]


@inlined
def plane_of(sections: Sections, state: int, kind: int, layer: int) -> Vector:
    order, plane = sections.forces.shape[1], ZERO
    deformations = address_of(sections.deformations, state * order)
    for row in range(order):
        plane = moved(plane, projection(sections, kind, layer, row), deformations[row])
    return plane


@compiled
def limit_usage(sections: Sections, kind: int, layer: int, limit: int, plane: Vector) -> tuple[float, Vector]:
    """The share of a strain limit that a layer's plane uses, and its gradient."""
    mesh, own, row = sections.mesh, sections.layers[kind, layer], sections.strain_limits[limit]
    return usage(mesh.extremes[own.extreme : own.extreme_end], mesh.patches[row.patch], row, plane)


@compiled
def softens(sections: Sections, point: int) -> bool:
    """Whether a point's resistance is falling or has become level, so that strain gathers in it."""
    kind, bending = sections.kinds[sections.points[point].kind], sections.forces.shape[1] - 1
    e, s, k = sections.deformations[point], sections.forces[point], sections.tangents[point]
    strain, work = abs(e[0]) + abs(e[bending]) * kind.reach, 0.0
    for row in range(bending + 1):
        work += s[row] * e[row]
    if not work > 0.0 or (kind.force_step and strain < _INELASTIC):
        return False
    secant = work / strain**2
    # `onward` is the work of straining on under forces that grow in proportion.
    condensed, moment, onward = k[bending, bending], s[bending], 0.0
    for row in range(bending):
        if k[row, row] < _FALLING * secant:
            return True
        axial = k[row, row] - 2 * _FALLING * secant
        condensed -= k[bending, row] * k[row, bending] / axial
        moment, onward = moment - k[bending, row] * s[row] / axial, onward + s[row] ** 2 / axial
    condensed -= _FALLING * secant * kind.reach**2
    return bool(condensed < 0.0 or (strain > _INELASTIC and _LEVEL * (onward + moment**2 / condensed) > work))
