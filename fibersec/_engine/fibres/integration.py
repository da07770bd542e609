"""Section state determination: the resultants of a strain plane and their tangent (Spacone, Filippou and Taucer, 1996).

With a = (1, −v, −u) the levers of a fibre of area A, and σ(ε) its law,

    strain:      ε = a · (e + e₀),  where e₀ is its patch's initial plane
    resultants:  s = Σ σ(ε) A a
    tangent:     K = Σ σ′(ε) A a aᵀ,  plus the terms of `fronts.py`

Each group of fibres is summed by its law's own loop, which `materials/_laws/loop.py` makes.
"""

import math
from typing import Any

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.fronts import Shapes, trim
from fibersec._engine.records import (
    AREA,
    AXIAL_FIRST,
    COMMITTED,
    CURVATURE_FIRST,
    TRIAL,
    Loading,
    Mesh,
    SectionState,
    U,
    V,
)
from fibersec._engine.vectors import Vector, masked, matvec, minus, norm, vecmat
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, inlined
from fibersec._jit.loop_sums import CANCELLED, FINISHED, FORCE, FORCE_U, FORCE_V, K_U, K_UU, K_UV, K_V, K_VV, K
from fibersec._jit.loops import call_loop

_VECTOR = 8  # fibres in the widest register
_BLOCK = 4 * _VECTOR  # fibres passed over at a time, before the search goes by vectors
_FORCE_FLOOR = 1e-3  # of the force scale, so that a residual means something at no load


@compiled
def evaluate(mesh: Mesh, loading: Loading, plane: Vector) -> SectionState:
    """The state at a trial plane. Only the trial history changes."""
    return evaluate_inline(mesh, loading, plane)


@inlined
def evaluate_inline(mesh: Mesh, loading: Loading, plane: Vector) -> SectionState:
    """`evaluate` without the cost of a call, for the innermost loops."""
    axes, sums = loading.axes, mesh.sums
    swapped, unrotated = axes == CURVATURE_FIRST, axes == AXIAL_FIRST
    for index in range(CANCELLED):
        sums[index] = 0.0
    in_frame = (plane[1], plane[0], plane[2]) if swapped else plane if unrotated else vecmat(axes, plane)
    for index in range(0 if is_cancelled(mesh) else mesh.groups.size):
        patch = mesh.patches[mesh.groups[index].patch]
        own = with_initial_strain(patch, in_frame)
        start = first_compressed(mesh, patch, own) if mesh.groups[index].idle_in_tension else patch.start
        integrate(mesh, index, 0, trimmed(mesh, index, 0, own), start, patch.stop, own)
    if sums[FINISHED] != mesh.groups.size:  # a user's law raised an error, or the work was cancelled
        sums[FORCE] = sums[FORCE_V] = sums[FORCE_U] = math.nan
    force = sums[FORCE], sums[FORCE_V], sums[FORCE_U]
    k = (sums[K], sums[K_V], sums[K_U]), (sums[K_V], sums[K_VV], sums[K_UV]), (sums[K_U], sums[K_UV], sums[K_UU])
    if swapped:
        force = force[1], force[0], force[2]
        k = (k[1][1], k[1][0], k[1][2]), (k[0][1], k[0][0], k[0][2]), (k[2][1], k[2][0], k[2][2])
    elif not unrotated:
        force = matvec(axes, force)
        k = matvec(axes, matvec(k, axes[0])), matvec(axes, matvec(k, axes[1])), matvec(axes, matvec(k, axes[2]))
    residual = norm(masked(minus(force, loading.constant_load), loading.free)) / acting_force(loading, force)
    return SectionState(plane, force, k, residual)


@inlined
def is_cancelled(mesh: Mesh) -> bool:
    return bool(mesh.sums[CANCELLED] != 0.0)


@compiled
def acting_force(loading: Loading, force: Vector) -> float:
    """What a residual is measured against."""
    return norm(force) + _FORCE_FLOOR * loading.force_scale


@compiled
def with_initial_strain(patch: Any, plane: Vector) -> Vector:
    return plane[0] + patch.axial, plane[1] + patch.curvature_v, plane[2] + patch.curvature_u


