"""Load combinations from a model file or a table."""

import os
from collections.abc import Mapping
from pathlib import Path

from fibersec._analyses.loads import COLUMNS, Load
from fibersec._errors import InputError, within
from fibersec._model.binding import arguments, converted
from fibersec._model.deferred import build
from fibersec._quantities import Force, Moment
from fibersec._tables.records import Heading, read_records
from fibersec._tables.units import FORCE, MOMENT

# A Russian keyboard gives М, х and у, which look like the Latin letters.
_HEADINGS = {
    "name": Heading(
        r"name|id|case|load[ _]?case|combination|combo|lastfall|kombination|№|имя|название|наименование|сочетание"
    ),
    "axial_force": Heading(r"axial[ _]force|n_?ed|n", FORCE),
    "moment_x": Heading(r"moment[ _]x|[mм]_?[xх](?:[_,]?ed)?", MOMENT),
    "moment_y": Heading(r"moment[ _]y|[mм]_?[yу](?:[_,]?ed)?", MOMENT),
}


def loads_from_model(value: object, folder: Path) -> list[Load]:
    """A file's name, from the model's own folder, or a list of tables or of [N, Mx, My]."""
    if isinstance(value, str):
        return read_loads(folder / value)
    if not isinstance(value, list):
        raise InputError("loads", "must be a table's file name, or a list of loads")
    loads = []
    for index, entry in enumerate(value):
        with within(f"loads[{index}]"):
            if isinstance(entry, Mapping):
                loads.append(build(Load, **arguments(Load, entry)))
            elif isinstance(entry, list) and len(entry) == len(COLUMNS):
                loads.append(build(Load, *converted("", entry, tuple[Force, Moment, Moment])))
            else:
                raise InputError("", "must be a table of a load's keys, or [axial_force, moment_x, moment_y]")
    return loads


def read_loads(path: str | os.PathLike[str]) -> list[Load]:
    """Read a table whose headings name its columns and their units, such as `name, N [kN], Mx [kNm]`."""
    with within("", os.fspath(path), afresh=True):
        table = read_records(Path(path), _HEADINGS, "loads", "name, N [kN], Mx [kNm], My [kNm]")
        absent = [key for key in COLUMNS if key not in table.columns]
        if table.unknown and absent:  # it may be the absent one, misspelt
            where = table.grid.where(table.grid.header, table.unknown[0])
            raise InputError(where, f"is not known, and there is no column for {absent[0]}")
        table.warn_of_unknown()
        loads = []
        for row in table.grid.rows:
            forces = {key: table.number(row, key) for key in table.columns}
            loads.append(Load(name=str(table.text(row, "name")) or f"line {row.line}", **forces))
        return loads
