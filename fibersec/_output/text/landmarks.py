"""A section's or a member's load path as people see it, with the rows of its history that are worth naming."""

from collections.abc import Iterable
from typing import NamedTuple

from fibersec._analyses.results import History
from fibersec._base.quantities import Floats
from fibersec._output.text.wording import figures
from fibersec.elements._structure.history import MemberHistory


class Quantity(NamedTuple):
    """At every row of a result's history, in the label's unit."""

    label: str
    values: Floats
    scale: float  # to tell round-off by

    def shown(self, row: int) -> str:
        return figures(self.values[row], self.scale)


class LoadPath(NamedTuple):
    """What summaries, plots, series and playback show alike of a section and of a member."""

    history: History | MemberHistory
    along: Quantity
    up: Quantity
    marks: dict[int, str]  # the landmarks' labels, by row


def landmarks(
    history: History | MemberHistory, stop: str, events: Iterable[tuple[int, str]], most_stations: int
) -> dict[int, str]:
    """The events, the peak, the last point and the stations if they are few, in order."""
    marks, last = list(events), len(history.points) - 1
    failed = stop in ("crushing", "rupture", "instability")
    # A curve that was still rising when it was cut off has no peak to speak of.
    if failed or history.peak_row < last:
        marks.append((history.peak_row, "peak"))
    if len(history.path_rows) <= min(most_stations, last - history.first_row):
        marks += [(row, f"station {step}") for step, row in enumerate(history.path_rows.tolist(), 1)]
    marks.append((last, "ultimate" if failed else "last point"))
    return by_row(sorted(marks, key=lambda mark: mark[0]), ", ")


def by_row(marks: Iterable[tuple[int, str]], separator: str) -> dict[int, str]:
    merged: dict[int, str] = {}
    for row, label in marks:
        merged[row] = merged[row] + separator + label if row in merged else label
    return merged
