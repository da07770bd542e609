"""How long after Ctrl-C a long run hands control back, measured with a real signal to a child process.

uv run tests/campaigns/interruption.py [RUN ...]
"""

import signal
import subprocess
import sys
import threading
import time

import numpy as np

import fibersec as fs

PROMISED_SECONDS = 1.0

CONCRETE = fs.materials.Popovics(fc=30, eps_c=0.002, eps_cu=0.004, E=27e3)
STEEL = fs.materials.Steel(fy=500, E=200e3, eps_u=0.05)
OUTLINE = fs.rectangle(400, 600)
BARS = fs.Bars(fs.bar_perimeter(OUTLINE, 50, count=8), STEEL, diameter=20)
SECTION = fs.Section([fs.Region(OUTLINE, CONCRETE)], [BARS])
PLATEAU = fs.Section([fs.Region(OUTLINE, fs.materials.ParabolaRectangle(fc=30))], [BARS])


def many_loads(count):
    return np.random.default_rng(0).uniform(-1, 1, (count, 3)) * (2e6, 2e8, 1e8)


# Each is over at once at a size of 0, which compiles it, and takes many seconds at a size of 1.
RUNS = {
    "steps": lambda size: fs.moment_curvature(SECTION, max_curvature=1e-5, steps=1 + size * 500_000, divisions=5000),
    "cells": lambda size: fs.axial_strain(SECTION, eccentricity=(50, 80), divisions=10 + size * 1990),
    "check": lambda size: fs.check(SECTION, many_loads(1 + size * 1_000_000), definition="peak"),
    "surface": lambda size: fs.surface(PLATEAU, angles=4 + size * 3596, levels=3 + size * 997),
    "member": lambda size: fs.elements.column(
        SECTION, 6000, 30, max_deflection=20, elements=4 + size * 196, hinge_length=0, steps=1 + size * 5000
    ),
}


def child(names):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    for name in names:
        RUNS[name](0)
        try:
            print("started", flush=True)
            RUNS[name](1)
        except KeyboardInterrupt:
            print("interrupted", threading.active_count(), flush=True)
        else:
            sys.exit(f"{name} was over before the signal came")


def delays(names, after):
    """For each run, the seconds from the signal until it had stopped and left no thread behind."""
    found = {}
    with subprocess.Popen([sys.executable, __file__, "--child", *names], stdout=subprocess.PIPE, text=True) as process:
        try:
            for name in names:
                assert process.stdout.readline() == "started\n"
                time.sleep(after)
                sent = time.perf_counter()
                process.send_signal(signal.SIGINT)
                assert process.stdout.readline() == "interrupted 1\n"
                found[name] = time.perf_counter() - sent
            assert process.wait(60) == 0
        finally:
            process.kill()
    return found


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        child(sys.argv[2:])
    else:
        measured = delays(sys.argv[1:] or list(RUNS), after=2.0)
        print(*(f"{name}: {seconds:.3f} s" for name, seconds in measured.items()), sep="\n")
        sys.exit(max(measured.values()) > PROMISED_SECONDS)
