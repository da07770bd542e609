"""Compare paths at two tolerances with far finer ones, on random sections.

uv run tests/campaigns/accuracy.py [COUNT [FIRST_SEED]]
"""

import sys
import warnings
from collections import Counter, defaultdict
from functools import partial
from typing import NamedTuple

import numpy as np
from random_sections import random_case

import fibersec as fs

TOLERANCES = 0.01, 0.001
CYCLE = np.array([1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0]) / 3
JUMP = 5  # tolerances, by which an answer must move for one in its input to be called ill-conditioned


class Error(NamedTuple):
    size: float  # as a share of the path's greatest force
    ill_conditioned: bool = False  # it is beyond the tolerance only where the fine answer itself jumps


def refined(section, analysis, options, grid):
    divisions = max(200, grid.rows * 3 // 2) if grid.columns > 1 else max(2000, 2 * grid.rows)
    return analysis(section, **options, divisions=divisions, tolerance=1e-4 if divisions != 2000 else 2e-5)


def curve(result, force):
    """Every point, up to where the control turns back."""
    history = result._history
    controls, forces = history.controls[history.first_row :], getattr(history.points, force)[history.first_row :]
    controls = controls * np.sign(controls[-1] - controls[0] or 1)
    return controls[: controls.argmax() + 1], forces[: controls.argmax() + 1]


def curve_gaps(force, tolerance, result, fine):
    """From each fine point to the straight lines between the result's. A snap may come `tolerance` early or late."""
    (controls, forces), (at, exact) = curve(result, force), curve(fine, force)
    early, late = at - tolerance * np.abs(at), at + tolerance * np.abs(at)
    ends = np.interp([early, late], controls, forces)
    between = (early[:, None] <= controls) & (controls <= late[:, None])
    least = np.minimum(ends.min(axis=0), np.where(between, forces, np.inf).min(axis=1))
    most = np.maximum(ends.max(axis=0), np.where(between, forces, -np.inf).max(axis=1))
    return np.where(late <= controls[-1], np.maximum(np.maximum(least - exact, exact - most), 0.0), 0.0)


def fold_moves(force, tolerance, fine):
    """How far the fine curve's force moves whichever way its control does. That is much where it turns vertical."""
    controls, forces = curve(fine, force)
    return np.abs(np.interp(np.outer([1 - tolerance, 1 + tolerance], controls), controls, forces) - forces).min(axis=0)


def point_gap(name, force, result, fine):
    return np.abs([getattr(getattr(result, name), force) - getattr(getattr(fine, name), force)])


def station_gaps(result, fine):
    gaps, shared = np.zeros(len(fine.path)), min(len(fine.path), len(result.path))
    gaps[:shared] = np.abs(result.path.moment[:shared] - fine.path.moment[:shared])
    return gaps


def nearby_inputs(section, options, greatest, tolerance):
    """Each input in turn, moved either way by the tolerance. The axial force's is a share of the forces that act."""
    for share in (-tolerance, tolerance):
        for key in options.keys() & {"curvatures", "eccentricity"}:
            yield options | {key: np.multiply(options[key], 1 + share).tolist()}
        if "axial_force" in options:
            depth = np.ptp(np.reshape(section.regions[0].outline.bounds, (2, 2)), axis=0).max()
            acting = max(abs(options["axial_force"]), greatest / depth)
            yield options | {"axial_force": options["axial_force"] + share * acting}


class Comparison:
    """One analysis at each of the tolerances, and far more finely."""

    def __init__(self, section, analysis, options):
        self.section, self.analysis, self.options = section, analysis, options
        self.force = "moment" if analysis is fs.moment_curvature else "axial_force"
        self.results = {tolerance: analysis(section, **options, tolerance=tolerance) for tolerance in TOLERANCES}
        self.grid = self.results[min(TOLERANCES)]._history.grid
        self.fine = refined(section, analysis, options, self.grid)
        self.greatest = np.abs(getattr(self.fine.path, self.force)).max(initial=1e-300)

    def error(self, tolerance, gaps, moves=0.0):
        """`gaps(result, fine)` gives a difference in force at each place, and `moves` how far `fine` may move."""
        errors = gaps(self.results[tolerance], self.fine) / self.greatest
        missed = errors > tolerance
        if not missed.any():
            return Error(errors.max(initial=0.0))
        for options in nearby_inputs(self.section, self.options, self.greatest, tolerance):
            try:
                nearby = refined(self.section, self.analysis, options, self.grid)
            except fs.CapacityError:
                continue
            moves = np.maximum(moves, gaps(nearby, self.fine))
        moves = np.broadcast_to(moves / self.greatest, errors.shape)[missed]
        jumps = moves.min() > tolerance and moves.max() >= max(JUMP * tolerance, errors.max() - tolerance)
        return Error(errors.max(), bool(jumps))


def cycles_of(section, options, sagging):
    hogging = fs.moment_curvature(section, **options, max_curvature=-1)
    reach = min(sagging.ultimate.curvature, -hogging.ultimate.curvature)
    return options | {"curvatures": np.outer([0.1, 0.3, 0.7], reach * CYCLE).ravel()}


def errors(seed):
    """The `Error` for each tolerance and quantity, and how the path ended."""
    section, analysis, options = random_case(seed)
    path, found = Comparison(section, analysis, options), {}
    for tolerance, result in path.results.items():
        # Where a path ends by instability its curve is vertical, so its last force is not sharp.
        for name in ("peak",) if "instability" in (result.stop, path.fine.stop) else ("peak", "ultimate"):
            found[tolerance, name] = path.error(tolerance, partial(point_gap, name, path.force))
        gaps, moves = partial(curve_gaps, path.force, tolerance), fold_moves(path.force, tolerance, path.fine)
        found[tolerance, "curve"] = path.error(tolerance, gaps, moves)
    if analysis is fs.moment_curvature:
        cycles = Comparison(section, analysis, cycles_of(section, options, path.fine))
        found |= {(tolerance, "cycles"): cycles.error(tolerance, station_gaps) for tolerance in TOLERANCES}
    return found, path.fine.stop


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
        sizes = [error.size for error in by_seed.values()]
        beyond = {seed: error for seed, error in by_seed.items() if error.size > tolerance}
        missed, jumps = (
            {seed: f"{error.size:.2%}" for seed, error in beyond.items() if error.ill_conditioned == excused}
            for excused in (False, True)
        )
        print(
            f"{tolerance} {name}: median {np.median(sizes):.4%}, 99th centile {np.percentile(sizes, 99):.3%},",
            f"{len(missed)} of {len(sizes)} beyond it: {missed}, and {len(jumps)} more ill-conditioned: {jumps}",
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
