"""Replace each law by straight pieces, so that its integrals over the strain have closed forms."""

import math
from typing import Any

from fibersec._base.quantities import Floats, Integers
from fibersec._engine.capacity.pieces import buckets_of, integrals_in
from fibersec._engine.capacity.records import (
    ANCHOR,
    BUCKETS,
    FIRST,
    LOWER,
    PIECE_SIZE,
    SECOND,
    SLOPE,
    STRESS,
    THIRD,
    UPPER,
)
from fibersec._engine.tolerances import LARGEST_STRAIN, ROUND_OFF
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import compiled, entry_point, inlined
from fibersec._jit.lanes import lanes
from fibersec._jit.loop_sums import FINISHED, FORCE, SUMS_SIZE, K
from fibersec._jit.loops import call_loop

# In `scratch`, the loop's sums are followed by a fibre's area and place, and by the strains still to be visited.
_AREA, _ORIGIN, _PENDING = range(SUMS_SIZE, SUMS_SIZE + 3)
_MOST_PENDING = 48
SCRATCH_SIZE = _PENDING + _MOST_PENDING

_CHORD_ERROR = 1 / 20  # of the tolerance, between a piece and the stress that it stands for
_LEAST_STRESS = 0.01  # of the greatest so far, against which the error is measured in a law's tail
_PEAK_WIDTH = 1e-5  # of its strain, for the piece in which a law peaks

Source = tuple[Any, Integers, Floats, Floats, Floats]  # `Tables.groups`, their loops, parameters, history and scratch


