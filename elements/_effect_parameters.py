"""The kinds of the quantities in `AppliedEffect.parameters`."""

from typing import Annotated

from fibersec._base.quantities import Curvature, Force, Length, LineLoad, Ratio

KINDS = {
    "stiffness": Force,
    "cracking_shear": Force,
    "cracked_stiffness": Force,
    "penetration_length": Length,
    "pinching": Ratio,
    "unsupported_length": Length,
    "slenderness": Ratio,
    "stirrups_force": LineLoad,
    "yield_curvature": Curvature,
}

EffectParameters = Annotated[dict[str, float], KINDS]
