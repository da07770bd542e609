"""Trace many random valid sections, and check every answer. Each case depends only on its seed.

uv run tests/campaigns/campaign.py [CASES [FIRST_SEED [TOLERANCE]]]
"""

import faulthandler
import sys
import time
import warnings
from collections import Counter
from typing import NamedTuple

import numpy as np
from every_law import any_bar_material, any_concrete
from random_sections import random_section
from slow_integrator import slow_forces

import fibersec as fs

LEAST_PHYSICAL = 0.9995
SAMPLE_EVERY = 20
# Of the forces that act. At a fixed plane a fibre's error shows in full; in a result, equilibrium takes most of it out.
AGREEMENT = 2e-3
HANG_SECONDS = 300


class Outcome(NamedTuple):
    stop: str
    physical: bool
    faults: list[str]
    imbalance: float = 0.0
    disagreement: float | None = None


def campaign_case(seed):
    rng = np.random.default_rng([seed, 1])
    section = random_section(rng, any_concrete, any_bar_material, thinnest=0.015, one_sided=rng.random() < 0.3)
    if rng.random() < 0.15:
        reach = np.sqrt(section.area) * 10 ** rng.uniform(-2, 0.3)
        direction = "tension" if rng.random() < 0.2 else "compression"
        return section, fs.axial_strain, {"eccentricity": (rng.choice([0, reach]), reach), "direction": direction}
    # Nothing, a working load, anything, and the last per cent before the section fails with no moment.
    share = [0.0, rng.uniform(0, 0.4), rng.random(), 1 - 10 ** rng.uniform(-4, -2)][
        rng.choice(4, p=[0.2, 0.25, 0.45, 0.1])
    ]
    direction = "tension" if rng.random() < 0.3 else "compression"
    most = fs.axial_strain(section, direction=direction, max_strain=0.1).peak.axial_force if share else 0.0
    return (
        section,
        fs.moment_curvature,
        {"axial_force": share * most, "angle": rng.choice([0, 180, rng.uniform(0, 360)])},
    )


def examined(seed, tolerance=0.001):
    try:
        section, analysis, options = campaign_case(seed)
        result = analysis(section, **options, tolerance=tolerance)
        points = result.ultimate, result.peak if seed % 2 else result.path[seed // 2 % len(result.path)]
        imbalance = max(_imbalance(result, point, options) for point in points)
        sampled = seed % SAMPLE_EVERY == 0 and analysis is fs.moment_curvature
        disagreement = _disagreement(section, options) if sampled else None
    except Exception as error:  # the input is valid, so even a refusal is a fault
        return Outcome("error", False, [repr(error)])
    residual = max(1e-9, min(tolerance**3, 1e-5))  # as the manual promises
    checks = {
        "not finite": all(np.isfinite(column).all() for column in vars(result.path).values()),
        "large residual": result.path.residual.max() <= residual,
        f"out of equilibrium by {imbalance:.2g}": imbalance <= 10 * residual,
        f"differs from the slow integrator by {disagreement}": not sampled or disagreement <= AGREEMENT,
    }
    faults = [fault for fault, passed in checks.items() if not passed]
    return Outcome(result.stop, result.complete, faults, imbalance, disagreement)


def _imbalance(result, point, options):
    """The fibres' stresses are worked out afresh, summed here, and compared with the load that was applied."""
    fibres, section = result.fibres(point), result.section
    forces = fibres.stress * fibres.area
    acting = np.abs(forces).sum() + 1e-6 * section.stiffness.axial
    error = abs(forces.sum() - options.get("axial_force", point.axial_force)) / acting
    if "eccentricity" in options:
        offsets = np.array([point.moment_y, point.moment_x]) + point.axial_force * np.array(options["eccentricity"])
        error = max(error, np.abs(offsets).max() / (acting * (section.area**0.5 + max(options["eccentricity"]))))
    return error


def _disagreement(section, options):
    """Without history, and without the holes of bars, whose shape is a convention that the two would have to share."""
    section = fs.Section(section.regions, section.bars, deduct_bars=False)
    result = fs.capacity(section, **options)
    if (error := _error_at_its_planes(result)) <= AGREEMENT:
        return error
    # A plane can be a little out where the moment is not. Check a finer one, and compare the moments with that.
    fine = fs.capacity(section, **options, divisions=4000)
    moved = max(abs(result.peak.moment - fine.peak.moment), abs(result.ultimate.moment - fine.ultimate.moment))
    return max(_error_at_its_planes(fine), moved / np.abs(fine.path.moment).max())


def _error_at_its_planes(result):
    errors = []
    for point in (result.peak, result.ultimate) if result.complete else (result.peak,):
        forces, gross = slow_forces(result.section, point)
        lever = np.ptp(np.reshape(result.section.regions[0].outline.bounds, (2, 2)), axis=0).max() / 2
        difference = (forces - (point.axial_force, point.moment_x, point.moment_y)) / (1, lever, lever)
        errors.append(np.abs(difference).max() / (gross + 1e-6 * result.section.stiffness.axial))
    return max(errors)


def summary(outcomes):
    differences = [each.disagreement for each in outcomes if each.disagreement is not None] or [np.nan]
    stops = dict(Counter(each.stop for each in outcomes))
    return (
        f"{len(outcomes)} cases, {sum(bool(each.faults) for each in outcomes)} with faults, "
        f"{np.mean([each.physical for each in outcomes]):.3%} physical: {stops}; "
        f"worst imbalance {max(each.imbalance for each in outcomes):.1e}; {len(differences)} against the slow "
        f"integrator, median {np.median(differences):.1e}, worst {max(differences):.1e}"
    )


def main(cases=100_000, first_seed=0, tolerance=0.001):
    warnings.simplefilter("ignore", fs.FibersecWarning)
    outcomes, slowest = [], (0.0, 0)
    for seed in range(first_seed, first_seed + cases):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        start = time.process_time()
        outcomes.append(outcome := examined(seed, tolerance))
        slowest = max(slowest, (time.process_time() - start, seed))
        if outcome.faults or not outcome.physical:
            print(seed, outcome.stop, *outcome.faults, flush=True)
        if len(outcomes) % 500 == 0 or len(outcomes) == cases:
            print(
                f"{summary(outcomes)}; slowest {slowest[0]:.1f} s (seed {slowest[1]}); {time.process_time():.0f} s",
                flush=True,
            )
    faulthandler.cancel_dump_traceback_later()
    physical = np.mean([each.physical for each in outcomes])
    return int(physical < LEAST_PHYSICAL or any(each.faults for each in outcomes))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3]), *map(float, sys.argv[3:])))
