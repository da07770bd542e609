"""How long the command takes from its start to its end: for help, with compiled code cached, and the very first time.

Python's bytecode is kept, as it is for users, in a temporary folder. So is the compiled code, which starts empty.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
MODELS = {"section": "examples/reservoir-column.toml", "member": "tests/reference/slender-column.toml"}


class Figure(NamedTuple):
    case: str
    seconds: float
    cpu_seconds: float  # 0 on Windows
    target: float

    @property
    def met(self) -> bool:
        return self.seconds < self.target


def timed(arguments: list[str], environment: dict[str, str], runs: int) -> tuple[float, float]:
    """The least seconds on the clock, and the least of the processor's."""
    samples = []
    for _ in range(runs):
        start, used = time.perf_counter(), sum(os.times()[2:4])
        done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True)
        samples.append((time.perf_counter() - start, sum(os.times()[2:4]) - used))
        if done.returncode:
            sys.exit(f"{' '.join(arguments)} failed:\n{done.stderr.decode(errors='replace')}")
    return min(wall for wall, _ in samples), min(cpu for _, cpu in samples)


def measured(runs: int = 7) -> list[Figure]:
    run = ["-m", "fibersec", "run"]
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{folder}/bytecode"}
        # pip writes the libraries' bytecode as it installs them. Here a run that is not counted does.
        timed(
            [*run, MODELS["section"], f"--out={folder}/warm"],
            environment | {"NUMBA_CACHE_DIR": f"{folder}/warm-code"},
            1,
        )
        figures = [Figure("`--help`", *timed(["-m", "fibersec", "--help"], environment, runs), 0.3)]
        for kind, model in MODELS.items():
            own = environment | {"NUMBA_CACHE_DIR": f"{folder}/{kind}-code"}
            figures.append(Figure(f"first `run --json` of a {kind}", *timed([*run, model, "--json"], own, 1), 20))
            figures.append(Figure(f"cached `run --json` of a {kind}", *timed([*run, model, "--json"], own, runs), 1.5))
            own["NUMBA_CACHE_DIR"] += "-again"
            first = timed([*run, model, f"--out={folder}/{kind}"], own, 1)
            figures.append(Figure(f"first `run` of a {kind}, with its report", *first, 20))
    return figures


def main() -> bool:
    """Print the figures, and say whether all meet their targets."""
    figures = measured()
    print("| command | time | of the processor | asked |\n|---|---|---|---|")
    for each in figures:
        print(f"| {each.case} | {each.seconds:.2g} s | {each.cpu_seconds:.2g} s | {each.target:g} s |")
    return all(each.met for each in figures)
