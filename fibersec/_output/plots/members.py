"""A member's load path, beside its diagrams and one section at a point of it."""

import math
import textwrap
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.transforms import ScaledTranslation

from fibersec._analyses.discretisation import direction
from fibersec._base.quantities import Floats
from fibersec._output.backdrops import short_column
from fibersec._output.plots.figures import styled_figure
from fibersec._output.plots.paths import mark_path
from fibersec._output.plots.profiles import draw_profiles
from fibersec._output.text.landmarks import LoadPath
from fibersec._output.text.member_wording import member_path, place_in_words
from fibersec._output.text.wording import figures
from fibersec.elements import ColumnCurve, Diagrams, MemberResult
from fibersec.elements._analyses.results import measured_curves, member_history

_INK, _GREY, _BLUE, _ORANGE = "#222222", "#999999", "#0072b2", "#d55e00"
_MEASURED = _ORANGE, "#009e73", "#cc79a7", "#56b4e9", "#e69f00"
_MOST_ENTRIES_INSIDE = 8  # a longer legend would hide the curve, and loops leave no corner for any


def member_figure(
    result: MemberResult, title: str, managed: bool, row: int | None = None, point: int | None = None
) -> Figure:
    history, path, pulled = member_history(result), member_path(result), result.type == "pull-out"
    row = history.peak_row if row is None else row
    point = history.point(row) if point is None else point
    with styled_figure((13.5, 5.6 if pulled else 9.0), managed=managed) as figure:
        grid = figure.add_gridspec(2 - pulled, 2, height_ratios=(1.3, 1)[: 2 - pulled])
        left, right = figure.add_subfigure(grid[0, 0]), figure.add_subfigure(grid[:, 1])
        left.suptitle(textwrap.fill(title, 80))
        _draw_curve(left.subplots(), result, path)
        right.suptitle(textwrap.fill(f"at {path.marks.get(row, 'the chosen step')}: {path.up.shown(row)} kN", 80))
        (_draw_frame if result.type == "frame" else _draw_diagrams)(right, result, history.diagrams(row))
        if not pulled:
            below = figure.add_subfigure(grid[1, 0])
            below.suptitle(f"the section at {place_in_words(result, *history.place(point))}")
            draw_profiles(below, *history.section_state(point, row), history.fibres(point, row))
    return figure


def _draw_curve(axes: Axes, result: MemberResult, path: LoadPath) -> None:
    x, y, first = path.along.values, path.up.values, path.history.first_row
    axes.plot(x[first:], y[first:], color=_INK, linewidth=1.5)
    _draw_measured(axes, result, x, y)
    if (curve := result.laboratory.predicted) and curve.cycles:
        envelope = x[first] + curve.envelope_displacement, curve.envelope_load / 1e3
        axes.plot(*envelope, color=_BLUE, linewidth=4, alpha=0.35, label="envelope", zorder=1)
    mark_path(axes, path, lambda row: f"{path.up.shown(row)} kN")
    axes.set(xlabel=path.along.label, ylabel=path.up.label)
    if np.abs(x).max() < 1e-6 and not measured_curves(result):  # a column that stays straight
        axes.set_xlim(-1, 1)
    elif x.max() <= 1e-3 * -x.min() or (result.type == "frame" and x[-1] < 0 < y.min() + 1e-9):
        axes.invert_xaxis()
    if len(axes.get_legend_handles_labels()[1]) > _MOST_ENTRIES_INSIDE or (curve and curve.cycles):
        below = axes.transAxes + ScaledTranslation(0, -0.45, axes.figure.dpi_scale_trans)  # inches, past the label
        axes.legend(
            fontsize=8, loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below, ncols=2, frameon=False
        )
    else:
        axes.legend(fontsize=8, framealpha=0.9)
    if not result.complete:
        axes.set_title(f"stopped short: {result.stop}", color=_ORANGE)


def _draw_measured(axes: Axes, result: MemberResult, x: Floats, y: Floats) -> None:
    """Laboratories sign their channels either way, so a curve is turned to face the prediction, and says so."""
    if measured_curves(result):
        axes.lines[0].set_label("predicted")
    for curve, colour in zip(measured_curves(result), cycle(_MEASURED)):
        pairs = {"deflection": (curve.deflection, x), "load": (curve.load / 1e3, y)}
        turned = [name for name, (own, predicted) in pairs.items() if _side(own) * _side(predicted) < 0]
        label = curve.label + (f" ({' and '.join(turned)} reversed)" if turned else "")
        shown = (-own if name in turned else own for name, (own, _) in pairs.items())
        axes.plot(*shown, "--", color=colour, linewidth=1.2, label=label)


def _side(values: Floats) -> int:
    """Zero for a curve that goes both ways, or nowhere."""
    up, down = max(values.max(), 0.0), max(-values.min(), 0.0)
    return int(up > 10 * down + 1e-6) - int(down > 10 * up + 1e-6)


