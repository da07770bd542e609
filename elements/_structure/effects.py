"""Which effects are asked for, and what those of shear give a section."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, get_args

from fibersec._base import checks
from fibersec._base.errors import InputError

Effect = Literal["shear", "anchorage-slip", "tension-stiffening", "bar-buckling", "fatigue", "shear-failure"]
Effects = Literal["all"] | Sequence[Literal["all", Effect]] | None

EFFECTS: tuple[str, ...] = get_args(Effect)


class Choice(NamedTuple):
    names: tuple[str, ...] = ()
    by_name: bool = False  # so that one which cannot be worked out is an error, and not a note


def chosen(effects: object) -> Choice:
    if effects is None:
        return Choice()
    known = "all", *EFFECTS
    if isinstance(effects, str):
        effects = [checks.choice("effects", effects, known)]
    if not isinstance(effects, Sequence):
        raise InputError("effects", f'must be "all" or a list of effects, not {effects!r}')
    given = [checks.choice(f"effects[{index}]", each, known) for index, each in enumerate(effects)]
    if "all" in given:
        return Choice(EFFECTS)
    given += ["shear"] * ("shear-failure" in given)  # a web that yields needs a shear strain
    return Choice(tuple(each for each in EFFECTS if each in given), by_name=True)


class ShearStiffness(NamedTuple):
    """The parameters of `web_shear` after its first, and before those of its strength."""

    uncracked: float
    cracked: float
    cracking: float  # the shear force, with no axial force
    cracking_pull: float


class ShearStrength(NamedTuple):
    """The first four are the parameters of `greatest_shear`. See `_formulation/shear.py` for the rest."""

    unloaded: float
    stirrups: float
    slope: float
    squash: float  # fc Ag
    truss: float  # Av fy d/s
    cracking: float  # Vc, with no axial force
    cracking_pull: float
    drift: float  # the capacity with no forces
    drift_shear: float  # 40 √fc b d
    yield_curvature: float
    hinge: float
    penetration: float
