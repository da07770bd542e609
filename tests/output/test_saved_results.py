"""Results that are saved and loaded back, and a run that is interrupted or fills the disk."""

import errno
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from specimens import CONCRETE, CYCLIC_STEEL, KENT_PARK, ROOT, SHEAR_ASIDE, STEEL, beam, column, l_section, plain
from typer.testing import CliRunner

import fibersec as fs
from fibersec import elements
from fibersec._base.outputs import OUTPUTS, produce
from fibersec._base.outputs import loaded as kind_named
from fibersec._base.staging import staged
from fibersec._cli import app
from fibersec._output.folder import write_saved_alone
from fibersec._output.report.page import Inputs
from fibersec._output.saved.document import checksum
from fibersec._output.saved.materials import restored_material, saved_material
from fibersec._output.tables.files import write_tables
from fibersec._output.text.wording import heading
from fibersec._output.vtk.paraview import series_of
from fibersec.materials._registry import EXAMPLES, LAWS

pytestmark = SHEAR_ASIDE

SPECIMEN = ROOT / "tests/saved/format-1.json"
SOLVERS = [
    "_analyses.paths.driver.trace",
    "_analyses.ultimate.continuum.solve_cases",
    "elements._solver.driver.trace",
]
MODEL = """
title = "Балка"
materials.concrete = { law = "parabola-rectangle", fc = 20 }
materials.steel = { law = "steel", fy = 435, E = 200e3, eps_u = 0.05 }
section.regions = [{ material = "concrete", rectangle = { width = 300, height = 500 } }]
section.bars = [{ material = "steel", area = 1000, points = [[0, -200]] }]
analyses.first = { type = "state", moment_x = 5e7 }
analyses.second = { type = "state", moment_x = 6e7 }
"""


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("beam.toml").write_text(MODEL, "utf-8")


def forbid_solving(monkeypatch):
    for name in SOLVERS:
        monkeypatch.setattr(f"fibersec.{name}", lambda *_: pytest.fail("the solver ran"))


def reloaded(result, plugins=()):
    write_saved_alone({"it": result}, Path("it.json"), Inputs("it", {}, {}))
    return fs.load_results("it.json", plugins)["it"]


def run(*arguments):
    return CliRunner().invoke(app, ["run", *arguments, "--frames", "2"], catch_exceptions=False)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def outputs(result, folder):
    Path(folder).mkdir()
    write_tables(result, Path(folder), "it")
    figure = produce(result, "figure", heading(result, "it"), False)
    lines = [line.get_xydata().tobytes() for axes in figure.axes for line in axes.lines]
    *_, mesh = series_of(result, 2).meshes()
    arrays = [mesh.points, *mesh.point_data.values(), *(each for own in mesh.cell_data.values() for each in own)]
    return json.dumps(result.to_dict()), contents(folder), lines, [each.tobytes() for each in arrays]


def jacketed():
    jacket = fs.Region(fs.rectangle(400, 600), CONCRETE)
    return fs.strengthened(column(reference=(0, 10)), [jacket], axial_force=-5e5, moment_x=2e7)


def portal():
    return elements.frame(
        column(),
        nodes={"A": (0, 0), "B": (0, 3000), "C": (5000, 3000), "D": (5000, 0)},
        members=[("A", "B"), elements.Member("B", "C", section=beam(), name="top", pinned="end"), ("D", "C")],
        supports={"A": "fixed", "D": "pinned"},
        constant_loading=[elements.MemberLoad("top", y=-10)],
        loading=[elements.NodeLoad("B", x=1e3)],
        load_factors=[5, 20],
        elements=2,
    )


ANALYSES = {
    "cycles": lambda: fs.moment_curvature(column(KENT_PARK, CYCLIC_STEEL), -3e5, curvatures=[2e-5, -2e-5, 0]),
    "stages": lambda: fs.axial_strain(jacketed()),
    "contour": lambda: fs.contour(l_section(), -1e5, points=8, loads=[[-1e5, 1e7, 0]]),
    "infinite utilisation": lambda: fs.check(plain(CONCRETE), [[1e5, 0, 0], [-1e5, 0, 0]]),
    "design": lambda: fs.design(beam(), [[0, 1e8, 0]]),
    "service": lambda: fs.service(beam(fs.materials.ParabolaRectangle(fc=20, ft=2)), moment_x=5e7),
    "hinged column": lambda: elements.column(column(KENT_PARK), 6000, eccentricity=50, bow=10, elements=2),
    "slipping layers": lambda: elements.beam(
        beam(), 4000, joint=elements.Joint(150, elements.Bond(stiffness=4, strength=0.6)), loads=[5e4], elements=2
    ),
    "frame": portal,
    "column curve": lambda: elements.column_interaction(column(), 5000, points=3),
}


