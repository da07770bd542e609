"""Draw the manual's pictures again.

uv run docs/draw_images.py [CYCLIC-COLUMNS.csv]

The loops are drawn only if their table is given, since it does not ship with fibersec.
"""

import sys
import typing
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib import pyplot

import fibersec as fs
from fibersec._output.plots.materials import material_figure
from fibersec.materials._concrete.tension import TensionModel
from fibersec.materials._registry import EXAMPLES, LAWS

HERE = Path(__file__).parent


def tension_figure():
    figure, rows = pyplot.subplots(2, 4, figsize=(12, 4.6), sharex=True, sharey=True, layout="constrained")
    strains = np.linspace(0, 6e-4, 2000)
    for axes, model in zip(rows.flat, typing.get_args(TensionModel)[1:], strict=True):
        end = {"eps_tu": 5e-4} if model in ("linear", "exponential") else {}
        concrete = fs.materials.ParabolaRectangle(fc=30, ft=3, tension=model, **end)
        axes.plot(strains * 1e3, concrete.stress_at(strains), color="#222222")
        axes.set_title(model, fontsize=10.5)
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("strain, ‰", fontsize=10.5)
    figure.supylabel("stress, MPa", fontsize=10.5)
    return figure


def loops_figure(table):
    """Twelve columns, evenly spaced from the best to the worst in the energy of the travel that both curves share."""

    def error(specimen):
        curves = [np.array([each.displacement, each.load]) for each in (specimen.measured, specimen.curve)]
        travels = [np.cumsum(np.abs(np.diff(at))) for at, _ in curves]
        works = [np.cumsum(np.diff(at) * (load[1:] + load[:-1]) / 2) for at, load in curves]
        test, ours = (np.interp(min(each[-1] for each in travels), *pair) for pair in zip(travels, works, strict=True))
        return abs(np.log(test / ours))

    found = fs.verification.validate(table)
    ranked = sorted(found.specimens, key=error)
    figure = replace(
        found, specimens=[ranked[round(each)] for each in np.linspace(0, len(ranked) - 1, 12)]
    ).plot_curves()
    figure.suptitle("Cyclic columns, from the best to the worst in energy")
    return figure


if __name__ == "__main__":
    kauton = fs.load(HERE.parent / "examples/kauton-beam.toml").section
    figures = {
        "laws": material_figure({name: law(**EXAMPLES[name]) for name, law in LAWS.items()}),
        "tension": tension_figure(),
        "layered-beam": fs.load(HERE.parent / "examples/layered-beam.toml").run()["bending"].plot(),
        "continuous-beam": fs.load(HERE.parent / "examples/continuous-beam.toml").run()["uniform"].plot(),
        "portal-frame": fs.load(HERE.parent / "examples/portal-frame.toml").run("push")["push"].plot(),
        "comparison": fs.verification.compare(kauton, shear_span=400).plot(),
        "lapshinov-columns": fs.verification.validate("lapshinov-columns").plot(),
    }
    if sys.argv[1:]:
        figures["column-loops"] = loops_figure(sys.argv[1])
    for name, figure in figures.items():
        figure.savefig(HERE / "images" / f"{name}.png", dpi=110)
