"""What a result says of the effects that it counted."""

from dataclasses import dataclass
from typing import Annotated

from fibersec._base.quantities import Force, Length, Stress

# The others are strains and ratios.
_KINDS = {
    **dict.fromkeys(["stiffness", "cracking_shear", "cracked_stiffness"], Force),
    **dict.fromkeys(["concrete_shear", "stirrups_shear", "greatest_shear"], Force),
    **dict.fromkeys(["penetration_length", "unsupported_length"], Length),
    "tensile_strength": Stress,
}

EffectParameters = Annotated[dict[str, float], _KINDS]


@dataclass(frozen=True)
class AppliedEffect:
    """One effect as it was worked out for some members. Its `parameters` are in N, mm and MPa."""

    name: str
    members: tuple[str, ...]
    parameters: EffectParameters