@inlined
def trimmed(mesh: Mesh, index: int, offset: int, plane: Vector) -> Shapes:
    """The parts of a group's fibres that carry stress. Sections that share a mesh keep their history at an `offset`."""
    group, link, fibres = mesh.groups[index], mesh.links[index], mesh.fibres
    start, stop = mesh.patches[group.patch].start, mesh.patches[group.patch].stop
    shapes, trial = _shapes(fibres, start, fibres.shape[1]), TRIAL * mesh.history.shape[1] + offset
    if link.kept >= 0:
        before = _shapes(mesh.history, offset + link.kept, stop - start)
        shapes = _shapes(mesh.history, trial + link.kept, stop - start)
        stresses = link.keep_least_stress, link.keep_most_stress
        trim(before, shapes, fibres, start, stop, plane, (group.keep_least, group.keep_most), stresses, mesh.sums)
    if link.carrying >= 0:
        before, shapes = shapes, _shapes(mesh.history, trial + link.carrying, stop - start)
        stresses = 0.0, link.carry_most_stress
        trim(before, shapes, fibres, start, stop, plane, (group.carry_least, group.carry_most), stresses, mesh.sums)
    return shapes


@inlined
def integrate(mesh: Mesh, index: int, offset: int, shapes: Shapes, start: int, stop: int, plane: Vector) -> None:
    """Add the forces and stiffness of some of a group's fibres to `mesh.sums`."""
    group, link = mesh.groups[index], mesh.links[index]
    patch = mesh.patches[group.patch]
    skipped = start - patch.start
    history = offset + link.history + skipped
    arguments = (
        stop - start,
        patch.stop - patch.start,
        address_of(shapes[AREA], skipped),
        address_of(shapes[U], skipped),
        address_of(shapes[V], skipped),
        address_of(mesh.parameters, group.parameters),
        address_of(mesh.history, history),
        address_of(mesh.history, mesh.history.shape[1] + history),
        address_of(mesh.sums, 0),
        plane[0],
        plane[1],
        plane[2],
        group.least,
        group.most,
    )
    call_loop(link.loop, arguments)


@inlined
def commit(mesh: Mesh) -> None:
    """Keep the history of the plane that was evaluated last."""
    committed, trial = address_of(mesh.history, 0), address_of(mesh.history, TRIAL * mesh.history.shape[1])
    for index in range(mesh.groups.size if mesh.remembers else 0):
        link, patch = mesh.links[index], mesh.patches[mesh.groups[index].patch]
        # What is carrying comes last, and is worked out afresh for every plane.
        rows = mesh.groups[index].history_size + (3 if link.kept >= 0 else 0)
        for column in range(link.history, link.history + rows * (patch.stop - patch.start)):
            committed[column] = trial[column]


@compiled
def cracks_heal(mesh: Mesh) -> bool:
    """Whether some concrete has tension but no memory, so that it regains its strength as a crack closes."""
    for index in range(1, mesh.groups.size):
        group = mesh.groups[index]
        if group.patch == mesh.groups[index - 1].patch and not group.history_size:  # tension is the second term
            return True
    return False


@compiled
def reset_history(mesh: Mesh) -> None:
    """Return every fibre to its virgin state."""
    committed = mesh.history[COMMITTED]
    for index in range(committed.size):
        committed[index] = 0.0
    for index in range(mesh.groups.size):
        patch, kept = mesh.patches[mesh.groups[index].patch], mesh.links[index].kept
        count = patch.stop - patch.start
        if kept >= 0:
            for row in (AREA, U, V):
                for fibre in range(count):
                    committed[kept + row * count + fibre] = mesh.fibres[row, patch.start + fibre]


@inlined
def first_compressed(mesh: Mesh, patch: Any, plane: Vector) -> int:
    """The first fibre worth summing: strips in tension are passed over, so as to leave whole vectors."""
    start: int = patch.start
    axial, curvature_v, curvature_u = plane
    if curvature_v >= 0.0 and curvature_u == 0.0:
        levels, ahead = address_of(mesh.fibres, V * mesh.fibres.shape[1]), start + (patch.stop - start) % _VECTOR
        while ahead + _BLOCK < patch.sorted_stop and axial > curvature_v * levels[ahead + _BLOCK]:
            ahead += _BLOCK
        while ahead < patch.sorted_stop and axial > curvature_v * levels[ahead]:
            start, ahead = ahead, ahead + _VECTOR
    return start


@inlined
def _shapes(rows: Floats, at: int, stride: int) -> Shapes:
    return address_of(rows, at + AREA * stride), address_of(rows, at + U * stride), address_of(rows, at + V * stride)
