"""Find the sheet, the delimiter and the header of a table."""

from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from fibersec._base.errors import InputError, suggestion
from fibersec._input.tables.grid import Grid
from fibersec._input.tables.limits import MOST_COLUMNS, MOST_ROWS, at_most
from fibersec._input.tables.numbers import Uncalculated, is_number
from fibersec._input.tables.rows import DELIMITERS, Row, opening_rows, rows_under
from fibersec._input.tables.text import decoded, read_bytes
from fibersec._input.tables.workbooks import read_sheets

Score = Callable[[Sequence[str]], int]  # how many of the wanted columns these cells would name
_Rank = tuple[bool, int]
_DEEPEST_HEADER = 200
_LONGEST_HEADING = 200


def read_grid(path: Path, score: Score, example: str, *, fewest: int = 2) -> Grid:
    """The one table of a file, with at least the `fewest` columns."""
    grid = find_grid(path, score, example, fewest=fewest)
    grid.warn_of_other_sheets()
    grid.check_above()
    return grid


def find_grid(
    path: Path, score: Score, example: str, *, sheet: str | None = None, headless: bool = False, fewest: int = 2
) -> Grid:
    """The table under the row that scores best. A `headless` table may start with its numbers."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        grid = _in_workbook(read_sheets(content), score, sheet, headless, fewest)
    elif sheet is not None:
        raise InputError("sheet", "is given, but the file is not an xlsx workbook")
    else:
        grid = _in_text(decoded(content), score, headless, fewest)
    if grid is None:
        raise InputError("", f"has no header that names its columns, such as: {example}")
    return grid


def _in_text(text: str, score: Score, headless: bool, fewest: int) -> Grid | None:
    at_most(text.count("\n"), MOST_ROWS, "rows")
    openings = {each: list(islice(opening_rows(text, each), _DEEPEST_HEADER)) for each in DELIMITERS}
    found = {each: best for each, rows in openings.items() if (best := _header(rows, score, headless, fewest))}
    if not found:
        return None
    # Under the wrong delimiter, any table is a single column.
    delimiter = max(found, key=lambda each: (found[each][0], len(found[each][1].cells) > 1))
    header = as_header(found[delimiter][1])
    above = [row for row in openings[delimiter] if row.line < header.line]
    return Grid(header, rows_under(header, text, delimiter), delimiter, above)


def _in_workbook(
    sheets: dict[str, list[Row]], score: Score, chosen: str | None, headless: bool, fewest: int
) -> Grid | None:
    if chosen is not None:
        if not (named := {name: rows for name, rows in sheets.items() if name.lower() == str(chosen).lower()}):
            raise InputError("sheet", f"{chosen!r} is not in the workbook; {suggestion(str(chosen), sheets)}")
        sheets = named
    found = {
        name: best
        for name, rows in sheets.items()
        if (best := _header(rows[:_DEEPEST_HEADER], score, headless, fewest))
    }
    if not found:
        return None
    name = max(found, key=lambda each: found[each][0])
    header, rows = as_header(found[name][1]), sheets[name]
    others = [each for each in found if each != name and found[each][0][0]]
    above = [row for row in rows if row.line < header.line]
    return Grid(header, [row for row in rows if row.line > header.line], "", above, name, others)


def _header(rows: Sequence[Row], score: Score, headless: bool, fewest: int) -> tuple[_Rank, Row] | None:
    """A title may hold the same words as the header, but the header is the one that leads to numbers."""
    scores = [score(_headings(row)) if len(row.cells) >= fewest else 0 for row in rows]

    def leads_to_numbers(index: int) -> bool:
        for below in range(index + 1, min(index + 4, len(rows))):
            if scores[below] >= scores[index]:
                return False
            cells = rows[below].cells
            fits = cells[1:] or not rows[index].cells[1:]
            if fits and any(is_number(cell.partition(" ")[0]) or isinstance(cell, Uncalculated) for cell in cells):
                return True
        return False

    ranks = {index: (leads_to_numbers(index), each) for index, each in enumerate(scores) if each}
    best = max(ranks, key=ranks.__getitem__, default=None)
    if headless and (best is None or not ranks[best][0]):
        for row in rows:
            if len(row.filled) > 1 and all(map(is_number, row.filled)):
                return (True, 0), Row(row.line - 1, [f"column {place + 1}" for place in range(len(row.cells))])
    return None if best is None else (ranks[best], rows[best])


def as_header(row: Row) -> Row:
    at_most(len(row.cells), MOST_COLUMNS, "columns")
    return Row(row.line, _headings(row))


def _headings(row: Row) -> list[str]:
    return [" ".join(cell[:_LONGEST_HEADING].split()) for cell in row.cells[:MOST_COLUMNS]]
