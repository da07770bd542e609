"""Members that earlier releases saved. Each specimen's model lies beside it."""

import json
import lzma
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from specimens import ROOT, SHEAR_ASIDE
from test_saved_results import forbid_solving, outputs, reloaded

import fibersec as fs

pytestmark = SHEAR_ASIDE

INERTIA = 100 * 200**3 / 12


@pytest.fixture(autouse=True)
def _without_a_solver(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    forbid_solving(monkeypatch)


def opened(specimen, name):
    """The result, and what the release that saved it made of it."""
    Path("saved.json").write_bytes(text := lzma.decompress((ROOT / f"tests/saved/{specimen}.json.xz").read_bytes()))
    return fs.load_results("saved.json")[name], json.loads(text)["analyses"][name]


def assert_same(found, saved, key=""):
    if isinstance(saved, dict):
        for name, each in saved.items():
            assert_same(found[name], each, f"{key}.{name}")
    elif isinstance(saved, list) and saved and isinstance(saved[0], dict):
        for index, pair in enumerate(zip(found, saved, strict=True)):
            assert_same(*pair, f"{key}.{index}")
    elif isinstance(saved, list) and saved and isinstance(saved[0], float):
        assert found == approx(saved, abs=1e-7 * np.abs(saved).max() + 1e-12), key
    else:
        assert found == (approx(saved) if isinstance(saved, float) else saved), key


@pytest.mark.parametrize(
    ("specimen", "name"),
    [
        *(("members-first-release", name) for name in ("column", "layers", "bar", "frame")),
        *(("members-with-rules", name) for name in ("hinged", "layers", "frame")),
    ],
)
def test_diagrams_reactions_and_sections_are_those_that_were_saved(specimen, name):
    result, saved = opened(specimen, name)
    assert_same(result.to_dict(), saved)
    assert outputs(reloaded(result), "again") == outputs(result, "first")


@pytest.mark.parametrize("name", ["column", "layers", "frame"])
def test_fibres_of_the_first_release_add_up_to_its_forces(name):
    result, saved = opened("members-first-release", name)
    diagrams = saved["ultimate_diagrams"]
    section = {key: values[np.abs(diagrams["moment"]).argmax()] for key, values in diagrams.items()}
    fibres = result.fibres(-1, section["position"], section["member"])
    forces = fibres.stress * fibres.area
    assert forces.sum() == approx(section["axial_force"], abs=0.01 * np.abs(forces).sum())
    assert -forces @ fibres.y == approx(section["moment"], rel=0.01)


def test_a_hinged_beam():
    result, _ = opened("members-with-rules", "hinged")
    stiffness, plastic = 200e3 * INERTIA, 250 * 100 * 200**2 / 4
    hinge, watched = result.sections
    assert result.reactions["0"].force_y == approx([5e4, 2.4e5])
    assert result.diagrams(0).displacement_y.min() == approx(-1e5 * 2000**3 / 48 / stiffness, rel=5e-3)
    assert (watched.position, hinge.position) == (450, 1000)
    assert watched.curvature == approx(np.array([5e4, 2.4e5]) * 450 / stiffness, rel=1e-3)
    # M = Mp (1 − (κy/κ)²/3)
    assert hinge.curvature[-1] == approx(250 / 200e3 / 100 / math.sqrt(3 * (1 - 2.4e8 / plastic)), rel=0.01)
    fibres = result.fibres()
    assert -(fibres.stress * fibres.area) @ fibres.y == approx(2.4e8, rel=1e-3)


def test_a_layered_beam():
    """Newmark's solution for a load at midspan: N″ − α² N = −k r M/EI₀."""
    found = opened("members-with-rules", "layers")[0].diagrams()
    joint, lever, apart, axial = 0.2 * 100, 100, 10e3 * INERTIA / 4, 10e3 * 100 * 100 / 2
    alpha = math.sqrt(joint * (1 / axial + lever**2 / apart))
    flow = 500 * joint * lever / apart / alpha**2  # if the joint were rigid
    assert np.abs(found.slip).max() == approx(flow / joint * (1 - 1 / math.cosh(2000 * alpha)), rel=0.01)
    assert found.layer_force.min() == approx(-flow * (2000 - math.tanh(2000 * alpha) / alpha), rel=0.01)


def test_a_frame():
    result, _ = opened("members-with-rules", "frame")
    foot, sag = result.reactions["foot"], 4e4 * 1600**3 / (3 * 200e3 * INERTIA) + 1e4 * 1600 / (200e3 * 100 * 200)
    assert (foot.force_y[-1], foot.moment[-1]) == approx((1e4, 1e4 * 1600))
    assert result.diagrams().displacement_y.min() == approx(-sag, rel=5e-3)
