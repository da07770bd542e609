"""Numbers picked out of results by their paths, such as `bending.ultimate.moment`."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import fields, is_dataclass
from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np

from fibersec._analyses.results import Result
from fibersec._base.declared_units import declared_unit
from fibersec._base.errors import InputError, suggestion
from fibersec._base.outputs import OUTPUTS
from fibersec._model.spelling import respelt

_EVENTS = {"cracking", "yield", "spalling", "crushing", "rupture", "hinge", "buckling"}
_EVENTS |= {"bar-buckling", "bar-fracture", "shear-strength", "shear-failure"}
_STEP = re.compile(r"\.([^.\[\]]+)|\[(-?\d{1,9})\]")
BARE = "value"  # the name of a function's result, if that is one number


class Trouble(NamedTuple):
    """Stands where a result or a number would."""

    status: str
    reason: str


class Output(NamedTuple):
    name: str
    steps: tuple[str | int, ...]

    @classmethod
    def parsed(cls, name: str, heads: Collection[str]) -> "Output":
        """`heads` are the names that it may start with, which can hold any character."""
        starts = [name[:end] for end in range(len(name), 0, -1) if name[end : end + 1] in ".["]
        head = next((start for start in starts if respelt(start, heads) in heads), "")
        rest = name[len(head) :] if head or name.startswith("[") else f".{name}"
        if _STEP.sub("", rest):
            raise InputError("outputs", f"{name!r} is not a path such as bending.ultimate.moment")
        steps = [word or int(index) for word, index in _STEP.findall(rest)]
        return cls(name, (*[respelt(head, heads)] * bool(head), *steps))

    def unit(self, kinds: type | Mapping[str, type]) -> str:
        """`kinds` is the class that the path leads into, or the one under each name that it may start with.

        A number of a function's own may be in any unit, so only fibersec's results give theirs.
        """
        kind, steps = (
            (kinds, self.steps) if isinstance(kinds, type) else (kinds.get(str(self.steps[0])), self.steps[1:])
        )
        return declared_unit(kind, *steps) if kind and issubclass(kind, Result) else ""

    def of(self, value: Any) -> float | Trouble:
        """An `InputError` if the path leads to no number in a result of this kind."""
        for step in self.steps:
            if value is None or isinstance(value, Trouble):
                break
            if type(value) is dict and step in value:  # as a model's results are; asking `Mapping` is slow
                value = value[step]
                continue
            if isinstance(value, Result) and not getattr(value, "complete", True):
                return Trouble("incomplete", f"{self.name}: stopped short: {cast(Any, value).message}")
            value = self._inside(value, step)
        if type(value) is not float and value is not None:
            if isinstance(value, Trouble):
                return value
            if not _is_number(value):
                hint = f"; end it with one of: {', '.join(inside)}" if (inside := _steps_in(value)) else ""
                raise InputError("outputs", f"{self.name!r} is not one number{hint}")
            value = float(value)
        return Trouble("warned", f"{self.name} has no value") if value is None or math.isnan(value) else value

    def _inside(self, value: Any, step: Any) -> Any:
        if isinstance(value, Mapping):
            if step in value:
                return value[step]
        elif isinstance(step, int):
            if hasattr(value, "__getitem__") and hasattr(value, "__len__"):
                return value[step] if -len(value) <= step < len(value) else None
        elif step in ("max", "min") and isinstance(value, np.ndarray):
            return getattr(value, step)() if value.size else None
        elif type(value) is tuple and step in _EVENTS:
            return next((event for event in value if getattr(event, "kind", None) == step), None)
        elif step[0] != "_" and not callable(found := getattr(value, step, len)):
            return found
        elif step == BARE and _is_number(value):
            return value
        raise InputError("outputs", f"{self.name!r}: there is no {step!r}; {suggestion(str(step), _steps_in(value))}")


def usual_paths(analysis: str) -> list[str]:
    return [path for entry in OUTPUTS.values() for path in entry.study_outputs.get(analysis, "").split()]


def paths_in(value: Any) -> list[str]:
    """The outputs of a function that returned this."""
    if isinstance(value, Result):
        return usual_paths(value.type)
    if _is_number(value):
        return [BARE]
    names = [each.name for each in fields(value)] if is_dataclass(value) else getattr(value, "_fields", ())
    entries = value if isinstance(value, Mapping) else {name: getattr(value, name) for name in names}
    paths = []
    for name, each in ((name, each) for name, each in entries.items() if isinstance(name, str)):
        paths += [f"{name}.{path}" for path in paths_in(each)] if isinstance(each, Result) else []
        paths += [name] * (each is None or _is_number(each))
    return paths


def _is_number(value: object) -> bool:
    return isinstance(value, Real | np.bool_) or (isinstance(value, np.ndarray) and not value.ndim)


def _steps_in(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return list(map(str, value))
    if isinstance(value, np.ndarray):
        return ["max", "min", "[-1]"]
    if type(value) in (tuple, list):
        return ["[0]", *dict.fromkeys(each.kind for each in value if hasattr(each, "kind"))]
    names = [] if _is_number(value) or isinstance(value, str) else dir(value)
    return [name for name in names if name[0] != "_" and not callable(getattr(type(value), name, None))]
