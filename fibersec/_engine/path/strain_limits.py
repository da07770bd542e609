"""Event location: where a path reaches the strains at which a material cracks, yields, spalls or fails.

Each strain limit has an event function, its usage g(e) = max a · (e + e₀) / threshold, the maximum being over the
levers a of its patch's extreme points. The event happens at g = 1. An ultimate limit is one that ends the path.
"""

import math
from typing import Any, NamedTuple

from fibersec._base.quantities import Floats
from fibersec._engine.fibres.integration import with_initial_strain
from fibersec._engine.records import CENTRE_U, CENTRE_V, CLEARANCE, HALF_V, RADIUS_U, RADIUS_V, Events, Loading, Mesh
from fibersec._engine.vectors import ZERO, Vector, dot, matvec, minus, moved, norm, scaled, strain_at, vecmat
from fibersec._jit.decorators import compiled, inlined

REACHED = 1e-10  # a usage within this of 1 is at its limit
_USAGE_TOLERANCE = 1e-12  # well inside REACHED
_NEAR_LOSS = 1e-6  # of a limit. A snap stops this far from it, so that a tangent by differences does not span the loss.
_MOST_ITERATIONS = 20  # usage is nearly linear, so a few are enough
_EN_PIVOT = 1  # as `Material._pivot` numbers the rules


class Crossing(NamedTuple):
    """The plane reaches a strain limit where `normal · plane = value`."""

    limit: int  # its index, or −1 if none is passed
    share: float  # of the way
    normal: Vector
    value: float


@inlined
def no_crossing() -> Crossing:
    return Crossing(-1, 1.0, ZERO, 0.0)


@inlined
def without_limits(events: Events) -> Events:
    return Events(events.strain_limits[:0], events.rows, events.last_check)


@compiled
def ultimate_only(events: Events) -> Events:
    """Only the limits that end the path, which are listed first."""
    count = 0
    while count < events.strain_limits.size and events.strain_limits[count].ends:
        count += 1
    return Events(events.strain_limits[:count], events.rows, events.last_check)


@inlined
def is_far_from_limits(loading: Loading, events: Events, plane: Vector) -> bool:
    """Whether the plane is too near the one last checked to have reached any limit. Most are."""
    checked = events.last_check[0], events.last_check[1], events.last_check[2]
    return bool(norm(vecmat(loading.axes, minus(plane, checked))) < events.last_check[CLEARANCE])


@compiled
def first_crossing(mesh: Mesh, loading: Loading, events: Events, start: Vector, end: Vector) -> Crossing:
    """The first limit that is overshot on the straight way between two planes."""
    first = no_crossing()
    start, end = vecmat(loading.axes, start), vecmat(loading.axes, end)
    for index in range(events.strain_limits.size):
        limit = events.strain_limits[index]
        if not limit.ends and events.rows[limit.event] >= 0:
            continue
        patch = mesh.patches[limit.patch]
        if usage(mesh.extremes, patch, limit, end)[0] <= 1 + REACHED:
            continue
        share, way = 0.0, minus(end, start)
        used, gradient = usage(mesh.extremes, patch, limit, start)
        if used < 1:
            share, gradient = share_to_limit(mesh.extremes, patch, limit, start, way)
        if first.limit < 0 or share < first.share:
            at = moved(start, way, share)
            value = 1 - usage(mesh.extremes, patch, limit, at)[0] + dot(gradient, at)
            # Scaled back to a strain, which grows towards the threshold.
            scale = abs(limit.threshold)
            first = Crossing(index, share, scaled(matvec(loading.axes, gradient), scale), value * scale)
    return first


@compiled
def first_loss(mesh: Mesh, loading: Loading, start: Vector, way: Vector) -> tuple[float, Vector]:
    """The share of the way, at most 1, before a bar is lost for good, and that bar's levers or else zero.

    An event is recorded once for each material, but its bars are lost one by one. A way back over a bar's limit stops
    halfway there, so that a snap does not skip the equilibrium without that bar, and cross its limit for ever.
    """
    share, levers = 1.0, ZERO
    start, way = vecmat(loading.axes, start), vecmat(loading.axes, way)
    for index in range(mesh.groups.size):
        group = mesh.groups[index]
        patch = mesh.patches[group.patch]
        has_losable_bars = mesh.links[index].kept >= 0 and not mesh.fibres[HALF_V, patch.start]  # a bar has no size
        for extreme in range(patch.first_extreme, patch.last_extreme if has_losable_bars else 0):
            u, v = mesh.extremes[extreme, CENTRE_U], mesh.extremes[extreme, CENTRE_V]
            strain, rise = strain_at(with_initial_strain(patch, start), u, v), strain_at(way, u, v)
            limit = group.keep_most if rise > 0.0 else group.keep_least
            if strain / limit < 1 - 2 * _NEAR_LOSS and (strain + share * rise) / limit > 1.0:
                share, levers = ((1 - _NEAR_LOSS) * limit - strain) / rise, matvec(loading.axes, (1.0, -v, -u))
            behind = group.keep_least if rise > 0.0 else group.keep_most
            if strain / behind > 1 + _NEAR_LOSS and (strain + share * rise) / behind < 1.0:
                share, levers = (behind - strain) / rise / 2, ZERO
    return share, levers


