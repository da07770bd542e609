import pytest
from specimens import CONCRETE, STEEL, beam, column, l_section, plain

import fibersec as fs
from fibersec._section.symmetry import mirrors

SQUARE = fs.rectangle(400, 400)


def with_bars(*groups, **options):
    return plain(CONCRETE, SQUARE, bars=list(groups), **options)


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (column(), (True, True)),
        (plain(CONCRETE, fs.ring(400, 60)), (True, True)),
        (beam(), (True, False)),
        (l_section(), (False, False)),
        (with_bars(reference=(10, 0)), (False, True)),
        (with_bars(fs.Bars([(100, 100), (-100, -100)], STEEL, area=300)), (False, False)),
        (with_bars(fs.Bars([(100, 0)], STEEL, area=300), fs.Bars([(-100, 0)], STEEL, area=301)), (False, True)),
        (
            with_bars(fs.Bars([(0, 99)], STEEL, area=9), fs.Bars([(0, -99)], STEEL, area=9, critical=False)),
            (True, False),
        ),
        (plain(CONCRETE, fs.polygon([(0, 0), (400, 0), (500, 300), (100, 300)])), (False, False)),
    ],
)
def test_only_a_true_image_counts(section, expected):
    assert mirrors(section) == expected
