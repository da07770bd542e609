"""What a laboratory would report of a member, against closed forms."""

import json
import math
import tomllib
import warnings
from itertools import pairwise

import numpy as np
import pytest
from jsonschema import Draft7Validator
from pytest import approx
from specimens import MILD_STEEL, SHEAR_ASIDE, STEEL, column, event, plain

import fibersec as fs
from fibersec import elements
from fibersec._model.schema import model_schema
from fibersec._output.folder import write_saved_alone
from fibersec._output.report.blocks import recorded
from fibersec._output.report.page import Inputs
from fibersec._output.text.summary import print_result
from fibersec.elements._laboratory.comparison import ratios_of
from fibersec.elements._laboratory.curves import curve_of

pytestmark = SHEAR_ASIDE

STRENGTH, YIELD = 100e3, 10.0
TIED = """
format = 1
materials.concrete = { law = "popovics", fc = 30, eps_c = 0.002, eps_cu = 0.004, E = 27000 }
materials.steel = { law = "steel", fy = 500, E = 200e3, eps_u = 0.1 }
[section.tied_rectangle]
width = 400
height = 400
concrete = "concrete"
cover = 30
bar_material = "steel"
bar_diameter = 20
bars_x = 3
bars_y = 3
tie_material = "steel"
tie_diameter = 10
tie_spacing = 100
[analyses.push]
type = "pushover"
length = 1600
axial_force = -1e6
drifts = [0.03, 0]
"""


def elastoplastic(*stations, strength=STRENGTH):
    """In steps of 0.5 mm, which land on every corner."""
    legs = [np.linspace(start, end, round(2 * abs(end - start)) + 1)[1:] for start, end in pairwise([0, *stations])]
    displacement, load = np.concatenate([[0.0], *legs]), [0.0]
    for step in np.diff(displacement):
        load.append(np.clip(load[-1] + strength / YIELD * step, -strength, strength))
    return displacement, np.array(load)


def summary(result):
    return " ".join(map(str, recorded(print_result, result)))


@pytest.mark.parametrize("signs", [(1, 1), (-1, -1), (1, -1)])
def test_elastoplastic_loops(signs):
    displacement, load = elastoplastic(5, -5, 40, -40, 40, -40, 0)
    curve = curve_of(signs[0] * displacement, signs[1] * load)
    assert (curve.peak_load, curve.yield_displacement, curve.ductility) == approx((STRENGTH, YIELD, 4))
    assert curve.strength_loss is None
    assert np.ptp(curve.envelope_displacement) == 80
    assert abs(curve.envelope_load) == approx(STRENGTH * np.minimum(abs(curve.envelope_displacement) / YIELD, 1))
    assert [each.amplitude for each in curve.cycles] == [5, 40, 40]
    assert [each.energy / STRENGTH for each in curve.cycles] == approx([0, 3 * 30, 4 * 30], abs=1e-9)
    assert curve.cycles[-1].damping == approx(2 / math.pi * (1 - 1 / 4))


def test_an_ellipse_has_its_viscous_damping():
    """Its area is 2π ξ, and its greatest load √(1 + 4 ξ²)."""
    phase = np.linspace(0, 6 * math.pi, 3001)
    curve = curve_of(np.sin(phase), np.sin(phase) + 2 * 0.1 * np.cos(phase))
    assert curve.cycles[1].damping == approx(0.1 / math.sqrt(1.04), rel=1e-3)


def test_a_cycle_ends_when_the_load_is_off():
    assert curve_of(*elastoplastic(40, -40)).cycles == ()
    cycles = curve_of(*elastoplastic(40, 30, 60, 50)).cycles
    assert [each.energy / STRENGTH for each in cycles] == approx([30, 20])


def test_noise_makes_no_cycles():
    displacement, load = elastoplastic(40, -40, 40, -40, 0)
    curve = curve_of(displacement + np.random.default_rng(1).uniform(-0.6, 0.6, len(load)), load)
    assert [each.energy / STRENGTH for each in curve.cycles] == approx([90, 120], rel=0.03)


