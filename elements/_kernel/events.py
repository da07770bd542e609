"""How near the sections are to the strains at which events happen, and which of them have become hinges."""

from fibersec._base.quantities import Floats
from fibersec._engine.vectors import dot
from fibersec._jit.decorators import compiled
from fibersec.elements._formulation.sections import bending_stiffness, limit_usage, plane_of, projection, softens
from fibersec.elements._formulation.shear import shear_usage
from fibersec.elements._kernel.records import System
from fibersec.elements._kernel.system import set_deformations
from fibersec.elements._kernel.vectors import clear

REACHED = 1e-7  # of a threshold. Sections that are strained alike differ by this much.

_SPENT, _BENT, _PAST_CRACKING = 0.5, 0.01, 0.005  # of the greatest moment; of the force times the reach; a strain


@compiled
def measure_events(system: System, unknowns: Floats) -> float:
    """Find the point that is nearest to each event still to come, or of equals the preferred one.

    Returns the greatest usage of an ultimate limit.
    """
    sections, events, ultimate = system.sections, system.events, 0.0
    set_deformations(system, unknowns)
    for number in range(events.size):
        events[number].used = events[number].rank = 0.0
    for point in range(sections.points.size):
        kind, favour = sections.points[point].kind, 1 + REACHED / 4 * system.preference[sections.points[point].unknown]
        for index in range(sections.layers.shape[1]):
            layer, plane = sections.layers[kind, index], plane_of(sections, point, kind, index)
            for limit in range(layer.limit, layer.limit_end):
                event = events[sections.strain_limits[limit].event]
                used = limit_usage(sections, kind, index, limit, plane)[0] if event.row < 0 else 0.0
                if used * favour > event.rank:
                    event.rank, event.used = used * favour, used
                    event.point, event.layer, event.limit = point, index, limit
                    ultimate = max(ultimate, used if event.ends else 0.0)
    return ultimate


@compiled
def set_gradient(system: System, number: int, gradient: Floats) -> None:
    """Of an event's usage with the unknowns, as it was measured last."""
    sections, event = system.sections, system.events[number]
    point = sections.points[event.point]
    plane = plane_of(sections, event.point, point.kind, event.layer)
    _, slope = limit_usage(sections, point.kind, event.layer, event.limit, plane)
    clear(gradient)
    for row in range(sections.forces.shape[1]):
        gradient[point.unknown + row * point.stride] = dot(slope, projection(sections, point.kind, event.layer, row))


@compiled
def mark_hinges(system: System, row: int) -> int:
    """Note the points that soften at this row for the first time, or meet an event that makes a hinge. Counts them."""
    sections, count = system.sections, 0
    for number in range(sections.points.size):
        point = sections.points[number]
        if point.hinge_row >= 0:
            continue
        hinges = softens(sections, number)
        for index in range(sections.layers.shape[1]):
            layer = sections.layers[point.kind, index]
            for limit in range(layer.limit, layer.limit_end):
                if system.events[sections.strain_limits[limit].event].hinges:
                    plane = plane_of(sections, number, point.kind, index)
                    hinges |= limit_usage(sections, point.kind, index, limit, plane)[0] >= 1 - REACHED
        if hinges:
            point.hinge_row, count = row, count + 1
    return count


@compiled
def measure_shear(system: System, unknowns: Floats) -> tuple[float, int, int]:
    """How near the unknowns, which were evaluated last, are to a failure in shear, and the point before that place.

    Last comes the point before the place that is furthest beyond its shear strength, or −1.
    """
    sections, nearest, at, greatest, weakened = system.sections, 0.0, 0, 1.0, -1
    for number in range(sections.points.size):
        if sections.points[number].gap:
            used, near = shear_usage(sections, number, unknowns[sections.points[number].web])
            if near > nearest * (1 + REACHED):
                nearest, at = near, number
            if used > greatest * (1 + REACHED):
                greatest, weakened = used, number
    return nearest, at, weakened


@compiled
def spent_hinge(system: System) -> int:
    """A point that degrades, is bent further than ever, and has lost half of its moment; or else −1."""
    sections = system.sections
    for number in range(sections.points.size):
        point, (force, moment) = sections.points[number], (sections.forces[number, 0], sections.forces[number, 1])
        kind, curvature = sections.kinds[point.kind], abs(sections.deformations[number, 1])
        is_bent = curvature * kind.reach > _PAST_CRACKING and point.strongest > _BENT * abs(force) * kind.reach
        if kind.degrades and is_bent and curvature >= point.furthest and abs(moment) < _SPENT * point.strongest:
            return number
    return -1


@compiled
def any_moment_falls(system: System) -> bool:
    for number in range(system.sections.points.size):  # noqa: SIM110  numba has no generators
        if bending_stiffness(system.sections, number) < 0.0:
            return True
    return False


@compiled
def any_compressed(system: System) -> bool:
    for number in range(system.sections.points.size):
        if system.sections.forces[number, 0] < -1e-6 * system.force_floor:
            return True
    return False
