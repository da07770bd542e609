"""Compare paths at two tolerances with far finer ones, on random sections.

uv run tests/campaigns/accuracy.py [COUNT [FIRST_SEED]]
"""

import sys
import warnings
from collections import Counter, defaultdict

import numpy as np
from random_sections import random_case

import fibersec as fs

TOLERANCES = 0.01, 0.001
CYCLE = np.array([1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0]) / 3


def refined(section, analysis, options, result):
    grid = result._history.grid
    if grid.columns > 1:
        return analysis(section, **options, divisions=max(200, grid.rows * 3 // 2), tolerance=1e-4)
    return analysis(section, **options, divisions=max(2000, 2 * grid.rows), tolerance=2e-5)


def curve(result, force):
    """Every point, up to where the control turns back."""
    history = result._history
    controls, forces = history.controls[history.first_row :], getattr(history.points, force)[history.first_row :]
    controls = controls * np.sign(controls[-1] - controls[0] or 1)
    return controls[: controls.argmax() + 1], forces[: controls.argmax() + 1]


def gap(controls, forces, fine_controls, fine_forces, tolerance):
    """From the fine points to the straight lines between the others. A snap may come `tolerance` early or late."""
    shared = fine_controls * (1 + tolerance) <= controls[-1]
    at, exact = fine_controls[shared], fine_forces[shared]
    near = [np.interp(at * (1 + shift), controls, forces) for shift in np.linspace(-tolerance, tolerance, 9)]
    return np.max([np.min(near, axis=0) - exact, exact - np.max(near, axis=0)], initial=0.0)


def errors(seed):
    """For each tolerance and quantity, the error as a share of the path's greatest force; and how the path ended."""
    section, analysis, options = random_case(seed)
    force, found = "moment" if analysis is fs.moment_curvature else "axial_force", {}
    results = {tolerance: analysis(section, **options, tolerance=tolerance) for tolerance in TOLERANCES}
    fine = refined(section, analysis, options, results[min(TOLERANCES)])
    greatest = np.abs(getattr(fine.path, force)).max()
    for tolerance, result in results.items():
        # Where a path ends by instability its curve is vertical, so its last force is not sharp.
        for name in ("peak",) if "instability" in (result.stop, fine.stop) else ("peak", "ultimate"):
            found[tolerance, name] = abs(getattr(getattr(result, name), force) - getattr(getattr(fine, name), force))
        found[tolerance, "curve"] = gap(*curve(result, force), *curve(fine, force), tolerance)
    if analysis is fs.moment_curvature:
        hogging = analysis(section, **options, max_curvature=-1)
        reach = min(fine.ultimate.curvature, -hogging.ultimate.curvature)
        cycles = options | {"curvatures": np.outer([0.1, 0.3, 0.7], reach * CYCLE).ravel()}
        results = {tolerance: analysis(section, **cycles, tolerance=tolerance) for tolerance in TOLERANCES}
        exact = refined(section, analysis, cycles, results[min(TOLERANCES)]).path.moment
        for tolerance, result in results.items():
            shared = min(len(exact), len(result.path))
            worst = np.abs(result.path.moment[:shared] - exact[:shared]).max(initial=0.0)
            found[tolerance, "cycles"] = worst * greatest / np.abs(exact).max(initial=1e-300)
    return {key: error / greatest for key, error in found.items()}, fine.stop


def main(count=1000, first_seed=0):
    stops, found = Counter(), defaultdict(dict)
    with warnings.catch_warnings(record=True) as warned:
        for seed in range(first_seed, first_seed + count):
            each, stop = errors(seed)
            stops[stop] += 1
            for key, error in each.items():
                found[key][seed] = error
    print("ends:", dict(stops.most_common()), "warnings:", sum("divisions" in str(each.message) for each in warned))
    for (tolerance, name), by_seed in sorted(found.items()):
        sizes = list(by_seed.values())
        beyond = {seed: f"{error:.2%}" for seed, error in by_seed.items() if error > tolerance}
        print(
            f"{tolerance} {name}: median {np.median(sizes):.4%}, 99th centile {np.percentile(sizes, 99):.3%},",
            f"{len(beyond)} of {len(sizes)} beyond it: {beyond}",
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
