import ast
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from specimens import CONCRETE, CORE, COVER, ELASTIC, L_BARS, L_OUTLINE, STEEL, beam, column, plain, reference_section
from typer.testing import CliRunner

import fibersec as fs
from fibersec import materials
from fibersec._cli import app
from fibersec.materials._registry import EXAMPLES, LAWS

BAR_LAWS = "steel", "plateau-steel", "menegotto-pinto", "strand", "frp"
STRAND = materials.Strand(**EXAMPLES["strand"])


@pytest.fixture
def ops():
    try:
        return pytest.importorskip("openseespy.opensees")
    except RuntimeError as error:  # its way of saying that the library does not load
        pytest.skip(str(error))


def imported(section, *loads, **options):
    names = {"__name__": "exported"}
    exec(fs.to_opensees(section, *loads, **options), names)
    return names


def notes(section):
    """Read without OpenSees."""
    tree = ast.parse(fs.to_opensees(section, divisions=2))
    return ast.literal_eval(next(node.value for node in tree.body if isinstance(node, ast.Assign)))


def differences(section, axial_force=0.0, angle=0.0, **options):
    """The worst in either moment, over the peak, and that in the curvature at failure."""
    rows, reason = imported(section, axial_force, angle, **options)["moment_curvature"]()
    theirs = np.array(rows)
    ours = fs.moment_curvature(section, axial_force, angle, curvatures=theirs[:, 0].tolist()).path
    count = len(ours.moment)
    assert count > 30
    assert "reached its limit strain" in reason
    moments = np.column_stack([ours.moment, ours.moment_x, ours.moment_y])
    end = fs.moment_curvature(section, axial_force, angle).path.curvature[-1]
    return np.abs(theirs[:count, [1, 3, 4]] - moments).max() / np.abs(moments).max(), abs(theirs[-1, 0] / end - 1)


def of_law(name):
    material = LAWS[name](**EXAMPLES[name])
    return column(bars=material) if name in BAR_LAWS else column(material)


def prestressed_l():
    tendon = fs.Bars([(120, 90)], STRAND, area=600, initial_strain=0.0055)
    bars = [fs.Bars(L_BARS, STEEL, diameter=20), tendon]
    return fs.Section([fs.Region(L_OUTLINE, CONCRETE)], bars, reference=(40, 310))


def spalling_circle():
    regions = [fs.Region(fs.circle(600), COVER, critical=False), fs.Region(fs.circle(520), CORE)]
    return fs.Section(regions, [fs.Bars(fs.bar_ring(242, 12), STEEL, diameter=25)])


def heated():
    gradient = fs.StrainPlane(-1e-4, 8e-7, -6e-7, at=(30, 70))
    return fs.Section([fs.Region(fs.rectangle(300, 500), CONCRETE, initial_strain=gradient)], column().bars)


def jacketed():
    jacket = fs.Region(fs.rectangle(400, 600), materials.KentPark(**EXAMPLES["kent-park"], eps_cu=0.004))
    return fs.strengthened(column(), [jacket], axial_force=-600e3, moment_x=150e6, moment_y=20e6)


SECTIONS = {
    "prestressed L": (prestressed_l, -400e3, 0),
    "prestressed L, skew": (prestressed_l, -400e3, 125),
    "spalling circle": (spalling_circle, -1500e3, 0),
    "heated": (heated, -300e3, 30),
    "jacketed": (jacketed, -900e3, 0),
    "bar ruptures": (lambda: beam(area=200, deduct_bars=False), 20e3, 0),
    "brittle tension": (lambda: beam(materials.ParabolaRectangle(fc=30, ft=2.9)), -200e3, 0),
}


@pytest.mark.parametrize("name", LAWS)
def test_every_law_gives_our_curve(ops, name):
    moment, end = differences(of_law(name), -300e3)
    assert moment < {"kauton": 0.03, "kent-park": 0.005}.get(name, 0.001)  # OpenSees cracks a whole row at once
    assert end < 0.005


@pytest.mark.parametrize("name", SECTIONS)
def test_awkward_sections_give_our_curve(ops, name):
    make, axial_force, angle = SECTIONS[name]
    moment, end = differences(make(), axial_force, angle)
    assert moment < 0.01
    assert end < 0.01


def test_script_gets_past_the_snap_of_a_cracking_layer(ops):
    moment, end = differences(reference_section("kauton-layer"))
    assert moment < 0.03
    assert end < 0.01


def stresses(ops, material, strains):
    """Of the exported material, which is the last that a plain section defines."""
    script = imported(plain(material), divisions=2)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.testUniaxialMaterial(script["define_section"](7, 40) - 1)
    return np.array([(ops.setStrain(strain), ops.getStress())[1] for strain in strains.tolist()])


