"""How paths are stepped, where they end, and what they say."""

import dataclasses
import pickle

import numpy as np
import pytest
from pytest import approx
from random_sections import random_case
from scipy.optimize import brentq
from specimens import (
    CONCRETE,
    CORE,
    COVER,
    ELASTIC,
    GFRP,
    KAUTON,
    STEEL,
    beam,
    column,
    event,
    l_section,
    plain,
    reference_section,
    strain_at,
)

import fibersec as fs


@pytest.mark.parametrize("concrete", [CONCRETE, COVER, KAUTON], ids=lambda material: material.name)
@pytest.mark.parametrize("build", [beam, column, l_section])
def test_converges_from_pure_tension_to_nearly_the_squash_load(build, concrete):
    section = build(concrete)
    squash = fs.axial_strain(section).peak.axial_force
    pull = 435 * sum(bars.area * len(bars.points) for bars in section.bars)
    for force in [*np.linspace(pull, 0, 6), *np.linspace(0.03, 0.99, 25) * squash]:
        for angle in (0, 180, 37):
            result = fs.moment_curvature(section, force, angle)
            assert result.complete, (force, angle, result.message)
            assert result.path.axial_force == approx(force, abs=1e-8 * -squash)
            assert result.path.residual.max() <= 1e-9
            assert len(result.path) >= 50
            assert result.fibres().strain.min() >= -max(concrete.eps_cu, 0) * (1 + 1e-9)


def test_events_lie_exactly_on_their_strains():
    result = fs.moment_curvature(reference_section("confined-circle"), -1.5e6, angle=0)
    assert [(each.kind, each.material) for each in result.events] == [
        ("yield", "steel"),
        ("spalling", "cover"),
        ("crushing", "core"),
    ]
    strains = [strain_at(each, 0, y) for each, y in zip(result.events, (-242, 300, 260), strict=True)]
    assert strains == approx([0.0021, -0.004, -0.018], rel=1e-9)
    assert set(result.path.curvature) >= {each.curvature for each in result.events}


def test_rupture_is_measured_at_the_bar_and_names_it():
    result = fs.moment_curvature(beam(bars=GFRP, area=100))
    assert (result.stop, result.complete) == ("rupture", True)
    assert "gfrp" in result.message
    assert strain_at(result.ultimate, 0, -200) == approx(0.02, rel=1e-9)


def test_event_under_the_axial_force_alone_has_its_own_force():
    mild = fs.materials.Steel(fy=200, E=200e3)
    found = event(fs.moment_curvature(column(bars=mild, deduct_bars=False), -3e6), "yield")
    assert (found.curvature, found.axial_strain) == (0, approx(-0.001))
    assert found.axial_force == approx(-15 * 150e3 - 200 * 2000)


@pytest.mark.parametrize("ft", np.linspace(2, 4, 41))
def test_axial_force_that_cracks_the_section_is_applied(ft):
    # Strides of a tenth of the cracking strain land on it to within round-off, on either side.
    section = column(fs.materials.ParabolaRectangle(fc=30, ft=ft))
    assert fs.moment_curvature(section, 8e5, curvatures=[0.0]).path.axial_strain == approx([8e5 / 2000 / 200e3])


def test_limit_is_not_measured_on_a_sliver_left_by_rounding():
    regions = [
        fs.Region(fs.rectangle(300, 500), CONCRETE),
        fs.Region(fs.rectangle(299.998, 99.999, (0, 199.999)), KAUTON),
    ]
    result = fs.moment_curvature(fs.Section(regions, column().bars), -3e6)
    assert strain_at(event(result, "crushing", "concrete"), 0, 150) == approx(-0.0035, rel=1e-3)


@pytest.mark.parametrize("name", ["kauton-layer", "confined-circle"])
def test_curve_has_no_saw_teeth_and_chords_stay_near_it(name):
    section = reference_section(name)
    fine, default = fs.moment_curvature(section, steps=5000).path, fs.moment_curvature(section).path
    smooth = fs.moment_curvature(section, steps=5000, divisions=3000).path
    assert np.abs(np.diff(fine.moment)).sum() == approx(np.abs(np.diff(smooth.moment)).sum(), rel=1e-3)
    assert np.interp(fine.curvature, default.curvature, default.moment) == approx(
        fine.moment, abs=1.5e-3 * fine.moment.max()
    )


@pytest.mark.parametrize("end", [None, 1e-5, 1.0, -1e-5])
@pytest.mark.parametrize("steps", [1, 200, 3000])
def test_at_least_as_many_points_as_steps(steps, end):
    result = fs.moment_curvature(column(), max_curvature=end, steps=steps)
    assert len(result.path) >= steps
    assert result.stop == ("requested-end" if end in (1e-5, -1e-5) else "crushing")
    if result.stop == "requested-end":
        assert result.peak.curvature == result.ultimate.curvature == end


def test_path_holds_exactly_the_stations_reached():
    stations = [0.0, 3e-6, 3e-6, -7e-6, 1.1e-5, 1e-3, 0.0]
    result = fs.moment_curvature(beam(), curvatures=stations)
    assert result.path.curvature.tolist() == stations[:5]
    assert result.stop == "crushing"
    assert "5 of the 7 stations" in result.message


