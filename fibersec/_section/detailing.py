"""What a confined section remembers of how it was made."""

import math
from dataclasses import dataclass
from typing import Annotated

import shapely

from fibersec._base.quantities import Area, Length, Stress
from fibersec.materials import FRP, Material
from fibersec.materials._confinement import bent_frp_strain
from fibersec.materials._steel import Yielding

# Of a confinement's quantities. The others are strains and ratios.
_KINDS = {
    "effective_area": Area,
    **dict.fromkeys(["core_width", "core_height", "core_diameter", "tie_gap", "widest_bar_gap"], Length),
    **dict.fromkeys(["pressure", "pressure_x", "pressure_y", "pressure_at_rupture", "jacket_stiffness"], Stress),
    **dict.fromkeys(["strength", "effective_strength", "tie_stress", "hoop_stress"], Stress),
    **dict.fromkeys(["fy_tension", "fy_compression"], Stress),
}


@dataclass(frozen=True, eq=False)
class Ties:
    """Transverse bars, mm. `legs_x` run along x; a hoop or a spiral counts two each way."""

    material: Material
    diameter: Length
    area: Area
    spacing: Length
    cover: Length  # to their outside
    legs_x: float
    legs_y: float
    spiral: bool
    centre_line: shapely.Polygon  # of the outer tie

    @property
    def _is_round(self) -> bool:
        return len(self.centre_line.exterior.coords) > 5

    @property
    def _working_stress(self) -> float:
        tie = self.material
        if isinstance(tie, FRP):
            return tie.E * bent_frp_strain(tie.E, tie.ft)
        return tie.fy if isinstance(tie, Yielding) else 0.0

    def _legs_across(self, cos: float, sin: float) -> float:
        """Those that a diagonal crack crosses, in bending about an axis with this direction."""
        if self._is_round:
            return math.pi / 2
        return min(legs for legs, share in ((self.legs_y, cos), (self.legs_x, sin)) if share)


@dataclass(frozen=True, eq=False)
class Confinement:
    """The model that gave the core its law, and every quantity on the way, in N, mm and MPa."""

    model: str
    quantities: Annotated[dict[str, float], _KINDS]
