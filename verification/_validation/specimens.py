"""Read a table of specimens."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._input.tables.grid import Column, Grid
from fibersec._input.tables.headers import read_grid
from fibersec._input.tables.numbers import Exact, number_and_unit
from fibersec._input.tables.rows import Row
from fibersec._input.tables.units import AREA, FORCE, LENGTH, MOMENT, STRESS, factor, is_unit

TEXTS = "id", "specimen", "note", "tested_by", "source", "paper", "column"
_KINDS = {"mm": LENGTH, "mm2": AREA, "MPa": STRESS, "kN": FORCE, "kNm": MOMENT}
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:[\[(]\s*(.*?)\s*[\])]|,\s*(.*))?", re.DOTALL)


class Cells(NamedTuple):
    """One row, by its headings in lower case. Each getter names the column if its cell will not do."""

    texts: Mapping[str, str]
    mark: str

    def optional(self, key: str, least: float = 0) -> float | None:
        if not (text := self.texts.get(key.lower(), "")):
            return None
        try:
            value, unit = number_and_unit(text, self.mark)
        except ValueError as error:
            raise InputError(key, str(error)) from None
        if unit:
            if not (suffix := _suffix(key)) or not is_unit(unit, _KINDS[suffix]):
                raise InputError(key, f"{text!r} is not a number")
            value *= factor(unit, _KINDS[suffix]) / factor(suffix, _KINDS[suffix])
        return checks.between(key, value, least)

    def or_zero(self, key: str, least: float = 0) -> float:
        if (value := self.optional(key, least)) is None:
            raise InputError(key, "is empty")
        return value

    def number(self, key: str) -> float:
        return checks.positive(key, self.or_zero(key))

    def count(self, key: str) -> int:
        if (value := self.or_zero(key)) % 1 or value > 1000:
            raise InputError(key, f"must be a whole number up to 1,000, not {value:g}")
        return int(value)

    def word(self, key: str, known: Collection[str]) -> str:
        return checks.choice(key, self.texts.get(key, "").lower(), known)


class Entry(NamedTuple):
    line: int
    cells: Cells
    fault: str | None

    @property
    def name(self) -> str:
        return next((str(name) for key in ("id", "specimen", "column") if (name := self.cells.texts.get(key))), "")


def read_specimens(path: Path, known: Collection[str]) -> tuple[list[str], list[Entry]]:
    """The headings and the rows. `fc [psi]`, or `fc` over a row of units, becomes the `known` heading `fc_MPa`."""
    standard = {each.lower(): each for each in known}
    standard |= {each.rpartition("_")[0].lower(): each for each in known if _suffix(each)}

    def named(cell: str) -> tuple[str, str]:
        name, *units = found.groups("") if (found := _NAME_AND_UNIT.fullmatch(cell)) else (cell,)
        return standard.get("_".join(name.lower().split()), ""), "".join(units)

    grid = read_grid(path, lambda cells: len({named(cell)[0] for cell in cells} - {""}), "id, width_mm, fc_MPa")
    names = [named(cell)[0] for cell in grid.header.cells]
    kinds = {place: _KINDS[suffix] for place, name in enumerate(names) if (suffix := _suffix(name))}
    grid, units = grid.without_units(kinds)
    scaled = {}
    for place, kind in kinds.items():
        cell, suffix = grid.header.cells[place], _suffix(names[place])
        in_name = suffix if names[place].lower() in cell.lower().replace(" ", "_") else ""
        written = in_name, named(cell)[1], units.get(place, "")
        if not any(written):
            names[place] = ""  # it is named as unused, or as missing
        elif set(written) - {suffix, ""}:
            scaled[grid.column(place, kind, *written)] = factor(suffix, kind)
    shown = [name or cell for name, cell in zip(names, grid.header.cells, strict=True)]
    headings = [each.lower() for each in shown]
    if twice := [each for each in headings if each and headings.count(each) > 1]:
        raise InputError(twice[0], "heads two columns")
    if not grid.rows:
        raise InputError("", "has no specimens under its header")
    grid.warn_of_totals()
    mark = grid.decimal_mark([place for place, name in enumerate(names) if name])
    entries = []
    for row in grid.rows:
        texts = dict(zip(headings, _texts(grid, row, scaled, mark), strict=False))
        entries.append(Entry(row.line, Cells(texts, mark), _fault(grid, row)))
    return shown, entries


def _suffix(heading: str) -> str:
    return suffix if (suffix := heading.rpartition("_")[2]) in _KINDS else ""


def _texts(grid: Grid, row: Row, scaled: Mapping[Column, float], mark: str) -> list[str]:
    """In the units of the known headings. A cell that is no number stays, and fails only its own row."""
    cells = list(row.cells)
    for column, standard in scaled.items():
        with suppress(InputError):
            cells[column.place] = Exact(f"{grid.number(row, column, mark) / standard:.15g}")
    return cells


def _fault(grid: Grid, row: Row) -> str | None:
    if not (fault := grid.fault(row)):
        return None
    named = max(place for place, heading in enumerate(grid.header.cells) if heading) + 1
    return fault[1] if grid.delimiter.startswith(" ") else f"has {len(row.cells)} cells under {named} headings"
