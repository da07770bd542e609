"""Gather what applies to each kind of analysis."""

from collections.abc import Iterable, Sequence

import numpy as np

from fibersec._base.quantities import Floats
from fibersec.elements._laboratory.comparison import ratios_of
from fibersec.elements._laboratory.cracks import crack_widths
from fibersec.elements._laboratory.curves import curve_of, reach
from fibersec.elements._laboratory.records import Laboratory, MeasuredCurve, Reach
from fibersec.elements._laboratory.shares import shares_of
from fibersec.elements._structure.history import MemberHistory
from fibersec.elements._structure.points import MemberEvent


def laboratory_of(
    kind: str, history: MemberHistory, events: Sequence[MemberEvent], tests: Iterable[tuple[str, Floats, Floats]]
) -> Laboratory:
    """`kind` is the result's type, and each test is a label, displacements and loads."""
    path, structure = history.points[history.first_row :], history.layout.structure
    moved = path.displacement - path.displacement[0]
    height = structure.lines[0].cuts[-1] if kind == "pushover" else None
    compression = -float(path.axial_force[0])
    does_work = kind != "column"  # whose load does not act along its deflection
    predicted = curve_of(
        moved,
        path.load,
        cycled=does_work and history.has_stations,
        height=height,
        compression=compression * structure.second_order,
    )
    measured = tuple(
        MeasuredCurve(**vars(curve), label=label, ratios=ratios_of(curve, predicted) if predicted else {})
        for label, *test in tests
        if (curve := curve_of(*test, cycled=does_work, height=height, compression=compression))
    )

    def first_row(*kinds: str) -> int | None:
        return next((row for row, each in zip(history.event_rows, events, strict=True) if each.kind in kinds), None)

    def reached(row: int | None) -> Reach | None:
        if row is None:
            return None
        return reach(float(np.abs(moved[: max(row - history.first_row, 0) + 1]).max()), height)

    nonlinear = first_row("yield", "spalling", "crushing", "rupture")
    last_linear = len(history.points) - 1 if nonlinear is None else nonlinear
    return Laboratory(
        predicted=predicted,
        measured=measured,
        spalling=reached(first_row("spalling")),
        bar_buckling=reached(first_row("bar-buckling")),
        shares=shares_of(history) if does_work and not history.layered else None,
        crack_width=crack_widths(history, last_linear) if kind == "beam" and not history.layered else None,
    )
