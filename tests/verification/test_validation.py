"""The engine against laboratory tests, and the reading of a user's table of them."""

import json

import pytest
from pytest import approx
from specimens import ROOT
from typer.testing import CliRunner

import fibersec as fs
from fibersec._cli import app
from fibersec.verification import eurocode_shear, validate
from fibersec.verification._cases.case import shipped_table

DATA = ROOT.parent / "shared" / "data"
BEAMS = """id,width_mm,effective_depth_mm,fc_MPa,bar_total_area_mm2,bar_modulus_MPa,bar_strength_MPa,\
test_moment_kNm,code_moment_kNm
a,200,300,40.5,100,50000,800,25.5,22
b,200,300,40.5,150,50000,800,33.1,34
"""


def shared(name):
    if not (DATA / f"{name}.csv").exists():
        pytest.skip("the third-party tables are not here; they cannot be distributed with the project")
    return DATA / f"{name}.csv"


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_text(text, encoding)
        return tmp_path / "table.csv"

    return write


@pytest.mark.parametrize(
    ("name", "count", "cov"),
    [("frp-columns", 144, 0.136), ("frp-beams", 72, 0.153), ("steel-columns", 118, 0.13), ("shear-beams", 391, 0.165)],
)
def test_the_engine_scatters_less_than_the_code(name, count, cov):
    found = validate(shared(name))
    assert (found.kind, found.groups["all"].ours.count) == (name, count)
    assert 0.95 <= found.mean <= 1.12
    assert found.cov < cov


@pytest.mark.filterwarnings("ignore:fc.*outside the method")
def test_eurocode_shear_gives_the_tables_own_code_values():
    for line in shared("shear-beams").read_text().splitlines()[1:]:
        _, b, _, d, area, fc, _, code = map(float, line.split(","))
        assert eurocode_shear(b, d, area, fc).force / 1e3 == approx(code, rel=3e-4)


def test_lapshinovs_prisms_scatter_less_than_by_his_method():
    reinforced = validate("lapshinov-columns").groups["reinforced"]
    assert (reinforced.ours.count, reinforced.code.cov) == (25, approx(0.122, abs=5e-4))
    assert 0.95 <= reinforced.ours.mean <= 1.12
    assert reinforced.ours.cov < reinforced.code.cov


def test_his_other_tables_are_predicted_whole():
    assert validate("lapshinov-table-4-2").groups["all"].ours.count == 57
    study = validate("lapshinov-table-4-3")
    assert study.mean is None
    assert [each.predicted for each in study.specimens] == approx([each.code for each in study.specimens], rel=0.05)


def test_a_beam_that_ruptures_has_its_bars_force_on_nearly_their_depth(table):
    first = validate(table(BEAMS)).specimens[0]
    assert 0.95 < first.predicted / (100 * 800 * 300 / 1e6) < 1


def test_a_prediction_reads_neither_tests_nor_codes(table):
    bare = "\n".join(line.rsplit(",", 2)[0] for line in BEAMS.splitlines())
    found = [
        [each.predicted for each in validate(table(text)).specimens]
        for text in (BEAMS, BEAMS.replace("25.5,22", "9,9"), bare)
    ]
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_from_a_european_spreadsheet_gives_the_same(table, encoding):
    clean = validate(table(BEAMS))
    saved = validate(table("Versuche;;\n" + BEAMS.upper().replace(",", ";").replace(".", ",") + ";;\n", encoding))
    assert (saved.mean, saved.cov) == (clean.mean, clean.cov)


@pytest.mark.parametrize(
    "header",
    [
        "id,width [cm],Effective depth (m),fc [GPa],bar_total_area [cm2],bar_modulus [GPa],bar_strength_MPa,"
        "test_moment [kN m],code_moment_kNm",
        "id,width,effective_depth,fc,bar_total_area,bar_modulus,bar_strength_MPa,test_moment,code_moment\n"
        ",cm,m,GPa,cm²,GPa,MPa,kNm,kNm",
    ],
)
def test_units_in_the_header_or_under_it_are_converted(table, header):
    rows = "\na,20,0.3,0.0405,1,50,800,25.5,22\nb,20,0.3,0.0405,1.5,50,0.8 GPa,33.1,34"
    assert validate(table(header + rows)).groups == validate(table(BEAMS)).groups


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("c,200,300,,100,50000,800,25,22", "fc_MPa: is empty"),
        ("c,200,300,4O,100,50000,800,25,22", "fc_MPa: '4O' is not a number"),
        ("c,200,300,40,5,100,50000,800,25,22", "has 10 cells under 9 headings"),
        ("c,-200,300,40,100,50000,800,25,22", "width_mm: must be at least 0"),
        ("c,200,300,4000,100,50000,800,25,22", "outside the recipe's"),
        ("c,200,300,40,100,50000,800,n/a,22", "test_moment_kNm: 'n/a' is not a number"),
    ],
)
def test_a_bad_row_is_kept_and_named(table, row, words):
    done = CliRunner().invoke(app, ["validate", str(table(BEAMS + row)), "--json"], catch_exceptions=False)
    printed = json.loads(done.stdout)
    assert (done.exit_code, [each["id"] for each in printed["specimens"]]) == (3, ["a", "b", "c"])
    assert "line 4 (c)" in done.stderr
    assert words in printed["specimens"][2]["error"]
    assert printed["mean"] == validate(table(BEAMS)).mean


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BEAMS.replace("fc_MPa", "fc_psi"), "nearest to a table of frp-beams, but has no column fc_MPa"),
        (BEAMS.replace("test_moment_kNm", "test_moment_Nm"), "is not the test of a table of frp-beams"),
        (BEAMS.replace("id,", "width_mm,"), "heads two columns"),
        (BEAMS.splitlines()[0], "has no specimens"),
        ("a,b\n1,2\n", "has no header"),
    ],
)
def test_a_bad_table_is_refused(table, text, words):
    with pytest.raises(fs.InputError, match=words):
        validate(table(text))


