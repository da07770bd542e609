"""Run the compiled tracer: first the loads that are held, then those that grow."""

import math
from typing import Any, NamedTuple

import numpy as np

from fibersec._analyses.paths.schedule import Schedule, evenly
from fibersec._base.errors import CapacityError, InputError
from fibersec._base.quantities import Floats
from fibersec.elements._kernel.records import (
    AT_LIMIT,
    AUTOMATIC,
    BY_ARC_LENGTH,
    BY_DISPLACEMENT,
    BY_LOAD,
    CONVERGED,
    MARK,
    OUT_OF_ROWS,
    PROGRESS,
    Control,
    Rows,
    System,
    Tracer,
)
from fibersec.elements._kernel.tracing import trace
from fibersec.elements._solver.assembly import Assembly, assembled
from fibersec.elements._structure.layout import laid_out
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.structure import Gauge, Structure

LARGEST_DISPLACEMENT = 0.25  # of the structure's size, when nothing else has ended the path

_METHODS = {"auto": AUTOMATIC, "load": BY_LOAD, "displacement": BY_DISPLACEMENT, "arc-length": BY_ARC_LENGTH}
_STEP_ERROR = 0.8  # of the tolerance. It is a bound, of which a smooth curve uses half.
_DENSE_STATIONS = 2.5  # times that, on the lines between stations that are themselves the curve
_FEWEST_DENSE = 10
_HELD_ERROR = 25.0  # times the tolerance: no one reads the held loads' curve, and their end is in equilibrium
_BUFFER_BYTES = 2**24
_MOST_BYTES = 2e9  # for the points that are asked for
_WORK_BETWEEN_SIGNALS = 4_000_000  # in fibres times steps
_POINTS_BETWEEN_STATIONS = 2  # the fewest on the way to failure, where the stations make the path


class Request(NamedTuple):
    """The displacement that is watched, and how far the path is to go."""

    gauge: Gauge
    plan: Schedule
    by_load: bool  # the plan's stations are load factors
    held_key: str  # to blame if the held loads are too much


class Run(NamedTuple):
    """Every committed point. The rows before `first_row` apply the held loads, and their load factor is of those."""

    assembly: Assembly
    status: int
    progress: Any
    first_row: int
    rows: Rows
    displacements: Floats


def solve(structure: Structure, options: Options, request: Request) -> Run:
    assembly = assembled(laid_out(structure), options)
    system, plan, reading = assembly.system, request.plan, assembly.reading(request.gauge)
    reading[system.first_free + assembly.numbering.free :] = 0.0
    tracer, parts = _after_held_loads(assembly, request.held_key)
    first_row, least_points = sum(len(part.marks) for part in parts), plan.steps or options.least_points
    if plan.stations is None:
        stations = evenly(0.0, plan.end, plan.steps if plan.steps and math.isfinite(plan.end) else 1)
    else:
        stations, least_points = np.array(plan.stations), _POINTS_BETWEEN_STATIONS
    control = Control(
        _METHODS[options.control],
        _load_factor(system) if request.by_load else reading,
        stations,
        plan.stations is not None,
        float(least_points),
        _STEP_ERROR * options.tolerance * (_DENSE_STATIONS if _are_dense(plan.stations) else 1),
        structure.size * (LARGEST_DISPLACEMENT if math.isinf(plan.end) else 10.0),
    )
    status, rows = _traced(system, control, tracer, first_row)
    if not len(rows.marks) or (status == AT_LIMIT and first_row + len(rows.marks) == 1):
        raise CapacityError("", "the initial strains alone are more than the structure can take")
    whole = Rows(*map(np.concatenate, zip(*parts, rows, strict=True))) if parts else rows
    displacements = whole.unknowns @ reading
    if not request.by_load:  # a station's is exact
        displacements[first_row:] = rows.marks["watched"]
    return Run(assembly, status, tracer.progress[0], first_row, whole, displacements)


def first_movement(structure: Structure, options: Options, held_key: str) -> tuple[Assembly, Floats]:
    """How the unknowns first change as the loads grow, to some scale."""
    assembly = assembled(laid_out(structure), options)
    tracer, _ = _after_held_loads(assembly, held_key)
    _traced(assembly.system, _to_load_factor(assembly, 0.0), tracer, 0)
    return assembly, tracer.tangent


