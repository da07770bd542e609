"""The peak memory of a long path on many fibres, in a process of its own."""

import subprocess
import sys

ALLOWED_MB = 300
SCRIPT = """
import re, sys, time
import fibersec as fs

concrete = fs.materials.ParabolaRectangle(fc=20, cyclic=True)
steel = fs.materials.Steel(fy=435, E=200e3, eps_u=0.05)
bars = fs.Bars(fs.bar_line((-100, -200), (100, -200), 3), steel, diameter=20)
section = fs.Section([fs.Region(fs.rectangle(300, 500), concrete)], [bars])
start = time.perf_counter()
curve = fs.moment_curvature(section, -500e3, max_curvature=1.5e-5, steps=10_000, divisions=100_000)
seconds = time.perf_counter() - start
fibres = curve.fibres()
peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
print(len(curve.path), len(fibres.stress), peak, seconds)
"""


def main():
    for _ in range(2):  # the first may have to compile
        printed = subprocess.run([sys.executable, "-c", SCRIPT], check=True, capture_output=True, text=True).stdout
    points, fibres, peak, seconds = map(float, printed.split())
    print(f"{points:,.0f} points on {fibres:,.0f} fibres with history: {peak:.0f} MB at the peak, and {seconds:.1f} s.")
    return peak < ALLOWED_MB
