"""Put random sections' capacities through the tracer, which shares neither their integration nor their steps.

uv run tests/campaigns/capacities.py [SECTIONS [FIRST_SEED]]
"""

import sys
import warnings
from collections import defaultdict

import numpy as np
from random_sections import random_section

import fibersec as fs
from fibersec._analyses.ultimate.limit_states import Capacities

TOLERANCES, FINE = (0.01, 0.001), 3e-4


def plain_concrete(rng):
    pivot = str(rng.choice(["none", "none", "en1992", "sp63"]))
    return fs.materials.ParabolaRectangle(fc=rng.uniform(15, 60), pivot=pivot, n=rng.choice([2, 2, 1.5]))


def errors(seed):
    """By kind of load and tolerance, the capacity over the tracer's, less 1. One section in three does not soften."""
    rng = np.random.default_rng(seed)
    section = random_section(rng, plain_concrete) if seed % 3 == 0 else random_section(rng)
    definition = "peak" if seed % 3 == 1 else "limit"
    path = fs.surface(section, angles=12, levels=15, radial=False, definition=definition, tolerance=0.01).path
    loads = np.column_stack([path.axial_force, path.moment_x, path.moment_y])
    # Past the peak of a uniform strain, round-off decides whether the section stays straight.
    loads = loads[(np.abs(loads).max(axis=1) > 1) & (path.curvature != 0)]
    found = {each: fs.check(section, loads, definition=definition, tolerance=each).utilisation for each in TOLERANCES}
    # A held neutral axis reaches ridges and other branches, where a growing load ends furthest from it.
    rows = {"any": rng.integers(len(loads)), "least sure": np.abs(np.log(found[0.001])).argmax()}
    for kind, row in rows.items():
        if factor := Capacities(section, definition, FINE).traced(loads[row])[0]:
            softens = (
                "no softening" if seed % 3 == 0 and all(each.part.critical for each in section._patches) else definition
            )
            yield from (((kind, softens, each), 1 / found[each][row] / factor - 1) for each in TOLERANCES)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    count, first = [*map(int, sys.argv[1:]), 1000, 1000][:2]
    every = defaultdict(list)
    for seed in range(first, first + count):
        print(seed, end="\r", file=sys.stderr)
        try:
            for key, error in errors(seed):
                every[key].append(error)
                if error > 5 * key[-1]:
                    print(f"seed {seed}: {key} is over by {error:.2%}", flush=True)
        except fs.InputError as error:
            print(f"seed {seed}: {error}", flush=True)
    print("| load | section | tolerance | loads | over | by at most | under | by at most |")
    for (kind, softens, tolerance), own in sorted(every.items()):
        over, under = sum(each > tolerance for each in own), sum(each < -tolerance for each in own)
        print(
            f"| {kind} | {softens} | {tolerance} | {len(own)} | {over} | {max(own):.2%} | {under} | {-min(own):.2%} |"
        )
