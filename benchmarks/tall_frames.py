"""Time a frame's pushover from 10 to 100 storeys.

uv run benchmarks/tall_frames.py
"""

import sys
import time
import warnings
from pathlib import Path

import fibersec as fs
from fibersec import elements

MODELS = Path(__file__).parent.parent / "tests" / "reference"
BAYS, BAY, STOREY = 3, 6000, 3200
MOST_GROWTH = 1.5  # of the time for one storey, from the lowest frame to the tallest


def tall_frame(storeys):
    """Every frame sways by the same drift in shear: its columns are as stout as its height needs."""
    model = fs.load(MODELS / "three-storeys.toml")
    concrete, steel = model.materials.values()
    side = 400 * (storeys / 3) ** 0.5
    bars = fs.Bars([(0, -0.4 * side), (0, 0.4 * side)], steel, area=0.015 * side**2)
    column = fs.Section([fs.Region(fs.rectangle(side, side), concrete)], [bars])
    floors, axes = range(1, storeys + 1), range(BAYS + 1)
    girders = [
        elements.Member(f"{axis}/{floor}", f"{axis + 1}/{floor}", model.sections["girder"])
        for floor in floors
        for axis in axes[:-1]
    ]
    return elements.frame(
        column,
        nodes={f"{axis}/{floor}": (axis * BAY, floor * STOREY) for floor in (0, *floors) for axis in axes},
        members=[*((f"{axis}/{floor - 1}", f"{axis}/{floor}") for floor in floors for axis in axes), *girders],
        supports={f"{axis}/0": "fixed" for axis in axes},
        constant_loading=[elements.MemberLoad(f"{each.start}-{each.end}", y=-20) for each in girders],
        loading=[elements.NodeLoad(f"0/{floor}", x=floor) for floor in floors],
        watch=(f"0/{storeys}", "x"),
        max_displacement=0.01 * storeys * STOREY,
        steps=100,
        second_order=False,
    )


def scaling():
    warnings.filterwarnings("ignore", ".*would fail in shear")  # the frames have no stirrups
    tall_frame(1)
    print("\n| storeys | sections | steps | time | for each storey |\n|---|---|---|---|---|")
    for_each = []
    for storeys in (10, 20, 50, 100):
        start = time.perf_counter()
        result = tall_frame(storeys)
        for_each.append((time.perf_counter() - start) / storeys)
        assert result.stop == "requested-end", result.message
        sizes = f"{len(result.diagrams().position):,} | {len(result.path)}"
        print(f"| {storeys} | {sizes} | {for_each[-1] * storeys:.1f} s | {for_each[-1]:.2f} s |", flush=True)
    return for_each[-1] / for_each[0]


if __name__ == "__main__":
    sys.exit(0 if scaling() <= MOST_GROWTH else "time grows faster than the frame")
