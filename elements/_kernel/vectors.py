"""Long vectors, changed in place. Each loop takes whole lanes first, and then what is left."""

from fibersec._quantities import Floats
from fibersec.elements._kernel.compiling import compiled
from fibersec.elements._kernel.lanes import WIDTH, in_lanes, lane_sum, larger, largest_lane, spread


@compiled
def dot(a: Floats, b: Floats) -> float:
    wide_a, wide_b, totals = in_lanes(a), in_lanes(b), spread(0.0)
    for index in range(wide_a.size):
        totals += wide_a[index] * wide_b[index]
    total: float = lane_sum(totals)
    for index in range(wide_a.size * WIDTH, a.size):
        total += a[index] * b[index]
    return total


@compiled
def combine(out: Floats, a: Floats, of_a: float, b: Floats, of_b: float) -> None:
    wide_out, wide_a, wide_b = in_lanes(out), in_lanes(a), in_lanes(b)
    for index in range(wide_out.size):
        wide_out[index] = of_a * wide_a[index] + of_b * wide_b[index]
    for index in range(wide_out.size * WIDTH, out.size):
        out[index] = of_a * a[index] + of_b * b[index]


@compiled
def assign(out: Floats, a: Floats, factor: float) -> None:
    wide_out, wide_a = in_lanes(out), in_lanes(a)
    for index in range(wide_out.size):
        wide_out[index] = factor * wide_a[index]
    for index in range(wide_out.size * WIDTH, out.size):
        out[index] = factor * a[index]


@compiled
def clear(out: Floats) -> None:
    for index in range(out.size):
        out[index] = 0.0


@compiled
def extent(a: Floats, measure: Floats) -> float:
    """The greatest measured component."""
    wide_a, wide_measure, sizes = in_lanes(a), in_lanes(measure), spread(0.0)
    for index in range(wide_a.size):
        sizes = larger(sizes, abs(wide_a[index] * wide_measure[index]))
    greatest: float = largest_lane(sizes)
    for index in range(wide_a.size * WIDTH, a.size):
        greatest = max(greatest, abs(a[index] * measure[index]))
    return greatest


@compiled
def distance(a: Floats, b: Floats, measure: Floats) -> float:
    wide_a, wide_b, wide_measure, sizes = in_lanes(a), in_lanes(b), in_lanes(measure), spread(0.0)
    for index in range(wide_a.size):
        sizes = larger(sizes, abs((wide_a[index] - wide_b[index]) * wide_measure[index]))
    greatest: float = largest_lane(sizes)
    for index in range(wide_a.size * WIDTH, a.size):
        greatest = max(greatest, abs((a[index] - b[index]) * measure[index]))
    return greatest
