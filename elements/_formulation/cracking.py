"""Cracking that spreads smoothly along a member.

A section's moment dips after it cracks, and then recovers. In a member each section jumps the dip as the cracked zone
reaches it. An integration point stands for a length along which the moment varies, so its part of the jump comes
gradually: from when the moment at its more loaded edge reaches the peak, until the moment at its other edge does.
Between those two states on the section's curve, the point follows the straight chord:

    M = M_fibres + β,    β = chord(φ, N) − M_fibres,

and elsewhere β = 0. The most loaded point has no edge above it, so the first crack comes at its exact load. Bounds on β
close at both ends of the chord, which keeps M continuous although the dip is only interpolated between surveys.
A point that remembers its cracks unloads from the chord towards the origin.
"""

import math
from typing import Any, NamedTuple

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.dips import surveyed
from fibersec.elements._formulation.records import FORCE_STEPS, HOGGING, LEAST_FORCE_STEP, SAGGING, Sections

_STEEP = 50.0  # times the uncracked slope: the bounds open faster than any dip does
_WIDEST_SPREAD = 0.5  # of a point's moment, to either edge
_FULL_DIP, _LEAST_DIP = 0.05, 0.1  # a dip this deep, as a share of the peak, is spread in full; and any by this share
_BARELY_BENT = 0.2  # of the curvature at which a section without axial force cracks
_NUDGE = 1e-6  # of the step between surveys, for the slopes with the axial force


class _Chord(NamedTuple):
    start: float
    moment: float  # at `start`
    slope: float
    peak_curvature: float
    drop: float  # from the peak to `moment`
    end: float  # by which the section has recovered
    steep: float
    most: float  # that is ever added
    least: float  # the curvature below which nothing is taken away


class _Added(NamedTuple):
    """β, and its slopes with the curvature, the fibres' moment and the axial force."""

    moment: float
    by_curvature: float
    by_moment: float
    by_force: float


@inlined
def cross_dip(sections: Sections, point: int) -> None:
    """Add β to the moment of a point whose fibres have responded. Its tangent is then no longer symmetric."""
    curvature = sections.deformations[point, 1]
    sense, side = math.copysign(1.0, curvature), HOGGING if curvature < 0.0 else SAGGING
    crack, s, k = sections.cracks[point, side], sections.forces[point], sections.tangents[point]
    crack.added, kind = 0.0, sections.kinds[sections.points[point].kind]
    furthest = max(abs(curvature), crack.furthest)
    if crack.crossed or not curvature or furthest < _barely_bent(kind):
        return
    share = abs(curvature) / furthest
    added = _added(sections, point, side, furthest, sense * s[1] / share)
    if added.moment == 0.0:
        return
    by_curvature = (added.moment - added.by_moment * sense * s[1] / share) / furthest
    crack.added, by_force = share * added.moment, sense * share * added.by_force
    s[1] += sense * crack.added
    k[1, 0] += added.by_moment * k[1, 0] + by_force * k[0, 0]
    k[1, 1] += added.by_moment * k[1, 1] + by_force * k[0, 1] + (by_curvature if share < 1.0 else added.by_curvature)


@compiled
def commit_crack(sections: Sections, point: int, highest: float, lowest: float, least_spread: float) -> None:
    """Keep what a point remembers and, until it sets out on its chord, the moments at its edges."""
    kind, moment = sections.kinds[sections.points[point].kind], sections.forces[point, 1]
    curvature = sections.deformations[point, 1]
    side = HOGGING if curvature < 0.0 else SAGGING
    crack, bent = sections.cracks[point, side], abs(curvature)
    if crack.crossed or bent < _barely_bent(kind):
        crack.below = max(crack.below, least_spread)
        return
    dip = surveyed(sections, sections.points[point].kind, side, round(_force_step(sections, point)))
    if crack.added:
        crack.furthest = max(crack.furthest, bent) if kind.remembers else 0.0
    elif dip.share and bent > dip.peak_curvature:
        if kind.remembers and bent > dip.recovered_curvature:
            # Its cracks reach far into the other sense's tension zone, so neither follows its virgin curve any more.
            crack.crossed = sections.cracks[point, 1 - side].crossed = True
    elif not crack.furthest:
        above, below, size = crack.above, crack.below, abs(moment) + 1e-300
        rise, fall = (moment - lowest, highest - moment) if side else (highest - moment, moment - lowest)
        crack.above, crack.below = min(rise / size, _WIDEST_SPREAD), min(max(fall / size, least_spread), _WIDEST_SPREAD)
        if _added(sections, point, side, bent, math.copysign(1.0, curvature) * moment).moment:  # it would jump
            crack.above, crack.below = above, below


@inlined
def share_before_crack(sections: Sections, point: int, before: float) -> float:
    """Of a step from the curvature `before`: all of it, unless it turns a point over and past an unrecovered dip.

    The moment is small at both ends of such a step, so nothing else would show the peak between them.
    """
    curvature, kind = sections.deformations[point, 1], sections.points[point].kind
    if not before * curvature < 0.0:
        return 1.0
    dip = surveyed(sections, kind, HOGGING if curvature < 0.0 else SAGGING, round(_force_step(sections, point)))
    if dip.share or not 0.0 < dip.peak_curvature < abs(curvature):
        return 1.0
    return float((abs(before) + dip.peak_curvature / 2) / abs(curvature - before))


