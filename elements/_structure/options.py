"""The numerical settings that every member analysis takes, and what the tolerance makes of those left open."""

import math
from typing import Literal, NamedTuple, get_args

from fibersec._base import checks
from fibersec._base.errors import warn
from fibersec.elements._structure.effects import Choice, chosen

ControlMethod = Literal["auto", "load", "displacement", "arc-length"]
HingeFrom = Literal["softening", "yield"]

TOLERANCE = 0.005

_RESIDUAL, _LOOSE_RESIDUAL = 1e-9, 1e-5
_STRIPS, _FEWEST_STRIPS = 48, 16  # at the default tolerance
_POINTS_ON_A_PATH = 50  # enough to plot a smooth curve


class Options(NamedTuple):
    tolerance: float
    control: str
    second_order: bool
    elements: int | None
    integration_points: int | None
    hinge_length: float | None  # None for half of each section's depth
    hinges_at_yield: bool
    divisions: int | None
    effects: Choice

    def refined(self, count: float, order: float = 2) -> int:
        """A count that serves at the default tolerance, for an error that falls with this power of it."""
        return math.ceil(count * math.pow(TOLERANCE / self.tolerance, 1 / order) - 1e-9)

    @property
    def strips(self) -> int:
        return (
            max(self.refined(_STRIPS, 1 if self.tolerance > TOLERANCE else 2), _FEWEST_STRIPS)
            if self.divisions is None
            else self.divisions
        )

    @property
    def residual(self) -> float:
        """The force that may be out of balance at a point of the path, as a share of those that act."""
        return _RESIDUAL if self.tolerance <= TOLERANCE else _LOOSE_RESIDUAL

    @property
    def least_points(self) -> int:
        return min(_POINTS_ON_A_PATH, self.refined(_POINTS_ON_A_PATH, 0.5))


def options(
    tolerance: float,
    control: str,
    second_order: bool,
    elements: int | None,
    integration_points: int | None,
    hinge_length: float | None,
    hinge_from: str,
    divisions: int | None,
    effects: object = (),
) -> Options:
    if hinge_length and 0 < checks.finite("hinge_length", hinge_length) < 2:
        warn("hinge_length", f"is only {hinge_length:g} mm; lengths are in mm, and 0 gives no hinges")
    return Options(
        checks.between("tolerance", tolerance, 1e-6, 0.05),
        checks.choice("control", control, get_args(ControlMethod)),
        checks.flag("second_order", second_order),
        None if elements is None else checks.whole("elements", elements, 1, 2000),
        None if integration_points is None else checks.whole("integration_points", integration_points, 3, 10),
        None if hinge_length is None else checks.between("hinge_length", hinge_length, 0),
        checks.choice("hinge_from", hinge_from, get_args(HingeFrom)) == "yield",
        divisions,
        chosen(effects),
    )
