"""The columns of a member's CSV files."""

from operator import itemgetter

import numpy as np

from fibersec._base.frames import FRAMES
from fibersec._base.quantities import Integers
from fibersec._output.tables.columns import Column, Columns, columns_of, event_column, mapped, stacked
from fibersec._output.text.member_wording import member_events, path_quantities
from fibersec._output.vtk.series import frame_rows
from fibersec.elements import ColumnCurve, MemberResult
from fibersec.elements._analyses.results import member_history
from fibersec.elements._structure.history import MemberHistory

_MOST_DIAGRAM_ROWS = 50_000
_OF_LAYERS = "layer_force", "slip", "bond_stress"


def member_columns(result: MemberResult) -> Columns:
    return _path(result, member_history(result).path_rows)


def member_tables(result: MemberResult) -> dict[str, Columns]:
    history, tables = member_history(result), {".diagrams": _diagrams(result), ".reactions": _reactions(result)}
    if history.has_stations:
        tables[".whole-path"] = _path(result, np.arange(history.first_row, len(history.points)))
    return tables


def column_curve_columns(result: ColumnCurve) -> Columns:
    return columns_of(result.path)


def _path(result: MemberResult, rows: Integers) -> Columns:
    history = member_history(result)
    names = {*path_quantities(result), "displacement", "residual"}
    names |= {"axial_force"} if result.type in ("column", "pushover", "frame") else set()
    names |= {"slip"} if history.layered else {"deflection"}
    columns = {name: column for name, column in columns_of(history.points).items() if name in names}
    return mapped(columns, itemgetter(rows)) | event_column(member_events(result), history.peak_row, rows)


def _diagrams(result: MemberResult) -> Columns:
    """At every point of the path and at the peak, or only at the ParaView frames if that is too many."""
    history = member_history(result)
    rows, count = sorted({*history.path_rows.tolist(), history.peak_row}), len(history.layout.points.place)
    rows = rows if len(rows) * count <= _MOST_DIAGRAM_ROWS else frame_rows(history, FRAMES)
    found = stacked([history.diagrams(row) for row in rows])
    found = {name: column for name, column in found.items() if history.layered or name not in _OF_LAYERS}
    return _steps(history, np.repeat(rows, count)) | mapped(found, np.concatenate)


def _reactions(result: MemberResult) -> Columns:
    history, supports = member_history(result), result.reactions
    given = _steps(history, history.path_rows.repeat(len(supports)))
    given["support"] = Column(list(supports) * len(history.path_rows))
    return given | mapped(stacked(list(supports.values())), lambda values: np.column_stack(values).ravel())


def _steps(history: MemberHistory, rows: Integers) -> Columns:
    return {"step": Column(rows - history.first_row)} | mapped(columns_of(history.points, "load"), itemgetter(rows))
