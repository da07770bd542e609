"""Time a check of many biaxial loads.

uv run benchmarks/load_check.py
"""

import sys
import timeit
from pathlib import Path

import numpy as np

import fibersec as fs

if __name__ == "__main__":
    section = fs.load(Path(__file__).parent.parent / "tests/reference/l-shape.toml").section
    loads = np.random.default_rng(0).uniform((-4e6, -3e8, -3e8), (5e5, 3e8, 3e8), (10_000, 3))
    seconds = np.median(timeit.repeat(lambda: fs.check(section, loads), number=1, repeat=5))
    print(f"{len(loads):,} biaxial loads are checked in {seconds:.2f} s.")
    sys.exit(0 if seconds < 1 else "the check takes over a second")
