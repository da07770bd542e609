"""Write results into a folder."""

import json
import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fibersec._analyses.results import Result, sections_of
from fibersec._base.errors import warn, within
from fibersec._base.names import FORMAT, check_names
from fibersec._base.outputs import produce
from fibersec._base.ownership import require_replaceable
from fibersec._base.staging import staged
from fibersec._base.unrecorded import analyses_in

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from fibersec._output.report.page import Inputs


def as_json(results: Mapping[str, Result]) -> str:
    return versioned({"analyses": {name: result.to_dict() for name, result in results.items()}})


def versioned(content: Mapping[str, Any]) -> str:
    return json.dumps({"format": FORMAT, **content}, allow_nan=False)


def check_folder(folder: Path, analyses: Collection[str], *others: str | None) -> None:
    """Refuse early what `write_folder` would, as far as the names of its files are known before solving."""
    check_names(analyses)
    endings = ".csv", ".png", ".pvd", "-frames/frame-000.vtu"
    require_replaceable(folder, [*filter(None, others), *(name + each for name in analyses for each in endings)])


def save_result(result: Result, folder: str | os.PathLike[str], name: str, frames: int) -> None:
    from fibersec._output.report.page import Inputs

    write_folder({name: result}, folder, f"{name}.json", f"{name}.html", Inputs(name, sections_of(result), {}), frames)


def write_folder(
    results: Mapping[str, Result],
    folder: str | os.PathLike[str],
    json_name: str | None,
    report_name: str,
    inputs: "Inputs",
    frames: int,
) -> None:
    """`json_name` is None if the results were loaded from the very file that it would name."""
    from fibersec._output.report.page import comparisons_of, report_page
    from fibersec._output.tables.files import write_tables
    from fibersec._output.text.wording import heading
    from fibersec._output.vtk.paraview import write_series

    check_folder(folder := Path(folder), results, json_name, report_name)
    outdated = analyses_in(folder / json_name) - results.keys() if json_name else set()
    # An earlier, longer series would leave frames that look like part of this one.
    old_frames = [path.relative_to(folder) for name in results for path in (folder / f"{name}-frames").glob("*.vtu")]
    inputs = inputs._replace(comparisons=comparisons_of(inputs))
    with staged(folder, old_frames) as staging:
        for name, result in results.items():
            write_tables(result, staging, name)
            with within(f"{name}.png"):
                produce(result, "figure", heading(result, name), False).savefig(staging / f"{name}.png", dpi=130)
            write_series(result, staging, name, frames)
        (staging / report_name).write_text(report_page(inputs, results, staging, frames), encoding="utf-8")
        if json_name:
            write_saved(results, inputs, staging / json_name)  # last, to keep what the plots had to solve for
    if left := sorted(name for name in outdated if (folder / f"{name}.csv").exists()):
        warn(str(folder), f"still holds the files of {', '.join(left)} from an earlier run")


def write_saved_alone(results: Mapping[str, Result], path: Path, inputs: "Inputs") -> None:
    """The one file from which all the others can be drawn later."""
    with staged(path.parent) as staging:
        write_saved(results, inputs, staging / path.name)


def write_saved(results: Mapping[str, Result], inputs: "Inputs", path: Path) -> None:
    from fibersec._output.saved.document import MOST_FILE_BYTES, saved_text

    if path.write_text(saved_text(results, inputs), encoding="utf-8") > MOST_FILE_BYTES:
        warn(path.name, f"is over {MOST_FILE_BYTES / 1e6:,.0f} MB, too large to load back; run fewer analyses at once")


def check_findings(folder: Path, name: str) -> None:
    """Refuse early what `write_findings` would."""
    require_replaceable(folder, [f"{name}.json", f"{name}.csv", f"{name}.png", f"{name}-curves/page-01.png"])


def write_findings(
    folder: Path,
    name: str,
    content: Mapping[str, Any],
    columns: Mapping[str, Any],
    figure: "Figure",
    pages: Iterable["Figure"] = (),
) -> None:
    """Write `name.json`, `name.csv` and `name.png`, and any `pages` into the folder `name-curves`."""
    from fibersec._output.tables.columns import Column
    from fibersec._output.tables.files import write_csv

    old_pages = [path.relative_to(folder) for path in (folder / f"{name}-curves").glob("page-*.png")]
    with staged(folder, old_pages) as staging:
        (staging / f"{name}.json").write_text(versioned(content) + "\n", encoding="utf-8")
        write_csv({key: Column(values) for key, values in columns.items()}, staging / f"{name}.csv")
        figure.savefig(staging / f"{name}.png", dpi=130)
        for number, page in enumerate(pages, 1):
            (staging / f"{name}-curves").mkdir(exist_ok=True)
            page.savefig(staging / f"{name}-curves" / f"page-{number:02}.png", dpi=130)
