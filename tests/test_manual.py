"""The manual's commands, links and examples. test_package.py runs its Python and its models."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from specimens import ROOT
from surface import COMMANDS
from typer.testing import CliRunner

import fibersec as fs
from fibersec._cli import app

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
SCRIPTS = {path.name: "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)) for path, text in PAGES.items()}
# These need a screen, OpenGL or another solver's result, so test_views.py and test_meshes.py run them.
ONLY_PARSED = "view", "cut"
# Options that keep a command short. The last of a repeated option counts.
SHORTENED = {"run": ["--frames", "2"], "sweep": ["--workers", "1"]}


def commands(script):
    lines = re.findall(r"(?m)^(?:uv run )?fibersec (.*)", script.replace("\\\n", " "))
    return list(dict.fromkeys(tuple(shlex.split(line, comments=True)) for line in lines))


def provide_the_readers_files(script):
    shutil.copytree(ROOT / "examples", "examples")
    Path("column.toml").write_text(re.search(r"```toml\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL)[1], "utf-8")
    specimens = (ROOT / "verification/data/lapshinov-columns.csv").read_text("utf-8").splitlines()
    Path("my-specimens.csv").write_text("\n".join(specimens[:4]), "utf-8")
    if "column-results/" in script:
        assert CliRunner().invoke(app, ["run", "column.toml", *SHORTENED["run"]]).exit_code == 0


@pytest.mark.parametrize("page", [page for page, script in SCRIPTS.items() if commands(script)])
def test_commands_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    provide_the_readers_files(SCRIPTS[page])
    for name, *words in commands(SCRIPTS[page]):
        given = COMMANDS[name].make_context(name, list(words)).params
        if name == "sweep" and "random" in Path(given["model"]).read_text("utf-8"):
            words += ["--samples", "64"]
        if name not in ONLY_PARSED:
            done = CliRunner().invoke(app, [name, *words, *SHORTENED.get(name, ())], catch_exceptions=False)
            assert done.exit_code == 0, done.output
        elif given.get("analysis"):
            assert given["analysis"] in fs.load(given["source"])._analyses


def test_commands_in_running_text_have_such_options():
    found = [each for text in PAGES.values() for each in re.findall(r"`fibersec ([a-z][^`]*)`", text)]
    assert found
    for name, *words in map(shlex.split, found):
        known = {option for each in COMMANDS[name].params for option in (*each.opts, *each.secondary_opts)}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}, name


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_files_and_headings_that_are_named_exist(page):
    files = re.findall(r"\b(?:examples|benchmarks|tests|docs)/[\w/-]+\.\w+", PAGES[page])
    assert [each for each in files if not (ROOT / each).exists()] == []
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", PAGES[page]):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / (target or page.name)).read_text("utf-8"))
        assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], target


def test_every_example_is_listed():
    files = [path.name for path in (ROOT / "examples").iterdir() if path.is_file()]
    assert [name for name in files if f"`{name}`" not in PAGES[ROOT / "docs/starting.md"]] == []
