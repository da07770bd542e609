"""Choose the points of a closed curve of capacities, in a few calls that each solve many."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibersec._analyses.ultimate.limit_states import States
from fibersec._analyses.usage import greatest_usage
from fibersec._base.quantities import Floats
from fibersec._engine.tolerances import TINY
from fibersec._section.section import Section

Curve = Callable[[Floats], States]  # the states at some values of a parameter

_LEAST_CHORD = 1e-6  # of the curve's size, so that a stretch of one repeated point is still divided
_EVEN = 3.0  # the longest chord over the mean, below which one more round places all the points that are left
_MOST_PARTS = 8  # into which a round cuts a chord
_BALANCE_ERROR, _MOST_ROUNDS = 0.05, 30  # times the tolerance, in the balanced point's strains


class Samples(NamedTuple):
    """In rising order of the parameter. The last closes the curve, and has the first one's state."""

    parameters: Floats
    states: States

    @classmethod
    def of(cls, curve: Curve, given: Iterable[float], period: float) -> "Samples":
        parameters = np.array([*sorted(set(given)), period], float)
        rows = curve(parameters[:-1]).rows
        return cls(parameters, States(np.concatenate([rows, rows[:1]])))

    def joined(self, parameters: Floats, states: States) -> "Samples":
        every = np.concatenate([self.parameters, parameters])
        order = every.argsort(kind="stable")
        return Samples(every[order], States(np.concatenate([self.states.rows, states.rows])[order]))


def evenly_spread(curve: Curve, samples: Samples, count: int, view: Floats) -> Samples:
    """Cut the longest chords until there are `count` points. `view` picks the two forces that are plotted."""
    while (left := count - len(samples.parameters)) > 0:
        seen, gaps = samples.states.forces @ view, samples.parameters[1:] - samples.parameters[:-1]
        chords = np.hypot(*((seen[1:] - seen[:-1]) / (seen.max(axis=0) - seen.min(axis=0) + TINY)).T) + _LEAST_CHORD
        if chords.max() * len(chords) > _EVEN * chords.sum():
            left = min((left + 1) // 2, len(chords))
        parts = (chords[:, None] / np.arange(1, _MOST_PARTS)).ravel()
        cuts = np.bincount((-parts).argsort(kind="stable")[:left] // (_MOST_PARTS - 1), minlength=len(chords))
        chord = np.arange(len(chords)).repeat(cuts)
        numbers = np.arange(1, len(chord) + 1) - (cuts.cumsum() - cuts)[chord]
        added = samples.parameters[chord] + gaps[chord] * numbers / (cuts[chord] + 1)
        samples = samples.joined(added, curve(added))
    return samples


def balanced_points(section: Section, curve: Curve, samples: Samples, tolerance: float) -> tuple[Floats, States] | None:
    """Where the first steel yields in tension, or else the first bar breaks, just as the concrete crushes.

    The parameter runs from tension at 0 to compression at 1, and back. Each side is solved by false position.
    """
    tables = section._tables
    pulled = [limit for limit in tables.strain_limits if limit["threshold"] > 0 and tables.kind_of(limit) != "cracking"]
    crushed = [limit for limit in tables.ultimate_limits if limit["threshold"] < 0]
    if not pulled or not crushed:
        return None
    yields = any(not limit["ends"] for limit in pulled)
    pull_of, crush_of = greatest_usage(section, pulled), None if yields else greatest_usage(section, crushed)

    def excess(planes: Floats) -> list[float]:
        """As a share of both strains, like the neutral axis's depth, and so nearly straight in the axial force."""
        pull = pull_of(planes)
        crush = crush_of(planes) if crush_of else 1.0
        return list(((pull - crush) / (np.abs(pull) + np.abs(crush) + TINY)).tolist())

    points, top = (
        list(zip(samples.parameters.tolist(), excess(samples.states.planes), strict=True)),
        int(samples.parameters.searchsorted(1.0)),
    )
    brackets = []
    for side in (points[: top + 1], points[top:][::-1]):
        brackets += [[*before, *after] for before, after in pairwise(side) if before[1] > 0 >= after[1]][:1]
    for _ in range(_MOST_ROUNDS if brackets else 0):
        trials = np.array([a + (b - a) * at_a / (at_a - at_b) for a, at_a, b, at_b in brackets])
        states = curve(trials)
        excesses = excess(states.planes)
        if max(map(abs, excesses)) <= _BALANCE_ERROR * tolerance:
            break
        for bracket, trial, own in zip(brackets, trials.tolist(), excesses, strict=True):
            a, at_a, b, at_b = bracket
            # The end that stays is weighted down, so that it does not stay for ever (Anderson and Björck, 1973).
            kept = (b, at_b) if own * at_b < 0 else (a, at_a * max(1 - own / at_b, 0.1)) if at_b else (a, at_a)
            bracket[:] = *kept, trial, own
    return (trials, states) if brackets else None
