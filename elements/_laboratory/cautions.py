"""When the bilinear idealisation says nothing about yield."""

from collections.abc import Sequence

from fibersec._base.quantities import Floats
from fibersec.elements._laboratory.curves import curve_of
from fibersec.elements._structure.points import MemberEvent

UNCRACKED_SECANT = "The idealised yield displacement and the ductility are not meaningful"

_NEAR_CRACKING = 3.0  # times the cracking load. With a greater peak the secant is well past the uncracked branch.
_UNCRACKED, _SOFTENED = 0.8, 0.6  # ratios of two secants


def idealisation_notes(displacement: Floats, load: Floats, events: Sequence[MemberEvent]) -> list[str]:
    """A note if its secant is nearly that at the first crack, and that at first yield is far softer."""
    crack, yielded = (next((each for each in events if each.kind == kind), None) for kind in ("cracking", "yield"))
    if not crack or not yielded or abs(load).max() >= _NEAR_CRACKING * abs(crack.load):
        return []
    if not (curve := curve_of(displacement - displacement[0], load, cycled=False)):
        return []
    at_crack, at_yield = (abs(each.displacement - displacement[0]) for each in (crack, yielded))
    is_uncracked = curve.stiffness * at_crack >= _UNCRACKED * abs(crack.load)
    if not is_uncracked or abs(yielded.load) >= _SOFTENED * curve.stiffness * at_yield:
        return []
    return [
        f"{UNCRACKED_SECANT}: 75 % of the peak load is reached on the uncracked branch, so their secant is the "
        f"uncracked stiffness. The first crack is at {at_crack:.3g} mm, and the first yield at {at_yield:.3g} mm."
    ]
