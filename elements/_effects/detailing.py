"""What the effects need to know of a section, and why one may not apply."""

from typing import Any

import numpy as np

from fibersec._analyses.discretisation import direction
from fibersec._section.parts import Bars
from fibersec.elements._shear.web import Transverse, Web, transverse_bars, webs_of
from fibersec.elements._structure.builds import Build
from fibersec.materials import FRP, Kauton, KentPark, Material
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._steel import Yielding

_THICKEST_BAR = 60.0  # mm. A greater area stands for several bars, whose size is not known.
_SQUARE = 0.75  # of an outline's length, along two directions at right angles, that gives it faces


class NoDataError(Exception):
    """The section lacks what an effect is worked out from. The argument says what."""


def is_concrete(material: Material) -> bool:
    return isinstance(material, Concrete | KentPark)


def concrete_of(build: Build) -> Any:
    """The weakest, as it was before any confinement."""
    found: list[Any] = [each.material._as_given for each in build.whole.regions if is_concrete(each.material)]
    if not found:
        raise NoDataError("no concrete")
    return min(found, key=lambda each: each.fc)


def sized_bars(build: Build, kinds: Any = Yielding | FRP) -> list[Bars]:
    """Those inside the section."""
    concrete_of(build)
    inside = [each for each in build.whole.bars if not each.external and isinstance(each.material, kinds)]
    if not inside:
        raise NoDataError(f"no {'steel' if kinds is Yielding else 'steel or FRP'} bars")
    if any(each.diameter > _THICKEST_BAR for each in inside):
        raise NoDataError(f"no bar sizes, since an area as great as a bar's of {_THICKEST_BAR:g} mm stands for several")
    return inside


def cement_web(build: Build) -> Web:
    """That of the sense with more tension steel."""
    concrete_of(build)
    both = webs_of(build.whole, build.angle, build.stirrups)
    if not (webs := [web for web in both if web and not isinstance(web.concrete, Kauton)]):
        raise NoDataError("no web of cement concrete")
    return max(webs, key=lambda web: web.bar_area)


def transverse_of(build: Build) -> Transverse:
    if (found := transverse_bars(build.whole, build.angle, build.stirrups)) is None:
        raise NoDataError("no ties or stirrups")
    return found


def face_angle(build: Build) -> float:
    """The direction of the section's longest face. One that is not mostly square has a face wherever it is bent."""
    section = build.whole
    edges = np.concatenate([each.edges for each in section._patches[: len(section._pieces)]]).view(complex)
    sides = edges[:, 1] - edges[:, 0]
    lengths, angles = np.abs(sides), np.angle(sides, deg=True)
    longest = round(float(angles[lengths.argmax()]), 9)
    is_square = np.abs((angles - longest + 45) % 90 - 45) < 1e-3
    return longest if lengths[is_square].sum() >= _SQUARE * lengths.sum() else build.angle


def face_bars(build: Build) -> int:
    """How many bars lie along the fuller of the two faces that bending compresses."""
    cos, sin = direction(build.angle)
    heights = np.concatenate([each.points for each in sized_bars(build)]) @ (-sin, cos)
    near = max(each.diameter for each in sized_bars(build)) / 2
    return max(int(np.count_nonzero(np.abs(heights - edge) <= near)) for edge in (heights.min(), heights.max()))
