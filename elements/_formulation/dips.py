"""Survey the dip that cracking leaves in a section's moment–curvature curve, at one axial force."""

import math
from typing import Any

from fibersec._jit.decorators import compiled, inlined
from fibersec.elements._formulation.records import FORCE_STEPS, LEAST_FORCE_STEP, Sections
from fibersec.elements._formulation.sections import limit_usage, plane_of, respond

_GROWTH, _FINEST_GROWTH = 1.3, 1.01  # of the curvature, from one sample to the next
_LAST_STRAIN = 0.03
_STILL_RISING = 0.8  # of the concrete's strain at its peak: a dip that starts later is crushing, and no crack
_CLEAR_RECOVERY = 1.05  # of the moment before the dip. A section that gains less fails before the next one can crack.
_HIGH_ENOUGH = 1.4  # of that moment, to cover the spread of moments along any point's length
_BISECTIONS = 12
_ITERATIONS = 40
_BALANCED = 1e-6  # of the step between two surveys' axial forces


@compiled
def surveyed(sections: Sections, kind: int, side: int, step: int) -> Any:
    """The dip in one sense at one step of the axial force, surveyed on first use. Its `share` is 0 if there is none."""
    dip = sections.dips[kind, side, step]
    if not dip.surveyed and 0 < step < FORCE_STEPS - 1:  # there is none at either end, nor beyond
        dip.surveyed = True
        force = (step + LEAST_FORCE_STEP) * sections.kinds[kind].force_step
        sense = 1.0 - 2.0 * side
        dip.share = _find_peak(sections, kind, sense, force, dip) and _find_recovery(sections, kind, sense, force, dip)
    return dip


@inlined
def _find_peak(sections: Sections, kind: int, sense: float, force: float, dip: Any) -> bool:
    own, scratch = sections.kinds[kind], sections.deformations[sections.points.size]
    low, scratch[0], scratch[1] = 0.2 * own.cracking_strain / own.reach, 0.0, 0.0
    start = low
    first, _ = _bend(sections, kind, sense, force, low)
    rising, strain, high, bisections = first, scratch[0], math.inf, 0
    while bisections < _BISECTIONS:
        curvature = min(low * _GROWTH, (low + high) / 2)
        scratch[0], scratch[1], bisections = strain, sense * low, bisections + (high < math.inf)
        moment, slope = _bend(sections, kind, sense, force, curvature)
        if slope < 0.0 or not moment > rising:
            high = curvature
            continue
        low, rising, strain = curvature, moment, scratch[0]
        squeezed = low * own.reach - strain - sense * low * own.rise
        if squeezed > _STILL_RISING * own.peak_strain or low * own.reach > _LAST_STRAIN:
            return False
    dip.peak_curvature, dip.peak_moment, dip.slope = low, rising, (rising - first) / (low - start)
    return bool(low > start and rising > 0.0)


@inlined
def _find_recovery(sections: Sections, kind: int, sense: float, force: float, dip: Any) -> bool:
    """Where the moment passes its peak again, and a `top` to which it goes on rising about straight."""
    curvature, moment, growth = dip.peak_curvature, dip.peak_moment, _GROWTH
    dip.recovered_curvature, dip.top_moment = curvature, 0.0
    while dip.top_moment < _HIGH_ENOUGH * dip.peak_moment and curvature * sections.kinds[kind].reach < _LAST_STRAIN:
        last_curvature, last_moment = curvature, moment
        curvature *= growth
        moment, slope = _bend(sections, kind, sense, force, curvature)
        chord = (moment - dip.peak_moment) / (curvature - dip.recovered_curvature)
        failed = math.isnan(moment) or _has_failed(sections, kind)
        if dip.top_moment and (failed or slope < chord / 2):
            break
        if failed:  # close in on the limit, in case it recovers just before
            curvature, moment, growth = last_curvature, last_moment, math.sqrt(growth)
            if growth < _FINEST_GROWTH:
                break
            continue
        dip.depth = max(dip.depth, dip.peak_moment - moment)
        if last_moment < dip.peak_moment <= moment:
            share = (dip.peak_moment - last_moment) / (moment - last_moment)
            dip.recovered_curvature = last_curvature + share * (curvature - last_curvature)
        if moment > max(_CLEAR_RECOVERY * dip.peak_moment, dip.top_moment):
            dip.top_curvature, dip.top_moment = curvature, moment
    return bool(dip.top_moment > 0.0)


@compiled
def _bend(sections: Sections, kind: int, sense: float, force: float, curvature: float) -> tuple[float, float]:
    """The moment and its slope at this curvature, by Newton's method on the axial strain, kept within a bracket."""
    own, state = sections.kinds[kind], sections.points.size
    e, s, k = sections.deformations[state], sections.forces[state], sections.tangents[state]
    e[1], low, high = sense * curvature, -math.inf, math.inf
    longest = 0.3 * curvature * own.reach + own.cracking_strain
    for _ in range(_ITERATIONS):
        respond(sections, state, kind, own.virgin)
        excess = s[0] - force
        if abs(excess) < _BALANCED * own.force_step:
            return sense * (s[1] - excess * k[1, 0] / k[0, 0]), k[1, 1] - k[1, 0] * k[0, 1] / k[0, 0]
        low, high = (low, e[0]) if excess > 0.0 else (e[0], high)
        e[0] -= math.copysign(min(abs(excess) / max(k[0, 0], 0.0), longest), excess)
        if not low < e[0] < high:
            e[0] = (low + high) / 2
    return math.nan, math.nan


@inlined
def _has_failed(sections: Sections, kind: int) -> bool:
    layer, plane = sections.layers[kind, 0], plane_of(sections, sections.points.size, kind, 0)
    for limit in range(layer.limit, layer.limit_end):
        if sections.strain_limits[limit].ends and limit_usage(sections, kind, 0, limit, plane)[0] > 1.0:
            return True
    return False
