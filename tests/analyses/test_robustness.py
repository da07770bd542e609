"""The campaign in small, paths that meet no limit, Ctrl-C, and the limits on size."""

import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import campaign
import interruption
import numpy as np
import pytest
from pytest import approx
from slow_integrator import slow_forces
from specimens import CONCRETE, ELASTIC, beam, column, event, plain

import fibersec as fs


@pytest.mark.filterwarnings("ignore::fibersec.FibersecWarning")
def test_small_campaign_finds_no_fault():
    outcomes = {seed: campaign.examined(seed) for seed in range(100)}
    assert {seed: each for seed, each in outcomes.items() if each.faults or not each.physical} == {}
    assert sum(each.disagreement is not None for each in outcomes.values()) >= 3


def test_slow_integrator_gives_the_elastic_forces_of_a_hollow_section():
    section = plain(ELASTIC, fs.box(300, 500, 50), deduct_bars=False)
    point = fs.Point(0, 0, 0, 0, axial_strain=1e-4, curvature=0, curvature_x=2e-6, curvature_y=-1e-6, residual=0)
    moments = 2e-6 * (300 * 500**3 - 200 * 400**3) / 12, -1e-6 * (500 * 300**3 - 400 * 200**3) / 12
    assert slow_forces(section, point)[0] / 30e3 == approx([1e-4 * 70_000, *moments], rel=1e-6)


@pytest.mark.parametrize(("area", "share"), [(2000, "80%"), (40, "50%"), (8, "20%")])
def test_path_that_loses_its_bars_and_meets_no_limit_ends_with_its_strength(area, share):
    concrete = fs.materials.Bilinear(fc=100, ft=0.1, ft_residual=0.1, tension="brittle", eps_cu=0.01)
    steel = fs.materials.Steel(fy=500, E=200e3, eps_u=0.02)
    section = plain(concrete, bars=[fs.Bars([(0, -200)], steel, area=area, critical=False)], deduct_bars=False)
    result = fs.moment_curvature(section)
    assert (result.stop, result.complete) == ("strength-lost", True)
    assert share in result.message
    assert result.ultimate.curvature == approx(event(result, "rupture").curvature, rel=1e-6)
    assert result.ultimate.moment == approx(0.1 * 300 * 500**2 / 2, rel=0.02)  # the whole depth at its residual tension
    assert len(result.path) >= 50


@pytest.mark.filterwarnings("ignore:.*each is only")  # the tiny bar is meant
def test_section_with_its_bar_at_the_compressed_face_is_followed_until_it_crushes():
    steel = fs.materials.Steel(fy=500, E=200e3, eps_u=0.05)
    result = fs.moment_curvature(plain(CONCRETE, bars=[fs.Bars([(0, 248)], steel, area=5)], deduct_bars=False))
    depth = 5 * 500 / (17 / 21 * 20 * 300)  # of the parabola-rectangle block, whose centroid is at 99/238 of it
    assert result.stop == "crushing"
    assert (result.ultimate.curvature, result.ultimate.moment) == approx(
        (0.0035 / depth, 2500 * (2 - 99 / 238 * depth)), rel=3e-3
    )


def test_gradual_loss_ends_exactly_at_four_fifths():
    concrete = fs.materials.Bilinear(fc=30, ft=3, Et=30e3, tension="stiffening")
    result = fs.axial_strain(plain(concrete), direction="tension")
    assert result.stop == "strength-lost"
    assert result.ultimate.axial_strain == approx(1e-4 * 0.2 ** (-1 / 0.4), rel=1e-6)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one process")
def test_ctrl_c_stops_long_runs_within_a_second():
    delays = interruption.delays(["steps", "check", "surface", "member"], after=0.5)
    assert max(delays.values()) < interruption.PROMISED_SECONDS, delays


INTERRUPTED_AT_RANDOM = """
import random, signal
from interruption import SECTION, fs
runs = [lambda: fs.moment_curvature(SECTION, divisions=2000), lambda: fs.state(SECTION, -1e6, 1e8)]
runs.append(lambda: fs.elements.column(SECTION, 6000, 30))
signal.signal(signal.SIGALRM, signal.default_int_handler)
random.seed(0)
for run in runs:
    before = run().to_dict()
    for _ in range(100):
        try:
            signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-4, 0.01), 0.05)
            while True:
                run()
        except KeyboardInterrupt:
            signal.setitimer(signal.ITIMER_REAL, 0)
    assert run().to_dict() == before
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer signal")
def test_ctrl_c_at_any_moment_of_short_runs_is_a_keyboard_interrupt_and_leaves_no_trace():
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_AT_RANDOM],
        cwd=Path(interruption.__file__).parent,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr[-2000:]


def test_long_run_on_its_own_thread_gives_the_elastic_moment():
    result = fs.moment_curvature(plain(ELASTIC), max_curvature=1e-6, divisions=20_000)
    assert result.ultimate.moment == approx(30e3 * 300 * 500**3 / 12 * 1e-6, rel=1e-7)


def layers():
    return fs.Section([fs.Region(fs.polygon([(0, y), (90, y), (90, y + 9), (0, y + 9)]), CONCRETE) for y in (0, 9, 18)])


@pytest.mark.parametrize(
    ("run", "limit"),
    [
        (lambda: fs.moment_curvature(beam(), divisions=1_000_001), "1,000,000"),
        (lambda: fs.moment_curvature(column(), moment_angle=30, divisions=2001), "2,000"),
        (lambda: fs.axial_strain(layers(), eccentricity=(5, 5), divisions=2000), "10,000,000"),
        (lambda: fs.moment_curvature(beam(), steps=10**12), "1,000,000"),
        (lambda: fs.moment_curvature(beam(), curvatures=np.zeros(1_000_001)), "1,000,000"),
        (
            lambda: fs.elements.column(column(), 6000, 30, max_deflection=9, elements=200, hinge_length=0, steps=10**6),
            "has room for",
        ),
    ],
)
def test_too_many_fibres_or_steps_are_refused_cheaply(run, limit):
    with pytest.raises(fs.InputError, match=limit):
        run()  # which may have to load compiled code
    start = time.process_time()
    tracemalloc.start()
    try:
        with pytest.raises(fs.InputError):
            run()
        assert tracemalloc.get_traced_memory()[1] < 500e6
    finally:
        tracemalloc.stop()
    assert time.process_time() - start < 2


@pytest.mark.parametrize("seed", [408197, 409887, 411747, 409655])
@pytest.mark.filterwarnings("ignore")
def test_a_snap_ends_though_it_cracks_hundreds_of_corners_or_passes_a_bars_limit_both_ways(seed):
    outcome = campaign.examined(seed)
    assert (outcome.physical, outcome.faults) == (True, [])