def held_compressions(structure: Structure, options: Options, held_key: str) -> list[float]:
    """Each member's mean under the held loads, N."""
    assembly = assembled(laid_out(structure), options)
    tracer, _ = _after_held_loads(assembly, held_key)
    lines, lengths = assembly.layout.elements.line, assembly.layout.elements.length
    return list(-np.bincount(lines, tracer.committed[assembly.basic] * lengths) / np.bincount(lines, lengths))


def _after_held_loads(assembly: Assembly, key: str) -> tuple[Tracer, list[Rows]]:
    system = assembly.system
    if not system.reference_load[: system.first_free + assembly.numbering.free].any():
        raise InputError("", "every load that grows acts on a support, so it strains nothing")
    tracer = Tracer(np.zeros(1, PROGRESS), *np.zeros((len(Tracer._fields) - 1, system.residual.size)))
    progress = tracer.progress[0]
    progress["buckled_at"] = progress["ending"] = -1
    if not system.constant_load[: system.first_free + assembly.numbering.free].any():
        return tracer, []
    growing = system._replace(constant_load=np.zeros(system.residual.size), reference_load=system.constant_load)
    # Prestress alone would crack a beam that its weight keeps whole, so initial strains and held loads act at once.
    # If those are too much, raising them from nothing finds the share that can be carried.
    prestrained = any(build.whole._tables.prestrained for build in assembly.layout.builds)
    for start in (1.0, 0.0) if prestrained else (0.0,):
        tracer.committed[-1] = start
        status, rows = _traced(growing, _to_load_factor(assembly, 1.0), tracer, 0)
        if len(rows.marks):
            break
    if status != CONVERGED or progress["buckled_at"] >= 0:
        factors = rows.unknowns[: progress["buckled_at"] + 2 if progress["buckled_at"] >= 0 else None, -1]
        fate, share = "buckles" if progress["buckled_at"] >= 0 else "fails", factors.max(initial=0.0)
        cause = f"is more than the structure can carry: it {fate} at {math.floor(share * 1e3) / 10:g} % of this"
        raise CapacityError(key, cause)
    tracer.committed[-1] = 0.0
    for name in (
        "station",
        "at_station",
        "steps",
        "greatest",
        "attained",
        "highest",
        "travel",
        "span",
        "side",
        "snaps",
    ):
        progress[name] = 0
    return tracer, [rows]


def _are_dense(stations: Floats | None) -> bool:
    """Whether they trace the curve themselves, and do not merely mark where it turns or ends."""
    if stations is None or len(stations) < _FEWEST_DENSE:
        return False
    rises = stations[1:] > stations[:-1]
    return bool(np.count_nonzero(rises[1:] == rises[:-1]) > len(rises) / 2)


def _load_factor(system: System) -> Floats:
    watch = np.zeros(system.residual.size)
    watch[-1] = 1.0
    return watch


def _to_load_factor(assembly: Assembly, factor: float) -> Control:
    watch, furthest = _load_factor(assembly.system), 10 * assembly.layout.structure.size
    return Control(
        AUTOMATIC,
        watch,
        np.full(1, factor),
        True,
        float(_POINTS_BETWEEN_STATIONS),
        _HELD_ERROR * assembly.system.tolerance,
        furthest,
    )


def _traced(system: System, control: Control, tracer: Tracer, earlier_rows: int) -> tuple[int, Rows]:
    """Go on until the path ends, making room as the tracer asks for it."""
    progress, points = tracer.progress[0], len(system.sections.points)
    shapes = (system.residual.size,), (points, system.sections.forces.shape[1])
    row_bytes = 8 * sum(map(math.prod, shapes))
    if len(control.stations) > (most := int(_MOST_BYTES / row_bytes)):
        raise InputError("", f"{len(control.stations):,} steps are too many; this structure has room for {most:,}")
    capacity = max(16, min(200 + 2 * len(control.stations), _BUFFER_BYTES // row_bytes))
    out = [*(np.empty((capacity, *shape)) for shape in shapes), np.empty(capacity, MARK)]
    progress["rows"], progress["earlier_rows"] = 0, earlier_rows
    batch = 1 + _WORK_BETWEEN_SIGNALS // (points * (system.sections.mesh.fibres.shape[1] + 100))
    # Ctrl-C is noticed only in Python, so the tracer is shown room for a few points at a time.
    while (
        status := trace(system, control, tracer, Rows(*(each[: progress["rows"] + batch] for each in out)))
    ) == OUT_OF_ROWS:
        if progress["rows"] == len(out[0]):
            out = [np.concatenate([each, np.empty_like(each)]) for each in out]
    return status, Rows(*(each[: progress["rows"]] for each in out))
