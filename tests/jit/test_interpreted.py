"""With NUMBA_DISABLE_JIT=1 the solvers run as plain Python. That takes a process of its own, which runs this file."""

import inspect
import json
import os
import subprocess
import sys

import pytest
from pytest import approx
from specimens import CORE, COVER, CYCLIC_STEEL, KENT_PARK, MODEL, ROOT, STEEL, column

import fibersec as fs
from fibersec._engine.path import newton


@fs.materials.law(history=1)
def plastic(strain, history, fy, E):
    trial = E * (strain - history[0])
    stress = max(-fy, min(fy, trial))
    return stress, E if stress == trial else 0.0, (strain - stress / E,)


def answers():
    cracking = column(fs.materials.ParabolaRectangle(fc=20, ft=2, cyclic=True))
    table = fs.materials.Table(strain=[-0.0035, -0.002, 0, 0.1], stress=[-20, -20, 0, 0])
    core = fs.Region(fs.rectangle(240, 440), CORE)
    confined = fs.Section([fs.Region(fs.rectangle(300, 500), COVER, critical=False), core], column(bars=STEEL).bars)
    cycle = {"curvatures": [1e-5, -5e-6], "divisions": 8}
    coarse = {"max_deflection": 0.1, "steps": 2, "elements": 2, "divisions": 8}
    return {
        "cycle": fs.moment_curvature(column(KENT_PARK, CYCLIC_STEEL), -3e5, **cycle).path.moment[-1],
        "cracks": fs.moment_curvature(cracking, -3e5, **cycle).path.moment[-1],
        "plug-in": fs.moment_curvature(column(table, plastic(fy=435, E=200e3)), **cycle).path.moment[-1],
        "spalling": fs.axial_strain(confined, divisions=4).ultimate.axial_force,
        "cells": fs.capacity(column(), -5e5, moment_angle=30, divisions=4).ultimate.moment_y,
        "state": fs.state(column(), -5e5, 5e7).state.curvature_x,
        "surface": fs.surface(column(), angles=[20], levels=[-5e5]).path.moment_x[0],
        "check": fs.check(column(), [(-5e5, 1e8, 2e7)]).max_utilisation,
        "curve": fs.interaction(confined, points=8, tolerance=0.05).points["bending"].moment,
        "member": fs.elements.column(column(), 3000, 30, **coarse).path.load[-1],
    }


def plainly(*arguments):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(ROOT / "tests")}
    return subprocess.check_output([sys.executable, "-W", "error::RuntimeWarning", *arguments], env=environment)


@pytest.fixture(scope="module")
def printed():
    return json.loads(plainly(__file__))


def test_plain_python_gives_the_compiled_numbers(printed):
    assert printed["answers"] == approx(answers(), rel=1e-9)


def test_a_debugger_sees_the_lines_of_newtons_method(printed):
    source = inspect.getsource(newton).splitlines()
    assert any("CONVERGED" in source[line - 1] for line in printed["lines"])


def test_a_model_file_runs(tmp_path):
    (tmp_path / "column.toml").write_text(f"{MODEL}divisions = 8\n", "utf-8")
    result = json.loads(plainly("-m", "fibersec", "run", tmp_path / "column.toml", "--json"))["analyses"]["bending"]
    assert result["ultimate"]["moment"] == approx(fs.load(tmp_path / "column.toml").run()["bending"].ultimate.moment)


if __name__ == "__main__":
    lines = set()

    def note_lines(frame, event, argument):
        if frame.f_code.co_filename != newton.__file__:
            return None
        lines.add(frame.f_lineno)
        return note_lines

    sys.settrace(note_lines)
    fs.moment_curvature(column(), curvatures=[1e-6], divisions=4)
    sys.settrace(None)
    print(json.dumps({"lines": sorted(lines), "answers": answers()}))
