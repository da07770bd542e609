"""From samples to lines of the study's table. This is all that a worker needs."""

import csv
import gc
import io
import math
import threading
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np

from fibersec._base.errors import InputError, within
from fibersec._studies.definition.design import Batch
from fibersec._studies.definition.formulas import Formula
from fibersec._studies.definition.layout import STATUSES
from fibersec._studies.execution.outputs import Output, Trouble
from fibersec._studies.execution.subjects import Analyses, Function

Answer = tuple[Any, list[str]]  # what the subject returned, and its warnings

_BUILT_TOGETHER = 64  # samples whose sections are held at once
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
                row[at] = int(row[at]) if row[at].is_integer() else row[at]
        return rows

    def answers(self, rows: Sequence[Sequence[float]], caught: list[warnings.WarningMessage]) -> Iterator[Answer]:
        for first in range(0, len(rows), _BUILT_TOGETHER):
            yield from self._answers(rows[first : first + _BUILT_TOGETHER], caught)

    def _answers(self, rows: Sequence[Sequence[float]], caught: list[warnings.WarningMessage]) -> Iterator[Answer]:
        messages: list[list[str]] = [[] for _ in rows]

        def note_warnings(index: int) -> None:
            if caught:
                messages[index] += [str(each.message).removesuffix(".") for each in caught]
                caught.clear()

        caught.clear()
        for index, (row, prepared) in enumerate(zip(rows, self.subject.prepare(rows, note_warnings), strict=True)):
            if not math.isfinite(sum(row)):
                name = self.variables[np.isfinite(np.array(row, float)).argmin()]
                yield Trouble("invalid", f"{name}: is not a finite number"), []
                continue
            caught.clear()
            result = prepared if isinstance(prepared, Trouble) else self.subject.solve(prepared)
            note_warnings(index)
            yield result, messages[index]

    def lines(self, batch: Batch, answers: Iterable[Answer]) -> bytes:
        values, verdicts, overloaded = zip(*map(self._outcome, answers), strict=True)
        numbers = np.column_stack([batch.rows, np.array(values).reshape(len(values), -1)])
        cells = [[*row, *own] for row, own in zip(self.rows(batch), values, strict=True)]
        for row, column in np.argwhere(np.isnan(numbers)).tolist():
            cells[row][column] = ""
        if self.failure:
            names = [*self.variables, *(output.name for output in self.outputs)]
            failed = np.where(overloaded, 1.0, self.failure(dict(zip(names, numbers.T, strict=True))))
            for own, each in zip(cells, failed.tolist(), strict=True):
                own.append("" if math.isnan(each) else int(each))
        labels = [[_text(label)] for label in batch.labels] or [[]] * len(cells)
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            [batch.first + at, *labels[at], *own, *verdicts[at]] for at, own in enumerate(cells)
        )
        return text.getvalue().encode(errors="replace")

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


def _text(text: str) -> str:
    """On one line, and so that a spreadsheet does not run it as a formula."""
    text = " ".join(text.replace("\0", "").split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
