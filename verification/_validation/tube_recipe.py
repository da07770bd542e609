"""A concrete-filled steel tube between pins. Every constant is a published one."""

import math

from fibersec import elements, materials
from fibersec._section.jackets import filled_tube
from fibersec.verification._validation import recipes
from fibersec.verification._validation.specimens import Cells

_BOW = 1 / 1000  # of the length: the usual tolerance on a steel column's straightness


def tube_column(row: Cells) -> elements.MemberResult:
    """It bends in the plane of `depth_mm`, and is bowed the way that its eccentricities bend it."""
    depth, length = row.number("depth_mm"), row.number("length_mm")
    round_tube = row.word("shape", ("rectangle", "circle")) == "circle"
    section = filled_tube(
        concrete=recipes.concrete(row.number("fc_MPa")),
        steel=materials.Steel(fy=row.number("steel_yield_MPa"), E=recipes.STEEL_MODULUS),
        thickness=row.number("thickness_mm"),
        **({"diameter": depth} if round_tube else {"width": row.number("width_mm"), "height": depth}),
    )
    bottom, top = row.or_zero("eccentricity_mm", -math.inf), row.optional("top_eccentricity_mm", -math.inf)
    bow = math.copysign(_BOW * length, bottom + (top or 0.0))
    return elements.column(section, length, bottom, top_eccentricity=top, bow=bow, effects="all")
