"""What happened along a path, and why it ended."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fibersec._analyses.paths.reporting import not_converged
from fibersec._analyses.paths.schedule import Schedule
from fibersec._base.quantities import Floats
from fibersec.elements._kernel.records import (
    AT_LIMIT,
    COLLAPSES,
    CONVERGED,
    LIMIT_POINT,
    NOT_CONVERGED,
    OUT_OF_RANGE,
    SPENT,
)
from fibersec.elements._kernel.tracing import LARGEST_STRAIN
from fibersec.elements._solver.driver import Run
from fibersec.elements._structure.history import middle_of
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.states import States

_AS_GOOD_AS_REACHED = 1e-3  # of a threshold: a few of the shortest steps


class Happening(NamedTuple):
    row: int
    kind: str
    material: str | None
    point: int | None


def events_of(run: Run, states: States) -> list[Happening]:
    """In order: the first of each kind in each material, every hinge, and buckling."""
    firsts: dict[tuple[str, str], tuple[int, int]] = {}
    broke_off, last = run.status in (COLLAPSES, LIMIT_POINT, NOT_CONVERGED), len(states.load_factors) - 1
    for (kind, material, ends), event in zip(run.assembly.catalogue.events, run.assembly.system.events, strict=True):
        # An event may set off a snap that lands nowhere, so that the path ends a hair short of it.
        if event["row"] >= 0 or (broke_off and event["before"] > 1 - _AS_GOOD_AS_REACHED and not ends):
            first = int(event["row"]) if event["row"] >= 0 else last, int(event["point"])
            firsts[kind, material] = min(firsts.get((kind, material), first), first)
    found = [Happening(row, *names, _where(run, states, row, section)) for names, (row, section) in firsts.items()]
    found += _hinges(run, states)
    if run.progress["buckled_at"] >= 0:
        found.append(Happening(int(run.progress["buckled_at"]), "buckling", None, None))
    return sorted(found, key=lambda each: each.row)


def ending(run: Run, plan: Schedule, states: States, factors: Floats) -> tuple[str, str, bool]:
    """The result's `stop`, `message` and `complete`."""
    status, progress, layout = run.status, run.progress, run.assembly.layout
    if progress["ending"] >= 0 and status in (AT_LIMIT, CONVERGED):
        failure, material, _ = run.assembly.catalogue.events[progress["ending"]]
        event = run.assembly.system.events[progress["ending"]]
        member, position = layout.where(_where(run, states, event["row"], event["point"]))
        return failure, f"{failure} of {material}, {position:.0f} mm along {named(layout, member)}", True
    if status == CONVERGED:
        reached = "the last station" if plan.stations is not None else plan.end_key
        return "requested-end", f"{reached} was reached before any limit strain", True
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


def _hinges(run: Run, states: States) -> Iterator[Happening]:
    """One for each run of neighbouring points that became hinges: at the first, or the middle one of those."""
    rows, points = run.assembly.system.sections.points["hinge_row"][run.assembly.sections], run.assembly.layout.points
    (hinged,) = np.nonzero(rows >= 0)
    for _, group in groupby(enumerate(hinged.tolist()), lambda each: (each[1] - each[0], points.line[each[1]])):
        neighbours = [point for _, point in group]
        row, own = min((int(rows[point]), point) for point in neighbours)
        firsts = [point for point in neighbours if rows[point] == row]
        if len(firsts) > 1:
            bent = np.zeros(len(rows))
            bent[firsts] = np.abs(states.strains[row, firsts]) @ _levers(run, own)
            own = middle_of(run.assembly.layout, bent >= bent.max() * (1 - 1e-6))
        yield Happening(row, "hinge", None, own)


def _where(run: Run, states: States, row: int, section: int) -> int:
    """A point of this section. Where a whole stretch is strained alike, round-off is not to choose it."""
    point, builds = int(run.assembly.sections.searchsorted(section)), run.assembly.layout.points.build
    scaled = states.strains[row] * _levers(run, point)
    alike = np.abs(scaled - scaled[point]).max(axis=1) <= 1e-6 * np.abs(scaled[point]).max()
    return middle_of(run.assembly.layout, alike & (builds == builds[point]))


def _levers(run: Run, point: int) -> Floats:
    return np.asarray(run.assembly.system.measure[run.assembly.strains[point]])
