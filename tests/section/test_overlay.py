"""The overlay's shortcuts, against shapely's general operations."""

import warnings

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity
from specimens import CONCRETE, ELASTIC, STEEL

import fibersec as fs


def random_outline(random, size):
    """On a coarse grid, so that outlines often touch or share a side."""
    width, height = 20.0 * random.integers(size // 40, size // 20 + 1, 2)
    centre = tuple(10.0 * random.integers(-1, 2, 2) * random.choice([0, 3, 20]))
    thickness, count = min(width, height) / 4, random.choice([5, 9, 60])
    spokes = random.uniform(0.3, 0.5, count) * width * np.exp(2j * np.pi * np.arange(count) / count)
    return random.choice(
        [
            *[fs.rectangle(width, height, centre)] * 4,
            fs.circle(width, centre),
            fs.ring(width, thickness, centre),
            fs.box(width, height, thickness, centre),
            fs.t_shape(width, height, thickness, thickness, centre),
            fs.l_shape(width, height, thickness, centre),
            fs.polygon(np.column_stack([spokes.real, spokes.imag])[:: random.choice([1, -1])] + centre),
            shapely.MultiPolygon([shapely.box(-width, 0, -20, height), shapely.box(20, 0, width, 20)]),
        ]
    )


@pytest.mark.parametrize("seed", range(10))
def test_pieces_and_seated_bars_are_those_that_shapely_finds(seed):
    random = np.random.default_rng(seed)
    for _ in range(30):
        sizes = sorted(random.choice([80, 200, 400, 900], random.integers(1, 5)), reverse=random.random() < 0.8)
        outlines = [random_outline(random, size) for size in sizes]
        left = [outline - shapely.union_all(outlines[index + 1 :]) for index, outline in enumerate(outlines)]
        # Slivers, such as two circles leave where they touch, are meant to go.
        left = [shapely.union_all([part for part in shapely.get_parts(each) if part.area > 0.01]) for each in left]
        left = [each for each in left if each.area]
        points = random.uniform(-1, 1, (random.choice([1, 4, 80]), 2)) * random.choice([20, 300])
        with warnings.catch_warnings(action="ignore", category=fs.FibersecWarning):
            bars = fs.Bars(points, STEEL, area=0.01, external=True)
            section = fs.Section([fs.Region(each, ELASTIC) for each in outlines], [bars])
        whole = shapely.union_all(outlines)
        assert section.area == approx(whole.area, rel=1e-6)
        assert section.centroid == approx(whole.centroid.coords[0], abs=1e-3)
        clear = shapely.distance(shapely.points(points)[:, None], shapely.boundary(outlines)).min() > 0.05
        for patch, outline in zip(section._patches[:-1], left, strict=True):
            x0, y0, x1, y1 = patch.edges.T
            assert patch.area == approx((x0 * y1 - x1 * y0).sum() / 2) == approx(outline.area, rel=1e-4)
            for way in np.array([(1, 0), (0, -1), (-0.6, 0.8), (-0.8, -0.6)]):
                reach = ((shapely.get_coordinates(outline) - section.centroid) @ way).max()
                assert (patch.extremes @ (*way, 1)).max() == approx(reach, abs=0.1)
            if clear:
                assert patch.lumps[:, :2] + section.centroid == approx(points[shapely.contains_xy(outline, points)])


def test_a_bar_on_a_border_lies_in_the_later_region():
    regions = [fs.Region(fs.circle(400), ELASTIC), fs.Region(fs.t_shape(200, 200, 50, 50), CONCRETE)]
    outer, inner, _ = fs.Section(regions, [fs.Bars([(25.001, 0), (26, -50), (0, 200)], STEEL, area=9)])._patches
    assert (len(outer.lumps), len(inner.lumps)) == (2, 1)


def test_a_topping_and_a_core_need_no_overlay_by_shapely():
    outlines = fs.rectangle(900, 100, (0, 300)), fs.rectangle(300, 500), fs.circle(200)
    section = fs.Section([fs.Region(each, ELASTIC) for each in outlines], [fs.Bars([(0, 0), (0, 300)], STEEL, area=9)])
    assert not any("outline" in vars(piece) for piece in section._pieces)


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_circle_stays_one_when_it_is_turned_or_mirrored(mirror):
    outline = affinity.rotate(affinity.scale(fs.circle(400, (1e5, -30)), mirror), 17)
    section = fs.Section([fs.Region(outline, ELASTIC)])
    assert (section.area, *section.centroid) == approx((np.pi * 200**2, 1e5, -30))
    assert section.stiffness.bending_x == approx(ELASTIC.E * np.pi * 400**4 / 64)
    assert section._patches[0].extremes == approx(np.array([(0, 0, 200)]), abs=1e-6)


def test_a_circle_with_two_corners_swapped_is_refused():
    corners = shapely.get_coordinates(fs.circle(400))
    corners[[5, 9]] = corners[[9, 5]]
    with pytest.raises(fs.InputError, match="crosses itself"):
        fs.Region(shapely.Polygon(corners), ELASTIC)
