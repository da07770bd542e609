"""Specimens' predicted curves over their measured ones, in pages of small panels."""

import math

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._output.plots.figures import styled_figure
from fibersec.verification import Validation

_ACROSS, _ON_A_PAGE = 5, 20
_MEASURED, _PREDICTED = "#999999", "#0072b2"
_LONGEST_NAME = 18


def page_count(found: Validation) -> int:
    return math.ceil(sum(bool(each.curve) for each in found.specimens) / _ON_A_PAGE)


def curves_figure(found: Validation, page: int, managed: bool) -> Figure:
    if not (pages := page_count(found)):
        raise InputError("", f"no specimen of this table of {found.kind} has a predicted curve")
    page = checks.whole("page", page, 1, pages)
    shown = [each for each in found.specimens if each.curve][(page - 1) * _ON_A_PAGE : page * _ON_A_PAGE]
    down = math.ceil(len(shown) / _ACROSS)
    across = math.ceil(len(shown) / down)
    title = f"{found.kind}, page {page} of {pages}"
    with styled_figure((max(3.0 * across, 7.0), 2.4 * down + 0.8), managed=managed, title=title) as figure:
        for place, each in enumerate(shown, 1):
            axes = figure.add_subplot(down, across, place)
            for curve, colour, width in ((each.measured, _MEASURED, 1.2), (each.curve, _PREDICTED, 0.8)):
                if curve:
                    axes.plot(curve.displacement, curve.load, color=colour, linewidth=width)
            name = each.id if len(each.id) <= _LONGEST_NAME else f"{each.id[: _LONGEST_NAME - 1]}…"
            axes.set_title(name + " (predicted to fail in shear)" * bool(each.fails_in_shear), fontsize=9)
            axes.tick_params(labelsize=8)
        figure.supxlabel("displacement, mm", fontsize=9.5)
        figure.supylabel("load, kN", fontsize=9.5)
        keys = [Line2D([], [], color=_PREDICTED, label="fibersec")]
        keys += [Line2D([], [], color=_MEASURED, label="test")] * any(each.measured for each in shown)
        figure.legend(handles=keys, loc="upper right", ncols=2, frameon=False, borderaxespad=0)
    return figure
