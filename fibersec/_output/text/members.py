"""What `fibersec run` prints for members and frames."""

import numpy as np
from rich.console import Console

from fibersec._output.text.effects import print_effects
from fibersec._output.text.laboratory import print_laboratory
from fibersec._output.text.member_wording import member_path, path_quantities, place_in_words
from fibersec._output.text.wording import figures, force, text_table
from fibersec.elements import ColumnCurve, MemberResult
from fibersec.elements._analyses.results import member_history

_MOST_SUPPORTS = 12


def member_heading(result: MemberResult | ColumnCurve) -> str:
    return f"{result.type}, {result.description}"


def print_member(console: Console, result: MemberResult) -> None:
    quantities, marks = path_quantities(result).values(), member_path(result, most_stations=30).marks
    rows = [[label, *(each.shown(row) for each in quantities)] for row, label in marks.items()]
    headings = [
        each.label.replace(", ", "\n").replace("greatest ", "greatest\n").replace(" at ", "\nat ")
        for each in quantities
    ]
    console.print(text_table(["", *headings], rows))
    if (hinges := sum(event.kind == "hinge" for event in result.events)) > 1:
        console.print(f"{hinges} hinges formed.")
    if result.type in ("beam", "frame") and len(result.reactions) <= _MOST_SUPPORTS:
        _print_reactions(console, result)
    if shear := result.shear:
        where = place_in_words(result, shear.member, shear.position)
        forces = f"{figures(shear.shear_force / 1e3)} kN against {figures(shear.resistance / 1e3)} kN"
        verdict = "holds" if shear.load is None else f"FAILS at a load of {figures(shear.load / 1e3)} kN"
        console.print(
            f"Shear {verdict}: {forces} at {where}, by {shear.method} with{'out' * (not shear.with_stirrups)} stirrups."
        )
    print_laboratory(console, result)
    print_effects(console, result)
    _print_ending(console, result, "Ended")


def _print_reactions(console: Console, result: MemberResult) -> None:
    history = member_history(result)
    found = history.reactions(np.array([history.peak_row]))
    table = np.array([[each.force_x[0] / 1e3, each.force_y[0] / 1e3, each.moment[0] / 1e6] for each in found.values()])
    scale = 10 * np.abs(table).max()
    used = (np.abs(table) > 1e-7 * scale).any(axis=0)
    names = np.array(["along X, kN", "upwards, kN", "moment, kNm"])[used].tolist()
    rows = [
        [f"at {name} mm" if result.type == "beam" else name, *(figures(value, scale) for value in values[used])]
        for name, values in zip(found, table, strict=True)
    ]
    console.print(text_table(["reactions at the greatest load", *names], rows))


def print_column_curve(console: Console, result: ColumnCurve) -> None:
    path = result.path
    if result.type == "buckling-curve":
        given = {"slenderness": path.slenderness, "length\nmm": path.length}
    else:
        given = {"eccentricity\nmm": path.eccentricity, "first-order\nmoment, kNm": path.first_order_moment / 1e6}
    found = {"greatest\nmoment, kNm": path.moment / 1e6, "deflection\nmm": path.deflection}
    texts = {name: [figures(value, 1e3) for value in values] for name, values in (given | found).items()}
    texts["axial force"] = [force(value) for value in path.axial_force]
    console.print(text_table(list(texts), zip(*texts.values(), strict=True)))
    _print_ending(console, result, "Done")


def _print_ending(console: Console, result: MemberResult | ColumnCurve, word: str) -> None:
    console.print(f"{word if result.complete else 'STOPPED SHORT'}: {result.message}.")
    for note in result.notes:
        console.print(note)