@pytest.mark.parametrize(
    ("material", "called"),
    [
        (materials.Steel(fy=400, E=200e3, hardening=0.02, eps_u=0.0045), "Steel01"),
        (materials.Steel(fy=500, fy_compression=400, E=200e3), "ElasticPP"),
        (materials.Steel(fy=500, fy_compression=400, E=200e3, hardening=0.05), "ElasticPP + Elastic"),
        (materials.MenegottoPinto(fy=400, E=200e3, hardening=0.01, R0=15), "Steel02"),
        (materials.FRP(E=50e3, ft=1000), "Elastic"),
        (materials.KentPark(**EXAMPLES["kent-park"], creep=0.3), "Concrete02"),
        (materials.KentPark(fc=30, f_residual=6, eps_residual=0.006), "Concrete02"),
        (materials.KentPark(fc=30, f_residual=6, eps_residual=0.006, rules="karsan-jirsa"), "Concrete01"),
        (materials.ModifiedKentPark(**EXAMPLES["modified-kent-park"]), "Concrete02"),
        (materials.ParabolaRectangle(fc=30, cyclic=True, creep=0.5), "Concrete01"),
        (materials.Hognestad(fc=30, E=30e3, cyclic=True), "Concrete01"),
        (materials.Popovics(**EXAMPLES["popovics"], cyclic=True), "Concrete04"),
        (materials.Table(strain=[-0.006, -0.002, 0], stress=[-20, -30, 0]), "ElasticMultiLinear"),
    ],
)
def test_native_materials_follow_ours_through_cycles(ops, material, called):
    turns = [0, -0.001, 0.0005, -0.003, -0.001, -0.0034, 0.004, -0.005, 0.003]
    strains = np.interp(np.arange(1, 321) / 40, range(len(turns)), turns)
    ours = material.stress_history(strains)
    assert notes(plain(material))[0].endswith(f" is {called}.")
    assert stresses(ops, material, strains) == approx(ours, abs=0.005 * np.abs(ours).max())


@pytest.mark.parametrize("tension", ["brittle", "stiffening", "sp63-trilinear", "maiorov"])
@pytest.mark.parametrize("cyclic", [False, True])
def test_tables_keep_to_the_curve_at_random_strains(ops, tension, cyclic):
    random = np.random.default_rng([len(tension), cyclic])
    fc, creep = random.uniform(20, 45), random.uniform(0, 2)
    material = materials.Popovics(
        fc=fc, eps_c=0.002, eps_cu=0.005, E=32e3, ft=fc / 12, tension=tension, cyclic=cyclic, creep=creep
    )
    for side, strength in ((-1, fc), (1, fc / 12)):
        strains = side * np.sort(10 ** random.uniform(-6, -1.5, 200))
        assert stresses(ops, material, strains) == approx(material.stress_at(strains), abs=5e-4 * strength)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_cantilever_in_a_users_model_deflects_by_the_closed_form(ops, dimensions):
    """Plain concrete also shows that a table has its compressive stiffness at zero strain."""
    concrete = materials.Koenen(fc=60)  # linear, at 30 GPa
    script = imported(plain(concrete, fs.rectangle(300, 500, (900, -70))))
    free, rest = 3 * (dimensions - 1), [0.0] * (dimensions - 1)
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", free)
    script["define_section"](5, 100)
    ops.node(1, 0.0, *rest)
    ops.node(2, 2000.0, *rest)
    ops.fix(1, *[1] * free)
    ops.geomTransf("Linear", 1, *([0.0, 0.0, 1.0] if dimensions == 3 else []))
    ops.beamIntegration("Lobatto", 1, 5, 4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -1e6, 1e4, *[0.0] * (free - 2))
    ops.test("NormUnbalance", 1e-2, 20)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1) == 0
    assert ops.nodeDisp(2, 1) == approx(-1e6 * 2000 / (30e3 * 300 * 500), rel=1e-6)
    assert ops.nodeDisp(2, 2) == approx(1e4 * 2000**3 / (3 * 30e3 * 300 * 500**3 / 12), rel=2e-3)


def test_users_law_is_tabulated(ops):
    @materials.law
    def soft(strain, E, f):
        return E * strain / (1 + abs(E * strain / f)), E / (1 + abs(E * strain / f)) ** 2

    strains = np.linspace(-0.05, 0.05, 41)
    assert stresses(ops, soft(E=1e4, f=50), strains) == approx(1e4 * strains / (1 + np.abs(200 * strains)), rel=5e-4)


def test_notes_say_what_is_lost():
    concrete, strand = notes(beam(bars=STRAND))
    assert "tabulated" in concrete
    assert "LOST" not in concrete
    assert "unloading is LOST" in strand
    assert "wholly compressed" in notes(plain(materials.ParabolaRectangle(fc=20, pivot="en1992")))[-1]
    assert "last stage's loads" in notes(jacketed())[-1]
    for strain, remembered in ((0.001, False), (0.004, True)):
        section = plain(CONCRETE, bars=[fs.Bars([(0, 0)], STEEL, area=100, initial_strain=strain)])
        assert ("remembers" in notes(section)[-1]) == remembered


@pytest.mark.parametrize("name", ['a"""\nraise SystemExit #', "бетон 'В25' \\", "{version}\r\x00"])
def test_names_stay_text(name):
    def shape(name):
        script = fs.to_opensees(plain(materials.Elastic(E=30e3, name=name)), divisions=2)
        return [type(node) for node in ast.walk(ast.parse(script))]

    assert shape(name) == shape("plain")
    assert notes(plain(materials.Elastic(E=30e3, name=name))) == [f"{name} (elastic) is Elastic."]


