"""What is public stays as it was released, and the manual lists it."""

import re
from types import ModuleType

import pytest
from specimens import ROOT
from surface import COMMANDS, PACKAGES, pinned, surface

import fibersec as fs

each_package = pytest.mark.parametrize("package", PACKAGES, ids=lambda each: each.__name__)


def test_nothing_public_is_removed_or_changed():
    assert not sorted(pinned() - surface()), "users rely on these lines of tests/surface.txt"


def test_what_is_new_is_pinned():
    advice = "if these are meant to be public for good, run `python tests/surface.py` to add them"
    assert not sorted(surface() - pinned()), advice


@each_package
def test_nothing_is_public_beside_all(package):
    assert {name for name in (*vars(package), *dir(package)) if name[0] != "_"} == set(package.__all__)


@each_package
def test_reference_lists_exactly_the_public_names(package):
    page = (ROOT / "docs/reference.md").read_text("utf-8")
    part = page.split(f"## `{package.__name__}`\n")[1].split("\n## ")[0]
    # The hand methods have a table of their own, which test_verification.py keeps complete.
    elsewhere = ModuleType, fs.verification.Method
    public = [name for name in package.__all__ if not isinstance(getattr(package, name), elsewhere)]
    assert sorted(re.findall(r"`(\w+)`", part)) == sorted(public)


def test_synopsis_has_exactly_the_commands_and_their_options():
    synopsis = (ROOT / "docs/command-line.md").read_text("utf-8").split("```")[1]
    usages = [each.split(maxsplit=1) for each in synopsis.split("\nfibersec ")[2:]]
    assert {name: set(re.findall(r"--[\w-]+", usage)) for name, usage in usages} == {
        name: {(each.secondary_opts or each.opts)[0] for each in command.params if each.param_type_name == "option"}
        for name, command in COMMANDS.items()
    }
