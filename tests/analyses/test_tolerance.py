"""A path's errors stay within its `tolerance`, which chooses its fibres and steps."""

import accuracy
import numpy as np
import pytest
from every_law import any_bar_material, any_concrete
from pytest import approx
from random_sections import random_section
from specimens import ELASTIC, beam, plain

import fibersec as fs

ANALYSES = fs.moment_curvature, fs.capacity, fs.axial_strain, fs.state, fs.service


@pytest.mark.parametrize("tolerance", [0.05, 0.01, 0.001, 1e-5])
def test_chords_follow_the_closed_form_of_a_plastic_rectangle(tolerance):
    section = plain(fs.materials.Steel(fy=300, E=200e3, eps_u=0.05))
    path = fs.moment_curvature(section, tolerance=tolerance).path
    ratios = np.geomspace(0.01, 0.05 / 0.0015, 2000)  # of the curvature to that at first yield
    exact = 300 * 300 * 500**2 / 6 * np.where(ratios < 1, ratios, 1.5 - 0.5 / ratios**2)
    assert np.interp(ratios * 0.0015 / 250, path.curvature, path.moment) == approx(exact, abs=tolerance * exact.max())


@pytest.mark.parametrize("tolerance", [0.01, 0.001, 1e-5])
@pytest.mark.parametrize("moment_y", [0.0, 4e7])
def test_state_has_the_elastic_curvatures(tolerance, moment_y):
    point = fs.state(plain(ELASTIC), -1e5, 8e7, moment_y, tolerance=tolerance).state
    exact = np.array([8e7 / (300 * 500**3), moment_y / (500 * 300**3)]) * 12 / 30e3
    assert (point.curvature_x, point.curvature_y) == approx(exact, abs=tolerance * exact.max())


def test_looser_tolerance_takes_fewer_points_and_fibres():
    loose, usual = fs.moment_curvature(beam(), tolerance=0.01), fs.moment_curvature(beam())
    assert len(loose.path) < 50 <= len(usual.path)
    assert len(loose.fibres().area) < len(usual.fibres().area)
    assert len(fs.moment_curvature(beam(), tolerance=0.01, steps=80).path) >= 80


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("tolerance", [0, 0.5, float("nan")])
def test_tolerance_out_of_range_is_refused(analysis, tolerance):
    with pytest.raises(fs.InputError, match="tolerance"):
        analysis(beam(), tolerance=tolerance)


HARD_SEEDS = {
    "bars turn back between stations": [2, 172],
    "a Menegotto-Pinto bar turns back very slightly": [145, 491],
    "a second bar all but ruptures in a snap": [85],
    "cracks heal near zero curvature": [143, 154, 283],
    "a step has a bend each way": [6, 262, 709],
    "the fibres move a bar's rupture": [483],
}


@pytest.mark.parametrize("seed", [0, 1, 3, 4, *(seed for seeds in HARD_SEEDS.values() for seed in seeds)])
@pytest.mark.filterwarnings("ignore:.*each is only")  # some random bars are tiny
def test_random_paths_are_within_tolerance_of_far_finer_ones(seed):
    errors, _ = accuracy.errors(seed)
    assert {(tolerance, name): error for (tolerance, name), error in errors.items() if error.size > tolerance} == {}


def test_plain_error_is_not_excused_as_ill_conditioned():
    comparison = accuracy.Comparison(beam(), fs.moment_curvature, {"axial_force": -1e5, "curvatures": [1e-5, -1e-5]})
    comparison.results[0.001] = fs.moment_curvature(beam(), **comparison.options, divisions=4)
    error = comparison.error(0.001, accuracy.station_gaps)
    assert error.size > 0.001
    assert not error.ill_conditioned


@pytest.mark.parametrize("seed", [23, 110, 125, 214, 233, 565, 616, 702])
@pytest.mark.filterwarnings("ignore::fibersec.FibersecWarning")
def test_eccentric_path_on_a_coarse_grid_passes_its_turning_points(seed):
    rng = np.random.default_rng([seed, 1])
    section = random_section(rng, any_concrete, any_bar_material, thinnest=0.015, one_sided=rng.random() < 0.3)
    reach = np.sqrt(section.area) * 10 ** rng.uniform(-2, 0.3)
    direction = "tension" if rng.random() < 0.2 else "compression"
    result = fs.axial_strain(section, eccentricity=(reach, reach), direction=direction, divisions=16)
    assert result.complete
    assert result.path.residual.max() <= 1e-9