def test_strength_is_lost_on_a_falling_branch_but_not_to_the_axial_force():
    displacement, load = np.array([0.0, 10, 110]), np.array([0.0, 100e3, 50e3])
    assert curve_of(displacement, load).strength_loss.displacement == approx(50)
    assert curve_of(displacement, load, height=2000).strength_loss.drift == approx(0.025)
    assert curve_of(displacement, load, height=2000, compression=1e6).strength_loss is None


def test_strength_is_lost_in_a_repeated_cycle_but_not_in_a_smaller_one():
    displacement = np.array([0.0, 10, 40, 30, -40, -30, 40, 30])
    load = np.array([0.0, 1, 1, 0, -1, 0, 0.7, 0])
    assert curve_of(displacement, load).strength_loss.displacement == 40
    displacement[-2:] = 20, 10
    assert curve_of(displacement, load).strength_loss is None


def test_ratios_count_only_the_cycles_that_both_went_through():
    predicted = curve_of(*elastoplastic(20, -20, 40, -40, 0))
    test = curve_of(*elastoplastic(5, -5, 20, -20, 40, -40, 60, -60, 0, strength=1.2 * STRENGTH))
    stronger, further = ("peak_load", "stiffness", "energy"), ("ultimate_displacement", "ductility")
    expected = dict.fromkeys(stronger, 1.2) | dict.fromkeys(further, 1.5) | {"yield_displacement": 1, "damping": 1}
    assert ratios_of(test, predicted) == approx(expected)


def test_a_steel_cantilever_and_its_test(tmp_path):
    """Two flanges are elastoplastic up to yield, with Δy = κy L²/3."""
    flanges = [fs.Region(fs.rectangle(200, 1, centre=(0, y)), MILD_STEEL) for y in (-100, 100)]
    strength, at_yield = 250 * 200 * 200 / 2000, 250 / 200e3 / 100 * 2000**2 / 3
    drifts = [each * at_yield / 2000 for each in (3, -3, 3, -3, 0)]
    result = elements.pushover(fs.Section(flanges), 2000, drifts=drifts, second_order=False)
    curve = result.laboratory.predicted
    assert (curve.peak_load, curve.ductility) == approx((strength, 3), rel=5e-3)
    assert curve.cycles[1].damping == approx(2 / math.pi * (1 - 1 / 3), rel=0.01)

    rows = np.column_stack([result.whole_path.displacement, -1.1 * result.whole_path.load])
    np.savetxt(tmp_path / "test.csv", rows, delimiter=",", header="deflection_mm,load_N", comments="")
    tested = result.with_measured(tmp_path / "test.csv")
    (test,) = tested.laboratory.measured
    assert [test.ratios[name] for name in ("peak_load", "ductility", "energy")] == approx([1.1, 1, 1.1])
    assert "1.10" in summary(tested)
    assert "Too stiff" not in summary(tested)


@pytest.mark.parametrize(
    ("keys", "flexure", "shear"),
    [
        ({"loading": "midspan"}, 1 / 48, 1 / 4),
        ({"supports": "cantilever", "dead_load": 5}, 1 / 3, 1),
        ({"supports": "fixed"}, 1 / 192, 1 / 4),
        ({"loading": "uniform"}, 1 / 120, 1 / 12),  # the mean deflection
    ],
)
def test_shares_of_timoshenkos_beam(keys, flexure, shear):
    section = plain(fs.materials.Elastic(E=200e3))
    shares = elements.beam(section, 2000, loads=[1e5, 0], effects=["shear"], **keys).laboratory.shares
    flexure, shear = flexure * 2000**3 / (300 * 500**3 / 12), shear * 2000 * 2.6 / (5 / 6 * 300 * 500)
    assert shares.shear == approx([shear / (shear + flexure), 0], rel=0.01)
    assert shares.flexure + shares.shear == approx([1, 0])