@inlined
def _barely_bent(kind: Any) -> float:
    return float(_BARELY_BENT * kind.cracking_strain / kind.reach)


@inlined
def _force_step(sections: Sections, point: int) -> float:
    step = sections.forces[point, 0] / sections.kinds[sections.points[point].kind].force_step - LEAST_FORCE_STEP
    return float(min(step, FORCE_STEPS - 1.0 - 2 * _NUDGE) if step > 0.0 else 0.0)


@compiled
def _added(sections: Sections, point: int, side: int, curvature: float, moment: float) -> _Added:
    kind, step, crack = sections.points[point].kind, _force_step(sections, point), sections.cracks[point, side]
    lower, upper = surveyed(sections, kind, side, int(step)), surveyed(sections, kind, side, int(step) + 1)
    between, per_force = step - int(step), 1 / sections.kinds[kind].force_step
    share, fading = lower.share + between * (upper.share - lower.share), (upper.share - lower.share) * per_force
    lower, upper = lower if lower.share else upper, upper if upper.share else lower
    if not share or curvature >= max(lower.top_curvature, upper.top_curvature):
        return _Added(0.0, 0.0, 0.0, 0.0)
    least = _barely_bent(sections.kinds[kind])
    chord = _chord(lower, upper, between, crack, least)
    branch = _branch(chord, curvature, moment)
    added, by_curvature = _on_branch(chord, branch, curvature, moment)
    if not added:
        return _Added(0.0, 0.0, 0.0, 0.0)
    nudged, _ = _on_branch(_chord(lower, upper, between + _NUDGE, crack, least), branch, curvature, moment)
    by_force = share * (nudged - added) * per_force / _NUDGE + fading * added
    return _Added(share * added, share * by_curvature, -share if branch == _ON_CHORD else 0.0, by_force)


@compiled
def _chord(lower: Any, upper: Any, between: float, crack: Any, least: float) -> _Chord:
    peak = _mix(lower.peak_moment, upper.peak_moment, between)
    at_peak, slope = _mix(lower.peak_curvature, upper.peak_curvature, between), _mix(lower.slope, upper.slope, between)
    recovered = _mix(lower.recovered_curvature, upper.recovered_curvature, between)
    top = _mix(lower.top_curvature, upper.top_curvature, between)
    room = _mix(lower.top_moment, upper.top_moment, between) - peak
    depth = _mix(lower.depth, upper.depth, between)
    # The less of a dip there is, the less of a jump there is to spread.
    spread = min(peak, max(depth / _FULL_DIP, _LEAST_DIP * peak))
    drop, rise = spread * crack.above / (1 + crack.above), min(spread * crack.below / (1 - crack.below), 0.9 * room)
    start, finish = at_peak - drop / slope, recovered + (top - recovered) * rise / room
    return _Chord(
        start,
        peak - drop,
        (drop + rise) / (finish - start),
        at_peak,
        drop,
        top,
        _STEEP * slope,
        2 * (depth + rise),
        least,
    )


_NOTHING, _ON_CHORD, _OPENING, _CLOSING, _HIGHEST, _DEEPEST, _RETURNING = range(7)


@inlined
def _branch(chord: _Chord, curvature: float, moment: float) -> int:
    """The chord, or the bound that keeps β nearer to zero."""
    wanted, _ = _on_branch(chord, _ON_CHORD, curvature, moment)
    sign, branch = math.copysign(1.0, wanted), _ON_CHORD
    for bound in range(_OPENING, _DEEPEST) if wanted > 0.0 else range(_DEEPEST, _RETURNING + 1):
        allowed, _ = _on_branch(chord, bound, curvature, moment)
        if sign * allowed <= 0.0:
            return _NOTHING
        if sign * allowed < sign * wanted:
            wanted, branch = allowed, bound
    return branch


@inlined
def _on_branch(chord: _Chord, branch: int, curvature: float, moment: float) -> tuple[float, float]:
    """β and its slope with the curvature. It can add from the peak on, and take away until the chord is as high."""
    if branch == _ON_CHORD:
        return chord.moment + chord.slope * (curvature - chord.start) - moment, chord.slope
    if branch == _OPENING:
        return chord.steep * (curvature - chord.peak_curvature), chord.steep
    if branch == _CLOSING:
        return chord.steep * (chord.end - curvature), -chord.steep
    if branch == _HIGHEST:
        return chord.most, 0.0
    if branch == _RETURNING:
        return chord.steep * (curvature - chord.start - chord.drop / chord.slope), chord.steep
    slope = -2 * chord.drop / chord.peak_curvature if branch == _DEEPEST else 0.0
    return slope * (curvature - chord.least), slope


@inlined
def _mix(lower: float, upper: float, between: float) -> float:
    return lower + between * (upper - lower)
