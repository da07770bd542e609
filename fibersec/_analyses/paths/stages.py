"""Parts added to a section that is already loaded."""

import math
from collections.abc import Iterable

import numpy as np

from fibersec._analyses.discretisation import Grid
from fibersec._analyses.paths.driver import PathControl, first_grid, run_through, set_up
from fibersec._analyses.paths.proportional import UNIFORM, axis_of
from fibersec._analyses.paths.state import state
from fibersec._base import checks
from fibersec._base.errors import CapacityError
from fibersec._base.quantities import Force, Moment
from fibersec._engine.path.rows import FORCES, PLANE
from fibersec._engine.statuses import CONVERGED
from fibersec._engine.vectors import Vector
from fibersec._section.parts import Bars, Region, StrainPlane
from fibersec._section.section import AnyPart, BuiltUnder, Section, listed, require_section

_STRIPS = Grid(1, 384)  # the rows of the cells on which `state` ends
_IN_PLANE = 1.0, 1.0, 0.0
_BALANCED = 1e-7  # of the loads; a sideways moment below this is round-off


def strengthened(
    section: Section,
    regions: Iterable[Region] = (),
    bars: Iterable[Bars] = (),
    *,
    axial_force: Force = 0.0,
    moment_x: Moment = 0.0,
    moment_y: Moment = 0.0,
) -> Section:
    """The section with a jacket, a topping or a plate, added free of stress while it carries these loads.

    The loads act at the old section's reference point.

    Parameters
    ----------
    section : Section
        The old section.
    regions : list of Region
        The new regions. They fill only the space that the old ones leave.
    bars : list of Bars
        The new bars.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    moment_x : float, N mm
        The moment about the x axis. A positive one compresses the +y side.
    moment_y : float, N mm
        The moment about the y axis. A positive one compresses the +x side.

    Returns
    -------
    Section
        A new section. Its analyses start from the strains that the loads cause, and report total strains.
    """
    require_section(section)
    loads = (
        checks.finite("axial_force", axial_force),
        checks.finite("moment_x", moment_x),
        checks.finite("moment_y", moment_y),
    )
    if (strains := _plane_on_strips(section, loads)) is None:
        loaded = state(section, *loads).state
        strains = loaded.axial_strain, loaded.curvature_x, loaded.curvature_y
    plane = StrainPlane(*strains, section.reference)
    added_regions = [_free_of(plane, region) for region in listed("regions", regions, Region)]
    added_bars = [_free_of(plane, group) for group in listed("bars", bars, Bars)]
    whole = section._remade([*added_regions, *section.regions], [*section.bars, *added_bars])
    return whole._with(confinement=section.confinement, ties=section.ties, _built_under=BuiltUnder(plane, axial_force))


def _plane_on_strips(section: Section, loads: Vector) -> Vector | None:
    """The strain plane under the loads, unless the section bends sideways under them or Newton's method fails."""
    angle = axis_of(loads)
    if first_grid(section, angle, None).columns > 1:
        return None
    setup = set_up(section, angle, _STRIPS, remembers=False)
    held = setup.in_frame(loads)
    try:
        run = run_through(setup, PathControl(UNIFORM.axes, _IN_PLANE, held, _IN_PLANE, 1.0), np.empty(0))
    except CapacityError:
        return None
    if run.outcome.status != CONVERGED:
        return None
    last = run.rows[-1].tolist()
    if abs(last[FORCES + 2] - held[2]) > _BALANCED * math.hypot(*held):
        return None
    (axial, across, _), (cos, sin, _, reach), (x, y) = last[PLANE:FORCES], setup.frame, section._offset
    curvature_x, curvature_y = across * cos / reach, 0.0 - across * sin / reach
    return axial - curvature_x * y - curvature_y * x, curvature_x, curvature_y


def _free_of(plane: StrainPlane, part: AnyPart) -> AnyPart:
    own, present = part._initial_plane(plane.at), plane._about(plane.at)
    left = StrainPlane(own[0] - present[0], own[1] - present[1], own[2] - present[2], plane.at)
    return part._changed(initial_strain=left)
