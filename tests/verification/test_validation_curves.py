"""Tables of cyclic columns, beams and filled tubes, and the sharing of their rows among processes."""

import json
import math
import os
import signal
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from specimens import ROOT
from typer.testing import CliRunner

import fibersec as fs
from fibersec._cli import app
from fibersec.verification import validate
from fibersec.verification._validation import curve_recipes
from fibersec.verification._validation.histories import read_history, turning_points

TUBES = ROOT.parent / "shared" / "data" / "filled-tubes.csv"
COLUMN = {
    "shape": "circle",
    "depth_mm": 300,
    "length_mm": 1500,
    "clear_cover_mm": 20,
    "compression_kN": 300,
    "fc_MPa": 35,
    "bar_count": 8,
    "bar_diameter_mm": 16,
    "bar_yield_MPa": 420,
    "tie_diameter_mm": 10,
    "tie_spacing_mm": 80,
    "tie_yield_MPa": 420,
}
BEAM = {
    "width_mm": 200,
    "depth_mm": 300,
    "span_mm": 4000,
    "shear_span_mm": 1500,
    "fc_MPa": 35,
    "steel_area_mm2": 300,
    "steel_depth_mm": 270,
    "steel_yield_MPa": 500,
    "steel_strength_MPa": 500,
}
TUBE = {"shape": "circle", "depth_mm": 100, "thickness_mm": 4, "length_mm": 2000, "steel_yield_MPa": 350, "fc_MPa": 40}
HISTORY = "displacement_mm\n0\n10\n-10\n20\n5\n"


@pytest.fixture
def table(tmp_path):
    """Rows are named a, b, c and so on, and each keyword is the text of that row's file."""

    def write(*rows, **files):
        rows = [{"id": name} | row for name, row in zip("abcdefgh", rows, strict=False)]
        lines = (",".join(map(str, cells)) for cells in (rows[0], *(row.values() for row in rows)))
        (tmp_path / "specimens.csv").write_text("\n".join(lines))
        for name, text in files.items():
            (tmp_path / "specimens").mkdir(exist_ok=True)
            (tmp_path / "specimens" / f"{name}.csv").write_text(text)
        return tmp_path / "specimens.csv"

    return write


def test_noise_adds_no_turning_point():
    clean = np.interp(np.linspace(0, 4, 2001), range(5), [0, 10, -10, 20, 5])
    noisy = clean + np.random.default_rng(1).uniform(-0.004, 0.004, len(clean)) * np.maximum.accumulate(abs(clean))
    assert turning_points(noisy.tolist())[:4] == approx([10, -10, 20, 5], abs=0.15)


@pytest.mark.parametrize("points", [[-3.0], [0.5, -0.5, 1, 0.8, 100, -100, 0], [10, -10, -9.99]])
def test_turning_points_are_their_own(points):
    assert turning_points([0, *points]) == points


@pytest.mark.parametrize(
    ("text", "forces"),
    [
        ("displacement_mm\n0\n12.5\n", ()),
        ("Test 1\nDisplacement in cm\n0\n1,25\n", ()),
        ("displacement_mm,force_kN\n0,\n12.5,\n", ()),
        ("Load [N];Deflection [m]\n0;0\n1500,0;0,0125\n", (0, 1.5)),
    ],
)
def test_a_history_is_read_in_its_units(tmp_path, text, forces):
    (tmp_path / "a.csv").write_text(text)
    assert read_history(tmp_path / "a.csv") == (approx((0, 12.5)), approx(forces))


def test_a_column_follows_its_history_and_is_never_shown_the_forces(table):
    measured = "displacement_mm,force_kN\n0,0\n5,30\n4.99,29\n10,50\n-10,-55\n20,52\n5,-20\n"
    found = validate(table(COLUMN, COLUMN, a=HISTORY, b=measured))
    blind, tested = found.specimens
    assert (found.kind, blind.fails_in_shear, blind.measured, tested.test) == ("cyclic-columns", False, None, 55)
    assert blind.curve == tested.curve
    assert turning_points(blind.curve.displacement) == approx([10, -10, 20, 5], abs=1e-3)
    assert (blind.curve.displacement[0], blind.curve.load[0]) == (0, 0)
    assert blind.predicted == max(map(abs, blind.curve.load))


def test_a_path_that_ends_early_keeps_its_curve_and_says_why(table, monkeypatch):
    def cut_short(row, displacements, whole=curve_recipes.cyclic_column):
        result = whole(row, displacements[:1])
        sheared = replace(result.events[0], kind="shear-failure")
        return replace(result, complete=False, message="it is stuck", events=(sheared,))

    monkeypatch.setattr(curve_recipes, "cyclic_column", cut_short)
    (found,) = validate(table(COLUMN, a="displacement_mm\n30\n-30")).specimens
    assert (found.error, found.fails_in_shear, found.curve.displacement[-1]) == (None, True, approx(30, abs=1e-3))
    assert "the analysis stopped short: it is stuck." in found.warnings