def test_station_on_the_limit_strain_is_reached():
    assert fs.axial_strain(column(), strains=[-0.001, -0.0035]).path.axial_strain.tolist() == [-0.001, -0.0035]


def test_spalled_cover_stays_lost():
    regions = [fs.Region(fs.rectangle(300, 300), COVER, critical=False), fs.Region(fs.rectangle(200, 200), CORE)]
    path = fs.axial_strain(fs.Section(regions), strains=[-0.002, -0.005, -0.002]).path
    core = CORE.stress_at(-0.002) * 40e3
    assert path.axial_force == approx([core - 30 * 50e3, -39 * 40e3, core])


def test_section_snaps_to_the_next_equilibrium_when_a_bar_breaks():
    brittle = fs.Bars([(0, -220)], fs.materials.FRP(E=150e3, ft=600), area=400, critical=False)
    result = fs.moment_curvature(plain(CONCRETE, bars=[*beam().bars, brittle]))
    assert strain_at(event(result, "rupture"), 0, -220) == approx(0.004, rel=1e-9)
    (step,) = np.flatnonzero(result.path.curvature == event(result, "rupture").curvature)
    assert result.path.curvature[step + 1] == approx(result.path.curvature[step], rel=1e-6)
    assert result.path.moment[step + 1] < 0.8 * result.path.moment[step]
    assert result.ultimate.moment == approx(435e3 * (450 - 99 / 238 * 435e3 / (17 / 21 * 6000)), rel=3e-4)


def test_snap_back_is_followed_to_the_limit_strain():
    brittle = fs.materials.Popovics(fc=80, eps_c=0.0025, eps_cu=0.006, E=36e3)
    result = fs.axial_strain(plain(brittle), eccentricity=5)
    assert "turned back" in result.message

    y = (np.arange(4000) + 0.5) / 8 - 250

    def stresses(curvature):
        eta = np.maximum(0.006 - curvature * (250 - y), 0) / 0.0025
        return 80 * 9 * eta / (8 + eta**9)

    curvature = brentq(lambda curvature: stresses(curvature) @ (y - 5), 5e-6, 4e-5)
    assert result.ultimate.curvature == approx(curvature, rel=1e-3)
    assert result.ultimate.axial_force == approx(-stresses(curvature).mean() * 150e3, rel=1e-3)


def test_path_ends_where_the_axial_force_can_no_longer_be_carried():
    # A wholly compressed parabola carries fc A (1 − (η − 1)² − (κ h/eps_c)²/12), most at η = 1.
    result = fs.moment_curvature(plain(KAUTON), -0.99 * 103 * 150e3)
    assert (result.stop, result.complete) == ("instability", True)
    assert result.ultimate.curvature == approx(0.12**0.5 * 0.0086 / 500, rel=1e-4)


def test_unreinforced_beam_ends_when_its_strength_is_gone():
    result = fs.moment_curvature(plain(KAUTON))
    assert (result.stop, result.complete) == ("strength-lost", True)
    assert result.peak.moment == event(result, "cracking").moment


def test_path_that_meets_no_limit_says_that_it_stopped_short():
    result = fs.axial_strain(column(bars=fs.materials.Steel(fy=400, E=200e3)), direction="tension")
    assert (result.stop, result.complete) == ("strain-range", False)


