"""What is public stays as it was released, and the manual lists it."""

import math
import re
from functools import partial
from types import ModuleType

import pytest
from specimens import ELASTIC, ROOT, STEEL, plain
from surface import COMMANDS, PACKAGES, pinned, surface

import fibersec as fs
from fibersec import elements

each_package = pytest.mark.parametrize("package", PACKAGES, ids=lambda each: each.__name__)

# Released defaults that are now None, which leaves the choice to `tolerance`. Each may still be given.
SUPERSEDED = [
    ("beam", "elements", 24),
    ("beam", "integration_points", 5),
    ("column", "elements", 8),
    ("column", "integration_points", 5),
    ("frame", "elements", 4),
    ("frame", "integration_points", 5),
    ("pull_out", "elements", 100),
    ("pushover", "elements", 4),
    ("pushover", "integration_points", 5),
]


def test_nothing_public_is_removed_or_changed():
    superseded = {f"fibersec.elements.{name}({key}={value})" for name, key, value in SUPERSEDED}
    assert pinned() - surface() == superseded, "users rely on these lines of tests/surface.txt"


@pytest.mark.parametrize(("name", "key", "value"), SUPERSEDED)
def test_a_superseded_default_may_still_be_given(name, key, value):
    section, length, load, stiffness = plain(ELASTIC), 6000, 1e3, 30e3 * 300 * 500**3 / 12
    cantilever = {"nodes": {"A": (0, 0), "B": (length, 0)}, "members": [("A", "B")], "supports": {"A": "fixed"}}
    prism = plain(ELASTIC, bars=[fs.Bars([(0, 0)], STEEL, diameter=16)])
    bond, axial = 50 * math.pi * 16, 1 / (1 / (200e3 * 64 * math.pi) + 1 / (30e3 * (150e3 - 64 * math.pi)))
    analysis, flexibility = {
        "beam": (partial(elements.beam, section, length, loads=[load]), length**3 / 48 / stiffness),
        "column": (partial(elements.column, section, length, 50, loads=[load]), 50 * length**2 / 8 / stiffness),
        "frame": (
            partial(elements.frame, section, **cantilever, loading=[elements.NodeLoad("B", y=load)], load_factors=[1]),
            length**3 / 3 / stiffness,
        ),
        "pull_out": (
            partial(elements.pull_out, prism, 200, elements.Bond(stiffness=50), loads=[load]),
            1 / math.sqrt(bond * axial) / math.tanh(200 * math.sqrt(bond / axial)),
        ),
        "pushover": (partial(elements.pushover, section, length, drifts=[1e-4]), length**3 / 3 / stiffness),
    }[name]
    given, other = analysis(**{key: value}), analysis(**{key: value + 2})
    assert given.ultimate.deflection / given.ultimate.load == pytest.approx(flexibility, rel=1e-3)
    assert len(given.diagrams().position) < len(other.diagrams().position)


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
