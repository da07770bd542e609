"""A study's folder: `study.json`, written once, and `samples.csv`, which only ever grows by whole lines in order."""

import codecs
import csv
import io
import json
import re
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from fibersec._base.errors import InputError, unreadable, unwritable, within, writing
from fibersec._base.names import check_given_name
from fibersec._base.ownership import require_not_input, require_replaceable
from fibersec._base.staging import staged
from fibersec._base.version import VERSION
from fibersec._studies.definition.layout import FORMAT, OWN_COLUMNS, STATUSES, Layout
from fibersec._studies.definition.sampling import BLOCK

LAYOUT, SAMPLES, SUMMARY, PICTURE = "study.json", "samples.csv", "summary.json", "study.png"
_TEXTS = "name", "status", "reason"

Rows = dict[str, Any]  # by column: arrays of numbers, and tuples of texts


def read_layout(folder: Path) -> Layout:
    import pydantic

    with within("", str(folder / LAYOUT), afresh=True):
        try:
            text = (folder / LAYOUT).read_bytes()  # not as an input, since a restart replaces it
        except (OSError, ValueError) as error:
            raise unreadable(error) from None
        try:
            if (number := (content := json.loads(text))["format"]) == FORMAT:
                layout = pydantic.TypeAdapter(Layout).validate_python(content)
                if layout.having("output") and min(layout.samples, layout.draws or 1) > 0:
                    return layout
                raise ValueError
        except (ValueError, LookupError, TypeError, RecursionError):
            raise InputError("", "is not a study that fibersec saved") from None
        raise InputError("format", f"this version of fibersec reads format {FORMAT}, not {number!r:.20}; upgrade it")


def read_rows(folder: Path, layout: Layout, only: Collection[str] = ()) -> Iterator[Rows]:
    """A block at a time. A last line that was cut short is left out.

    With `only` some of the variables and outputs, the others may be missing, and are not checked.
    """
    path, done = folder / SAMPLES, 0
    try:
        with path.open("rb") as file:
            header = file.readline().removeprefix(codecs.BOM_UTF8)
            if header.rstrip(b"\r\n") != _header(layout).rstrip(b"\n") and header.endswith(b"\n"):
                raise InputError(f"{path}: line 1", "is not the header that the study wrote; was the file edited?")
            while lines := [line for line in islice(file, BLOCK) if line.endswith(b"\n")]:
                skimmed = _skimmed(lines, layout, done, only) if only else None
                if (rows := skimmed or parsed(lines, layout, done)) is None:
                    at = next(at for at, line in enumerate(lines) if parsed([line], layout, done + at) is None)
                    cause = "is not as the study wrote it; delete it and the lines after it, and run the study again"
                    raise InputError(f"{path}: line {done + at + 2}", cause)
                yield rows
                done += len(lines)
    except OSError as error:
        with within("", str(path), afresh=True):
            raise unreadable(error) from None


def parsed(lines: Sequence[bytes], layout: Layout, first: int) -> Rows | None:
    """None unless they are sound lines for the samples from `first` on."""
    try:
        cells = zip(*csv.reader((line.decode() for line in lines), strict=True), strict=True)
        rows: Rows = {
            name: own if name in _TEXTS else np.array([each or "nan" for each in own] if "" in own else own, float)
            for name, own in zip(layout.header, cells, strict=True)
        }
    except (ValueError, csv.Error):
        return None
    return rows if _are_sound(rows, layout, first, len(lines)) else None


def _skimmed(lines: Sequence[bytes], layout: Layout, first: int, only: Collection[str]) -> Rows | None:
    """As `parsed`, in a quarter of its time. It is None too if one of these numbers is missing."""
    wanted = {name: at for at, name in enumerate(layout.header) if name in only or name in OWN_COLUMNS}
    kind = np.dtype([("", object if name in _TEXTS else float) for name in wanted])
    try:
        options: Any = {"delimiter": ",", "quotechar": '"', "comments": None, "encoding": "utf-8", "ndmin": 1}
        table = np.loadtxt(lines, kind, usecols=list(wanted.values()), **options)
    except ValueError:
        return None
    columns = zip(wanted, [table[field] for field in kind.names or ()], strict=True)
    rows = {name: tuple(own.tolist()) if name in _TEXTS else own.copy() for name, own in columns}
    return rows if _are_sound(rows, layout, first, len(lines)) else None


def _are_sound(rows: Rows, layout: Layout, first: int, count: int) -> bool:
    in_order = np.array_equal(rows["sample"], np.arange(first, first + count))
    return in_order and first + count <= layout.samples and set(rows["status"]) <= set(STATUSES)


@contextmanager
def claimed(folder: Path) -> Iterator[BinaryIO]:
    """The table, open to append to, and locked until this process closes it or dies."""
    check_given_name(folder)
    require_not_input([folder / SAMPLES], "write to another folder")
    try:
        if not (folder / SAMPLES).exists():  # so that a refusal leaves no empty table behind
            require_replaceable(folder, [LAYOUT, SAMPLES, SUMMARY, PICTURE])
        folder.mkdir(parents=True, exist_ok=True)
        file = (folder / SAMPLES).open("a+b", buffering=0)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise unwritable(folder, error) from None
    with file:
        if not _locked(file):
            raise InputError(str(folder), "is in use by a study that is still running")
        yield file


def begin(folder: Path, file: BinaryIO, layout: Layout, lines: bytes, labels: Sequence[str]) -> None:
    """Discard any earlier study, and write the first `lines` of this one, whose rows have these `labels`."""
    content = {"format": FORMAT, "version": VERSION} | asdict(layout)
    with writing(folder):
        require_replaceable(folder, [LAYOUT, SUMMARY, PICTURE])
        # These go first, together: a locked one costs no rows, and no moment has the old rows under the new layout.
        with staged(folder, outdated=[LAYOUT, SUMMARY, PICTURE]):
            pass
        file.truncate(0)
        with staged(folder) as staging:
            (staging / LAYOUT).write_text(json.dumps(content, indent=1) + "\n", "utf-8")
    plain = all(map(str.isascii, [*layout.header, *labels]))  # or else Excel needs a byte-order mark
    append(folder, file, (b"" if plain else codecs.BOM_UTF8) + _header(layout) + lines)


def append(folder: Path, file: BinaryIO, lines: bytes) -> None:
    with writing(folder):
        while lines:
            lines = lines[file.write(lines) :]


def has_rows(folder: Path, file: BinaryIO) -> bool:
    """Refuses a table that is not a study's, which even a restart must leave as it is."""
    file.seek(0)
    header, first = file.readline().removeprefix(codecs.BOM_UTF8), file.readline()
    cut_short = not first and (folder / LAYOUT).exists() and b"sample,".startswith(header[:7])
    if header and not cut_short and not re.fullmatch(rb"sample,.*,status,reason\r?\n", header):
        cause = "is not a study's table, and the output would replace it; move or delete it, or write to another folder"
        raise InputError(str(folder / SAMPLES), cause)
    return first.endswith(b"\n")


def drop_cut_line(file: BinaryIO) -> None:
    end = file.seek(0, io.SEEK_END)
    while end:
        start = file.seek(max(0, end - 65536))
        if (at := file.read(end - start).rfind(b"\n")) >= 0:
            file.truncate(start + at + 1)
            return
        end = start


def _header(layout: Layout) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(" ".join(name.split()) for name in layout.header)
    return text.getvalue().encode()


def _locked(file: BinaryIO) -> bool:
    """True also on a file system that has no locks."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(2**40)  # far past the end, since a locked byte cannot be read
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError | PermissionError)
    return True
