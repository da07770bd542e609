"""Members in model files, and the files that the command writes for them."""

import csv
import json
import tomllib

import numpy as np
import pytest
import pyvista
from commands import run
from jsonschema import Draft7Validator
from pytest import approx
from specimens import ELASTIC, MILD_STEEL, REFERENCE, SHEAR_ASIDE, column, plain
from test_frames import PORTAL
from test_slip import COMPOSITE, prism

import fibersec as fs
from fibersec import elements
from fibersec._model.schema import model_schema
from fibersec._output.vtk import member_series

pytestmark = SHEAR_ASIDE

SECTIONS = """
materials.concrete = { law = "elastic", E = 30000 }
[sections.deep]
regions = [{ material = "concrete", rectangle = { width = 300, height = 500 } }]
[sections.slim]
regions = [{ material = "concrete", rectangle = { width = 300, height = 250 } }]
[analyses.a]
"""
ONE_BAR = """
materials.concrete = { law = "parabola-rectangle", fc = 20 }
materials.steel = { law = "steel", fy = 435, E = 200e3, eps_u = 0.05 }
section.regions = [{ material = "concrete", rectangle = { width = 300, height = 500 } }]
section.bars = [{ material = "steel", diameter = 32, points = [[0, -200]] }]
"""


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def from_file(tmp_path, keys):
    (tmp_path / "m.toml").write_text(SECTIONS + keys, "utf-8")
    return fs.load("m.toml").run()["a"]


def table(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_a_file_says_the_same_as_python(tmp_path):
    found = from_file(
        tmp_path,
        """type = "beam"
        section = "deep"
        span = ["4 m", 3000]
        supports = ["fixed", "pinned", "pinned"]
        loading = ["1 m", [2000, 2], { at = "5 m", share = -1 }, { start = 0, end = "7 m" }]
        segments = [{ start = "5 m", end = "7 m", section = "slim" }]
        unit_weight = "25 kN/m³"
        joint = { level = "5 cm", bond = { stiffness = "2 N/mm3" } }
        elements = 2
        loads = ["10 kN"]""",
    )
    loading = [1000, (2000, 2), elements.PointLoad(5000, -1), elements.UniformLoad(0, 7000)]
    expected = elements.beam(
        plain(ELASTIC),
        [4000, 3000],
        loading,
        supports=["fixed", "pinned", "pinned"],
        segments=[elements.Segment(5000, 7000, plain(ELASTIC, fs.rectangle(300, 250)))],
        unit_weight=25e-6,
        joint=elements.Joint(50, elements.Bond(stiffness=2)),
        elements=2,
        loads=[10e3],
    )
    assert found.ultimate == expected.ultimate


def test_a_springs_stiffness_takes_a_unit(tmp_path):
    keys = 'type = "column"\nsection = "deep"\nlength = 9000\neccentricity = 50\nloads = [1e6]\nends = [%s, "pinned"]'
    assert from_file(tmp_path, keys % '"5000 kNm/rad"').ultimate == from_file(tmp_path, keys % "5e9").ultimate


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('type = "beam"\nspan = 1000', "analyses.a.section: is missing"),
        ('type = "beam"\nspan = 1000\nsection = "depe"', "no section is named 'depe'; did you mean 'deep'"),
        ('type = "beam"\nspan = 1000\nsection = "deep"\nloading = [{ att = 5 }]', r"loading\[0\].att: unknown key"),
        ('type = "beam"\nspan = 1000\nsection = "deep"\nloading = ["5 kN"]', r"loading\[0\]: needs a length"),
        ('type = "beam"\nspan = 1000\nsection = "deep"\njoint = 5', "joint: must be a table"),
        ('type = "beam"\nspan = 1000\nsection = "deep"\nsegments = 5', "segments: must be a list"),
        ('type = "pull-out"\nlength = 9\nsection = "deep"\nbond.modelcode.fcm = 30', "did you mean 'model_code'"),
        ('type = "pull-out"\nlength = 9\nsection = "deep"\nbond.model_code.fcm = 30', "model_code.rib_spacing: is"),
        ('type = "frame"\nnodes.A = [0]\nmembers = []\nsupports = {}\nloading = []', "nodes.A: must be a point"),
    ],
)
def test_slips_in_a_file_are_named(tmp_path, keys, words):
    with pytest.raises(fs.InputError, match=words):
        from_file(tmp_path, keys)