@compiled
def share_to_limit(extremes: Floats, patch: Any, limit: Any, start: Vector, way: Vector) -> tuple[float, Vector]:
    """The share of the way, at most 1, that stays within the limit, and the gradient of usage there.

    Usage is convex, so Newton's method on g = 1 comes down to the limit from beyond it.
    """
    share = 1.0
    for _ in range(_MOST_ITERATIONS):
        used, gradient = usage(extremes, patch, limit, moved(start, way, share))
        if used <= 1 + _USAGE_TOLERANCE:
            break
        share = max(0.0, share - (used - 1) / dot(gradient, way))
    return share, gradient


@compiled
def record_events(mesh: Mesh, loading: Loading, events: Events, plane: Vector, row: int, slack: float) -> int:
    """Note the events that have happened by this row. Return an ultimate limit that is reached, or −1."""
    ending, clearance = -1, math.inf
    events.last_check[0], events.last_check[1], events.last_check[2] = plane
    plane = vecmat(loading.axes, plane)
    for index in range(events.strain_limits.size):
        limit = events.strain_limits[index]
        if not limit.ends and events.rows[limit.event] >= 0:
            continue
        unused = 1 - slack - usage(mesh.extremes, mesh.patches[limit.patch], limit, plane)[0]
        clearance = min(clearance, unused * abs(limit.threshold))
        if limit.pivot:  # which lowers the limit only once nothing is in tension, and never below the uniform one
            tension = dot(_extreme_levers(mesh.extremes[: limit.outline_extremes], plane, 1.0), plane)
            clearance = min(clearance, max(tension, (1 - unused) * limit.threshold - limit.uniform_threshold))
        if unused <= 0.0:
            if events.rows[limit.event] < 0:
                events.rows[limit.event] = row
            if limit.ends and ending < 0:
                ending = index
    events.last_check[CLEARANCE] = clearance
    return ending


@compiled
def record_events_in_snap(mesh: Mesh, loading: Loading, events: Events, start: Vector, end: Vector, row: int) -> None:
    """Note at `row`, where a snap starts, the events in it that are nearer to its start than to its end."""
    start, end = vecmat(loading.axes, start), vecmat(loading.axes, end)
    for index in range(events.strain_limits.size):
        limit = events.strain_limits[index]
        patch = mesh.patches[limit.patch]
        before, after = usage(mesh.extremes, patch, limit, start)[0], usage(mesh.extremes, patch, limit, end)[0]
        if events.rows[limit.event] < 0 and after > 1 + REACHED and is_nearer_before(before, after):
            events.rows[limit.event] = row


@inlined
def is_nearer_before(before: float, after: float) -> bool:
    """Whether the usage before a snap is nearer to 1, by ratio, than the usage after it.

    No equilibrium lies inside a snap, so an event there is given at one of its ends. The one that sets it off has a
    usage of almost 1 before it, and so keeps the load that was reached.
    """
    return before * after > 1.0


@compiled
def usage(extremes: Floats, patch: Any, limit: Any, plane: Vector) -> tuple[float, Vector]:
    """The usage g of a plane in the frame, and its gradient.

    In a wholly compressed section a pivot rule lowers the limit from ε_cu to ε_c as the ratio ρ of the least to the
    greatest compression rises to 1. Usage is multiplied by

        EN 1992-1-1, 6.1:  1 + ρ (ε_cu / ε_c − 1)
        SP 63.13330:       1 / (1 − ρ (1 − ε_c / ε_cu))
    """
    own, side = with_initial_strain(patch, plane), math.copysign(1.0, limit.threshold)
    levers = _extreme_levers(extremes[patch.first_extreme : patch.last_extreme], own, side)
    gradient = scaled(levers, 1 / limit.threshold)
    used = dot(gradient, own)
    if not limit.pivot:
        return used, gradient
    at_least = _extreme_levers(extremes[: limit.outline_extremes], plane, 1.0)
    at_most = _extreme_levers(extremes[: limit.outline_extremes], plane, -1.0)
    if dot(at_least, plane) >= 0.0:
        return used, gradient
    evenness, fall = dot(at_least, plane) / dot(at_most, plane), limit.threshold / limit.uniform_threshold
    if limit.pivot == _EN_PIVOT:
        factor, slope = 1 + evenness * (fall - 1), fall - 1
    else:
        factor = 1 / (1 - evenness * (1 - 1 / fall))
        slope = (1 - 1 / fall) * factor**2
    evening = scaled(moved(at_least, at_most, -evenness), 1 / dot(at_most, plane))
    return used * factor, moved(scaled(gradient, factor), evening, used * slope)


@inlined
def _extreme_levers(extremes: Floats, plane: Vector, side: float) -> Vector:
    """The levers of the point whose strain is greatest (`side` 1) or least (−1)."""
    (_, curvature_v, curvature_u), best, levers = plane, -math.inf, (1.0, 0.0, 0.0)
    for index in range(extremes.shape[0]):
        u, v = extremes[index, CENTRE_U], extremes[index, CENTRE_V]
        radius_u, radius_v = extremes[index, RADIUS_U], extremes[index, RADIUS_V]
        if radius_v > 0.0:
            across_v, across_u = curvature_v * radius_v, curvature_u * radius_u
            spread = side * math.sqrt(across_v**2 + across_u**2)
            if spread != 0.0:
                u, v = u - radius_u * across_u / spread, v - radius_v * across_v / spread
        strain = side * strain_at(plane, u, v)
        if strain > best:
            best, levers = strain, (1.0, -v, -u)
    return levers
