"""A study of capacities with random strengths and dimensions: its rate, its gain from more workers, and its memory.

uv run benchmarks/study.py [SAMPLES] [WORKERS ...]

Each figure is of the whole command, from its start to its plot. Peak memory is read from /proc, so it needs Linux.
"""

import hashlib
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

MODEL = Path(__file__).parent.parent / "examples" / "reliability.toml"


def family(process: int) -> list[int]:
    return [
        process,
        *(
            int(each)
            for task in Path(f"/proc/{process}/task").iterdir()
            for each in (task / "children").read_text().split()
        ),
    ]


def measured(samples: int, workers: int) -> tuple[float, list[float], str]:
    """Seconds, the peak MB of the command and then of each worker, and a digest of the table."""
    peaks: dict[int, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        options = [f"--samples={samples}", f"--workers={workers}", f"--out={folder}"]
        start = time.perf_counter()
        command = subprocess.Popen(
            [sys.executable, "-m", "fibersec", "sweep", MODEL, *options], stdout=subprocess.DEVNULL
        )
        while command.poll() is None:
            with suppress(OSError, TypeError):  # a process may end as it is read
                for each in family(command.pid):
                    peaks[each] = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{each}/status").read_text())[1]) / 1024
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        if command.returncode:
            sys.exit(f"The study ended with status {command.returncode}.")
        with (Path(folder) / "samples.csv").open("rb") as table:
            return seconds, list(peaks.values()), hashlib.file_digest(table, "sha256").hexdigest()


if __name__ == "__main__":
    samples, *counts = [int(each) for each in sys.argv[1:]] or [200_000]
    measured(10, 1)  # compiles, if need be
    first, digests = None, set()
    print(f"{samples:,} samples\nworkers  seconds  samples/s  gain  peak MB: the command + each worker")
    for workers in counts or [1, 2]:
        seconds, peaks, digest = measured(samples, workers)
        first, digests = first or seconds, digests | {digest}
        memory = " + ".join(f"{each:.0f}" for each in peaks)
        print(f"{workers:7}  {seconds:7.1f}  {samples / seconds:9,.0f}  {first / seconds:4.2f}  {memory}")
    if len(digests) > 1:
        sys.exit("The tables differ.")
