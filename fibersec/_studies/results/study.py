"""A study's results, read from its folder."""

import os
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fibersec._analyses.results import _plain
from fibersec._base.errors import InputError
from fibersec._base.outputs import produce
from fibersec._studies.definition.layout import FORMAT, STATUSES, Layout
from fibersec._studies.results.statistics import Group, columns_read, groups_of
from fibersec._studies.results.store import Rows, read_layout, read_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Study:
    """What `sweep` returns. `counts` has the samples of each status, and `reasons` the first reason for each.

    It is `complete` once all its `samples` have been run, whatever came of them.
    """

    title: str
    samples: int
    complete: bool
    counts: dict[str, int]
    reasons: dict[str, str]
    groups: tuple[Group, ...] = field(repr=False)
    _layout: Layout = field(repr=False)
    _folder: Path = field(repr=False)
    _scratch: object = field(default=None, repr=False)  # a temporary folder lasts as long as this

    @cached_property
    def table(self) -> dict[str, Any]:
        """The columns of `samples.csv` as arrays, with NaN for an empty cell. They are read on first use."""
        blocks, texts = list(self._rows()), ("name", "status", "reason")
        kinds = {name: object if name in texts else int if name == "sample" else float for name in self._layout.header}
        return {
            name: np.concatenate([np.array(rows[name], kind) for rows in blocks] or [np.empty(0, kind)])
            for name, kind in kinds.items()
        }

    def to_pandas(self) -> Any:
        """The `table` as a data frame.

        Returns
        -------
        pandas.DataFrame
            A row for each sample, under its number, in N, mm and MPa.
        """
        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas needs pandas: pip install pandas. table does not.") from None
        return pandas.DataFrame(self.table).set_index("sample")

    def to_dict(self) -> dict[str, Any]:
        """The study's summary, as in the JSON output. An infinite number becomes None.

        Returns
        -------
        dict
            Plain numbers, text, lists and dictionaries, under the attributes' names.
        """
        settings = {name: getattr(self._layout, name) for name in ("method", "seed", "failure")}
        names = "title", "samples", "complete", "counts", "reasons", "groups"
        return {"format": FORMAT, **settings} | {name: _plain(getattr(self, name)) for name in names}

    def plot(self) -> "Figure":
        """Draw each output against the grid or the table, or its histogram and its sensitivities.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", managed=True)
        return figure

    def __str__(self) -> str:
        """The summary that the command prints."""
        return str(produce(self, "text"))

    def _rows(self, only: Collection[str] = ()) -> Iterator[Rows]:
        """Those that the statistics are of, though the folder may have moved on since."""
        if read_layout(self._folder) != self._layout:
            raise InputError(str(self._folder), "now holds another study")
        left = sum(self.counts.values())
        for rows in read_rows(self._folder, self._layout, only):
            if left > 0:
                yield {name: column[:left] for name, column in rows.items()}
            left -= len(rows["sample"])


def load_study(folder: str | os.PathLike[str]) -> Study:
    """Read a study, finished or not. Nothing is solved.

    Parameters
    ----------
    folder : str or path
        A folder that `sweep` wrote.

    Returns
    -------
    Study
        The samples that have been run, and their statistics.
    """
    return study_in(Path(folder), just_run=False)


def study_in(folder: Path, *, just_run: bool) -> Study:
    """The rows of one that was `just_run` have been written or checked, so only what the statistics need is read."""
    layout = read_layout(folder)
    counts, reasons = Counter[str](), {}

    def counted() -> Iterator[Rows]:
        for rows in read_rows(folder, layout, columns_read(layout) if just_run else ()):
            for status in set(rows["status"]) - counts.keys() - {"ok"}:
                at = rows["status"].index(status)
                reasons[status] = f"sample {rows['sample'][at]:.0f}: {rows['reason'][at]}"
            counts.update(rows["status"])
            yield rows

    groups = tuple(groups_of(counted(), layout))
    in_order = {each: counts[each] for each in STATUSES}, {each: reasons[each] for each in STATUSES if each in reasons}
    complete = counts.total() == layout.samples
    return Study(layout.title, layout.samples, complete, *in_order, groups, layout, folder.absolute())
