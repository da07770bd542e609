"""A section parted into two layers that can slip."""

from dataclasses import dataclass
from itertools import pairwise

import shapely

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Length
from fibersec._section.parts import Bars, Region
from fibersec._section.section import Section
from fibersec.elements._bond import Bond, require_bond


@dataclass(frozen=True)
class Joint:
    """A level plane in a beam, on which the part above slips over the part below.

    Parameters
    ----------
    level : float, mm
        The plane's y in the section.
    bond : Bond
        The law of shear stress against slip on the plane.
    width : float, mm
        The width over which the bond acts. By default that over which the two parts touch.
    """

    level: Length
    bond: Bond
    width: Length | None = None

    def __post_init__(self) -> None:
        checks.finite("level", self.level)
        require_bond("bond", self.bond)
        if self.width is not None:
            checks.positive("width", self.width)


def parted(section: Section, joint: Joint) -> tuple[tuple[Section, ...], float]:
    """The layers below and above a joint, and its width."""
    left, bottom, right, top = shapely.total_bounds([piece.outline for piece in section._pieces])
    hair = 1e-5 * (top - bottom)
    if not bottom + hair < joint.level < top - hair:
        raise InputError("joint.level", f"{joint.level:g} must lie inside the section, between {bottom:g} and {top:g}")
    layers = []
    contact: shapely.geometry.base.BaseGeometry = shapely.LineString([(left, joint.level), (right, joint.level)])
    for above, (low, high) in enumerate(pairwise((bottom, joint.level, top))):
        regions = []
        for piece in section._pieces:
            parts = shapely.get_parts(piece.outline.intersection(shapely.box(left, low, right, high)))
            solid = [part for part in parts if part.area > hair * (right - left)]
            regions += [piece.region._changed(outline=part) for part in solid]
        sides = [(group, (group.points[:, 1] > joint.level) == above) for group in section.bars]
        bars = [group._changed(points=group.points[own]) for group, own in sides if own.any()]
        layers.append(layer_of(section, regions, bars))
        contact = contact.intersection(shapely.union_all([region.outline for region in regions]).buffer(hair / 10))
    if joint.width is None and contact.length < 10 * hair:
        raise InputError("joint.width", "is needed, because the layers do not touch at this level")
    return tuple(layers), joint.width or contact.length


def layer_of(whole: Section, regions: list[Region], bars: list[Bars]) -> Section:
    layer = Section(regions, bars, reference=whole.reference, deduct_bars=whole.deduct_bars)
    return layer._with(_names={material: whole._names[material] for material in layer._names})
