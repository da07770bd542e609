"""A study's picture."""

from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fibersec._output.plots.figures import styled_figure
from fibersec._studies.definition.layout import Column
from fibersec._studies.results.study import Study
from fibersec._studies.results.summary import factor, failure_lines, label, shown

_MOST_OUTPUTS = 6
_MOST_LINES = 10
_MOST_NAMES = 40
_MOST_POINTS = 20_000
_BLOCKS_IN_HISTOGRAM = 16


def study_figure(study: Study, *, managed: bool) -> Figure:
    layout = study._layout
    outputs = layout.having("output")[:_MOST_OUTPUTS] if study.groups else []
    histograms = bool(layout.draws) and len(study.groups) == 1
    panels = 2 * len(outputs) if histograms else len(outputs) + bool(outputs and layout.draws and layout.failure)
    across, down = (2, (panels + 1) // 2) if panels > 1 else (1, 1)
    with styled_figure((5.2 * across + 1, 3.3 * down + 0.4), managed=managed) as figure:
        title = f"{study.title}: {sum(study.counts.values()):,} samples"
        title += "".join(f", {count:,} {each}" for each, count in study.counts.items() if count and each != "ok")
        if layout.failure and len(study.groups) == 1:
            title += f"\n{layout.failure}\n{next(failure_lines(study))}"
        figure.suptitle(title)
        axes = [figure.add_subplot(down, across, at + 1) for at in range(panels)]
        if histograms:
            # The first samples are a fair draw by any method.
            names = [each.name for each in outputs]
            blocks = [{name: rows[name] for name in names} for rows in islice(study._rows(names), _BLOCKS_IN_HISTOGRAM)]
            for column, left, right in zip(outputs, axes[::2], axes[1::2], strict=True):
                _histogram(left, study, column, np.concatenate([rows[column.name] for rows in blocks]))
                _sensitivities(right, study, column)
        elif outputs and layout.draws:
            _bands(axes, study, outputs)
        elif outputs:
            points = _thinned(study)
            for own, column in zip(axes, outputs, strict=True):
                _against_points(own, study, points, points[column.name] * factor(column), label(column))
        return figure


def _histogram(axes: Axes, study: Study, column: Column, values: Any) -> None:
    group = study.groups[0]
    spread, finite = group.outputs[column.name], values[np.isfinite(values)] * factor(column)
    flat = finite.size and np.ptp(finite) <= 1e-9 * np.abs(finite).max()
    axes.hist(
        np.full(finite.size, finite[0]) if flat else finite,
        1 if flat else min(60, 5 + int(finite.size**0.5)),
        color="#9ecae1",
    )
    for share, style in ((0.05, "--"), (0.5, "-"), (0.95, ":")) if spread.quantiles else ():
        value = spread.quantiles[share]
        axes.axvline(
            value * factor(column), color="#333333", linestyle=style, label=f"{100 * share:g} %: {shown(value, column)}"
        )
    if spread.quantiles:
        axes.legend(frameon=False, title=f"{spread.missing:,} have no value" if spread.missing else None)
    axes.set(xlabel=label(column), ylabel="samples" + f", of the first {len(values):,}" * (len(values) < group.samples))


def _sensitivities(axes: Axes, study: Study, column: Column) -> None:
    spread = study.groups[0].outputs[column.name]
    slopes = sorted(spread.sensitivities.items(), key=lambda each: abs(each[1]))[-_MOST_LINES:]
    if not slopes:
        axes.set_axis_off()
        return
    axes.barh([name for name, _ in slopes], [slope for _, slope in slopes], 0.6, color="#0072b2")
    axes.set_xlim(-(reach := 1.05 * max(1.0, abs(slopes[-1][1]))), reach)
    axes.axvline(0, color="#333333", linewidth=0.8)
    axes.set_xlabel(f"standardised regression coefficient (R² = {spread.r_squared:.3f})")


def _bands(axes: list[Axes], study: Study, outputs: list[Column]) -> None:
    groups = study.groups
    points = {name: np.array([group.at[name] for group in groups]) for name in groups[0].at}
    points["name"] = np.array([group.name for group in groups])
    for own, column in zip(axes, outputs, strict=False):
        shares = [
            [group.outputs[column.name].quantiles.get(share, np.nan) for group in groups] for share in (0.5, 0.05, 0.95)
        ]
        middle, *band = np.array(shares) * factor(column)
        _against_points(own, study, points, middle, f"{label(column)}\nmedian, 5 % and 95 %", band)
    if failures := [group.failure for group in groups if group.failure]:
        middle, band = (
            np.array([each.probability for each in failures], float),
            np.array([each.interval for each in failures]).T,
        )
        _against_points(
            axes[-1],
            study,
            points,
            np.where(middle > 0, middle, np.nan),
            "failure probability, 95 % interval\n(no marker: none failed)",
            band,
        )
        axes[-1].set(yscale="log", ylim=(0.1 / groups[0].samples, min(1.2, 3 * band.max())))


def _thinned(study: Study) -> dict[str, Any]:
    """At random, since every so-manyth row of a grid can miss whole values of a variable."""
    share, chance, kept = _MOST_POINTS / sum(study.counts.values()), np.random.default_rng(0), []
    for rows in study._rows():
        chosen = chance.random(len(rows["sample"])) < share
        kept.append(
            {name: np.array(column)[chosen] for name, column in rows.items() if name not in ("status", "reason")}
        )
    return {name: np.concatenate([rows[name] for rows in kept]) for name in kept[0]}


def _against_points(axes: Axes, study: Study, points: Any, values: Any, title: str, band: Any = None) -> None:
    """Against the variable that takes the most values, with a line for each combination of the others, if few."""
    layout = study._layout
    fixed = sorted(layout.having("table", "grid"), key=lambda each: -len(np.unique(points[each.name])))
    others = [each for each in fixed[1:] if np.ptp(points[each.name])]
    keys = [tuple(shown(points[each.name][at], each) for each in others) for at in range(len(values))]
    lines = list(dict.fromkeys(keys))
    x = points[fixed[0].name] * factor(fixed[0])
    axes.set(xlabel=label(fixed[0]), ylabel=title)
    joined = len(lines) <= _MOST_LINES and len(lines) < len(keys) == len(set(zip(x, keys, strict=True)))
    if not joined and layout.labelled and not layout.having("grid") and len(x) <= _MOST_NAMES:
        x = np.arange(len(x))
        axes.set_xticks(x, points["name"], rotation=45, ha="right")
        axes.set_xlabel("")
    for line in lines if joined else [None]:
        own = np.array([at for at in np.argsort(x) if line in (None, keys[at])])
        style = ("o-" if len(own) <= _MOST_NAMES else "-") if joined else "o"
        name = ", ".join(line or ()) if len(others) < 3 or not layout.labelled else points["name"][own.min()]
        (drawn,) = axes.plot(x[own], values[own], style, markersize=4 if len(own) < 500 else 1.5, label=name)
        if band is not None and joined:
            axes.fill_between(x[own], band[0][own], band[1][own], color=drawn.get_color(), alpha=0.2, linewidth=0)
        elif band is not None:
            axes.vlines(x[own], band[0][own], band[1][own], drawn.get_color(), alpha=0.5)
    if joined and len(lines) > 1:
        axes.legend(
            frameon=False, title="\n".join(map(label, others)) if len(others) < 3 or not layout.labelled else None
        )
    axes.grid(alpha=0.3)
