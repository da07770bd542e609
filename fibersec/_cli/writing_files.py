"""`new`, `schema` and `export`."""

import json
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

import fibersec
from fibersec._base.errors import InputError, suggestion, warn, within, writing
from fibersec._base.names import check_given_name
from fibersec._base.staging import write_whole
from fibersec._cli.messages import plain_messages, quoted, say
from fibersec._cli.options import ModelFile, Plugins, SectionName

_SCHEMA_FILE = "fibersec.schema.json"


def starters() -> dict[str, str]:
    """Each kind's text, whose first line is a comment that sums it up."""
    files = [file for file in (resources.files("fibersec") / "starters").iterdir() if file.name.endswith(".toml")]
    return dict(sorted((file.name.removesuffix(".toml"), file.read_text(encoding="utf-8")) for file in files))


def new(
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]", help="Leave it out to list the kinds.")] = None,
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="By default KIND.toml, here.")] = None,
) -> None:
    """Write a commented starter model, and beside it the schema that editors complete from. Nothing is replaced."""
    texts = starters()
    if kind is None:
        print("fibersec new KIND [FILE] writes one of these:\n")
        for name, text in texts.items():
            print(f"  {name:<16}{text.splitlines()[0].removeprefix('# ')}")
        return
    with plain_messages():
        if (name := kind.lower().replace("_", "-").replace(" ", "-")) not in texts:
            raise InputError(kind, f"is no kind of starter; {suggestion(name, texts)}")
        with writing(file := file or Path(f"{name}.toml")):
            if file.is_dir():
                file /= f"{name}.toml"
            elif file.suffix.lower() != ".toml":
                file = file.with_name(f"{file.name}.toml")
            check_given_name(file)
            if not _created(file, f"#:schema ./{_SCHEMA_FILE}\n{texts[name]}"):
                raise InputError(str(file), "already exists, and is left as it is; give another name")
        with writing(beside := file.parent / _SCHEMA_FILE):
            if not _created(beside, text := _schema_text()) and beside.read_bytes().split() != text.encode().split():
                warn(str(beside), f"is not this version's; renew it with `fibersec schema --to {quoted(beside)}`")
    say(f"Wrote {file}. Edit it, then: fibersec {'sweep' if name == 'study' else 'run'} {quoted(file)}")


def schema(
    to: Annotated[Path | None, typer.Option(metavar="FILE", help="A .json file. By default it is printed.")] = None,
) -> None:
    """Give the JSON Schema of model files, with which editors complete and check keys."""
    if to is None:
        print(_schema_text(), end="")
        return
    with plain_messages(), writing(to):
        _require_suffix(to, ".json")
        write_whole(to, _schema_text())
    say(f"The schema is in {to}")


def export(
    model: ModelFile,
    to: Annotated[Path, typer.Option(metavar="FILE", help="The script, a .py file.")],
    section: SectionName = None,
    divisions: Annotated[int | None, typer.Option(metavar="N", help="Fibres each way. By default 48.")] = None,
    plugins: Plugins = None,
) -> None:
    """Write a section and its materials as an OpenSeesPy script, and say what is tabulated or left out."""
    from fibersec._model.hints import asked_effects, bending_loads, chosen_section
    from fibersec._output.opensees.export import exported

    with plain_messages():
        _require_suffix(to, ".py")
        loaded = fibersec.load(model, plugins or ())
        axial_force, angle = bending_loads(loaded, chosen := chosen_section(loaded, section))
        with within("", str(model)):
            script, notes = exported(chosen, axial_force, angle, divisions, asked_effects(loaded, chosen))
        with writing(to):
            write_whole(to, script)
    for note in notes:
        say(note)
    loading = f"{angle:g} degrees under {axial_force / 1e3:g} kN"
    say(f"The script is in {to}. Its curve is traced at {loading}.", after_gap=True)


@cache
def _schema_text() -> str:
    from fibersec._model.schema import model_schema

    return json.dumps(model_schema(), indent=1) + "\n"


def _created(path: Path, text: str) -> bool:
    """False if the name is taken. Exclusive creation leaves no moment in which a file could be replaced."""
    try:
        stream = path.open("x", encoding="utf-8")
    except FileExistsError:
        return False
    try:
        with stream:
            stream.write(text)
    except BaseException:
        path.unlink()
        raise
    return True


def _require_suffix(path: Path, suffix: str) -> None:
    if path.suffix.lower() != suffix:
        raise InputError(str(path), f"must end in {suffix}")
