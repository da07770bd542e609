"""The least bars, in a given layout, that carry given loads."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from fibersec._analyses.results import Point, Result
from fibersec._analyses.tolerance import TOLERANCE
from fibersec._analyses.ultimate.check import CheckResult, checked
from fibersec._analyses.ultimate.limit_states import Capacities, Definition
from fibersec._analyses.ultimate.loads import Loads, load_table
from fibersec._analyses.ultimate.resizing import ResizedCapacities, powers_of, resized
from fibersec._analyses.ultimate.table_ambiguities import notes_on_ambiguities
from fibersec._base import checks
from fibersec._base.errors import CapacityError, FibersecWarning, InputError
from fibersec._base.quantities import Area, Floats, Length, Ratio
from fibersec._section.section import Section, require_section

_LEAST_RATIO = 1e-6  # bars this small are as good as none
_SIZES = np.geomspace(1 / 200, 1, 14)  # that are tried, as shares of the largest: each is 1.5 times the last
_ADDED_LOADS = 4  # the most utilised, which join those that govern
# Times the tolerance: the spare capacity with which the answer is sure to pass once built, and the most beyond that.
_LEAST_MARGIN, _MARGIN = 0.005, 0.045


@dataclass(frozen=True, eq=False)
class DesignResult(Result):
    """`section` has the bars that were found. Areas and diameters are of one bar in each of its groups."""

    scale: Ratio
    bar_areas: tuple[Area, ...]
    bar_diameters: tuple[Length, ...]
    total_area: Area
    ratio: Ratio
    check: CheckResult = field(repr=False)

    def _shown(self) -> tuple[Section, list[Point]]:
        return self.check._shown()


def design(
    section: Section,
    loads: Loads,
    *,
    groups: Sequence[int] | None = None,
    max_ratio: Ratio = 0.08,
    definition: Definition = "limit",
    tolerance: Ratio = TOLERANCE,
) -> DesignResult:
    """Multiply the bars' areas by the least `scale` with which every load passes its `check`.

    A code's minimum reinforcement is not applied.

    Parameters
    ----------
    section : Section
        A section with bars, and without stages.
    loads : list of Load or of (N, Mx, My), N and N mm
        The combinations of loads, at the reference point. Compression is negative.
    groups : list of int
        The indices of the section's groups of bars to resize. By default all.
    max_ratio : float, dimensionless
        The greatest share of the section's area that the resized bars may take together.
    definition : {"limit", "peak"}
        Whether capacity is the load at the first limit strain, or the greatest load on the way to it.
    tolerance : float, dimensionless
        The error allowed in a capacity, as a share of it.

    Returns
    -------
    DesignResult
        The `scale`, the `bar_areas` and `total_area` (mm²), the new `section` and its `check`.

    Examples
    --------
    >>> import fibersec as fs
    >>> concrete, steel = fs.materials.ParabolaRectangle(fc=20), fs.materials.Steel(fy=400, E=200e3, eps_u=0.05)
    >>> outline = fs.rectangle(300, 300)
    >>> bars = fs.Bars(fs.bar_perimeter(outline, 50, count=4), steel, diameter=12)
    >>> tie = fs.Section([fs.Region(outline, concrete)], [bars])
    >>> round(fs.design(tie, [fs.Load(axial_force=400e3)]).total_area)  # N/fy, mm²
    1000
    """
    require_section(section)
    if not section.bars or section._built_under:
        raise InputError("", "design needs a section with bars to resize, and without stages")
    chosen = {checks.whole("groups", index, 0, len(section.bars) - 1) for index in groups or range(len(section.bars))}
    given = sum(section.bars[index].area * len(section.bars[index].points) for index in chosen) / section.area
    most, table = checks.between("max_ratio", max_ratio, 1e-4, 0.5) / given, load_table(loads)
    notes_on_ambiguities(as_given := Capacities(section, definition, tolerance), table)
    # Resizing some groups may make the section less symmetric.
    table = table._replace(sources=tuple(each._replace(sign_hint="") for each in table.sources))

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FibersecWarning)  # trial bars may overlap
        capacities_at = partial(ResizedCapacities, as_given, chosen, powers_of(section, chosen))
        sizes, acting = [_LEAST_RATIO / given, *(most * _SIZES).tolist()], table.forces[table.forces.any(axis=1)]
        scale = _least_scale(capacities_at, as_given, acting, sizes)
        if scale is None:
            factor = max(_factors(capacities_at(each), acting).min() for each in sizes)
            cause = f"even bars of {max_ratio:.1%} of the section do not carry them"
            raise CapacityError("loads", f"{cause}; the least utilisation is {1 / factor if factor else math.inf:.3g}")
        if scale == sizes[0]:
            bare = Capacities(resized(section, chosen, 0.0), definition, tolerance)
            scale = 0.0 if _factors(bare, acting).min(initial=1.0) >= 1 else scale
    check = checked(Capacities(resized(section, chosen, scale), definition, tolerance), table)
    areas = tuple(bars.area * (scale if index in chosen else 1) for index, bars in enumerate(section.bars))
    total = sum(area * len(bars.points) for area, bars in zip(areas, section.bars, strict=True))
    diameters = tuple(math.sqrt(4 * area / math.pi) for area in areas)
    return DesignResult(
        "design", section.reference, check.section, scale, areas, diameters, total, total / section.area, check
    )


def _least_scale(
    capacities_at: Callable[[float], Capacities], as_given: Capacities, loads: Floats, sizes: list[float]
) -> float | None:
    """Only the loads that have governed so far are tried at each size, and all of them at the answer.

    More bars can make a one-sided layout worse, so the first size that passes is sought from below.
    """
    governing, factors, scale = list[int](), _factors(as_given, loads), sizes[0]
    needed = 1 + _LEAST_MARGIN * as_given.tolerance

    def margin(scale: float) -> float:
        return min(_factors(capacities_at(scale), tried).tolist(), default=math.inf) - needed

    while True:
        governing += factors.argsort()[:_ADDED_LOADS].tolist()
        tried = loads[governing]
        failed = None
        for size in (scale, *(each for each in sizes if each > scale)):
            if (found := margin(size)) >= 0:
                break
            failed = size, found
        else:
            return None
        scale = _least_passing(margin, failed, (size, found), _MARGIN * as_given.tolerance) if failed else size
        if (factors := _factors(capacities_at(scale), loads)).min(initial=needed) >= needed:
            return scale


def _factors(capacities: Capacities, loads: Floats) -> Floats:
    """None are carried where so large a tendon crushes the section."""
    return capacities.along(loads)[0] if capacities.stands_unloaded else np.zeros(len(loads))


def _least_passing(
    margin: Callable[[float], float], failed: tuple[float, float], passed: tuple[float, float], enough: float
) -> float:
    """By false position, aiming at half of the margin that is small `enough`. It halves if one end stays for long."""
    (low, at_low), (high, at_high), stayed = failed, passed, 0
    while at_high > enough and high - low > enough * high:
        share = 0.5 if abs(stayed) > 2 else (enough / 2 - at_low) / (at_high - at_low)
        if (found := margin(trial := low + share * (high - low))) >= 0:
            high, at_high, stayed = trial, found, max(stayed, 0) + 1
        else:
            low, at_low, stayed = trial, found, min(stayed, 0) - 1
    return high
