"""Newton's method for one point of the path, under one linear constraint.

Each iteration solves K stride = −residual and K rate = reference_load, and adds as much of `rate` as meets the
constraint. With ν unstable modes, the path goes on along (−1)^ν rate: the load rises while the structure is stable, and
falls past a limit point. A point is on the way on only if ν ≤ 1 and what is prescribed grows in that direction. That
one rule rejects a straight column above its buckling load, two sections that soften where one would unload, and mere
unloading from a falling branch.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._kernel.events import measure_events
from fibersec.elements._kernel.records import CONVERGED, NOT_CONVERGED, RAN_AWAY, UNSTABLE, System, Tracer
from fibersec.elements._kernel.system import evaluate, factorise, idealise_sections, solve
from fibersec.elements._kernel.vectors import assign, combine, distance, dot, extent

LEAST_SHIFT = 1e-10  # keeps a fully plastic or fully cracked section from being singular

# Not Python's True, for which numba would compile the callee anew.
YES = cast(bool, np.True_)

_PLAIN_ITERATIONS, _DESCENT_ITERATIONS, _SNAP_ITERATIONS = 12, 30, 400
_FIRST_SHIFT, _MOST_SHIFT = 1e-5, 1e4
_LONGEST_STRIDE = 0.3  # of the greatest strain
_FAR_PAST_A_LIMIT = 1.5
_HAIR = 0.01  # of the step: over less, the tangent is taken as unchanged
_MOST_SEARCHES = 8


class Solved(NamedTuple):
    status: int
    residual: float
    heading: float  # the sign that turns `rate` into the way on


@compiled
def newton(system: System, tracer: Tracer, value: float, reach: float, descends: bool) -> Solved:
    """From the trial unknowns, find the equilibrium at which `normal · x = value`, within the strain `reach` of them.

    One that `descends` stiffens the sections wherever it is not on the way on. It then goes downhill in energy, as the
    structure would in a snap.
    """
    trial, normal, stride, load = tracer.trial, tracer.normal, tracer.stride, tracer.trial.size - 1
    assign(tracer.guess, trial, 1.0)
    slack = 1e-12 * (abs(value) + abs(dot(normal, tracer.committed)))
    strain = max(tracer.progress[0].strain, extent(trial, system.measure))
    residual, shift, heading, barely_moved = evaluate(system, trial), 0.0, 0.0, False
    snaps = math.isinf(reach)
    hair = _HAIR * distance(trial, tracer.committed, system.measure)
    for _ in range(_SNAP_ITERATIONS if snaps else _DESCENT_ITERATIONS if descends else _PLAIN_ITERATIONS):
        if not math.isfinite(residual):
            break
        gap = value - dot(normal, trial)
        balanced = residual <= system.residual_tolerance and abs(gap) <= slack
        if not (balanced and barely_moved):
            heading = linearise(system, tracer, LEAST_SHIFT)
        if balanced:
            heading = heading or _heading_if_ideal(system, tracer)
            return Solved(CONVERGED if heading else UNSTABLE, residual, heading)
        strayed = distance(trial, tracer.guess, system.measure)
        if strayed > min(reach, 1.0) or (snaps and measure_events(system, trial) > _FAR_PAST_A_LIMIT):
            return Solved(RAN_AWAY, residual, 0.0)
        stiffened = descends and not heading
        if stiffened:
            shift = stiffen(system, tracer, shift / 4 if shift else _FIRST_SHIFT)
        meet(tracer, gap)
        length = extent(stride, system.measure)
        if not math.isfinite(length + stride[load]) or shift > _MOST_SHIFT:
            break
        barely_moved = not stiffened and length < hair
        longest = min(reach, _LONGEST_STRIDE * (max(strain, system.strain_scale) + strayed))
        extends = stiffened and abs(gap) <= slack
        residual = _search(system, tracer, min(1.0, longest / length), longest / length if extends else 1.0)
    return Solved(NOT_CONVERGED, residual, 0.0)


@compiled
def linearise(system: System, tracer: Tracer, shift: float) -> float:
    """Set `rate`, and `stride` at a fixed load. Returns the heading, or zero if this is not the way on."""
    unstable, rate = factorise(system, tracer.trial, shift), tracer.rate
    assign(rate, system.reference_load, 1.0)
    assign(tracer.stride, system.residual, -1.0)
    solve(system, tracer.stride, rate)
    rate[rate.size - 1] = 1.0
    progress, onward = tracer.progress[0], math.copysign(1.0, dot(tracer.prescribed, rate))
    progress.unstable = unstable
    if unstable > 1:  # such a state is never taken for a new peak
        return onward * bool(
            unstable <= progress.tolerated and progress.sense * tracer.trial[rate.size - 1] < progress.highest
        )
    return onward * bool(unstable >= 0 and onward == progress.sense * (1 - 2 * unstable))


@inlined
def _heading_if_ideal(system: System, tracer: Tracer) -> float:
    """The heading, if the point is on the way on once two false alarms are ruled out.

    Single fibres make a level curve dip slightly, and pivots count modes only in a symmetric matrix.
    """
    if not idealise_sections(system):
        return 0.0
    stable = linearise(system, tracer, LEAST_SHIFT) != 0.0
    evaluate(system, tracer.trial)
    linearise(system, tracer, LEAST_SHIFT)
    return math.copysign(1.0, dot(tracer.prescribed, tracer.rate)) * stable


@compiled
def stiffen(system: System, tracer: Tracer, shift: float) -> float:
    """Linearise with about the least shift, from this one up, that leaves no unstable mode free. Returns that shift."""
    shift = max(shift, 10 * LEAST_SHIFT)
    while not linearise(system, tracer, shift) and shift <= _MOST_SHIFT:
        shift *= 3
    return shift


@compiled
def meet(tracer: Tracer, gap: float) -> None:
    """Change the stride's load, so that it raises `normal · x` by `gap`."""
    stride, normal, rate = tracer.stride, tracer.normal, tracer.rate
    combine(stride, stride, 1.0, rate, (gap - dot(normal, stride)) / dot(normal, rate))


@inlined
def _search(system: System, tracer: Tracer, share: float, most: float) -> float:
    """Move along the stride until the forces out of balance do little work on it, and return the residual there."""
    trial, stride = tracer.trial, tracer.stride
    assign(tracer.origin, trial, 1.0)
    # The load takes its whole change at once, so that the search is for the least energy under one load.
    pull, change = dot(stride, system.reference_load), stride[stride.size - 1]
    descent = change * pull - dot(stride, system.residual)
    low, high, at_low, at_high, residual = 0.0, math.inf, -descent, 0.0, 0.0
    most = max(most, share) if most > 1.0 else share
    for _ in range(_MOST_SEARCHES):
        combine(trial, tracer.origin, 1.0, stride, share)
        residual = evaluate(system, trial)
        slope = dot(stride, system.residual) - (1 - share) * change * pull
        if (
            residual <= system.residual_tolerance
            or not descent > 0.0
            or abs(slope) <= 0.6 * descent
            or (slope < 0.0 and share >= most)
        ):
            break
        if slope < 0.0:
            low, at_low = share, slope
        else:
            high, at_high = share, slope
        if math.isinf(high):
            share = min(3 * share, most)
        else:
            between = at_low / (at_low - at_high)
            share = low + (high - low) * (min(between, 0.8) if between > 0.1 else 0.1)
    return residual