@pytest.mark.parametrize("wrong", [{"axial_force": "1 kN"}, {"angle": np.nan}, {"divisions": 10**4}, {"section": 3}])
def test_bad_arguments_are_named(wrong):
    with pytest.raises(fs.InputError, match=next(iter(wrong))):
        fs.to_opensees(**{"section": plain(ELASTIC)} | wrong)


def test_no_more_fibres_than_opensees_holds(ops):
    shells = fs.Section([fs.Region(fs.rectangle(500 - step, 500 - step), ELASTIC) for step in range(0, 400, 10)])
    script = imported(shells)
    curvature, moment, *_ = script["moment_curvature"](max_curvature=1e-7)[0][-1]
    assert sum(len(part["fibres"]) for part in script["PARTS"]) <= 10_000
    assert "cut into only" in script["NOTES"][-1]
    assert moment / curvature == approx(30e3 * 500**4 / 12, rel=2e-3)
    with pytest.raises(fs.InputError, match="at most 10000"):
        fs.to_opensees(column(), divisions=100)


def test_script_refuses_an_axial_force_beyond_capacity(ops):
    with pytest.raises(RuntimeError, match="no equilibrium"):
        imported(column(), -1e7, divisions=2)["moment_curvature"]()


MODEL = """
materials."бетон" = { law = "elastic", E = 30000 }
materials.tendon = { law = "strand", fpy = 1675, fpu = 1860, E = 196500 }
section.regions = [{ material = "tendon", circle = { diameter = 15 } }]
sections.block.regions = [{ material = "бетон", rectangle = { width = 300, height = 500 } }]
analyses.bending = { type = "moment-curvature", section = "block", axial_force = "-450 kN", angle = 90 }
"""


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.toml").write_text(MODEL, encoding="utf-8")
    return lambda *options: CliRunner().invoke(app, ["export", "model.toml", *options], catch_exceptions=False)


def test_command_writes_a_program_with_the_models_loads(ops, export):
    assert export("--to", "block.py", "--section", "block").exit_code == 0
    done = subprocess.run([sys.executable, "-I", "block.py"], capture_output=True, check=True, timeout=60)
    curvature, moment, axial_strain, _, moment_y = np.loadtxt(done.stdout.splitlines(), delimiter=",", skiprows=2).T
    assert moment == approx(30e3 * 500 * 300**3 / 12 * curvature, rel=2e-3)
    assert moment_y == approx(-moment)
    assert axial_strain == approx(-1e-4)
    assert b"greatest curvature" in done.stderr


def test_command_says_what_was_tabulated(export):
    assert "tendon (strand) is tabulated" in export("--to", "tendon.py").stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--to", "model.toml"], "must end in .py"),
        (["--to", "absent/a.py"], "cannot be written"),
        (["--to", "a.py", "--section", "blok"], "did you mean 'block'"),
        (["--to", "law.py", "--plugin", "law.py"], "would replace"),
    ],
)
def test_command_refuses_plainly(export, options, cause, tmp_path):
    (tmp_path / "law.py").write_text("import fibersec as fs\nown = fs.materials.law(lambda strain: (strain, 1.0))\n")
    done = export(*options)
    assert (done.exit_code, cause in done.stderr) == (2, True)


@pytest.mark.parametrize(("law", "command"), [(materials.Steel, "Steel01"), (materials.MenegottoPinto, "Steel02")])
@pytest.mark.parametrize("key", ["slenderness", "fatigue_strain", "pinching"])
def test_a_degrading_steel_is_exported_as_the_intact_one_and_says_what_is_lost(law, command, key):
    intact, worn = (column(bars=law(fy=500, E=200e3, **keys)) for keys in ({}, {key: 0.5}))
    scripts = [fs.to_opensees(each, divisions=2).partition("AXIAL_FORCE =")[2] for each in (intact, worn)]
    assert scripts[0] == scripts[1]
    assert any(f"is {command}. LOST" in note and f"{key} = 0.5" in note for note in notes(worn))


EFFECTS = """
analyses.push = { type = "pushover", section = "block", length = 3000, effects = "all" }
[analyses.portal]
type = "frame"
nodes = { A = [0, 0], B = [0, 3000] }
members = [{ start = "A", end = "B", section = "block" }]
supports = { A = "fixed" }
loading = [{ node = "B", x = 1000 }]
effects = ["shear"]
"""


def test_command_says_that_effects_are_left_out(export, tmp_path):
    (tmp_path / "model.toml").write_text(MODEL + EFFECTS, encoding="utf-8")
    said = " ".join(export("--to", "block.py", "--section", "block").stdout.split())
    for text in (said, (tmp_path / "block.py").read_text(encoding="utf-8")):
        assert "WITHOUT the effects that the analysis push asks for: shear, anchorage-slip," in text
        assert "WITHOUT the effects that the analysis portal asks for: shear." in text
    assert "analysis push" not in export("--to", "tendon.py").stdout
