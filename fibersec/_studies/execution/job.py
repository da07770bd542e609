"""From samples to lines of the study's table. This is all that a worker needs."""

import gc
import math
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from fibersec._base.errors import InputError, within
from fibersec._base.quantities import Floats
from fibersec._studies.definition.design import Batch
from fibersec._studies.definition.formulas import Formula
from fibersec._studies.definition.layout import STATUSES
from fibersec._studies.execution.outputs import Output, Trouble
from fibersec._studies.execution.subjects import Analyses, Function

Answer = tuple[Any, list[str]]  # what the subject returned, and its warnings

_BUILT_TOGETHER = 64  # samples whose sections and results are held at once
_LONGEST_REASON = 500
_catching = threading.RLock()  # warnings are caught for a whole process, and a Dask worker has several threads


@dataclass(frozen=True)
class Job:
    subject: Analyses | Function
    variables: list[str]
    integer_columns: list[int]  # the variables that are passed as integers
    outputs: list[Output]
    failure: Formula | None

    def run(self, batch: Batch) -> bytes:
        with catching() as caught, _uncollected() if isinstance(self.subject, Analyses) else nullcontext():
            return self.lines(batch, self.answers(self.rows(batch), caught))

    def rows(self, batch: Batch) -> list[list[float]]:
        rows: list[list[float]] = batch.rows.tolist()
        for at in self.integer_columns:
            for row in rows:
                row[at] = _whole(row[at])
        return rows

    def answers(self, rows: Sequence[Sequence[float]], caught: list[warnings.WarningMessage]) -> Iterator[Answer]:
        for first in range(0, len(rows), _BUILT_TOGETHER):
            yield from self._answers(rows[first : first + _BUILT_TOGETHER], caught)

    def _answers(self, rows: Sequence[Sequence[float]], caught: list[warnings.WarningMessage]) -> Iterator[Answer]:
        are_finite = [math.isfinite(sum(row)) for row in rows]
        messages: list[list[str]] = [[] for _ in range(sum(are_finite))]

        def note_warnings(index: int) -> None:
            if caught:
                messages[index] += [str(each.message).removesuffix(".") for each in caught]
                caught.clear()

        caught.clear()
        answers = zip(self.subject.results(list(compress(rows, are_finite)), note_warnings), messages, strict=True)
        for row, is_finite in zip(rows, are_finite, strict=True):
            if is_finite:
                caught.clear()
                yield next(answers)
            else:
                name = self.variables[np.isfinite(np.array(row, float)).argmin()]
                yield Trouble("invalid", f"{name}: is not a finite number"), []

    def lines(self, batch: Batch, answers: Iterable[Answer]) -> bytes:
        values, verdicts, overloaded = zip(*map(self._outcome, answers), strict=True)
        numbers = np.column_stack([batch.rows, np.array(values).reshape(len(values), -1)])
        columns: list[Iterable[str]] = [map(str, range(batch.first, batch.first + len(values)))]
        if batch.labels:
            columns.append(map(_cell, map(_text, batch.labels)))
        written: dict[tuple[bytes, bool], list[str]] = {}  # a linked variable often repeats another
        for at, column in enumerate(numbers.T):
            key = column.tobytes(), at in self.integer_columns
            columns.append(written.get(key) or written.setdefault(key, _cells(column, as_integers=key[1])))
        if self.failure:
            names = [*self.variables, *(output.name for output in self.outputs)]
            failed = np.where(overloaded, 1.0, self.failure(dict(zip(names, numbers.T, strict=True))))
            columns.append("" if math.isnan(each) else str(int(each)) for each in failed.tolist())
        columns.append(f"{status},{_cell(reason)}\n" for status, reason in verdicts)
        return "".join(map(",".join, zip(*columns, strict=True))).encode(errors="replace")

    def _outcome(self, answer: Answer) -> tuple[list[float], tuple[str, str], bool]:
        """The outputs, the status with its reason, and whether an analysis that the failure reads was overloaded."""
        result, messages = answer
        values, troubles = [], [Trouble("warned", each) for each in messages]
        overloaded = False
        for output in self.outputs:
            try:
                value = output.of(result)
            except Exception as error:  # the first samples had this path, so a function's results differ in kind
                value = Trouble("error", error.cause if isinstance(error, InputError) else repr(error))
            if isinstance(value, Trouble):
                troubles.append(value)
                overloaded |= value.status == "overloaded" and bool(self.failure and output.name in self.failure.names)
                value = math.nan
            values.append(value)
        if not troubles:
            return values, ("ok", ""), False
        troubles.sort(key=lambda each: -STATUSES.index(each.status))
        reasons = "; ".join(dict.fromkeys(each.reason for each in troubles))
        return values, (troubles[0].status, _text(reasons)[:_LONGEST_REASON]), overloaded


@contextmanager
def catching() -> Iterator[list[warnings.WarningMessage]]:
    """The same warnings and the same words in every process, whatever its filters."""
    with _catching, warnings.catch_warnings(record=True) as caught, within("", afresh=True):
        warnings.simplefilter("ignore")
        for category in (UserWarning, RuntimeWarning):
            warnings.simplefilter("always", category)
        warnings.filterwarnings("ignore", "compiled code could not be saved")  # of the machine, not of a sample
        yield caught


@contextmanager
def _uncollected() -> Iterator[None]:
    """Put off the search for reference cycles, which the many sections held at once would start again and again."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _cells(numbers: Floats, *, as_integers: bool) -> list[str]:
    cells = list(map(repr, map(_whole, numbers.tolist()) if as_integers else numbers.tolist()))
    return ["" if each == "nan" else each for each in cells] if "nan" in cells else cells


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _cell(text: str) -> str:
    """One line of text, quoted as `csv` would."""
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


def _text(text: str) -> str:
    """On one line, and so that a spreadsheet does not run it as a formula."""
    text = " ".join(text.replace("\0", "").split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
