"""A section as a member uses it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._section.section import Section
from fibersec.elements._shear.web import Stirrups, require_stirrups
from fibersec.elements._structure.effects import ShearStiffness, ShearStrength
from fibersec.materials._laws.linear import BIMODULAR


class Build(NamedTuple):
    """It is bent about the axis at `angle`, in `layers` that can slip, from the bottom up."""

    whole: Section
    angle: float
    layers: tuple[Section, ...]
    stirrups: Stirrups | None = None
    shear_stiffness: ShearStiffness | None = None
    shear_strength: ShearStrength | None = None

    @classmethod
    def of(cls, section: Section, angle: float, stirrups: Stirrups | None = None) -> "Build":
        require_stirrups(stirrups)
        return cls(section, angle, (section,), stirrups)

    @property
    def depth(self) -> float:
        bottom, top = _faces(self.whole, self.angle)
        return top - bottom

    @property
    def reach(self) -> float:
        """From the centroid to the further face."""
        bottom, top = _faces(self.whole, self.angle)
        return max(top, -bottom)

    @property
    def is_elastic(self) -> bool:
        """Nothing in it can yield, soften or be lost, though a limit strain may end the path."""
        linear = all(term.law is BIMODULAR for term in self.whole._tables.terms)
        return linear and all(patch.part.critical for patch in self.whole._patches)


@lru_cache(maxsize=256)
def _faces(section: Section, angle: float) -> tuple[float, float]:
    """The heights of the outline's bottom and top above its centroid."""
    cos, sin = direction(angle)
    circles = np.concatenate([piece.extremes for piece in section._pieces])
    heights = (circles[:, :2] - section.centroid) @ (-sin, cos)
    return float((heights - circles[:, 2]).min()), float((heights + circles[:, 2]).max())
