"""Tables with a row for each thing, and columns that are known by name. No row is skipped without a word."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from fibersec._base.errors import InputError
from fibersec._base.quantities import Kind
from fibersec._input.tables.grid import Column, Grid
from fibersec._input.tables.headers import read_grid
from fibersec._input.tables.rows import Row
from fibersec._input.tables.units import UNIT_AFTER_NAME


class Heading(NamedTuple):
    pattern: str
    kind: Kind | None = None  # None for text


class Records(NamedTuple):
    grid: Grid
    columns: dict[str, Column]
    texts: dict[str, int]
    unknown: list[int]
    mark: str

    def number(self, row: Row, key: str) -> float:
        return self.grid.number(row, self.columns[key], self.mark)

    def text(self, row: Row, key: str) -> str:
        return self.grid.text(row, self.texts[key]) if key in self.texts else ""

    def warn_of_unknown(self) -> None:
        self.grid.warn_of_unused(self.unknown)


def read_records(path: Path, headings: Mapping[str, Heading], noun: str, example: str, *, fewest: int = 2) -> Records:
    patterns = {
        key: re.compile(f"(?:{each.pattern}){UNIT_AFTER_NAME if each.kind else '()()'}", re.IGNORECASE)
        for key, each in headings.items()
    }

    def named(cell: str) -> tuple[str, str]:
        found = ((key, pattern.fullmatch(cell)) for key, pattern in patterns.items())
        return next(((key, match[1] or match[2] or "") for key, match in found if match), ("", ""))

    kinds = {key: each.kind for key, each in headings.items() if each.kind}
    grid = read_grid(path, lambda cells: len({named(cell)[0] for cell in cells} & kinds.keys()), example, fewest=fewest)
    places: dict[str, int] = {}
    unknown = []
    for place, cell in enumerate(grid.header.cells):
        if not (key := named(cell)[0]):
            unknown += [place] * bool(cell)
        elif places.setdefault(key, place) != place and key != "name":
            raise InputError(grid.at_heading(place), f"is a second column for {key}")
    numeric = {key: place for key, place in places.items() if key in kinds}
    grid, units = grid.without_units({place: kinds[key] for key, place in numeric.items()})
    columns = {
        key: grid.column(place, kinds[key], named(grid.header.cells[place])[1], units.get(place, ""))
        for key, place in numeric.items()
    }
    if not grid.rows:
        raise InputError("", f"has no {noun} under its header")
    grid.check_places(min(places.values()))
    grid.warn_of_totals()
    texts = {key: place for key, place in places.items() if key not in kinds}
    return Records(grid, columns, texts, unknown, grid.decimal_mark(numeric.values()))
