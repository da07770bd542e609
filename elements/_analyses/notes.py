"""The assumptions that a member's result must state."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from fibersec._analyses.discretisation import Grid, discretised
from fibersec._base.quantities import Floats
from fibersec._engine.records import AREA, U, V
from fibersec._section.symmetry import mirrors
from fibersec.elements._solver.driver import Run
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import hinge_length
from fibersec.elements._structure.options import Options


def notes_on(
    run: Run, options: Options, stations: Floats | None, unsymmetric: bool, plastic: set[int]
) -> Iterator[str]:
    """`plastic` holds the points that became hinges, or that yielded first."""
    layout = run.assembly.layout
    builds = layout.builds
    if unsymmetric:
        yield "A section is not symmetric about the plane of bending. The member is taken as held in its plane."
    if hinged := {
        layout.points.build[each] for each in plastic if layout.structure.lines[layout.points.line[each]].hinged
    }:
        lengths = " or ".join(
            f"{each:.4g}" for each in sorted({hinge_length(builds[each], options) for each in hinged})
        )
        events = zip(run.assembly.catalogue.events, run.assembly.system.events["row"].tolist(), strict=True)
        yielded = any(kind == "yield" and row >= 0 for (kind, _, _), row in events)
        default = ", which is half the section's depth," if options.hinge_length is None else ""
        yield (
            f"A hinge forms where a section {'yields' if yielded else 'softens'}. It reaches {lengths} mm to either "
            f"side{default} or less where the member is too short for that. "
            "What follows depends on that length."
        )
    if run.progress["forks"]:
        yield (
            "The path forks. It takes a stable branch: a member buckles the positive way, and of sections that soften "
            "together, the one nearest to the middle of its member goes on."
        )
    if run.progress["snaps"]:
        yield "Where the path breaks, as when a bar is lost, it snaps to the next stable state."
    if stations is not None and np.ptp(np.sign(np.diff(stations, prepend=0.0))) > 1:
        materials = {name: each for build in builds for name, each in build.whole.materials.items()}
        if forgetful := [name for name, each in materials.items() if getattr(each, "cyclic", True) is False]:
            yield f"On unloading, {', '.join(forgetful)} retraces its curve. Give it cyclic = true to keep its damage."
    if any(build.whole._built_under for build in builds):
        yield "The strains that a section was strengthened under are locked in all along the member."


@lru_cache(maxsize=64)
def is_unsymmetric(build: Build) -> bool:
    """Whether any strain plane in the plane of bending could cause a moment about the other axis."""
    section = build.whole
    if build.angle % 180 == 0 and mirrors(section)[0]:  # as in most sections, and far quicker than fibres
        return False
    mesh, frame = discretised(section._tables, build.angle, Grid(1, 16))
    axis = (section._offset[0] * frame.cos + section._offset[1] * frame.sin) / frame.reach_u
    moments: dict[object, Floats] = defaultdict(lambda: np.zeros(4))
    for patch, placed in zip(section._patches, mesh.patches, strict=True):
        area, u, v = mesh.fibres[[AREA, U, V], placed["start"] : placed["stop"]]
        alike = patch.part.material, patch.part.critical, patch.part.initial_strain
        moments[alike] += (area * (u - axis)) @ np.vander(v, 4) * patch.part.material.initial_modulus
    stiffness = section._tables.force_scale / section._tables.strain_scale
    return bool(mesh.patches["curvature_u"].any() or np.abs(list(moments.values())).max() > 1e-4 * stiffness)