SHEAR = {
    "width_mm": 200,
    "shear_span_mm": 1200,
    "effective_depth_mm": 360,
    "bar_total_area_mm2": 1500,
    "fc_MPa": 30,
    "test_shear_kN": 100,
}
FRP_BEAM = dict(zip(*(line.split(",") for line in BEAMS.splitlines()[:2]), strict=True))
TIED = {"shape": "circle", "depth_mm": 300, "fc_MPa": 35, "bar_count": 8, "tie_diameter_mm": 10, "tie_spacing_mm": 80}
FRP_COLUMN = TIED | {
    "length_mm": 1500,
    "bar_total_area_mm2": 1600,
    "bar_modulus_MPa": 50000,
    "bar_strength_MPa": 1000,
    "tie_material": "GFRP",
    "eccentricity_mm": 30,
}
STEEL_COLUMN = TIED | {
    "clear_cover_mm": 20,
    "compression_kN": 500,
    "bar_diameter_mm": 16,
    "bar_yield_MPa": 420,
    "tie_yield_MPa": 420,
}


def shipped_row(name):
    return shipped_table(name)[0]


def as_csv(*rows):
    return "\n".join(",".join(map(str, cells)) for cells in (rows[0], *(row.values() for row in rows)))


@pytest.mark.filterwarnings("ignore:.*columns are not used")
@pytest.mark.parametrize(
    ("good", "slip", "words"),
    [
        (SHEAR, {"fc_MPa": 4350}, "fc_MPa is 4350"),
        (SHEAR, {"bar_total_area_mm2": 15}, "bar ratio in per cent is 0.0208"),
        (SHEAR, {"shear_span_mm": 1.2}, "shear_span_mm is 1.2"),
        (SHEAR, {"test_shear_kN": 100e3}, "test_shear_kN over the prediction"),
        (FRP_BEAM, {"bar_strength_MPa": 116}, "bar_strength_MPa is 116"),
        (FRP_COLUMN, {"length_mm": 6}, "length_mm is 6"),
        (FRP_COLUMN, {"eccentricity_mm": 0.03}, "eccentricity_mm over the depth"),
        (FRP_COLUMN | {"tie_form": "Spiral"}, {"tie_form": "spirals"}, "taken as hoops"),
        (STEEL_COLUMN, {"compression_kN": 0.5}, "compression_kN over"),
        (STEEL_COLUMN, {"tie_yield_MPa": 60}, "tie_yield_MPa is 60"),
        (shipped_row("lapshinov-columns"), {"bar_diameter_mm": 1.2}, "bar_diameter_mm is 1.2"),
        (shipped_row("lapshinov-table-4-2"), {"confined_strength_MPa": 2270}, "confined_strength_MPa is 2270"),
        (shipped_row("lapshinov-table-4-3"), {"bar_area_mm2": 8.04}, "bar ratio in per cent"),
    ],
)
def test_a_value_in_the_wrong_unit_is_named(table, good, slip, words):
    with pytest.warns(fs.FibersecWarning, match=f"line 3 .*{words}") as caught:
        found = validate(table(as_csv(good, good | slip)))
    assert not any("line 2" in str(each.message) for each in caught)
    assert words in " ".join(found.specimens[1].warnings)


def test_many_implausible_rows_are_counted(table):
    with pytest.warns(fs.FibersecWarning) as caught:
        validate(table(as_csv(*[SHEAR | {"fc_MPa": 4350}] * 13)))
    assert (len(caught), "3 more specimens" in str(caught[-1].message)) == (11, True)


@pytest.mark.parametrize(
    ("text", "unused", "meant"),
    [
        (BEAMS.replace("test_moment_kNm", "Mtest_kNm"), "Mtest_kNm", "test_moment_kNm"),
        (as_csv(FRP_COLUMN | {"tie_modulus_GPa": 130}), "tie_modulus_GPa", "tie_modulus_MPa"),
    ],
)
def test_unused_columns_are_listed(table, text, unused, meant):
    done = CliRunner().invoke(app, ["validate", str(table(text)), "--json"], catch_exceptions=False)
    assert json.loads(done.stdout)["unused_columns"] == [unused]
    assert f"not used: {unused} (did you mean {meant}?)" in done.stderr


@pytest.mark.parametrize("name", ["cyclic-columns", "shear-columns", "beam-curves", "filled-tubes"])
def test_the_headings_of_a_real_table_draw_no_warning(table, tmp_path, name):
    header = shared(name).read_text("utf-8").splitlines()[0]
    (tmp_path / "table").mkdir()
    # The row holds only its name, so nothing is solved. Any warning fails a test.
    assert validate(table(header + "\na" + "," * header.count(","))).unused_columns


def test_a_misspelt_heading_is_named_and_an_informative_one_is_not(table):
    usual = FRP_COLUMN | {"Concrete": "NWC", "bar_material": "GFRP"}
    assert validate(table(as_csv(usual))).unused_columns == ("Concrete", "bar_material")
    with pytest.warns(fs.FibersecWarning, match=r"not used: tie_from \(did you mean tie_form\?\), reversals\.?$"):
        validate(table(as_csv(usual | {"tie_from": "spiral", "reversals": 4})))


def test_the_command_prints_and_writes(table, tmp_path):
    done = CliRunner().invoke(
        app, ["validate", str(table(BEAMS)), "--out", str(tmp_path / "out")], catch_exceptions=False
    )
    assert "all: code formula" in done.stdout
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        ".fibersec",
        "validation.csv",
        "validation.json",
        "validation.png",
    }
