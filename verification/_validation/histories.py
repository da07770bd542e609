"""Read what was imposed on a specimen, and what was measured."""

from collections.abc import Sequence
from pathlib import Path

from fibersec._base.errors import InputError
from fibersec._input.tables.records import Heading, read_records
from fibersec._input.tables.units import FORCE, LENGTH

_HEADINGS = {"displacement": Heading("displacement|deflection", LENGTH), "force": Heading("force|load", FORCE)}
_NOISE = 0.01  # of the greatest displacement so far, so that small early cycles are kept
_LEAST_NOISE = 0.001  # of the greatest of all


def read_history(path: Path) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Displacements in mm, and forces in kN. There are no forces unless they were measured."""
    records = read_records(path, _HEADINGS, "displacements", "displacement_mm, force_kN", fewest=1)
    grid, columns = records.grid, records.columns
    if "displacement" not in columns:
        raise InputError("", "has no column displacement_mm")
    if not columns["displacement"].unit:
        raise InputError(grid.at_heading(columns["displacement"].place), "has no unit; head it displacement_mm")
    records.warn_of_unknown()
    displacements = tuple(records.number(row, "displacement") for row in grid.rows)
    if not any(displacements):
        raise InputError("", "has no displacement other than zero")
    measured = "force" in columns and grid.first_cell(columns["force"].place)
    return displacements, tuple(records.number(row, "force") / 1e3 for row in grid.rows if measured)


def turning_points(displacements: Sequence[float]) -> list[float]:
    """Of a history that starts from zero, and then its last point. A turn that is lost in the noise is left out."""
    found, way, extreme = [], 0, 0.0
    noise = _LEAST_NOISE * max(map(abs, displacements))
    for each in displacements:
        noise = max(noise, _NOISE * abs(each))
        if way * (each - extreme) > 0:
            extreme = each
        elif abs(each - extreme) > noise:
            if way:
                found.append(extreme)
            way, extreme = 1 if each > extreme else -1, each
    return [*found, *dict.fromkeys([extreme, displacements[-1]])]
