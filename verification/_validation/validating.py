"""Predict every specimen of a table, and compare with its tests."""

import difflib
import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, field
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import FibersecWarning, InputError, warn, within
from fibersec._base.outputs import produce
from fibersec.verification._methods.scatter import Scatter, scatter
from fibersec.verification._validation.kinds import BY_NAME, HEADINGS, TableKind, kind_of
from fibersec.verification._validation.plausibility import implausible_values
from fibersec.verification._validation.predictions import Curve, Prediction, peak_of
from fibersec.verification._validation.sharing import shared_out
from fibersec.verification._validation.specimens import TEXTS, Cells, Entry, read_specimens

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHIPPED = "lapshinov-columns", "lapshinov-table-4-2", "lapshinov-table-4-3"
_MOST_NAMED, _MOST_WORKERS = 10, 1024
_FEWEST_TO_CORRELATE = 5  # fewer specimens correlate by chance
_ALIKE = 0.65  # above difflib's usual 0.6, since most headings share a unit


@dataclass(frozen=True)
class Specimen:
    """One row of the table. If it could not be predicted or its test could not be read, `error` says why.

    Cyclic columns and beams have a predicted `curve`, and may have a `measured` one. Columns have `fails_in_shear`.
    """

    id: str
    predicted: float | None
    test: float | None
    code: float | None
    group: str | None
    line: int
    error: str | None
    warnings: tuple[str, ...]
    curve: Curve | None = field(default=None, repr=False)
    measured: Curve | None = field(default=None, repr=False)
    fails_in_shear: bool | None = None


@dataclass(frozen=True)
class Group:
    """Test over our prediction, and over the code's or the published one, for the specimens that have them."""

    ours: Scatter | None
    code: Scatter | None