@pytest.mark.parametrize("kind", ANALYSES)
def test_loaded_result_gives_the_same_output_without_solving(kind, monkeypatch):
    result = ANALYSES[kind]()
    expected = outputs(result, "original")
    forbid_solving(monkeypatch)
    loaded = reloaded(result)
    assert type(loaded) is type(result)
    assert outputs(loaded, "loaded") == expected


def test_pulled_bar_keeps_its_bond():
    prism = plain(CONCRETE, bars=[fs.Bars([(0, 0)], STEEL, diameter=12)])
    result = elements.pull_out(prism, 60, elements.Bond.crescent(30, 8), slips=[0.5])
    assert reloaded(result).to_dict() == result.to_dict()


def test_infinity_is_told_from_none():
    loaded = reloaded(fs.check(plain(CONCRETE), [[1e5, 0, 0]]))
    assert (loaded.max_utilisation, loaded.utilisation[0], loaded.confinement) == (math.inf, math.inf, None)


def test_confined_section_keeps_its_ties():
    section = fs.load(ROOT / "examples/tied-column.toml").section
    loaded = reloaded(fs.capacity(section)).section
    assert (loaded.materials, loaded.confinement.quantities) == (section.materials, section.confinement.quantities)
    assert vars(loaded.ties) == vars(section.ties)


@pytest.mark.parametrize("law", LAWS)
def test_every_law_is_rebuilt_from_its_parameters(law):
    material = LAWS[law](**EXAMPLES[law], name="мой")
    assert restored_material(saved_material(material), {}) == material


def test_plug_in_is_needed_and_must_be_the_same_law():
    @fs.materials.law
    def own(strain, E):
        return E * strain, E

    result, original = fs.state(plain(own(E=1e4)), -1.5e5), own
    assert reloaded(result, [original]).fibres().stress == approx(-1)
    with pytest.raises(fs.InputError, match=r"it\.json: state\.materials\.0\.law: 'own' is a plug-in"):
        fs.load_results("it.json")

    @fs.materials.law
    def own(strain, E):
        return 2 * E * strain, 2 * E

    with pytest.raises(fs.InputError, match="gives other stresses"):
        fs.load_results("it.json", [own])


def test_first_format_keeps_opening(monkeypatch):
    forbid_solving(monkeypatch)
    results = fs.load_results(SPECIMEN)
    assert {type(result) for result in results.values()} == {
        kind_named(name) for name, entry in OUTPUTS.items() if entry.saved_as
    }
    for name, saved in json.loads(SPECIMEN.read_bytes())["analyses"].items():
        assert results[name].to_dict().keys() >= saved.keys()
    # The parabola-rectangle block has the mean stress 17/21 fc, which acts 99/238 of its depth down.
    force, bending, joist = 435e3, results["bending"], results["joist"]
    assert bending.ultimate.moment == approx(force * (450 - 99 / 238 * force / (17 / 21 * 20 * 300)), rel=1e-3)
    fibres = bending.fibres(bending.ultimate)
    assert fibres.stress @ (fibres.area * -fibres.y) == approx(bending.ultimate.moment, rel=1e-3)
    assert joist.reactions["0"].force_y[-1] == approx(500)
    assert joist.diagrams().moment.max() == approx(1000 * 4000 / 4)
    assert joist.diagrams().displacement_y.min() == approx(-1000 * 4000**3 / (4 * 10e3 * 100 * 200**3), rel=1e-3)


def test_command_draws_the_same_files_from_the_results_alone(monkeypatch):
    first, printed = run("beam.toml", "--out", "out"), run("beam.toml", "--json").stdout
    saved = json.loads(Path("out/results.json").read_bytes(), parse_constant=pytest.fail)
    assert (saved["version"], saved["model"]) == (fs.__version__, MODEL)
    assert json.loads(printed) == {"format": 1, "analyses": saved["analyses"]}
    Path("beam.toml").unlink()
    forbid_solving(monkeypatch)
    again = run("out/results.json", "--out", "new")
    assert (again.exit_code, again.stdout.splitlines()[:-1]) == (0, first.stdout.splitlines()[:-1])
    assert contents("new") == contents("out")


