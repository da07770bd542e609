"""The public surface, one promise a line. `python tests/surface.py` adds what is new to `surface.txt`."""

import dataclasses
import inspect
import typing
from functools import cached_property
from pathlib import Path

import typer

import fibersec as fs
from fibersec._cli import app

PINNED = Path(__file__).with_name("surface.txt")
PACKAGES = fs, fs.materials, fs.elements, fs.verification
COMMANDS = typer.main.get_command(app).commands

_EXPORTED = {f"{package.__name__}.{name}": getattr(package, name) for package in PACKAGES for name in package.__all__}
_ELEMENTS = "Bond", "Joint", "Member", "MemberLoad", "NodeLoad", "PointLoad", "Segment", "Stirrups", "UniformLoad"
# With the laws. Only fibersec makes the other classes, so their constructors are no promise.
_MADE_BY_USERS = fs.Bars, fs.Load, fs.Region, fs.Section, fs.StrainPlane, *(getattr(fs.elements, n) for n in _ELEMENTS)


def surface():
    lines = {line for name, value in _EXPORTED.items() for line in _described(name, value)}
    for name, command in {"": typer.main.get_command(app), **COMMANDS}.items():
        start = f"$ fibersec {name}".strip()
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        lines.add(" ".join([start, *(each.metavar for each in arguments)]))
        for each in (each for each in command.params if each not in arguments):
            default = "required" if each.required else f"default {each.default!r}"
            lines.add(
                f"{start} {'/'.join(each.opts + each.secondary_opts)}: {default}" + ", repeatable" * each.multiple
            )
    return lines


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def _described(name, value):
    yield name
    if inspect.isclass(value):
        if value in _MADE_BY_USERS or (issubclass(value, fs.materials.Material) and value is not fs.materials.Material):
            yield from _parameters(name, inspect.signature(value).parameters.values())
        for base in value.__mro__[1:]:
            if base in (*_EXPORTED.values(), ValueError, UserWarning):
                yield f"{name} is a {base.__name__}"
        yield from _members(name, value)
    elif callable(value):
        yield from _call(name, value)


def _call(name, function, seen=()):
    signature = inspect.signature(function)
    yield from _parameters(name, [each for each in signature.parameters.values() if each.name != "self"])
    yield from _unexported(f"{name}()", signature.return_annotation, seen)


def _parameters(name, parameters):
    """A line for each, so that a new one changes no other."""
    for place, each in enumerate(parameters, 1):
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        default = "" if each.default is each.empty else f"={each.default!r}"
        position = f"{place}: " if each.kind <= each.POSITIONAL_OR_KEYWORD else ""
        yield f"{name}({position}{stars}{each.name}{default})"


def _members(name, cls, seen=()):
    """Without those of an exported base, which are listed there."""
    inherited = {each for base in cls.__mro__[1:] if base in _EXPORTED.values() for each in _attributes(base)}
    for attribute, annotation in _attributes(cls).items():
        if attribute not in inherited:
            yield (path := f"{name}.{attribute}")
            value = getattr(cls, attribute, None)
            if isinstance(value, property | cached_property):
                annotation = inspect.signature(getattr(value, "fget", None) or value.func).return_annotation
            elif inspect.isfunction(value) or inspect.ismethod(value):
                yield from _call(path, value, seen)
            yield from _unexported(path, annotation, seen)


def _attributes(cls):
    found = {}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("fibersec"):
            found = dict.fromkeys(vars(base)) | found | inspect.get_annotations(base)
    return {name: kind for name, kind in found.items() if name[0] != "_" and not isinstance(kind, dataclasses.InitVar)}


def _unexported(path, annotation, seen):
    """The attributes of a class that users are given but cannot name, such as a hand method's working."""
    if arguments := typing.get_args(annotation):
        for each in arguments[:1] if typing.get_origin(annotation) is typing.Annotated else arguments:
            yield from _unexported(path, each, seen)
    elif inspect.isclass(annotation) and annotation not in (*_EXPORTED.values(), *seen):
        yield from _members(path, annotation, (*seen, annotation))


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | surface())), "utf-8")