def _draw_diagrams(figure: SubFigure, result: MemberResult, found: Diagrams) -> None:
    curves = {
        "displacement along y, mm": found.displacement_y,
        "moment, kNm": found.moment / 1e6,
        "curvature, 1/m": found.curvature * 1e3,
    }
    if result.type == "pull-out":
        curves = {"force in the bar, kN": found.layer_force / 1e3}
    if member_history(result).layered:
        curves |= {"slip, mm": found.slip, "bond stress, MPa": found.bond_stress}
    elif result.type == "beam":
        curves["shear force, kN"] = found.shear_force / 1e3
    for axes, (label, values) in zip(figure.subplots(len(curves), sharex=True), curves.items(), strict=True):
        values = values if np.abs(values).max() > 1e-7 else np.zeros(len(values))
        axes.plot(found.position, values, color=_BLUE, linewidth=1.4)
        axes.fill_between(found.position, values, color=_BLUE, alpha=0.12, linewidth=0)
        axes.axhline(0, color="#555555", linewidth=0.8)
        axes.set_ylabel(label)
        axes.grid(color="#e6e6e6")
    origin = {"beam": "left end", "pull-out": "loaded face"}.get(result.type, "bottom")
    axes.set_xlabel(f"mm from the {origin}")
    figure.align_ylabels()


def _draw_frame(figure: SubFigure, result: MemberResult, found: Diagrams) -> None:
    places = np.column_stack([found.x, found.y]) / 1e3
    members = np.split(np.arange(len(places)), np.flatnonzero(found.member[1:] != found.member[:-1]) + 1)
    width, height = np.ptp(places, axis=0)
    reach = 0.15 * float(np.median([math.dist(*places[own[[0, -1]]]) for own in members]))
    is_tall = height > 2 * width
    shape, *others = figure.subplots(1, 3) if is_tall else figure.subplots(3, 1)
    for axes in (shape, *others):
        axes.add_collection(LineCollection([places[own] for own in members], colors=_GREY, linewidths=0.9))
        axes.set_aspect("equal", adjustable="datalim")
        axes.set(xlabel="X, m", ylabel="Y, m")

    moved = np.column_stack([found.displacement_x, found.displacement_y]) / 1e3
    scale = max(1.0, float(f"{max(2 * reach, 0.04 * height) / max(np.abs(moved).max(), 1e-12):.1g}"))
    bent = places + scale * moved
    shape.add_collection(LineCollection([bent[own] for own in members], colors=_BLUE, linewidths=1.4))
    for support in member_history(result).supports:
        marker = "s" if support.holds_rotation else "^" if support.holds_x else "o"
        shape.plot(*np.divide(support.place, 1e3), marker, color=_INK, markersize=6)
    shape.set_title("deflected shape" + (f", × {scale:g}" if scale > 1 else ""))
    diagrams = ("moment", found.moment / 1e6, "kNm"), ("curvature", found.curvature * 1e3, "1/m")
    for axes, (label, values, unit) in zip(others, diagrams, strict=True):
        greatest = np.abs(values).max()
        shares = values / greatest if greatest > 1e-7 else np.zeros(len(values))
        outlines = [_on_tension_side(places[own], reach * 1.5 * shares[own]) for own in members]
        axes.add_collection(PolyCollection(outlines, facecolors=_BLUE + "40", edgecolors=_BLUE, linewidths=0.7))
        title = f"{label}, on the tension side: up to {figures(greatest, 1.0)} {unit}"
        axes.set_title(textwrap.fill(title, 26 if is_tall else 70))
    for axes in (shape, *others):
        axes.autoscale_view()


def _on_tension_side(places: Floats, offsets: Floats) -> Floats:
    x, y = (places[-1] - places[0]) / math.dist(places[0], places[-1])
    return np.vstack([places[:1], places + np.outer(offsets, (y, -x)), places[-1:]])


def column_curve_figure(result: ColumnCurve, title: str, managed: bool) -> Figure:
    path = result.path
    with styled_figure((8.0, 6.0), managed=managed, title=title) as figure:
        axes, compression = figure.subplots(), -path.axial_force / 1e3
        if result.type == "buckling-curve":
            axes.plot(path.slenderness, compression, ".-", color=_INK, label="peak load")
            slenderness = np.linspace(path.slenderness.min(), path.slenderness.max(), 100)
            lengths = slenderness * path.length[0] / path.slenderness[0]
            euler = math.pi**2 * _uncracked_stiffness(result) / lengths**2 / 1e3
            axes.plot(slenderness, euler, "--", color=_GREY, label="Euler's load, uncracked at the initial moduli")
            axes.set(xlabel="slenderness: length over radius of gyration", xlim=0, ylim=(0, 1.15 * compression.max()))
        else:
            short = short_column(result).path
            axes.plot(short.moment / 1e6, -short.axial_force / 1e3, color=_GREY, label="the section")
            axes.plot(
                path.first_order_moment / 1e6,
                compression,
                ".-",
                color=_INK,
                label="the column, by its first-order moment",
            )
            axes.plot(path.moment / 1e6, compression, ".", color=_BLUE, label="its greatest moment at that load")
            axes.set(xlabel="moment, kNm", xlim=min(0.0, path.moment.min() / 1e6), ylim=0)
        axes.set_ylabel("compression, kN")
        axes.grid(color="#e6e6e6")
        axes.legend(fontsize=8.5)
    return figure


def _uncracked_stiffness(result: ColumnCurve) -> float:
    """Against bending in the column's plane."""
    own, (cos, sin) = result.section.stiffness, direction(result.angle)
    return own.bending_x * cos**2 - 2 * own.bending_xy * cos * sin + own.bending_y * sin**2