def test_file_of_a_single_result_loads():
    result = fs.state(beam(), moment_x=5e7)
    result.save("out", "mine", frames=2)
    assert fs.load_results("out/mine.json")["mine"].to_dict() == result.to_dict()


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        (lambda text: text[:5000], "line 1, column .* cut short"),
        (lambda text: text.replace("435", "436"), "edited or damaged"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "reads format 1, not 2"),
        (lambda text: text.replace("435", "NaN"), "not strict JSON"),
        (lambda text: text.replace('"shape": [', '"shape": [100000000, '), "limit of 2,000 MB"),
        (lambda _: '{"format": 1, "analyses": {}}', "only what --json prints"),
        (lambda _: "[1]", "not a file of results"),
        (lambda _: "[" * 200_000, "not JSON"),
    ],
)
def test_damaged_file_is_refused(changed, words):
    Path("bad.json").write_text(changed(SPECIMEN.read_text()))
    with pytest.raises(fs.InputError, match=rf"^bad\.json: .*{words}"):
        fs.load_results("bad.json")


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("area", "5", "area: must be a number, not '5'"),
        ("material", True, "material: must be a valid integer, not True"),
        ("points", [["x", 0]], "points: is not a whole array of float64"),
        ("initial_strain", {"strain": "x"}, "initial_strain.strain: must be a number"),
    ],
)
def test_wrong_value_is_named_by_its_whole_key(key, value, words):
    content = json.loads(SPECIMEN.read_bytes())
    content["state"]["sections"][0]["bars"][0][key] = value
    Path("bad.json").write_text(json.dumps(content | {"sha256": checksum(content)}))
    with pytest.raises(fs.InputError, match=rf"^bad\.json: state\.sections\.0\.bars\.0\.{words}"):
        fs.load_results("bad.json")


def test_oversized_file_is_refused_unread(monkeypatch):
    monkeypatch.setattr("fibersec._model.saved_results.MOST_FILE_BYTES", 1000)
    monkeypatch.setattr(Path, "read_bytes", lambda _: pytest.fail("it was read"))
    with pytest.raises(fs.InputError, match="the limit is"):
        fs.load_results(SPECIMEN)


def test_indented_file_in_another_encoding_loads():
    Path("neat.json").write_text(json.dumps(json.loads(SPECIMEN.read_bytes()), indent=2), "utf-16")
    assert len(fs.load_results("neat.json")) == 8


def mutated(generator):
    """One value changed or dropped, under a checksum that matches."""
    content = json.loads(SPECIMEN.read_bytes())
    owner, key = content, generator.choice(["state", "state", "analyses"])
    while isinstance(owner[key], dict | list) and owner[key] and generator.random() < 0.93:
        owner = owner[key]
        key = generator.choice(list(owner) if isinstance(owner, dict) else range(len(owner)))
    owner[key] = generator.choice([None, -1, 0, 10**9, 0.5, "nan", "os.system", [], [[1, 2]], {}, True])
    if generator.random() < 0.15:
        del owner[key]
    return json.dumps(content | {"sha256": checksum(content)})


def test_mutated_file_gives_results_or_a_clear_error():
    generator, refusals = random.Random(1), []
    for _ in range(40):
        Path("bad.json").write_text(mutated(generator))
        try:
            with np.errstate(all="ignore"):
                assert all(result.to_dict() for result in fs.load_results("bad.json").values())
        except fs.InputError as error:
            refusals.append(error.file)
    assert (len(refusals) > 20, set(refusals)) == (True, {"bad.json"})


def interrupt(*_):
    raise KeyboardInterrupt


def test_interrupted_run_keeps_the_finished_analyses(monkeypatch):
    whole = fs.Model.run
    monkeypatch.setattr(fs.Model, "run", lambda model, name: whole(model, name) if name == "first" else interrupt())
    done = run("beam.toml", "--out", "out")
    assert (done.exit_code, "interrupted; kept first, but not second" in done.stderr) == (130, True)
    assert (list(fs.load_results("out/results.json")), Path("out/first.png").exists()) == (["first"], True)
    monkeypatch.setattr(fs.Model, "run", interrupt)
    done = run("beam.toml", "--out", "none")
    assert (done.exit_code, "nothing was written" in done.stderr, Path("none").exists()) == (130, True, False)


@pytest.fixture
def earlier():
    with staged(Path("out")) as staging:
        for name in ("results.json", "first.csv"):
            (staging / name).write_text("earlier")
    return contents("out")


def test_interrupted_drawing_keeps_the_results_and_the_earlier_output(monkeypatch, earlier):
    monkeypatch.setattr("fibersec._output.plots.states.state_figure", lambda *_, **__: interrupt())
    done = run("beam.toml", "--out", "out")
    assert (done.exit_code, "interrupted.json" in done.stderr) == (130, True)
    assert list(fs.load_results("out/interrupted.json")) == ["first", "second"]
    assert {path: each for path, each in contents("out").items() if "interrupted" not in path.name} == earlier


def test_full_disk_leaves_the_earlier_output(monkeypatch, earlier):
    def fill(_, path, **__):
        path.write_bytes(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", fill)
    done = run("beam.toml", "--out", "out")
    assert (done.exit_code, "out: cannot be written: the disk is full" in done.stderr) == (2, True)
    assert (contents("out"), len(list(Path("out").iterdir()))) == (earlier, 3)