def test_a_path_that_cannot_go_on_is_written_and_exits_3(tmp_path):
    (tmp_path / "m.toml").write_text(
        (REFERENCE / "slender-column.toml").read_text() + 'control = "load"\nelements = 2\n'
    )
    done = run("m.toml", "--out", "out")
    assert done.exit_code == 3
    assert "cannot pass" in done.stderr
    assert float(table(tmp_path / "out/column.csv")[-1]["axial_force_kN"]) == approx(-1282, rel=1e-3)


def test_every_file_of_a_beam_tells_the_same_story(tmp_path):
    model = (REFERENCE / "beam.toml").read_text().replace("deduct_bars = false", "")
    (tmp_path / "m.toml").write_text(model + "elements = 3\nhinge_length = 0\nsections_at = [1000]\n")
    done = run("m.toml", "--out", "out")
    result = json.loads((tmp_path / "out/results.json").read_text(), parse_constant=pytest.fail)["analyses"]["beam"]
    assert "yield of steel at 3000 mm" in done.stdout
    assert result["reactions"]["6000"]["force_y"] == approx(np.divide(result["path"]["load"], 2))
    assert result["sections"][1]["moment"] == approx(np.multiply(result["path"]["load"], 500))
    assert [float(row["load_kN"]) for row in table(tmp_path / "out/beam.csv")] == [25, 50, 100, 150, 165]
    assert len(table(tmp_path / "out/beam.whole-path.csv")) == len(result["whole_path"]["load"])
    assert float(table(tmp_path / "out/beam.reactions.csv")[-1]["force_y_kN"]) == approx(82.5)
    assert max(float(row["moment_kNm"]) for row in table(tmp_path / "out/beam.diagrams.csv")) == approx(165)

    solid = last_frame(tmp_path / "out/beam.pvd")
    centres, volumes = solid.cell_centers().points, solid.compute_cell_sizes()["Volume"]
    middle = (centres[:, 2] > 2000) & (centres[:, 2] < 4000)
    assert volumes.min() > 0
    assert -(solid["stress"] * volumes)[middle] @ centres[middle, 1] / 2000 == approx(165e6, rel=0.01)
    assert solid["displacement"][:, 1].min() == approx(-result["ultimate"]["deflection"], rel=1e-3)


def last_frame(path):
    reader = pyvista.get_reader(path)
    reader.set_active_time_value(reader.time_values[-1])
    return reader.read()[0]


@pytest.mark.parametrize("sections_at", [[], [30, 1700]])
def test_each_slice_of_a_hinged_column_bends_as_its_strains_say(sections_at):
    section = plain(MILD_STEEL, fs.rectangle(100, 200))
    found = elements.column(section, 2400, 100, max_deflection=15, sections_at=sections_at)
    *_, mesh = member_series.member_series(found, 2).meshes()
    (cells,), moved = mesh.cells_dict.values(), mesh.point_data["displacement"]
    heights, places = mesh.points[cells[:, :4], 1], mesh.points[cells[:, [0, 4]], 2]
    stretches = (moved[cells[:, 4:], 2] - moved[cells[:, :4], 2]) / np.diff(places)
    curvatures = [-np.polyfit(heights[own].ravel(), stretches[own].ravel(), 1)[0] for own in slices_of(places)]
    strains = mesh.cell_data["strain"][0]
    assert curvatures == approx(
        [-np.polyfit(heights[own].mean(axis=1), strains[own], 1)[0] for own in slices_of(places)], rel=1e-3
    )
    assert np.abs(moved[:, 1]).max() == approx(15, rel=1e-3)


