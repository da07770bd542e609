"""Lapshinov's study of tie spacing (his table 4.3): 400 x 400 columns, with steel (KM) or GFRP (KS) bars and ties.

uv run examples/tie_spacing.py

It gives each column's capacity as he printed it, by his formula with its misplaced bracket put right, and by fibres.
"""

import math

import fibersec as fs
from fibersec import materials, verification

SIDE, RB, TIE_DIAMETER, TIE_AREA = 400, 14.5, 5, 19.6
SERIES = {
    "KM": {"core": 320, "bar_count": 4, "bar_gap": 320, "bar_area": 804, "bar_stress": 400, "tie_stress": 500},
    "KS": {"core": 350, "bar_count": 8, "bar_gap": 160, "bar_area": 1608, "bar_stress": 105, "tie_stress": 200},
}


def column(tie_spacing, core, bar_count, bar_gap, bar_area, bar_stress, tie_stress):
    strength = verification.confined_strength(RB, TIE_AREA, tie_stress, core, tie_spacing).strength

    def by_formula(as_published):
        gaps, clear = [bar_gap] * bar_count, tie_spacing - TIE_DIAMETER
        area = verification.effective_core(core, core, gaps, clear, as_published=as_published).area
        return verification.column_capacity(RB, strength, SIDE**2, area, bar_stress / 0.0035, bar_area).force

    def reinforcement(stress):
        steel = materials.Steel(fy=stress, E=200e3, eps_u=0.1)
        return steel if bar_count == 4 else materials.grade("GFRP", "characteristic")

    section = fs.tied_rectangle(
        SIDE,
        SIDE,
        concrete=materials.Popovics(fc=RB, eps_c=0.002, eps_cu=0.0035, E=4700 * math.sqrt(RB)),
        cover=(SIDE - core - TIE_DIAMETER) / 2,
        bar_material=reinforcement(bar_stress),
        bar_diameter=16,
        bars_x=bar_count // 4 + 1,
        bars_y=bar_count // 4 + 1,
        tie_material=reinforcement(tie_stress),
        tie_diameter=TIE_DIAMETER,
        tie_spacing=tie_spacing,
        model="lapshinov",
    )
    return {
        "confined_MPa": strength,
        "published_kN": by_formula(as_published=True) / 1e3,
        "corrected_kN": by_formula(as_published=False) / 1e3,
        "fibres_kN": -fs.axial_strain(section).peak.axial_force / 1e3,
    }


series = {"name": list(SERIES)} | {key: [each[key] for each in SERIES.values()] for key in SERIES["KM"]}
study = fs.sweep(column, table=series, grid={"tie_spacing": [300, 200, 100, 50, 25]})

if __name__ == "__main__":
    print(study)
    study.plot().savefig("tie-spacing.png")
