"""Tables of load combinations."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec._base import checks
from fibersec._base.errors import InputError, suggestion, within
from fibersec._base.quantities import Floats, Force, Moment

COLUMNS = "axial_force", "moment_x", "moment_y"


@dataclass(frozen=True)
class Load:
    """One combination of loads, at the section's reference point.

    Parameters
    ----------
    axial_force : float, N
        The axial force at the reference point, tension positive.
    moment_x : float, N mm
        The moment about the x axis. A positive one compresses the +y side.
    moment_y : float, N mm
        The moment about the y axis. A positive one compresses the +x side.
    name : str
        Labels it in results. By default it has its number in the list, from 1.
    """

    axial_force: Force = 0.0
    moment_x: Moment = 0.0
    moment_y: Moment = 0.0
    name: str | None = None


Loads = Sequence[Load | Mapping[str, object] | Sequence[float]] | Floats


class Source(NamedTuple):
    """How a table was read. `guessed` are the moments whose axes it left open, and `columns_line` would settle them.

    `sign_hint` says how to reverse the axial force, if the user has not given its sign.
    """

    notes: tuple[str, ...]
    guessed: tuple[str, ...]
    columns_line: str
    sign_hint: str


def sourced(load: Load, source: Source) -> Load:
    """The source is on each load, so that it outlasts sorting and filtering; it is no field, so loads stay equal."""
    vars(load)["_source"] = source
    return load


class LoadTable(NamedTuple):
    names: tuple[str, ...]
    forces: Floats
    sources: tuple[Source, ...] = ()


def load_table(loads: Loads) -> LoadTable:
    """From rows of N, Mx and My, or from `Load`s or dictionaries like them."""
    if isinstance(loads, str | os.PathLike):
        raise InputError("loads", "must be a list of loads; fibersec.read_loads reads one from a file")
    if isinstance(loads, np.ndarray) or not isinstance(loads, Sequence):
        forces = checks.rows("loads", loads, 3, "a list of loads, each [axial_force, moment_x, moment_y]")
        return LoadTable(tuple(map(str, range(1, len(forces) + 1))), forces)
    if not loads:
        raise InputError("loads", "is empty")
    names, rows = [], []
    for index, given in enumerate(loads):
        with within(f"loads[{index}]"):
            load = _as_load(given)
            rows.append([checks.finite(key, getattr(load, key)) for key in COLUMNS])
        names.append(str(index + 1) if load.name is None else str(load.name))
    sources = dict.fromkeys(getattr(load, "_source", None) for load in loads)
    return LoadTable(tuple(names), np.array(rows), tuple(filter(None, sources)))


def _as_load(given: object) -> Load:
    if isinstance(given, Load):
        return given
    if isinstance(given, Mapping):
        for key in given.keys() - {*COLUMNS, "name"}:
            raise InputError(str(key), f"unknown key; {suggestion(str(key), [*COLUMNS, 'name'])}")
        return Load(**given)
    if isinstance(given, Sequence | np.ndarray) and not isinstance(given, str) and len(given) == 3:
        return Load(*given)
    raise InputError("", f"must be [axial_force, moment_x, moment_y], not {given!r}")