@pytest.mark.filterwarnings("ignore:.*columns are not used")
def test_columns_without_their_folder_are_steel_columns(table):
    assert validate(table(COLUMN)).kind == "steel-columns"
    with pytest.raises(fs.InputError, match=r"there is no folder .*specimens of their histories"):
        validate(table(COLUMN | {"test_peak_force_kN": 50}))
    with pytest.warns(fs.FibersecWarning, match="no histories are read .* no column length_mm"):
        validate(table({key: value for key, value in COLUMN.items() if key != "length_mm"}, a=HISTORY))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("c", HISTORY, "c.csv: cannot be read: no such file"),
        ("", HISTORY, "id: is empty"),
        ("../specimens/b", HISTORY, "cannot name a file"),
        ("b", "displacement_mm\n0\n1O\n", "b.csv: line 3, column 1 (displacement_mm)"),
        ("b", "displacement\n0\n10\n", "has no unit"),
        ("b", "time_s,force_kN\n0,0\n1,10\n", "has no column displacement_mm"),
        ("b", "displacement_mm\n0\n0\n", "no displacement other than zero"),
        ("b", "displacement_mm\n0\n2000\n", "reaches 2000 mm on a column 1500 mm long"),
    ],
)
def test_a_bad_history_fails_only_its_row(table, name, text, words):
    good, bad = validate(table(COLUMN, COLUMN | {"id": name}, a=HISTORY, b=text)).specimens
    assert (good.error, bad.predicted) == (None, None)
    assert words in bad.error


def test_a_beam_reaches_its_plastic_moment_whatever_was_measured(table):
    drawn, bare, bad = validate(table(BEAM, BEAM, BEAM, a="deflection_mm,load_kN\n0,0\n30,50\n", c="?")).specimens
    assert drawn.predicted == approx(2 * 300 * 500 * 0.95 * 270 / 1500 / 1e3, rel=0.15)
    assert drawn.curve == bare.curve == bad.curve
    assert drawn.curve.displacement[0] == 0 < drawn.curve.displacement[-1]
    assert (drawn.measured.load, bare.measured, drawn.fails_in_shear) == ((0, 50), None, None)
    assert "measured curve is left out" in " ".join(bad.warnings)


def test_a_tube_is_stronger_in_double_curvature_and_alike_either_way(table):
    rows = (TUBE | {"eccentricity_mm": e, "top_eccentricity_mm": top} for e, top in ((20, ""), (-20, -20), (-20, 20)))
    single, mirrored, double = (each.predicted for each in validate(table(*rows)).specimens)
    assert single == approx(mirrored, rel=1e-3)
    assert 1.1 * single < double < math.pi / 4 * (350 * (100**2 - 92**2) + 40 * 92**2) / 1e3


@pytest.mark.skipif(not TUBES.exists(), reason="the third-party tables cannot be distributed with the project")
def test_a_sample_of_real_tubes_is_predicted(tmp_path):
    header, *lines = (line for line in TUBES.read_text("utf-8").splitlines() if "doubtful" not in line)
    (tmp_path / "tubes.csv").write_text("\n".join([header, *lines[::20]]), "utf-8")
    found = validate(tmp_path / "tubes.csv")
    assert not any(each.error for each in found.specimens)
    assert (0.98 < found.mean < 1.2, found.cov < 0.16) == (True, True)


def test_the_command_draws_pages_of_curves_and_removes_old_ones(table, tmp_path, monkeypatch):
    monkeypatch.setattr("fibersec._output.plots.specimen_curves._ON_A_PAGE", 1)
    for rows, pages in (([COLUMN] * 2, ["page-01.png", "page-02.png"]), ([COLUMN], ["page-01.png"])):
        arguments = ["validate", str(table(*rows, a=HISTORY, b=HISTORY)), "--json", "--out", str(tmp_path / "out")]
        first = json.loads(CliRunner().invoke(app, arguments, catch_exceptions=False).stdout)["specimens"][0]
        assert (list(first["curve"]), first["fails_in_shear"]) == (["displacement", "load"], False)
        assert sorted(path.name for path in (tmp_path / "out" / "validation-curves").iterdir()) == pages
    found = validate(tmp_path / "specimens.csv")
    assert len(found.plot_curves().axes) == 1
    with pytest.raises(fs.InputError, match="page"):
        found.plot_curves(2)


def test_workers_change_nothing(table):
    path = table(*(COLUMN | {"fc_MPa": fc} for fc in (30, 35, 90)), **dict.fromkeys("abc", HISTORY))
    assert validate(path, workers=2) == validate(path, workers=1)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")
def test_ctrl_c_ends_a_script_without_a_guard_and_its_workers(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import os, time\n"
        "def work(parent, row):\n"
        "    if os.getpid() != parent:\n"
        "        print(os.getpid(), flush=True)\n"
        "        time.sleep(60)\n"
    )
    (tmp_path / "script.py").write_text(
        "import os, signal, slow\n"
        "from fibersec.verification._validation.sharing import shared_out\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "list(shared_out(slow.work, os.getpid(), range(3), 2))\n"
    )
    with subprocess.Popen([sys.executable, tmp_path / "script.py"], stderr=subprocess.PIPE) as script:
        worker = int(script.stderr.readline())
        script.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in script.communicate(timeout=10)[1]
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