@pytest.mark.parametrize(
    ("force", "capacity", "words"),
    [
        (-4e6, -3.83e6, "4000 kN compression is more than the section can carry (3830 kN)"),
        (-3830010, -3.83e6, "3830.01 kN compression is more than the section can carry (3830 kN)"),
        (1e6, 870e3, "1000 kN tension is more than the section can carry (870 kN)"),
    ],
)
def test_axial_force_beyond_capacity(force, capacity, words):
    with pytest.raises(fs.CapacityError) as refusal:
        fs.moment_curvature(column(), force)
    assert refusal.value.capacity == approx(capacity)
    assert str(refusal.value) == f"axial_force: {words}."


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fs.moment_curvature(plain(CONCRETE)), "carries no moment"),
        (lambda: fs.axial_strain(plain(CONCRETE), direction="tension"), "carries no axial force"),
        (lambda: fs.axial_strain(plain(CONCRETE), eccentricity=300), "carries no axial force"),
        (lambda: fs.moment_curvature(plain(ELASTIC)), "max_curvature: is needed"),
        (lambda: fs.moment_curvature(beam(), float("nan")), "axial_force: must be a finite"),
        (lambda: fs.moment_curvature(beam(), curvatures=[1e-6], steps=3), "steps: cannot be given together"),
        (lambda: fs.moment_curvature(beam(), curvatures=[]), "curvatures: is empty"),
        (lambda: fs.moment_curvature(beam(), steps=2.5), "steps: must be a whole number"),
        (lambda: fs.moment_curvature("beam"), "section: must be"),
        (lambda: fs.axial_strain(beam(), direction="tensile"), "did you mean 'tension'"),
        (lambda: fs.axial_strain(beam(), direction="tension", max_strain=-0.1), "max_strain"),
        (lambda: fs.moment_curvature(beam()).fibres(10**6), "step: 1000000 is not among"),
        (
            lambda: fs.axial_strain(fs.Section(beam().regions, [fs.Bars([(0, 0)], STEEL, area=9, initial_strain=0.1)])),
            "initial",
        ),
    ],
)
def test_impossible_requests_name_their_cause(call, words):
    with pytest.raises(fs.InputError, match=words):
        call()


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.filterwarnings("ignore:.*each is only")  # some random bars are tiny
def test_random_section_is_in_equilibrium_and_converged(seed):
    section, analysis, options = random_case(seed)
    result = analysis(section, **options)
    assert result.complete
    assert result.path.residual.max() <= 1e-9

    for point in (result.peak, result.path[len(result.path) // 2], result.ultimate):
        fibres = result.fibres(point)
        forces = fibres.stress * fibres.area
        gross = np.abs(forces).sum()
        moments = -forces @ (np.column_stack([fibres.y, fibres.x]) - section.reference[::-1])
        assert forces.sum() == approx(point.axial_force, abs=1e-9 * gross + 1e-6)
        # A fibre that has partly cracked or spalled is reported at its own centroid.
        assert moments == approx((point.moment_x, point.moment_y), abs=1e-3 * gross * section.area**0.5 + 1e-3)

    if analysis is fs.moment_curvature and result.stop != "instability":
        fine = analysis(section, **options, divisions=3000, steps=600)
        within = 1e-3 * np.abs(fine.path.moment).max()
        assert (result.peak.moment, result.ultimate.moment) == approx(
            (fine.peak.moment, fine.ultimate.moment), abs=within
        )


def test_fibre_stresses_sum_back_exactly_through_a_cycle():
    section = l_section()
    result = fs.moment_curvature(section, -5e5, 20, curvatures=[1e-5, -8e-6, 0.0])
    for step in range(3):
        fibres, point = result.fibres(step), result.path[step]
        forces, x, y = fibres.stress * fibres.area, fibres.x - 220, fibres.y - 220
        assert (forces.sum(), -forces @ y, -forces @ x) == approx((-5e5, point.moment_x, point.moment_y), rel=1e-8)
        assert fibres.strain == approx(strain_at(point, x, y), abs=1e-15)


def test_defaults_refine_where_a_fixed_grid_would_miss():
    # The bar is 6 mm below the top, so the compression zone is a few strips deep.
    section = plain(CONCRETE, bars=[fs.Bars([(0, 244)], STEEL, area=200)], deduct_bars=False)
    push = 17 / 21 * 20 * 300
    depth = brentq(lambda x: push * x - 200 * min(435, 700 * (6 - x) / x), 0.1, 6)
    exact = approx(push * depth * (6 - 99 / 238 * depth), rel=1e-3)
    assert fs.moment_curvature(section, divisions=128).ultimate.moment != exact
    assert fs.moment_curvature(section).ultimate.moment == exact


@pytest.mark.parametrize("axial_force", [0.0, -500e3, -2500e3])
@pytest.mark.parametrize("pivot", ["none", "en1992", "sp63"])
def test_close_stations_pass_no_event_and_lie_on_the_path_of_free_steps(axial_force, pivot):
    concrete = fs.materials.ParabolaRectangle(fc=20, pivot=pivot)
    section = fs.Section([fs.Region(fs.rectangle(300, 500), concrete)], beam().bars)
    free = fs.moment_curvature(section, axial_force)
    close = fs.moment_curvature(section, axial_force, max_curvature=1.1 * free.ultimate.curvature, steps=1000)
    assert [each.kind for each in close.events] == [each.kind for each in free.events]
    assert [each.curvature for each in close.events] == approx([each.curvature for each in free.events], rel=1e-4)
    between = np.interp(free.path.curvature, close.path.curvature, close.path.moment)
    assert between == approx(free.path.moment, abs=2e-4 * free.peak.moment)
    assert close.path.residual.max() <= 1e-9


@pytest.mark.parametrize("steps", [None, 2000])
def test_a_path_asked_to_go_beyond_all_reason_stops_at_the_strain_range(steps):
    section = fs.Section([fs.Region(fs.rectangle(300, 500), fs.materials.Elastic(E=30e3))])
    curve = fs.moment_curvature(section, max_curvature=0.1, steps=steps)  # 1/m mistaken for 1/mm
    assert (curve.stop, curve.complete) == ("strain-range", False)


def test_a_result_that_was_never_read_survives_pickling_and_copying():
    steel = fs.materials.Steel(fy=300, E=200e3, eps_u=0.05)
    section = fs.Section([fs.Region(fs.rectangle(120, 200), steel)])
    for copied in (lambda result: pickle.loads(pickle.dumps(result)), dataclasses.replace):
        result = copied(fs.moment_curvature(section))
        assert result.events[0].moment == pytest.approx(300 * 120 * 200**2 / 6, rel=1e-3)
        assert result.ultimate == result.path[-1]
        assert not hasattr(result, "ultimat")
