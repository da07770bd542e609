"""Choose the points of a curve of capacities, in a few calls that each solve many."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec._analyses.ultimate.limit_states import States
from fibersec._base.quantities import Floats
from fibersec._engine.capacity.cases import BALANCE
from fibersec._engine.capacity.spacing import View, cut_longest_chords

Curve = Callable[[Floats], States]  # the states at some values of a parameter

FIRST_SHARE = 3  # one in so many of a curve's points is spaced evenly in its parameter
_BALANCE_ERROR, _MOST_ROUNDS = 0.05, 30  # times the tolerance, in the balanced point's strains


class Samples(NamedTuple):
    """In rising order of the parameter."""

    parameters: Floats
    states: States

    def joined(self, parameters: Floats, states: States) -> "Samples":
        every = np.concatenate([self.parameters, parameters])
        order = every.argsort(kind="stable")
        return Samples(every[order], States(np.concatenate([self.states.rows, states.rows]).take(order, axis=0)))


def evenly_spread(curve: Curve, samples: Samples, count: int, view: View) -> Samples:
    """Cut the longest chords until there are `count` points."""
    room = np.empty(count), np.empty(count, np.int64)
    while (left := count - len(samples.parameters)) > 0:
        added = np.empty(left)
        added = added[: cut_longest_chords(samples.parameters, samples.states.rows, view, room, added)]
        samples = samples.joined(added, curve(added))
    return samples


def balanced_points(curve: Curve, samples: Samples, tolerance: float) -> tuple[Floats, States] | None:
    """Where the first steel yields in tension, or else the first bar breaks, just as the concrete crushes.

    The parameter runs from tension at 0 to compression at 1, and perhaps back. Each side is solved by false position.
    """
    parameters = samples.parameters.tolist()
    points, top = list(zip(parameters, samples.states.rows[:, BALANCE].tolist(), strict=True)), parameters.index(1.0)
    brackets = []
    for side in (points[: top + 1], points[top:][::-1]):
        brackets += [[*before, *after] for before, after in pairwise(side) if before[1] > 0 >= after[1]][:1]
    for _ in range(_MOST_ROUNDS if brackets else 0):
        trials = np.array([a + (b - a) * at_a / (at_a - at_b) for a, at_a, b, at_b in brackets])
        states = curve(trials)
        excesses = states.rows[:, BALANCE].tolist()
        if max(map(abs, excesses)) <= _BALANCE_ERROR * tolerance:
            break
        for bracket, trial, own in zip(brackets, trials.tolist(), excesses, strict=True):
            a, at_a, b, at_b = bracket
            # The end that stays is weighted down, so that it does not stay for ever (Anderson and Björck, 1973).
            kept = (b, at_b) if own * at_b < 0 else (a, at_a * max(1 - own / at_b, 0.1)) if at_b else (a, at_a)
            bracket[:] = *kept, trial, own
    return (trials, states) if brackets else None