def test_share_of_slip_in_an_elastic_cantilever():
    """The base turns by κ Lsp, which moves the top by κ Lsp L, against κ L²/3 from flexure."""
    result = elements.pushover(column(), 3000, drifts=[1e-3], effects=["anchorage-slip"])
    length = result.effects[0].parameters["penetration_length"]
    assert result.laboratory.shares.slip == approx(length / (length + 1000), rel=5e-3)


@pytest.mark.parametrize(("supports", "level", "lever"), [("simple", -200, 1000), ("cantilever", 200, 4000)])
def test_crack_width_by_hand(supports, level, lever):
    concrete = fs.materials.ParabolaRectangle(fc=30, ft=2.9, Et=33e3)
    section = plain(concrete, bars=[fs.Bars([(x, level) for x in (-100, 0, 100)], STEEL, diameter=20)])
    result = elements.beam(section, 4000, supports=supports, loads=[20e6 / lever, 120e6 / lever])
    area, modular = 300 * math.pi, 200 / 33
    share = modular * area / (300 * 450)
    depth = 450 * (math.sqrt(share**2 + 2 * share) - share)
    stress, ratio = 120e6 / (area * (450 - depth / 3)), area / (300 * 125)
    strain = (stress - 0.6 * 2.9 / ratio * (1 + modular * ratio)) / 200e3
    assert result.laboratory.crack_width == approx([0, (3.4 * 40 + 0.17 * 20 / ratio) * strain], rel=2e-3)

    result = elements.beam(section, 4000, supports=supports)
    yielded = result.path.deflection > event(result, "yield").deflection
    assert [each is None for each in result.laboratory.crack_width] == yielded.tolist()


def test_crack_width_of_a_prestressed_beam_is_that_of_its_section():
    tendons = fs.Bars([(100, -60), (100, 60)], fs.materials.Steel(fy=1500, E=195e3), diameter=20, initial_strain=0.004)
    section = plain(fs.materials.ParabolaRectangle(fc=60, ft=3.5, Et=35e3), bars=[tendons])
    (width,) = elements.beam(section, 4000, angle=90, loads=[130e3]).laboratory.crack_width
    with warnings.catch_warnings(action="ignore"):  # of the bare face beside the tendons
        assert 0 < width == approx(fs.service(section, moment_y=-130e6, long_term=False).crack_width, rel=2e-3)


def test_what_does_not_apply_is_none():
    assert elements.beam(column(), 4000, loads=[1e4]).laboratory.crack_width is None  # it has no ft
    straight = elements.column(column(), 3000, loads=[1e5]).laboratory
    assert (straight.predicted, straight.shares, straight.spalling) == (None, None, None)


@pytest.mark.parametrize(("effects", "count"), [('"all"', 6), ('["shear", "anchorage-slip"]', 2), ("[]", 0)])
def test_effects_from_a_model_file_to_a_saved_result(effects, count, tmp_path):
    (tmp_path / "model.toml").write_text(text := f"{TIED}effects = {effects}", "utf-8")
    Draft7Validator(model_schema()).validate(tomllib.loads(text))
    result = fs.load(tmp_path / "model.toml").run()["push"]
    assert len(result.to_dict()["effects"]) == count
    assert ("Too stiff" in summary(result)) == (not count)
    assert ("penetration length" in summary(result)) == bool(count)
    assert result.laboratory.spalling.drift == approx(event(result, "spalling").displacement / 1600)

    write_saved_alone({"push": result}, tmp_path / "saved.json", Inputs("push", {}, {}))
    again = fs.load_results(tmp_path / "saved.json")["push"]
    assert again.effects == result.effects
    assert json.dumps(again.to_dict(), allow_nan=False) == json.dumps(result.to_dict())


def test_the_schema_refuses_an_unknown_effect():
    assert not Draft7Validator(model_schema()).is_valid(tomllib.loads(f'{TIED}effects = ["creep"]'))
