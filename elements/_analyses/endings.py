"""What happened along a path, and why it ended."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fibersec._analyses.paths.reporting import not_converged
from fibersec._analyses.paths.schedule import Schedule
from fibersec._base.quantities import Floats
from fibersec.elements._effects.events import failed_bars
from fibersec.elements._kernel.records import (
    AT_LIMIT,
    COLLAPSES,
    CONVERGED,
    FAILS_IN_SHEAR,
    HINGE_SPENT,
    LIMIT_POINT,
    NOT_CONVERGED,
    OUT_OF_RANGE,
    SPENT,
)
from fibersec.elements._kernel.tracing import LARGEST_STRAIN
from fibersec.elements._solver.driver import Run
from fibersec.elements._structure.layout import Layout

_AS_GOOD_AS_REACHED = 1e-3  # of a threshold: a few of the shortest steps
_ALIKE = 1e-6  # of two strains


class Happening(NamedTuple):
    row: int
    kind: str
    material: str | None
    point: int | None


def events_of(run: Run) -> list[Happening]:
    """In order: the first of each kind in each material, every hinge, and buckling."""
    firsts: dict[tuple[str, str], tuple[int, int]] = {}
    broke_off, last = run.status in (COLLAPSES, LIMIT_POINT, NOT_CONVERGED), len(run.displacements) - 1
    events = run.assembly.system.events[["row", "point", "before"]].tolist()
    for (kind, material, ends), (row, section, used) in zip(run.assembly.catalogue.events, events, strict=True):
        # An event may set off a snap that lands nowhere, so that the path ends a hair short of it.
        if row >= 0 or (broke_off and used > 1 - _AS_GOOD_AS_REACHED and not ends):
            first = row if row >= 0 else last, section
            firsts[kind, material] = min(firsts.get((kind, material), first), first)
    found = [Happening(row, *names, _point(run, section)) for names, (row, section) in firsts.items()]
    found += _hinges(run)
    found += _failed_bars(run)
    if run.progress["buckled_at"] >= 0:
        found.append(Happening(int(run.progress["buckled_at"]), "buckling", None, None))
    if row := int(run.progress["weakened_row"]):
        found.append(Happening(row, "shear-strength", None, _point(run, run.progress["weakened_point"])))
    if run.status == FAILS_IN_SHEAR:
        found.append(Happening(last, "shear-failure", None, _point(run, run.progress["sheared_point"])))
    return sorted(found, key=lambda each: each.row)


def ending(run: Run, plan: Schedule, factors: Floats) -> tuple[str, str, bool]:
    """The result's `stop`, `message` and `complete`."""
    status, progress, layout = run.status, run.progress, run.assembly.layout
    if progress["ending"] >= 0 and status in (AT_LIMIT, CONVERGED):
        failure, material, _ = run.assembly.catalogue.events[progress["ending"]]
        event = run.assembly.system.events[progress["ending"]]
        member, position = layout.where(_point(run, event["point"]))
        return failure, f"{failure} of {material}, {position:.0f} mm along {named(layout, member)}", True
    if status == CONVERGED:
        reached = "the last station" if plan.stations is not None else plan.end_key
        return "requested-end", f"{reached} was reached before any limit strain", True
    if status == FAILS_IN_SHEAR:
        member, position = layout.where(_point(run, progress["sheared_point"]))
        return "shear-failure", f"failure in shear, {position:.0f} mm along {named(layout, member)}", True
    if status == HINGE_SPENT:
        member, position = layout.where(_point(run, progress["spent_point"]))
        where = f"{position:.0f} mm along {named(layout, member)}"
        return "strength-lost", f"a hinge has lost half of its moment, {where}", True
    if status == COLLAPSES:
        return "instability", "no equilibrium lies beyond: the structure snaps to failure", True
    if status == LIMIT_POINT:
        return "limit-point", "the load is at a peak, which control = 'load' cannot pass", False
    loads = np.abs(factors)
    if status == SPENT or (status == OUT_OF_RANGE and loads[-1] < 0.8 * loads.max()):
        return "strength-lost", f"the load has fallen to {loads[-1] / loads.max():.0%} of its peak", True
    if status == OUT_OF_RANGE:
        travel = np.abs(run.displacements - run.displacements[run.first_row])
        if loads[-1] <= 1.002 * loads[: max(1, np.argmax(travel > 0.7 * travel[-1]))].max():
            return "mechanism", "the structure moves on at a constant load, with no limit strain in reach", True
        passed = f"strains passed {LARGEST_STRAIN:.0%}" if progress["strain"] > LARGEST_STRAIN else "it moved very far"
        advice = f"; give {plan.end_key} or a limit strain" if math.isinf(plan.end) else ""
        return "strain-range", f"{passed} with no limit reached{advice}", False
    return not_converged(term for build in layout.builds for term in build.whole._tables.terms)


def named(layout: Layout, member: str) -> str:
    return f"the {member}" if len(layout.structure.lines) == 1 and member.isalpha() else member


def _hinges(run: Run) -> Iterator[Happening]:
    """One for each run of neighbouring sections that became hinges: the first, or of those the most strained."""
    system, lines = run.assembly.system, run.assembly.layout.points.line.tolist()
    hinged = [
        (row, section, _point(run, section))
        for section, row in enumerate(system.sections.points["hinge_row"].tolist())
        if row >= 0
    ]
    for _, group in groupby(enumerate(hinged), lambda each: (each[1][1] - each[0], lines[each[1][2]])):
        neighbours = [each for _, each in group]
        row = min(neighbours)[0]
        firsts = [point for own, _, point in neighbours if own == row]
        unknowns = run.assembly.strains[firsts]
        strains = (
            np.abs(run.rows.unknowns[row, unknowns])
            * system.measure[unknowns]
            * (1 + _ALIKE * system.preference[unknowns])
        )
        yield Happening(row, "hinge", None, firsts[strains.sum(axis=1).argmax()])


def _failed_bars(run: Run) -> list[Happening]:
    """The first of each kind in each material."""
    found = sorted(failed_bars(run.assembly.layout, run.rows.unknowns, run.assembly.strains), reverse=True)
    return list({(kind, name): Happening(row, kind, name, point) for row, kind, name, point in found}.values())


def _point(run: Run, section: int) -> int:
    return int(run.assembly.sections.searchsorted(section))
