"""A section's forces and tangent, of any order.

Each layer's fibres see the strain plane p = P e, where P is its projection. With r and k the layer's resultants and
their tangent, which the engine sums,

    s = Σ Pᵀ r,    K = Σ Pᵀ k P.
"""

import math

from fibersec._engine.fibres.integration import integrate, trimmed, with_initial_strain
from fibersec._engine.path.strain_limits import usage
from fibersec._engine.records import V
from fibersec._engine.vectors import ZERO, Vector, dot, matvec, moved
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec._jit.loop_sums import CANCELLED, FINISHED, FORCE, FORCE_U, FORCE_V, K_U, K_UU, K_UV, K_V, K_VV, K
from fibersec.elements._formulation.records import VECTOR, Sections

_COMMITS, _BELOW, _ABOVE, _BELOW_SINCE, _ABOVE_SINCE = range(5)  # counts that a point keeps for a group
_SLIGHT_FALL = 0.03  # of the secant stiffness: single fibres that pass a corner of their law cause as much
_FALLING = -1e-6  # of the secant stiffness: any less is round-off on a plateau
_LEVEL = 0.005  # of the secant stiffness: a steel I is then within about 0.3 % of its plastic moment
_INELASTIC = 0.002  # a strain beyond any crack's dip


@inlined
def respond_again(sections: Sections, number: int, hair: float) -> None:
    """Set a point's forces and tangent. Its fibres are not summed again for a `hair` of its strain: the tangent serves.

    In Newton's last iterations most sections have settled, while a few still pass a corner of their law.
    """
    point, order = sections.points[number], sections.forces.shape[1]
    e, s = address_of(sections.deformations, number * order), address_of(sections.forces, number * order)
    k, last = (
        address_of(sections.tangents, number * order**2),
        address_of(sections.last_sums, number * order * (2 + order)),
    )
    size = change = 0.0
    for row in range(order):
        lever = sections.kinds[point.kind].reach if row >= sections.layers.shape[1] else 1.0
        size, change = size + abs(e[row]) * lever, change + abs(e[row] - last[row]) * lever
    if point.summed and change <= hair * size:
        for row in range(order):
            s[row] = last[order + row]
            for column in range(order):
                k[row * order + column] = last[(2 + row) * order + column]
                s[row] += k[row * order + column] * (e[column] - last[column])
        return
    respond(sections, number, point.kind, point.history)
    point.summed = True
    for row in range(order):
        last[row], last[order + row] = e[row], s[row]
    for entry in range(order**2):
        last[2 * order + entry] = k[entry]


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
            start, stop = _working(sections, group, history, own)
            integrate(mesh, group, history, trimmed(mesh, group, history, own), start, stop, own)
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
def _working(sections: Sections, group: int, history: int, plane: Vector) -> tuple[int, int]:
    """The fibres to sum, in whole vectors.

    Those at either end are passed over if they are idle now, were at the last commit, and have been in every trial
    since, so that their history is right without them.
    """
    mesh, idling = sections.mesh, sections.idling[group]
    start, stop = mesh.patches[mesh.groups[group].patch].start, mesh.patches[mesh.groups[group].patch].stop
    (axial, curvature, sideways), levels = plane, address_of(mesh.fibres, V * mesh.fibres.shape[1])
    if math.isinf(idling.strain) or sideways:
        return start, stop
    low, high, spare = start, stop, axial - idling.strain
    while low < stop and spare > max(curvature * levels[low], curvature * levels[low + VECTOR - 1]):
        low += VECTOR
    while high > low and spare > curvature * levels[high - VECTOR] and curvature < 0.0:
        high -= VECTOR
    committed = address_of(mesh.history, history + idling.history)
    trial = address_of(mesh.history, mesh.history.shape[1] + history + idling.history)
    if trial[_COMMITS] == committed[_COMMITS]:  # the first trial since
        trial[_COMMITS], trial[_BELOW_SINCE], trial[_ABOVE_SINCE] = (
            committed[_COMMITS] + 1,
            committed[_BELOW],
            committed[_ABOVE],
        )
    trial[_BELOW], trial[_ABOVE] = low - start, stop - high
    trial[_BELOW_SINCE], trial[_ABOVE_SINCE] = (
        min(trial[_BELOW_SINCE], trial[_BELOW]),
        min(trial[_ABOVE_SINCE], trial[_ABOVE]),
    )
    return start + int(trial[_BELOW_SINCE]), stop - int(trial[_ABOVE_SINCE])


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
def bending_stiffness(sections: Sections, point: int) -> float:
    """Under constant axial forces, or −∞ if the section cannot hold them."""
    k, bending = sections.tangents[point], sections.forces.shape[1] - 1
    condensed: float = k[bending, bending]
    for row in range(bending):
        if k[row, row] < 0.0:
            return -math.inf
        condensed -= k[bending, row] * k[row, bending] / k[row, row] if k[row, row] else 0.0
    return condensed


@inlined
def idealise(sections: Sections, point: int) -> bool:
    """Make a point's tangent symmetric, and a slight fall of its moment as slight a rise. Says if that changed it."""
    k, bending, condensed = sections.tangents[point], sections.forces.shape[1] - 1, bending_stiffness(sections, point)
    slight = (
        -_SLIGHT_FALL * abs(sections.forces[point, bending])
        < condensed * abs(sections.deformations[point, bending])
        < 0.0
    )
    lopsided = k[0, 0] > 0.0 and abs(k[bending, 0] - k[0, bending]) > 1e-9 * abs(k[0, bending])
    if lopsided:  # with the same `bending_stiffness`
        k[bending, bending] += (k[0, bending] - k[bending, 0]) * k[0, bending] / k[0, 0]
        k[bending, 0] = k[0, bending]
    k[bending, bending] -= 2 * condensed if slight else 0.0
    return bool(slight or lopsided)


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