@dataclass(frozen=True)
class Validation:
    """`groups` starts with "all". `correlations` are those of test over prediction with traits of the specimens."""

    kind: str
    recipe: str
    unit: str
    specimens: tuple[Specimen, ...]
    groups: dict[str, Group]
    correlations: dict[str, float]
    unused_columns: tuple[str, ...]

    @property
    def mean(self) -> float | None:
        return ours.mean if (ours := self.groups["all"].ours) else None

    @property
    def cov(self) -> float | None:
        return ours.cov if (ours := self.groups["all"].ours) else None

    def to_dict(self) -> dict[str, Any]:
        """The validation as in the JSON output.

        Returns
        -------
        dict
            Plain numbers, text, lists and dictionaries, under the attributes' names.
        """
        return {"mean": self.mean, "cov": self.cov, **asdict(self)}

    def plot(self) -> "Figure":
        """Draw test against prediction.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", managed=True)
        return figure

    def plot_curves(self, page: int = 1) -> "Figure":
        """Draw each predicted curve over the measured one, for twenty specimens.

        Parameters
        ----------
        page : int
            Which twenty, counted from 1.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, to show or to save.
        """
        figure: Figure = produce(self, "figure", managed=True, page=page)
        return figure


def validate(table: str | os.PathLike[str], *, workers: int | None = None) -> Validation:
    """Predict every specimen of a table of laboratory tests. No row is left out.

    Parameters
    ----------
    table : str or path
        The table's file, or the name of a shipped one such as "lapshinov-columns". Its columns tell the kind of test.
        The folder of the same name holds columns' histories and beams' measured curves, each as `ID.csv`.
    workers : int
        The number of processes. By default one for each core, if the table takes long enough to repay them.

    Returns
    -------
    Validation
        The `specimens`, and the `mean` and `cov` of test over prediction.
    """
    return validated(table, workers, lambda rows, count: rows)


def validated(
    table: str | os.PathLike[str], workers: int | None, tracked: Callable[[Iterable[Any], int], Iterable[Any]]
) -> Validation:
    workers = None if workers is None else checks.whole("workers", workers, 1, _MOST_WORKERS)
    name = os.fspath(table)
    shipped = name in SHIPPED and not Path(name).is_file()
    path = Path(str(resources.files("fibersec.verification") / "data" / f"{name}.csv")) if shipped else Path(name)
    with within("", name, afresh=True):
        headings, entries = read_specimens(path, HEADINGS)
        kind = kind_of([each.lower() for each in headings], folder := path.with_suffix(""))
        read = {each.lower() for each in (*kind.columns, *TEXTS, "")}
        unused = tuple(each for each in headings if each.lower() not in read)
        if unknown := [each for each in unused if each.lower() not in kind.informative.lower().split()]:
            warn("", f"these columns are not used: {', '.join(_with_hint(each, kind, headings) for each in unknown)}")
    with closing(shared_out(_specimen, (kind.name, folder), entries, workers)) as rows:
        found = list(tracked(rows, len(entries)))
    specimens, implausible = tuple(each for each, _ in found), [(each, own) for each, own in found if own]
    with within("", name, afresh=True):
        for each, own in implausible[:_MOST_NAMED]:
            warn(f"line {each.line} ({each.id})", "; ".join(own))
        if more := implausible[_MOST_NAMED:]:
            warn("", f"{len(more)} more specimens have implausible values, which their warnings give")
    members = {"all": specimens} | {
        group: tuple(each for each in specimens if each.group == group) for each in specimens if (group := each.group)
    }
    groups = {group: Group(_scatter(own, "predicted"), _scatter(own, "code")) for group, own in members.items()}
    correlations = _correlations(kind, entries, specimens)
    return Validation(kind.name, kind.recipe, kind.unit, specimens, groups, correlations, unused)


def _with_hint(heading: str, kind: TableKind, headings: Sequence[str]) -> str:
    """An unused column may be one that the table lacks, under another name or in another unit."""
    present = {each.lower() for each in headings}
    absent = {each.lower(): each for each in kind.columns if each.lower() not in present}
    nearest = difflib.get_close_matches(heading.lower(), absent, n=1, cutoff=_ALIKE)
    return heading + (f" (did you mean {absent[nearest[0]]}?)" if nearest else "")


def _specimen(table: tuple[str, Path], entry: Entry) -> tuple[Specimen, list[str]]:
    """And what is implausible in it. A table is its kind's name, which a worker can be sent, and its folder."""
    kind, folder, row = BY_NAME[table[0]], table[1], entry.cells
    # The recipe is shown its inputs alone, so it cannot read a test or a code's value.
    inputs = Cells({key: row.texts.get(key, "") for key in kind.inputs.lower().split()}, row.mark)
    test = code = group = None
    found, error = Prediction(), entry.fault
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FibersecWarning)
        try:
            if not error:
                found, group = kind.predict(inputs, folder, entry.name), kind.group(inputs) if kind.group else None
                test, code = (row.number(key) if row.texts.get(key.lower()) else None for key in (kind.test, kind.code))
                test = test or (peak_of(found.measured) if found.measured else None)
        except InputError as failure:
            error = str(failure).rstrip(".")
    name, predicted = entry.name or f"line {entry.line}", found.peak
    implausible = [] if error else list(implausible_values(kind, inputs, predicted, {kind.test: test, kind.code: code}))
    remarks = tuple(dict.fromkeys([*(f"{each}." for each in implausible), *(str(each.message) for each in caught)]))
    return Specimen(name, predicted, test, code, group, entry.line, error, remarks, *found[1:]), implausible


def _scatter(specimens: Iterable[Specimen], by: str) -> Scatter | None:
    pairs = [(each.test, value) for each in specimens if each.test and each.predicted and (value := getattr(each, by))]
    return scatter([test for test, _ in pairs], [value for _, value in pairs]) if pairs else None


def _correlations(kind: TableKind, entries: Sequence[Entry], specimens: Sequence[Specimen]) -> dict[str, float]:
    found = {}
    for name, trait in kind.traits.items():
        pairs = []
        for entry, each in zip(entries, specimens, strict=True):
            if each.test and each.predicted:
                with suppress(InputError):  # a plain prism has no tie spacing
                    pairs.append((trait(entry.cells), each.test / each.predicted))
        if len(pairs) >= _FEWEST_TO_CORRELATE and np.ptp(pairs, axis=0).all():
            found[name] = float(np.corrcoef(np.transpose(pairs))[0, 1])
    return found
