"""A validation against tests, as a summary, a table and a figure."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter
from rich.console import Console

from fibersec._output.plots.figures import styled_figure
from fibersec._output.plots.specimen_curves import curves_figure, page_count
from fibersec._output.text.wording import figures, text_table
from fibersec.verification import Validation

_COLOURS = "#0072b2", "#d55e00", "#009e73"
_MOST_LISTED = 30


def _theirs(found: Validation) -> str:
    return "published method" if found.kind.startswith("lapshinov") else "code formula"


def print_validation(console: Console, title: str, found: Validation) -> None:
    console.print(f"{title}: {len(found.specimens)} specimens, as {found.kind}", style="bold")
    console.print(f"Each is predicted by {found.recipe}.")
    if len(found.specimens) <= _MOST_LISTED or not found.mean:
        values = [
            [each.id, *("" if value is None else figures(value) for value in (each.predicted, each.test, each.code))]
            for each in found.specimens
        ]
        console.print(
            text_table(["", *(f"{name}\n{found.unit}" for name in ("fibersec", "test", _theirs(found)))], values)
        )
    rows = [
        [
            f"{name}: {label}",
            str(own.count),
            f"{own.mean:.3f}",
            "" if own.cov is None else f"{own.cov:.3f}",
            f"{own.min:.2f} to {own.max:.2f}",
        ]
        for name, group in found.groups.items()
        for label, own in (("fibersec", group.ours), (_theirs(found), group.code))
        if own
    ]
    if rows:
        console.print(text_table(["test over prediction", "count", "mean", "CoV", "range"], rows))
    else:
        console.print("The table has no tests to compare with.")
    if found.correlations:
        traits = ", ".join(f"{name} {value:+.2f}" for name, value in found.correlations.items())
        console.print(f"Correlation of test over prediction with {traits}.")
    if warned := sum(bool(each.warnings) for each in found.specimens):
        console.print(
            f"{warned} specimens lie outside some model's range. They count, and the CSV file gives the warnings."
        )


def validation_columns(found: Validation) -> dict[str, Any]:
    specimens, shear = found.specimens, [each.fails_in_shear for each in found.specimens]
    return {
        **{key: [getattr(each, key) for each in specimens] for key in ("id", "group")},
        **{f"{key}_{found.unit}": [getattr(each, key) for each in specimens] for key in ("predicted", "test", "code")},
        "ratio": [each.test / each.predicted if each.test and each.predicted else None for each in specimens],
        **({"fails_in_shear": shear} if any(each is not None for each in shear) else {}),
        "error": [each.error for each in specimens],
        "warnings": [" ".join(each.warnings) for each in specimens],
    }


def validation_pages(found: Validation) -> Iterator[Figure]:
    return (curves_figure(found, page + 1, False) for page in range(page_count(found)))


def validation_figure(found: Validation, managed: bool, page: int | None = None) -> Figure:
    """Test against prediction, or else a `page` of curves."""
    if page is not None:
        return curves_figure(found, page, managed)
    tested = [each for each in found.specimens if each.test and each.predicted]
    with styled_figure((11.0, 5.6), managed=managed) as figure:
        figure.suptitle(textwrap.fill(f"{found.kind}: {found.recipe}", 130))
        if not tested:
            figure.text(0.5, 0.5, "The table has no tests to compare with.", ha="center")
            return figure
        whole = found.groups["all"]
        panels = [("fibersec", "predicted", whole.ours), (_theirs(found), "code", whole.code)]
        panels = [panel for panel in panels if panel[2]]
        values = [value for each in tested for value in (each.test, each.predicted, each.code) if value]
        span = np.array([min(values) / 1.2, max(values) * 1.2])
        extent = span[1] / span[0]
        ticks = (1,) if extent > 1000 else (1, 2, 5) if extent > 8 else (1, 1.5, 2, 3, 4, 5, 7)
        for axes, (label, key, own) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
            axes.fill_between(span, 0.8 * span, 1.2 * span, color="#eeeeee", label="within 20 %")
            axes.plot(span, span, color="#555555", linewidth=0.8)
            for group, colour in zip(dict.fromkeys(each.group for each in tested), _COLOURS, strict=False):
                pairs = [
                    (getattr(each, key), each.test) for each in tested if each.group == group and getattr(each, key)
                ]
                if pairs:
                    axes.plot(*np.array(pairs).T, "o", color=colour, markersize=3.5, alpha=0.75, label=group)
            scatter = f": mean {own.mean:.3f}, CoV {own.cov:.3f}, {own.count} tests" if own and own.cov else ""
            axes.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal", title=label + scatter)
            axes.set(xlabel=f"prediction, {found.unit}", ylabel=f"test, {found.unit}")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(LogLocator(subs=ticks))
                axis.set_major_formatter(StrMethodFormatter("{x:g}"))
                axis.set_minor_formatter(NullFormatter())
            axes.legend(fontsize=8.5, loc="upper left")
    return figure
