"""A digest of data and of the user's code, the same in every run, and the user's modules that it came across.

A saved study resumes only if its digest comes out the same. That takes in the module and name of each function that a
model calls, and the name and public fields of each class, so a move needs an entry in `_FORMAT_1_MODULES`,
and a new field one in `_LATER_FIELDS`.
"""

import dis
import hashlib
import re
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import shapely

from fibersec._model.model import Model
from fibersec._section.section import Section
from fibersec.materials._plugins import UserLaw

_LIBRARIES = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
_NEGLIGIBLE = 1e-10  # such as the cosine of a right angle, times a radius in mm
# Each module that saved studies know by another name.
_FORMAT_1_MODULES = {
    "fibersec._base.errors": "fibersec._errors",
    "fibersec._base.hand_method": "fibersec._hand",
    "fibersec._input.drawings.section": "fibersec._drawing.section",
    "fibersec._output.opensees.export": "fibersec._output.opensees",
    "fibersec._studies.results.study": "fibersec._studies.study",
    "fibersec.elements._structure.points": "fibersec.elements._analyses.points",
}
# Fields that saved studies do not know. Each counts only where it differs from its default.
_LATER_FIELDS = {"slenderness", "fatigue_strain", "pinching", "a1", "a3"}


class Fingerprints:
    """Libraries count by name alone, and their objects only if they are arrays or shapes.

    `rounded` digests leave out the last digits of numbers, in which processors differ.
    """

    def __init__(self, *, rounded: bool = False) -> None:
        self._rounded = rounded
        self.modules: set[ModuleType] = set()
        self.holds_a_stage = False  # whose strains were solved for, so that their last bits are the solver's
        self._seen: dict[int, tuple[object, str]] = {}  # holds each object, so that its id is not used again

    def __call__(self, value: Any) -> str:
        if self._rounded:
            value = _without_round_off(value)
        if value is None or isinstance(value, str | bytes | int | float | complex | PurePath | range | np.generic):
            return repr(value)
        if id(value) not in self._seen:
            self._seen[id(value)] = value, "itself"
            parts = [self(part) for part in self._parts(value)]
            text = "\0".join([type(value).__name__, *(sorted(parts) if isinstance(value, set | frozenset) else parts)])
            self._seen[id(value)] = value, hashlib.sha256(text.encode(errors="replace")).hexdigest()
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> Any:
        match value:
            case Mapping():
                return value.items()
            case list() | tuple() | set() | frozenset():
                return value
            case np.ndarray():
                return (
                    value.tolist() if value.dtype.hasobject else (value.shape, hashlib.sha256(value.tobytes()).digest())
                )
            case partial():
                return value.func, value.args, value.keywords
            case MethodType():
                return value.__func__, value.__self__
            case CodeType():
                return value.co_code, value.co_consts, value.co_names, value.co_varnames
            case ModuleType():
                self._is_users(value.__name__)
                return [value.__name__]
            case UserLaw():
                return [value._law]
            case Model():
                return value._table, value._analyses, value._all_sections, value.materials
            case FunctionType() if self._is_users(value.__module__) or not _is_importable(value):
                return value.__code__, value.__defaults__, value.__kwdefaults__, list(self._named_by(value))
            case type() if self._is_users(value.__module__):
                own = {name: each for name, each in vars(value).items() if name[:2] != "__" or callable(each)}
                return value.__bases__, own
            case FunctionType() | type():
                return _as_in_format_1(value.__module__), value.__qualname__
            case property():
                return [value.fget]
        return self._attributes(value)

    def _attributes(self, value: Any) -> Any:
        module = type(value).__module__
        if self._is_users(module) or isinstance(value, SimpleNamespace):
            return type(value), getattr(value, "__dict__", None)
        if module.startswith("fibersec"):  # what is private there is derived, and may be filled in later
            names = _counted_fields(value) if is_dataclass(value) else getattr(value, "__dict__", ())
            public = {name: getattr(value, name) for name in names if name[0] != "_"}
            if isinstance(value, Section):
                public |= _measures_in_format_1(value)
                self.holds_a_stage |= value._built_under is not None
            return list(public.items())
        if hasattr(value, "__array__"):
            return [np.asarray(value)]
        return [getattr(value, name, None) for name in ("wkb", "__wrapped__", "__name__")]

    def _named_by(self, function: FunctionType) -> Iterator[object]:
        codes = [function.__code__]
        for code in codes:  # grows as it goes
            codes += [each for each in code.co_consts if isinstance(each, CodeType)]
        loads = [step.argval for code in codes for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"]
        values = [function.__globals__.get(name) for name in dict.fromkeys(loads)]
        values += [cell.cell_contents for cell in function.__closure__ or () if "empty>" not in repr(cell)]
        names = dict.fromkeys(name for code in codes for name in code.co_names)
        for value in values:  # grows too, to reach into the user's packages
            if isinstance(value, ModuleType) and self._is_users(value.__name__):
                inside = [vars(value)[name] for name in names if name in vars(value)]
                values += [each for each in inside if not any(each is known for known in values)]
        yield from values

    def _is_users(self, name: str | None) -> bool:
        if name == "__main__" or (module := sys.modules.get(name or "")) is None:
            return True
        file = getattr(module, "__file__", None) or ""
        installed = "site-packages" in file or any(Path(file).is_relative_to(each) for each in _LIBRARIES)
        if users := file.endswith(".py") and not installed and module.__name__.partition(".")[0] != "fibersec":
            self.modules.add(module)
        return users


def _counted_fields(value: Any) -> list[str]:
    return [
        each.name
        for each in fields(value)
        if each.name not in _LATER_FIELDS or getattr(value, each.name) != each.default
    ]


def _as_in_format_1(module: str) -> str:
    """An analysis's module is named without the folder of its family."""
    return _FORMAT_1_MODULES.get(module) or re.sub(r"^(fibersec\._analyses)\.\w+(\.\w+)$", r"\1\2", module)


def _measures_in_format_1(section: Section) -> dict[str, object]:
    """With shapely's round-off, since a digest sees the last bit."""
    area = x = y = 0.0
    for piece in section._pieces:
        own, centre = piece.outline.area, piece.outline.centroid
        area, x, y = area + own, x + own * centre.x, y + own * centre.y
    centroid = tuple(each if abs(each) > 1e-12 * area**0.5 else 0.0 for each in (x / area, y / area))
    return {"area": area, "centroid": centroid, "reference": section._given_reference or centroid}


def _without_round_off(value: Any) -> Any:
    if isinstance(value, shapely.Geometry):
        return shapely.transform(value, _without_round_off)
    if isinstance(value, float) or (isinstance(value, np.ndarray) and value.dtype.kind == "f"):
        with np.errstate(over="ignore"):
            return np.where(np.abs(value) < _NEGLIGIBLE, 0.0, value).astype(np.float32).astype(float)[()]
    return value


def _is_importable(function: FunctionType) -> bool:
    """Not so an installed plug-in's law, whose name its decorator took, nor a plug-in file named like a library."""
    if function.__module__.startswith("fibersec"):
        return True
    module = sys.modules[function.__module__]
    return function.__globals__ is vars(module) and not isinstance(vars(module).get(function.__name__), UserLaw)
