"""What a laboratory would report of a member, in brief."""

import numpy as np
from rich.console import Console

from fibersec._output.text.wording import figures, text_table
from fibersec.elements import MemberResult
from fibersec.elements._laboratory.cautions import UNCRACKED_SECANT
from fibersec.elements._laboratory.records import Curve, Reach

_MOST_CYCLES = 8
# Each with its words, and the factor to the unit in them.
_QUANTITIES = {
    "peak_load": ("peak load, kN", 1e-3),
    "stiffness": ("stiffness, kN/mm", 1e-3),
    "yield_displacement": ("yield displacement, mm", 1.0),
    "ultimate_displacement": ("ultimate displacement, mm", 1.0),
    "ductility": ("ductility", 1.0),
}


def print_laboratory(console: Console, result: MemberResult) -> None:
    found = result.laboratory
    if curve := found.predicted:
        if found.measured:
            _print_comparison(console, result, curve)
        elif any(note.startswith(UNCRACKED_SECANT) for note in result.notes):
            console.print("Bilinear idealisation (Park): not meaningful here; see the note below.")
        elif result.type in ("beam", "pushover", "frame") and any(each.kind == "yield" for each in result.events):
            cut_short = not curve.strength_loss and (result.stop == "requested-end" or not result.complete)
            corner = f"{figures(curve.peak_load / 1e3)} kN at {figures(curve.yield_displacement)} mm"
            ductility = "at least " * cut_short + figures(curve.ductility, digits=3)
            console.print(f"Bilinear idealisation (Park): yield load {corner}; ductility {ductility}.")
        _print_cycles(console, curve)
    damage = {"spalling": found.spalling, "bar buckling": found.bar_buckling}
    damage["20 % loss of strength"] = curve.strength_loss if curve else None
    if reached := [f"{name} at {_reach(each)}" for name, each in damage.items() if each]:
        console.print(f"Damage: {'; '.join(reached)}.")
    if (shares := found.shares) and (shares.slip.any() or shares.shear.any()):
        step = np.abs(result.path.load).argmax()
        parts = ", ".join(f"{name} {100 * each[step]:.0f} %" for name, each in vars(shares).items() if each.any())
        console.print(f"Displacement at a load of {figures(result.path.load[step] / 1e3)} kN: {parts}.")
    if cracks := [(width, result.path.load[step]) for step, width in enumerate(found.crack_width or ()) if width]:
        half = min(cracks, key=lambda each: abs(each[1] - result.peak.load / 2))
        shown = dict.fromkeys([half, max(cracks)])
        widths = " and ".join(f"{figures(width, digits=2)} mm at {figures(load / 1e3)} kN" for width, load in shown)
        console.print(f"Crack width (EN 1992, short term): {widths}.")


def _print_comparison(console: Console, result: MemberResult, predicted: Curve) -> None:
    for test in result.laboratory.measured:
        rows = [
            [words, *(figures(getattr(each, name) * factor) for each in (predicted, test)), f"{test.ratios[name]:.2f}"]
            for name, (words, factor) in _QUANTITIES.items()
        ]
        losses = (_reach(each.strength_loss) if each.strength_loss else "not reached" for each in (predicted, test))
        ratio = test.ratios.get("strength_loss")
        rows.append(["20 % loss of strength", *losses, f"{ratio:.2f}" if ratio else ""])
        rows += [
            [f"{name} in like cycles", "", "", f"{test.ratios[name]:.2f}"]
            for name in ("energy", "damping")
            if name in test.ratios
        ]
        console.print(
            text_table([f"{test.label}, idealised (Park)", "predicted", "test", "test over\npredicted"], rows)
        )


def _print_cycles(console: Console, curve: Curve) -> None:
    if not (count := len(curve.cycles)):
        return
    shown = np.linspace(0, count - 1, min(count, _MOST_CYCLES)).round().astype(int).tolist()
    rows = [
        [str(index + 1), figures(each.amplitude), figures(each.energy / 1e3, 1e4), figures(100 * each.damping, 1e5, 3)]
        for index, each in enumerate(curve.cycles)
        if index in shown
    ]
    rows += [[f"all {count}", "", figures(sum(each.energy for each in curve.cycles) / 1e3, 1e4), ""]] * (count > 1)
    console.print(text_table(["cycle", "amplitude\nmm", "energy\nJ", "damping\n%"], rows))


def _reach(reach: Reach) -> str:
    return f"{figures(reach.displacement)} mm" if reach.drift is None else f"{100 * reach.drift:.2f} % drift"
