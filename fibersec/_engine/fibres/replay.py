"""Fibre stresses at a traced row. Paths keep only their planes, so the history is gone through again."""

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import (
    commit,
    integrate,
    is_cancelled,
    reset_history,
    trimmed,
    with_initial_strain,
)
from fibersec._engine.records import AREA, Mesh, U, V
from fibersec._engine.vectors import strain_at, vector_at
from fibersec._jit.decorators import entry_point
from fibersec._jit.loop_sums import FORCE


@entry_point
def replay(mesh: Mesh, planes: Floats, virgin: bool, strains: Floats, stresses: Floats) -> None:
    """Commit each plane in turn, and write every fibre's strain and mean stress at the last.

    Unless the mesh is to start `virgin`, the planes carry on from those of the previous call.
    """
    if virgin:
        reset_history(mesh)
    for fibre in range(stresses.size):
        stresses[fibre] = 0.0
    for row in range(planes.shape[0]):
        if is_cancelled(mesh):
            return
        for index in range(mesh.groups.size):
            patch = mesh.patches[mesh.groups[index].patch]
            plane = with_initial_strain(patch, vector_at(planes, row, 0))
            if row < planes.shape[0] - 1:  # only what leaves a trace
                if mesh.groups[index].history_size:
                    integrate(mesh, index, 0, trimmed(mesh, index, 0, plane), patch.start, patch.stop, plane)
                elif mesh.links[index].kept >= 0:
                    trimmed(mesh, index, 0, plane)
                continue
            shapes = trimmed(mesh, index, 0, plane)
            for fibre in range(patch.start, patch.stop):
                mesh.sums[FORCE] = 0.0
                integrate(mesh, index, 0, shapes, fibre, fibre + 1, plane)
                stresses[fibre] += mesh.sums[FORCE] / mesh.fibres[AREA, fibre]
                strains[fibre] = strain_at(plane, mesh.fibres[U, fibre], mesh.fibres[V, fibre])
        commit(mesh)
