"""A section's path in words."""

from rich.console import Console
from rich.table import Table

from fibersec._analyses.results import PathResult, across_section, history_of
from fibersec._output.text.landmarks import LoadPath, Quantity, landmarks
from fibersec._output.text.wording import figures, force, held_direction, text_table


def path_heading(result: PathResult) -> str:
    if result.type != "axial-strain":
        held = held_direction(result.angle, result.moment_angle)
        return f"{result.type} under {force(result.peak.axial_force, force_scale(result))}, {held}"
    if result.eccentricity is None:
        return "axial-strain, uniform over the section"
    return "axial-strain, load at ({:g}, {:g}) mm from the reference point".format(*result.eccentricity)


def print_path(console: Console, result: PathResult) -> None:
    console.print(_landmark_table(result))
    if result.stop in ("crushing", "rupture") and (state := _last_state(result)):
        console.print(state)
    if line := result.bilinear:
        corner = f"{figures(line.yield_moment / 1e6)} kNm and {figures(line.yield_curvature * 1e3)} 1/m"
        console.print(f"The equal-area line yields at {corner}; ductility {figures(line.ductility, digits=3)}.")
    console.print(f"{'Ended' if result.complete else 'STOPPED SHORT'}: {result.message}.")


def force_scale(result: PathResult) -> float:
    """The largest force in play, with a moment counted over the section's reach."""
    history = history_of(result)
    return float(max(abs(history.points.axial_force).max(), abs(history.points.moment).max() / history.frame.reach_v))


def section_path(result: PathResult, most_stations: int = -1) -> LoadPath:
    history, scale = history_of(result), force_scale(result)
    controls, points, reach = history.controls * 1e3, history.points, history.frame.reach_v
    if result.type == "axial-strain":
        along = Quantity("strain, ‰", controls, 1)
        up = Quantity("axial force, kN", points.axial_force / 1e3, scale / 1e3)
    else:
        along = Quantity("curvature, 1/m", controls, 1 / reach)
        up = Quantity("moment, kNm", points.moment / 1e6, scale * reach / 1e6)
    return LoadPath(history, along, up, landmarks(history, result.stop, path_events(result), most_stations))


def path_events(result: PathResult) -> list[tuple[int, str]]:
    named = zip(history_of(result).event_rows, result.events, strict=True)
    return [(row, f"{event.kind} of {event.material}") for row, event in named]


def _last_state(result: PathResult) -> str:
    """The range of the section's strains at failure, and the depth of its compression zone."""
    least, most, depth = across_section(result.section, result.ultimate)
    if most - least < 1e-9:
        return ""
    zone = f"; the compression zone is {figures(depth)} mm deep" if depth is not None else ""
    return f"At the end, strains run from {figures(least * 1e3)} to {figures(most * 1e3)} ‰{zone}."


def _landmark_table(result: PathResult) -> Table:
    history, path = history_of(result), section_path(result, most_stations=30)
    scale, reach = force_scale(result), history.frame.reach_v
    points, rows = history.points, list(path.marks)
    columns = {"": list(path.marks.values())}
    bending = result.type != "axial-strain"
    forces = [force(value, scale) for value in points.axial_force[rows]]
    if not bending or len(set(forces)) > 1:
        columns["axial force"] = forces
    moments = ["moment"]
    # A neutral axis that is not a principal one needs a moment about the other axis too.
    if abs(points.moment_y[rows]).max() > 1e-7 * scale * reach:
        moments = ["moment", "moment_x", "moment_y"] if bending else ["moment_x", "moment_y"]
    for name in moments:
        shown = [figures(value / 1e6, scale * reach / 1e6) for value in getattr(points, name)[rows]]
        if bending or set(shown) != {"0"}:
            columns[f"{name}\nkNm"] = shown
    if bending or result.eccentricity is not None:
        columns["curvature\n1/m"] = [figures(value * 1e3, 1 / reach) for value in points.curvature[rows]]
    if not bending:
        columns["strain\n‰" if result.eccentricity is None else "strain at\nload, ‰"] = list(
            map(path.along.shown, rows)
        )
    return text_table(list(columns), zip(*columns.values(), strict=True))
