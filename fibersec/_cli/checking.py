"""`verify`, `compare` and `validate`."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

import fibersec
from fibersec._base.errors import writing
from fibersec._base.inputs import note_input
from fibersec._cli import options
from fibersec._cli.messages import CASE_FAILED, STOPPED_SHORT, complain, plain_console, plain_messages, say


def verify(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Methods, such as G4. By default all.")
    ] = None,
    json: options.OnlyJson = False,
) -> None:
    """Check every hand method against published numbers, closed forms and the engine.

    Exit status: 0 all cases pass, 1 a case fails.
    """
    from fibersec._output.folder import versioned
    from fibersec._output.text.cases import print_cases

    with plain_messages():
        cases = fibersec.verification.verify(*ids or ())
    if json:
        print(versioned({"cases": [case.to_dict() for case in cases]}))
    else:
        print_cases(plain_console(), cases)
    raise typer.Exit(0 if all(case.passed for case in cases) else CASE_FAILED)


def compare(
    model: options.ModelFile,
    section: options.SectionName = None,
    eccentricity: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="Of a load above the reference point.")
    ] = None,
    length: Annotated[str | None, typer.Option(metavar="LENGTH", help="Of a pinned column.")] = None,
    shear_span: Annotated[str | None, typer.Option(metavar="LENGTH", help="From a support to the load.")] = None,
    out: options.ResultsFolder = None,
    json: options.Json = False,
    plugins: options.Plugins = None,
) -> None:
    """Run every hand method that applies to a model's section, beside the engine.

    A length is in mm or has its unit. Those that are not given are taken from the model's analyses, if they have them.
    """
    from fibersec._model.hints import chosen_section, member_hints
    from fibersec._output.comparison import comparison_columns, comparison_figure, print_comparison
    from fibersec._output.folder import check_findings, versioned

    folder = options.output_folder(out, json, model)
    with plain_messages():
        loaded = fibersec.load(model, plugins or ())
        chosen = chosen_section(loaded, section)
        texts = {"eccentricity": eccentricity, "length": length, "shear_span": shear_span}
        sizes = {key: options.in_millimetres(f"--{key.replace('_', '-')}", text) for key, text in texts.items() if text}
        given: dict[str, Any] = member_hints(loaded, chosen) | sizes
        if folder:
            with writing(folder):
                check_findings(folder, "comparison")
        found = fibersec.verification.compare(chosen, **given)
    if json:
        print(versioned(found.to_dict()))
    else:
        stated = "".join(f", {key.replace('_', ' ')} {given[key]:.5g} mm" for key in texts if key in given)
        print_comparison(plain_console(), loaded.title + stated, found)
    if folder:
        _write(folder, "comparison", found, comparison_columns, comparison_figure, quiet=json)


def validate(
    table: Annotated[str, typer.Argument(metavar="TABLE", help="A CSV file of specimens, or lapshinov-columns.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the files. By default TABLE-results, here.")
    ] = None,
    json: options.Json = False,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Processes. By default one for each core.")] = None,
) -> None:
    """Predict every specimen of a table of tests, and give the scatter beside the code formula's.

    Exit status: 0 done, 2 a bad table, 3 a specimen could not be predicted.
    """
    from rich.console import Console
    from rich.progress import track

    from fibersec._output.folder import check_findings, versioned
    from fibersec._output.validation import print_validation, validation_columns, validation_figure, validation_pages
    from fibersec.verification._validation.validating import validated

    folder, errors = options.output_folder(out, json, Path(table)), Console(stderr=True)
    with plain_messages():
        note_input(Path(table))
        if folder:
            with writing(folder):
                check_findings(folder, "validation")
        found = validated(
            table,
            workers,
            lambda rows, count: track(
                rows, "Predicting", count, console=errors, transient=True, disable=not errors.is_terminal
            ),
        )
    if json:
        print(versioned(found.to_dict()))
    else:
        print_validation(plain_console(), table, found)
    if folder:
        _write(folder, "validation", found, validation_columns, validation_figure, validation_pages(found), quiet=json)
    failed = [each for each in found.specimens if each.error]
    for each in failed:
        complain(f"{table}: line {each.line} ({each.id}) is not in the statistics: {each.error}.")
    raise typer.Exit(STOPPED_SHORT if failed else 0)


def _write(
    folder: Path,
    name: str,
    found: Any,
    columns: Callable[..., Any],
    figure: Callable[..., Any],
    pages: Iterable[Any] = (),
    *,
    quiet: bool,
) -> None:
    """Called once the findings are printed, so that a failed write loses nothing."""
    from fibersec._output.folder import write_findings

    with plain_messages(), writing(folder):
        write_findings(folder, name, found.to_dict(), columns(found), figure(found, False), pages)
    if not quiet:
        say(f"The table and the plot are in {folder}", after_gap=True)
