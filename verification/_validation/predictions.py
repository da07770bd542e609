"""What is predicted of a specimen: its peak, and for some kinds its whole curve beside the measured one."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fibersec import elements
from fibersec._base.errors import InputError, warn, within
from fibersec._base.names import check_names
from fibersec.verification._validation import curve_recipes, tube_recipe
from fibersec.verification._validation.histories import read_history, turning_points
from fibersec.verification._validation.specimens import Cells

_LEAST_DRIFT = 0.0005  # a history in metres reaches less


@dataclass(frozen=True)
class Curve:
    """`load` in kN against `displacement` in mm."""

    displacement: tuple[float, ...]
    load: tuple[float, ...]


class Prediction(NamedTuple):
    peak: float | None = None
    curve: Curve | None = None
    measured: Curve | None = None
    fails_in_shear: bool | None = None


Predictor = Callable[[Cells, Path, str], Prediction]  # from a row, the folder of curves and the specimen's name


def peak_only(recipe: Callable[[Cells], float]) -> Predictor:
    return lambda row, folder, name: Prediction(recipe(row))


def cyclic_column(row: Cells, folder: Path, name: str) -> Prediction:
    if not name:
        raise InputError("id", "is empty, and must name the file of the column's history")
    check_names([name])
    path, length = folder / f"{name}.csv", row.number("length_mm")
    with within("", str(path)):
        displacements, forces = read_history(path)
        furthest = max(map(abs, displacements))
        doubt = f"reaches {furthest:g} mm on a column {length:g} mm long; check the units"
        if furthest >= length:
            raise InputError("", doubt)
        if furthest < _LEAST_DRIFT * length:
            warn("", f"only {doubt}")
    result = _noting_its_end(curve_recipes.cyclic_column(row, turning_points(displacements)))
    curve, sheared = _curve(result), any(event.kind == "shear-failure" for event in result.events)
    return Prediction(peak_of(curve), curve, Curve(displacements, forces) if forces else None, sheared)


def beam(row: Cells, folder: Path, name: str) -> Prediction:
    curve, measured = _curve(_noting_its_end(curve_recipes.four_point_beam(row))), None
    try:
        measured = _measured(folder, name) if name and folder.is_dir() else None
    except InputError as error:  # the prediction does not need it
        warn("", f"the measured curve is left out: {str(error).rstrip('.')}")
    return Prediction(peak_of(curve), curve, measured)


def _measured(folder: Path, name: str) -> Curve | None:
    check_names([name])
    if not (path := folder / f"{name}.csv").exists():
        return None
    with within("", str(path)):
        if not (curve := Curve(*read_history(path))).load:
            raise InputError("", "has no loads under load_kN")
    return curve


def filled_tube(row: Cells) -> float:
    return _noting_its_end(tube_recipe.tube_column(row)).peak.load / 1e3


def peak_of(curve: Curve) -> float:
    """The greatest load that resists the displacement. A collapsing column needs a load of the other sign."""
    return max(
        (abs(load) for at, load in zip(curve.displacement, curve.load, strict=True) if at * load >= 0), default=0
    )


def _noting_its_end(result: elements.MemberResult) -> elements.MemberResult:
    if not result.complete:
        warn("", f"the analysis stopped short: {result.message}")
    return result


def _curve(result: elements.MemberResult) -> Curve:
    path = result.whole_path
    return Curve(tuple((path.displacement - path.displacement[0]).tolist()), tuple((path.load / 1e3).tolist()))
