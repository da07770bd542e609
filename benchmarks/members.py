"""Time a slender column beside OpenSeesPy, and a frame's pushover from 10 to 100 storeys.

uv run --python 3.12 --group bench benchmarks/members.py
"""

import sys
import time

import numpy as np
import opensees_members
from cases import MODELS, timed

import fibersec as fs
from fibersec import elements

BAYS, BAY, STOREY = 3, 6000, 3200
MOST_GROWTH = 1.5  # of the time for one storey, from the lowest frame to the tallest


def slender_column(rounds=8):
    model = fs.load(MODELS / "slender-column.toml").section

    def build_ours():
        return fs.Section(model.regions, model.bars, deduct_bars=model.deduct_bars)

    def ours(section):
        return elements.column(section, 6000, 30, max_deflection=45, steps=200).ultimate.load

    def theirs(node):
        return opensees_members.deflected(node, 45, 200)

    def one_round():
        alone = timed(lambda: model, ours), timed(opensees_members.slender_column, theirs)
        built = timed(list, lambda _: ours(build_ours()))
        return *alone, built, timed(list, lambda _: theirs(opensees_members.slender_column()))

    times = np.array([one_round() for _ in range(rounds)])
    difference = ours(model) / theirs(opensees_members.slender_column()) - 1
    our_time, their_time = np.median(times[:, :2], axis=0) * 1e3
    ratio, with_building = np.median(times[:, 1::2] / times[:, ::2], axis=0)
    print(
        f"slender-column: {our_time:.3g} ms against {their_time:.3g} ms, {ratio:.1f} ×; "
        f"{with_building:.1f} × with building; loads {difference:+.2%}"
    )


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
    slender_column()
    sys.exit(0 if scaling() <= MOST_GROWTH else "time grows faster than the frame")
