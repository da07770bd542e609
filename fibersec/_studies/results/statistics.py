"""A study's statistics, gathered a block of rows at a time."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from statistics import NormalDist

import numpy as np

from fibersec._base.quantities import Floats
from fibersec._studies.definition.layout import Layout
from fibersec._studies.results.quantiles import OrderStatistics, between_ranks
from fibersec._studies.results.store import Rows

_LEVELS = 0.001, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 0.999  # of the quantiles
_TAIL = 0.025  # on each side of the confidence interval
_LARGEST = 1e100  # an output beyond it counts as infinite, so that sums of squares cannot overflow
_CONSTANT = 1e-12  # a CoV below this is round-off
_COLLINEAR = 1e-9  # the least eigenvalue of the predictors' correlations, below which the slopes are noise


@dataclass(frozen=True)
class Spread:
    """Of one output, over the samples that have it. Those that are `missing` could move a quantile within its bounds.

    `sensitivities` are standardised regression coefficients, and `r_squared` is that of their linear fit.
    """

    missing: int
    mean: float | None
    sd: float | None
    min: float | None
    max: float | None
    quantiles: dict[float, float]
    quantile_bounds: dict[float, tuple[float, float]]
    sensitivities: dict[str, float]
    r_squared: float | None


@dataclass(frozen=True)
class Failure:
    """`interval` is Clopper and Pearson's at 95 %, widened so that the `undecided` samples may go either way."""

    failed: int
    undecided: int
    probability: float | None
    interval: tuple[float, float] | None
    reliability_index: float | None


@dataclass(frozen=True)
class Group:
    """The random samples `at` one point of the grid and the table; or all the samples, if none is random."""

    name: str | None
    at: dict[str, float]
    samples: int
    outputs: dict[str, Spread]
    failure: Failure | None


def columns_read(layout: Layout) -> list[str]:
    """The variables and the outputs that `groups_of` needs."""
    return [each.name for each in layout.having("table", "grid", "output")] + _predictors(layout)


def _predictors(layout: Layout) -> list[str]:
    return [each.name for each in (layout.having("random") or layout.having("table", "grid")) if each.drives]


def groups_of(blocks: Iterable[Rows], layout: Layout) -> Iterator[Group]:
    size = layout.draws or layout.samples
    fixed, predictors = layout.having("table", "grid"), _predictors(layout)

    def pieces() -> Iterator[Rows]:
        for rows in blocks:
            count = len(rows["sample"])
            for start in range(-(int(rows["sample"][0]) % size), count, size):
                yield {name: column[max(0, start) : start + size] for name, column in rows.items()}

    for _, own in groupby(pieces(), lambda rows: rows["sample"][0] // size):
        moments = {each.name: _RunningMoments(predictors) for each in layout.having("output")}
        count = failed = undecided = 0
        for rows in own:
            count += len(rows["sample"])
            for name, each in moments.items():
                each.add(np.column_stack([*(rows[predictor] for predictor in predictors), rows[name]]))
            if layout.failure:
                failed += int(np.nansum(rows["failed"]))
                undecided += int(np.isnan(rows["failed"]).sum())
        yield Group(
            rows["name"][0] if layout.labelled and layout.draws else None,
            {each.name: float(rows[each.name][0]) for each in fixed if layout.draws},
            count,
            {name: each.spread(count) for name, each in moments.items()},
            failure_of(failed, undecided, count, bool(layout.draws)) if layout.failure else None,
        )


def failure_of(failed: int, undecided: int, count: int, random: bool) -> Failure:
    if not random:
        return Failure(failed, undecided, None, None, None)
    from scipy.special import betaincinv

    most = failed + undecided
    low = float(betaincinv(failed, count - failed + 1, _TAIL)) if failed else 0.0
    high = float(betaincinv(most + 1, count - most, 1 - _TAIL)) if most < count else 1.0
    share = failed / (count - undecided) if undecided < count else None
    return Failure(failed, undecided, share, (low, high), -NormalDist().inv_cdf(share) if share and share < 1 else None)


class _RunningMoments:
    """Of rows of the predictors and then the output."""

    def __init__(self, predictors: list[str]) -> None:
        self._predictors, self._order, self._count = predictors, OrderStatistics(), 0
        self._mean, self._products = np.zeros(len(predictors) + 1), np.zeros((len(predictors) + 1,) * 2)

    def add(self, rows: Floats) -> None:
        self._order.add(rows[~np.isnan(rows[:, -1]), -1])
        if len(rows := rows[np.abs(rows[:, -1]) < _LARGEST]):
            # Chan's update, which loses nothing to a mean that is large beside the scatter.
            mean, total = rows.mean(axis=0), self._count + len(rows)
            centred, shift = rows - mean, mean - self._mean
            self._products += centred.T @ centred + np.outer(shift, shift) * (self._count * len(rows) / total)
            self._mean, self._count = self._mean + shift * (len(rows) / total), total

    def spread(self, samples: int) -> Spread:
        count = self._order.count
        missing, finite = samples - count, count == self._count
        # Among those that have a value; then among all, with the missing ones first and last.
        places = {each: (each * (count - 1), each * (samples - 1) - missing, each * (samples - 1)) for each in _LEVELS}
        ranks = {end(place) for own in places.values() for place in own for end in (math.floor, math.ceil)}
        ranked = self._order.ranked({0, count - 1, *ranks})
        if not count:
            return Spread(missing, None, None, None, None, {}, {}, {}, None)
        found = {level: [between_ranks(ranked, place) for place in own] for level, own in places.items()}
        return Spread(
            missing,
            float(self._mean[-1]) if finite else None,
            math.sqrt(self._products[-1, -1] / (count - 1)) if finite and count > 1 else None,
            ranked[0],
            ranked[count - 1],
            {level: own[0] for level, own in found.items()},
            {level: (own[1], own[2]) for level, own in found.items()},
            *(self._regression() if finite else ({}, None)),
        )

    def _regression(self) -> tuple[dict[str, float], float | None]:
        """Nothing where the fit would say nothing: too few samples, a constant output, or collinear predictors."""
        sizes = np.sqrt(np.diag(self._products))
        varies = sizes > _CONSTANT * math.sqrt(self._count) * np.abs(self._mean)
        if not varies[-1] or not 1 < varies.sum() < self._count:
            return {}, None
        correlations = self._products[np.ix_(varies, varies)] / np.outer(sizes[varies], sizes[varies])
        among, with_output = correlations[:-1, :-1], correlations[:-1, -1]
        if np.linalg.eigvalsh(among)[0] < _COLLINEAR:
            return {}, None
        slopes = np.linalg.solve(among, with_output)
        names = [name for name, own in zip(self._predictors, varies, strict=False) if own]
        return dict(zip(names, slopes.tolist(), strict=True)), min(1.0, float(slopes @ with_output))
