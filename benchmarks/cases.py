"""The four cases beside OpenSeesPy, timed in turns."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import opensees_members
import opensees_models

import fibersec as fs

MODELS = Path(__file__).parent.parent / "tests" / "reference"
CALLS_PER_ROUND = 5


class Case(NamedTuple):
    name: str
    ours: Callable  # of a section, and of options
    build_theirs: Callable
    theirs: Callable  # of what `build_theirs` returned
    difference: Callable  # of our result, once theirs is built
    asked: float  # the least speed-up
    rounds: int
    equal_fibres: dict | None  # our options for as many fibres as OpenSees has
    remark: str = ""

    @property
    def section(self):
        return fs.load(MODELS / f"{self.name}.toml").section


def bending(name, build_theirs, axial_force, max_curvature, steps, **rest):
    def ours(section, **options):
        return fs.moment_curvature(section, axial_force, max_curvature=max_curvature, steps=steps, **options)

    def theirs(_, readings=1):
        return opensees_models.moment_curvature(axial_force, max_curvature, steps, readings)

    return Case(
        name, ours, build_theirs, theirs, lambda result, _: moments_apart(result, *np.transpose(theirs(_, 10))), **rest
    )


def moments_apart(result, curvatures, moments):
    return np.abs(np.interp(curvatures, result.path.curvature, result.path.moment) / moments - 1).max()


def forces_of(path):
    return np.column_stack([path.axial_force, path.moment_x, path.moment_y])


def surface(radial=True):
    def ours(section):
        return fs.surface(section, angles=36, levels=30, radial=radial)

    def theirs(_):
        return opensees_models.imposed_forces(len(planes))

    def difference(result, _):
        forces = forces_of(result.path)
        return (np.abs(theirs(_) - forces).max(axis=0) / np.abs(forces).max(axis=0)).max()

    path = ours(fs.load(MODELS / "l-shape.toml").section).path
    planes = np.column_stack([path.axial_strain, path.curvature_x, path.curvature_y])
    return Case(
        "l-shape",
        ours,
        lambda: opensees_models.l_shape(planes),
        theirs,
        difference,
        50,
        16,
        None,
        "" if radial else ", `radial=False`",
    )


def column():
    def ours(section, **options):
        return fs.elements.column(section, 6000, 30, max_deflection=45, steps=200, **options)

    def theirs(node):
        return opensees_members.deflected(node, 45, 200)

    def difference(result, node):
        return abs(result.ultimate.load / theirs(node) - 1)

    # 49 sections, since neighbouring elements share one. OpenSees has 48.
    equal = {"divisions": 50, "elements": 16, "integration_points": 4, "hinge_length": 0}
    return Case("slender-column", ours, opensees_members.slender_column, theirs, difference, 20, 8, equal)


def all_cases():
    rectangle, circle = opensees_models.rectangle, opensees_models.confined_circle
    return [
        bending("rectangle", rectangle, -500e3, 2e-5, 200, asked=20, rounds=100, equal_fibres={"divisions": 95}),
        bending("confined-circle", circle, -1500e3, 1e-4, 500, asked=50, rounds=8, equal_fibres={"divisions": 1036}),
        surface(),
        column(),
        surface(radial=False),
    ]


def timed(prepare, work, calls=CALLS_PER_ROUND):
    """The least time of a few calls, in seconds. `prepare` is not timed."""
    times = []
    for _ in range(calls):
        prepared = prepare()
        start = time.perf_counter()
        work(prepared)
        times.append(time.perf_counter() - start)
    return min(times)


def compare(case):
    model = case.section

    def build_ours():
        return fs.Section(model.regions, model.bars, deduct_bars=model.deduct_bars)

    def one_round():
        # OpenSees's model holds state, so it is rebuilt for each call.
        theirs = timed(case.build_theirs, case.theirs)
        ours, first = timed(lambda: model, case.ours), timed(build_ours, case.ours)
        built = timed(list, lambda _: case.theirs(case.build_theirs())) / timed(list, lambda _: case.ours(build_ours()))
        equal = timed(lambda: model, lambda each: case.ours(each, **case.equal_fibres)) if case.equal_fibres else np.nan
        return theirs * 1e3, ours * 1e3, theirs / ours, theirs / first, built, theirs / equal

    difference = case.difference(case.ours(model), case.build_theirs())
    theirs, ours, *ratios = np.median([one_round() for _ in range(case.rounds)], axis=0)
    shown = " | ".join("–" if np.isnan(ratio) else f"{ratio:.0f} ×" for ratio in ratios)
    print(f"| `{case.name}`{case.remark} | {theirs:.3g} ms | {ours:.3g} ms | {shown} | {difference:.2%} |", flush=True)
    return (
        ratios[0] >= case.asked and ratios[2] >= 3 and difference <= (0.005 if case.name == "slender-column" else 0.003)
    )


def main():
    print(
        "| case | OpenSeesPy | fibersec | faster by | on a new section | with building | at equal fibres | differ by |"
    )
    print("|---" * 8 + "|")
    return all([compare(case) for case in all_cases()])  # noqa: C419, so that every case runs
