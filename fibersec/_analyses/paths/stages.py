"""Parts added to a section that is already loaded."""

from collections.abc import Iterable

from fibersec._analyses.paths.state import point_under
from fibersec._base import checks
from fibersec._base.quantities import Force, Moment
from fibersec._section.parts import Bars, Region, StrainPlane
from fibersec._section.section import AnyPart, BuiltUnder, Section, listed, require_section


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
    loaded = point_under(section, loads)
    plane = StrainPlane(loaded.axial_strain, loaded.curvature_x, loaded.curvature_y, section.reference)
    added_regions = [_free_of(plane, region) for region in listed("regions", regions, Region)]
    added_bars = [_free_of(plane, group) for group in listed("bars", bars, Bars)]
    whole = section._remade([*added_regions, *section.regions], [*section.bars, *added_bars])
    return whole._with(confinement=section.confinement, ties=section.ties, _built_under=BuiltUnder(plane, axial_force))


def _free_of(plane: StrainPlane, part: AnyPart) -> AnyPart:
    own, present = part._initial_plane(plane.at), plane._about(plane.at)
    left = StrainPlane(own[0] - present[0], own[1] - present[1], own[2] - present[2], plane.at)
    return part._changed(initial_strain=left)
