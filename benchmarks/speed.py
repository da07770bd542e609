"""Every table of speed, start-up and memory. It fails if a figure misses what is asked of it.

uv run --python 3.12 --group bench benchmarks/speed.py [cases] [peers] [kernel] [startup] [memory]
"""

import importlib
import os
import platform
import sys
from importlib.metadata import version

PARTS = "cases", "peers", "kernel", "startup", "memory"

if __name__ == "__main__":
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy is imported
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"{', '.join(unknown)} is not one of {', '.join(PARTS)}")
    packages = "numba", "openseespy", "concreteproperties", "structuralcodes", "fiberkit"
    print(
        f"{platform.machine()}, Python {platform.python_version()},",
        ", ".join(f"{each} {version(each)}" for each in packages),
    )
    missed = []
    for part in sys.argv[1:] or PARTS:
        print()
        if not importlib.import_module(part).main():
            missed.append(part)
    sys.exit(f"Short of what is asked: {', '.join(missed)}" if missed else 0)
