"""What a table of loads left open, checked against the section: its moments' axes, and its sign of compression."""

import math

import numpy as np

from fibersec._analyses.ultimate.limit_states import Capacities
from fibersec._analyses.ultimate.loads import LoadTable
from fibersec._base.errors import InputError, warn

_DIRECTIONS = 16  # a multiple of 4, so that swapping and reversing the moments maps the probes onto each other
_EQUAL = 0.002  # twice the default tolerance
_HARMLESS = 0.01  # a change of capacity that is only noted, unless it could change the verdict
_LEAST_FACTOR = 1e-6  # of the greatest, so that a direction with no capacity divides by something


def notes_on_ambiguities(capacities: Capacities, table: LoadTable, utilisation: float = 0.0) -> list[str]:
    """Refuses guessed axes if another guess would change the capacity, or the verdict on this `utilisation`.

    Returns the notes on axes that do not matter, and warns of a doubtful sign.
    """
    notes = []
    for source in (each for each in table.sources if each.guessed):
        spread = _asymmetry(capacities, source.guessed)
        if spread > _HARMLESS or (spread > _EQUAL and abs(utilisation - 1) < spread):
            change = f"by up to {spread:.1%}" if spread < 1 else "severalfold"
            cause = (
                f"the table does not say how the section is turned, and its capacity depends on that, {change}. "
                f"Add to `loads` the key {source.columns_line}, once you have checked it: moment_x must bend the "
                "section about its x axis and compress the +y side, and moment_y compress the +x side. "
                'Swap the two headings, or put a minus before one, as in "-M2", if need be'
            )
            raise InputError("loads", cause)
        effect = "does not change" if spread <= _EQUAL else f"changes by at most {spread:.1%}"
        notes.append(f"The moments' axes are a guess, but this section's capacity {effect} with another.")
    _warn_of_sign(capacities, table)
    return notes


def _warn_of_sign(capacities: Capacities, table: LoadTable) -> None:
    """Where the greatest axial force is a tension that the section could not carry even alone."""
    greatest = table.forces[[np.abs(table.forces[:, 0]).argmax()]] * (1, 0, 0)
    for source in (each for each in table.sources if each.sign_hint):
        if greatest[0, 0] > 0 and capacities.along(greatest)[0][0] < 1:
            warn("loads", f"the greatest axial force is a tension beyond the section's capacity. {source.sign_hint}")


def _asymmetry(capacities: Capacities, guessed: tuple[str, ...]) -> float:
    """The greatest share by which a capacity changes when the guessed moments are reversed or swapped."""
    steps = np.arange(_DIRECTIONS)
    angles = 2 * np.pi * steps / _DIRECTIONS
    # Pure bending, and an eccentricity near the balanced point.
    forces = 0.0, -3 / math.sqrt(capacities.section.area)
    probes = np.array([(force, math.cos(at), math.sin(at)) for force in forces for at in angles]) * 1e6
    factors = capacities.along(probes.round(6))[0].reshape(len(forces), _DIRECTIONS)
    reversed_x, reversed_y = _DIRECTIONS // 2 - steps, -steps
    if len(guessed) == 1:
        others = [reversed_x if guessed[0] == "moment_x" else reversed_y]
    else:
        others = [turn + sense * steps for turn in range(0, _DIRECTIONS, _DIRECTIONS // 4) for sense in (1, -1)]
    moved = np.array([factors[:, each % _DIRECTIONS] for each in others])
    return float((np.abs(moved - factors) / (np.minimum(moved, factors) + _LEAST_FACTOR * factors.max())).max())
