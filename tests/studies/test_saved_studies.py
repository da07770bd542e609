"""A study that an earlier release began can be resumed, wherever the code that it names has moved to."""

import shutil
from pkgutil import resolve_name

import pytest
from specimens import ROOT

import fibersec as fs
from fibersec._studies.execution.fingerprints import Fingerprints

SAVED = ROOT / "tests/saved"


@pytest.mark.filterwarnings("ignore:.*begun on another processor")
def test_a_study_of_a_drawing_a_stage_and_a_table_of_loads_resumes(tmp_path):
    folder = shutil.copytree(SAVED / "unfinished-study-format-1", tmp_path / "study")
    begun = (folder / "samples.csv").read_bytes()
    assert not fs.load_study(folder).complete
    assert fs.sweep(folder / "model.toml", out=folder, workers=1).counts["ok"] == 3
    assert (folder / "samples.csv").read_bytes().startswith(begun)


def test_public_functions_and_classes_keep_their_fingerprints():
    saved = dict(line.split() for line in (SAVED / "fingerprints-format-1.txt").read_text("utf-8").splitlines())
    assert {name: Fingerprints()(resolve_name(name))[:12] for name in saved} == saved


def begun_by_first_release(name, tmp_path):
    return shutil.copytree(SAVED / "unfinished-studies-first-release" / name, tmp_path / "study")


@pytest.mark.filterwarnings("ignore:.*begun by another release")
@pytest.mark.parametrize("name", ["topping", "tied", "prestressed"])
def test_a_study_of_one_section_under_varied_loads_resumes(name, tmp_path):
    folder = begun_by_first_release(name, tmp_path)
    begun = (folder / "samples.csv").read_bytes()
    assert fs.sweep(folder / "model.toml", out=folder, workers=1).counts["ok"] == 24
    assert (folder / "samples.csv").read_bytes().startswith(begun)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("topping", "fy = 435", "fy = 437"),
        ("topping", "[400, 330], [-400, 330]", "[400, 335], [-400, 335]"),
        ("tied", "fy = 435", "fy = 435.0001"),
        ("prestressed", "fy = 435", "fy = 435, pinching = 0.1"),
    ],
)
def test_a_changed_section_does_not_resume(name, old, new, tmp_path):
    model = begun_by_first_release(name, tmp_path) / "model.toml"
    model.write_text(model.read_text().replace(old, new))
    with pytest.raises(fs.InputError, match="differs in its model"):
        fs.sweep(model, out=model.parent, workers=1)


def test_a_stage_that_this_solver_began_must_be_exactly_the_same(tmp_path):
    model = begun_by_first_release("topping", tmp_path) / "model.toml"
    fs.sweep(model, out=tmp_path / "new", workers=1)
    model.write_text(model.read_text().replace("80 kNm", "80.0001 kNm"))
    with pytest.raises(fs.InputError, match="differs in its model"):
        fs.sweep(model, out=tmp_path / "new", workers=1)