@entry_point
def tabulate_laws(
    source: Source, laws: Any, strain_scale: float, tolerance: float, out: Floats, buckets: Integers
) -> bool:
    """Fill in the laws, whose groups are given. Says whether there was room."""
    count = 0
    source[4][_AREA], source[4][_ORIGIN] = 1.0, 0.0
    for index in range(laws.size):
        first, law = count, laws[index]
        zero = _side(source, law, -strain_scale, _CHORD_ERROR * tolerance, out, first)
        count = _side(source, law, strain_scale, _CHORD_ERROR * tolerance, out, zero)
        if count >= len(out):
            return False
        for offset in range((zero - first) // 2):
            low, high = first + offset, zero - 1 - offset
            for column in range(PIECE_SIZE):
                out[low, column], out[high, column] = out[high, column], out[low, column]
        lower, filled = -math.inf, 0
        for row in range(first, count):
            upper = out[row + (row >= zero), ANCHOR] if row < count - 1 else math.inf
            stop = int(buckets_of(lanes(upper, upper, upper, upper))[0]) + 1 if row < count - 1 else BUCKETS
            for bucket in range(filled, stop):
                buckets[index, bucket] = row
            out[row, LOWER], out[row, UPPER], lower, filled = lower, upper, upper, max(stop, filled)
    return True


@compiled
def _side(source: Source, law: Any, first: float, error: float, out: Floats, start: int) -> int:
    """Write the pieces outwards from zero on the side of the strain `first`, and return where they stop."""
    group, pending = source[0][law.group], address_of(source[4], _PENDING)
    limit = group.most if first > 0.0 else group.least
    end = math.copysign(min(abs(limit), 4 * LARGEST_STRAIN), first)
    near, greatest, depth, stop, slope = 0.0, 0.0, 0, start, 0.0
    while near != end and stop < len(out):
        if not depth:
            pending[0], depth = _next_seed(source[0], law, near, first, end), 1
        far = pending[depth - 1]
        at_near, at_far, inner, missed = _chord(source, law, near, far)
        greatest = max(greatest, abs(at_near), abs(at_far))
        if missed > error * max(abs(at_near), abs(at_far), _LEAST_STRESS * greatest) and depth < _MOST_PENDING:
            pending[depth], depth = inner, depth + 1
            continue
        slope = (at_far - at_near) / (far - near)
        stop, near, depth = _add_piece(law, first, near, at_near, slope, greatest, out, start, stop), far, depth - 1
    if stop >= len(out):
        return stop
    # Newton's trials may pass a limit strain. A part that is not critical is lost there, and any other holds on.
    is_lost = math.isfinite(group.keep_most if first > 0.0 else group.keep_least) and end == limit
    stress = 0.0 if is_lost else out[stop - 1, STRESS] + slope * (end - out[stop - 1, ANCHOR])
    return _add_piece(law, first, end, stress, 0.0 if is_lost else max(slope, 0.0), greatest, out, start, stop)


@inlined
def _next_seed(groups: Any, law: Any, near: float, first: float, end: float) -> float:
    """Twice as far out, or where a term is cut off before that."""
    far = min(max(2 * abs(near), abs(first) / 4), abs(end))
    for index in range(law.group, law.group_end):
        for cut in (groups[index].keep_most, groups[index].carry_most):
            far = cut if first > 0.0 and near < cut < far else far
    return math.copysign(far, first)


@compiled
def _chord(source: Source, law: Any, near: float, far: float) -> tuple[float, float, float, float]:
    """The stresses at two strains, a strain between them at which to divide their chord, and its error there.

    That is the middle, or where the two tangents meet, which is exactly at the corner of a bilinear law.
    """
    middle = (near + far) / 2
    (at_near, leaving), (at_far, arriving) = _response(source, law, near, middle), _response(source, law, far, middle)
    slope, missed = (
        (at_far - at_near) / (far - near),
        abs(_response(source, law, middle, middle)[0] - (at_near + at_far) / 2),
    )
    share = (slope - arriving) / (leaving - arriving)
    peaks = leaving * arriving < 0.0 and abs(far - near) > _PEAK_WIDTH * abs(far)  # so the strength is kept exactly
    if ROUND_OFF < share < 1 - ROUND_OFF:
        corner = near + share * (far - near)
        at_corner = abs(_response(source, law, corner, middle)[0] - at_near - slope * (corner - near))
        if at_corner > missed:
            middle, missed = corner, at_corner
    return at_near, at_far, middle, math.inf if peaks else missed


@compiled
def _response(source: Source, law: Any, strain: float, beside: float) -> tuple[float, float]:
    """The stress and tangent on first loading, of the terms that act at the strain `beside`."""
    groups, loops, parameters, history, scratch = source
    sums, area, origin = address_of(scratch, 0), address_of(scratch, _AREA), address_of(scratch, _ORIGIN)
    committed, trial = address_of(history, 0), address_of(history, history.shape[1])
    sums[FORCE] = sums[K] = sums[FINISHED] = 0.0
    for index in range(law.group, law.group_end):
        group = groups[index]
        if group.carry_least <= beside <= min(group.keep_most, group.carry_most):
            constants, sums[FINISHED] = address_of(parameters, group.parameters), 0.0
            fibre = 1, 1, area, origin, origin, constants, committed, trial, sums, strain, 0.0, 0.0, strain, strain
            call_loop(loops[index], fibre)
            if not sums[FINISHED]:  # a user's law raised an error
                return math.nan, math.nan
    return sums[FORCE], sums[K]


@compiled
def _add_piece(
    law: Any,
    side: float,
    strain: float,
    stress: float,
    slope: float,
    greatest: float,
    out: Floats,
    start: int,
    stop: int,
) -> int:
    """Unless it continues the last one in a straight line."""
    reached = first = second = third = 0.0
    if stop > start:
        reached, first, second, third = integrals_in(address_of(out, (stop - 1) * PIECE_SIZE), strain)
        if abs(stress - reached) + abs((slope - out[stop - 1, SLOPE]) * strain) <= ROUND_OFF**1.5 * greatest:
            return stop
    law.jumps |= abs(stress - reached) > ROUND_OFF * greatest
    if min(slope * abs(strain), (stress - reached) * math.copysign(1.0, side)) < -ROUND_OFF * greatest:
        law.softens_in_compression |= side < 0.0
        law.softens_in_tension |= side > 0.0
    out[stop, ANCHOR], out[stop, STRESS], out[stop, SLOPE] = strain, stress, slope
    out[stop, FIRST], out[stop, SECOND], out[stop, THIRD] = first, second, third
    return stop + 1
