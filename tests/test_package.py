"""The documentation's examples."""

import re

import pytest
from specimens import ROOT

import fibersec as fs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_pages_run_and_link_to_what_exists(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {}
    for language, code in re.findall(r"```(python|toml)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(code, names)
        else:
            (tmp_path / "model.toml").write_text(code, "utf-8")
            assert all(getattr(result, "complete", True) for result in fs.load("model.toml").run().values())
    for link in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / link).exists(), link


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.toml")), ids=lambda path: path.stem)
def test_examples_run_to_failure(example):
    results = fs.load(example).run().values()
    paths = [result for result in results if hasattr(result, "stop") and result.type != "pull-out"]
    assert {result.stop for result in paths} <= {"crushing", "rupture", "strength-lost"}


def test_architecture_follows_a_call_through_functions_that_exist():
    steps = re.findall(r"\| \d+ \| `(\S+\.py)`: ([^|]+) \|", (ROOT / "docs/architecture.md").read_text("utf-8"))
    assert len(steps) > 5
    for file, names in steps:
        for name in re.findall(r"`(\w+)`", names):
            assert re.search(rf"^(def|class) {name}\b", (ROOT / "fibersec" / file).read_text("utf-8"), re.M), name