def slices_of(places):
    return [places[:, 0] == start for start in np.unique(places[:, 0])]


@pytest.mark.parametrize("most_cells", [10**6, 10])
def test_a_frame_is_written_as_solids_or_if_large_as_lines(tmp_path, monkeypatch, most_cells):
    monkeypatch.setattr(member_series, "_MOST_CELLS", most_cells)
    found = elements.frame(plain(ELASTIC), **PORTAL, load_factors=[50], elements=1, hinge_length=0)
    found.save("out", "frame")
    mesh, diagrams = last_frame(tmp_path / "out/frame.pvd"), found.diagrams()
    assert mesh["displacement"][:, 1].min() == approx(diagrams.displacement_y.min(), rel=0.02)
    if most_cells == 10:
        assert mesh["moment"] == approx(diagrams.moment)
    else:
        assert mesh.compute_cell_sizes()["Volume"].sum() == approx(150e3 * 16000)
        assert mesh.bounds == approx((-250, 8250, 0, 4250, -150, 150))


@pytest.mark.parametrize(
    "analysis",
    [
        lambda: elements.pull_out(prism(), 80, elements.Bond(stiffness=50), loads=[1e4], elements=4),
        lambda: elements.beam(
            COMPOSITE,
            4000,
            joint=elements.Joint(150, elements.Bond(stiffness=1)),
            loads=[1e4],
            elements=1,
            hinge_length=0,
        ),
    ],
    ids=["pull-out", "layers"],
)
def test_layers_slip_in_the_solid(tmp_path, analysis):
    found = analysis()
    found.save("out", "slip")
    solid = last_frame(tmp_path / "out/slip.pvd")
    _, places = np.unique(solid.points.round(2), axis=0, return_inverse=True)
    along, most, least = (
        solid["displacement"][:, 2],
        np.full(places.max() + 1, -np.inf),
        np.full(places.max() + 1, np.inf),
    )
    np.maximum.at(most, places, along)
    np.minimum.at(least, places, along)
    assert (most - least).max() == approx(abs(found.ultimate.slip), rel=1e-3)


def test_column_curves_are_written(tmp_path):
    curve = elements.buckling_curve(column(), slenderness=[40, 80], eccentricity=20)
    curve.save("out", "curve")
    assert [float(row["axial_force_kN"]) * 1e3 for row in table(tmp_path / "out/curve.csv")] == approx(
        curve.path.axial_force
    )
    assert len(pyvista.get_reader(tmp_path / "out/curve.pvd").time_values) == 2


@pytest.mark.parametrize(
    "keys",
    [
        'type = "beam"\nspan = 4000\nloads = [1e3]',
        'type = "column"\nlength = 4000\neccentricity = 50\nloads = [1e3]',
        'type = "pushover"\nlength = 4000\ndrifts = [1e-3]',
        'type = "pull-out"\nlength = 80\nbond.stiffness = 50\nloads = [1e3]',
        'type = "frame"\nnodes = { A = [0, 0], B = [0, 4000] }\nmembers = [["A", "B"]]\nsupports.A = "fixed"\n'
        'loading = [{ node = "B", x = 1e3 }]\nload_factors = [1]',
        'type = "column-interaction"\nlength = 4000\npoints = 3',
        'type = "buckling-curve"\nslenderness = [60]\neccentricity = 50',
    ],
    ids=lambda keys: keys.split('"')[1],
)
def test_every_analysis_takes_a_tolerance_from_a_file(tmp_path, keys):
    model = f"{ONE_BAR}\n[analyses.a]\n{keys}\ntolerance = "
    Draft7Validator(model_schema()).validate(tomllib.loads(model + '"2 %"'))
    (tmp_path / "m.toml").write_text(model + '"2 %"')
    assert run("m.toml", "--json").exit_code == 0
    (tmp_path / "m.toml").write_text(model + "2")
    done = run("m.toml", "--json")
    assert (done.exit_code, "analyses.a.tolerance" in done.stderr) == (2, True)
