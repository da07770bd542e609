"""Would a traced member fail in shear on its way?"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fibersec._base.quantities import Floats, Force, Integers, Length, Ratio
from fibersec.elements._analyses.shear_places import shear_places
from fibersec.elements._shear.formulas import kauton_shear
from fibersec.elements._shear.web import Web, other_materials, web_of
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.states import States

_SAMPLES = 17
_STRESS_STEP = 0.1  # MPa, below which samples need be no closer
STRUT = "EN 1992's strut limit"


@dataclass(frozen=True)
class ShearCheck:
    """The place and the step at which shear is most utilised. Forces are in N.

    `load` is the path's load when the resistance is first reached anywhere, or None if it never is.
    """

    utilisation: Ratio
    load: Force | None
    method: str
    member: str
    position: Length
    shear_force: Force
    resistance: Force
    with_stirrups: bool


def shear_check(layout: Layout, states: States, loads: Floats) -> tuple[ShearCheck | None, list[str]]:
    """The check, and notes on what it left out. `loads` are those of the first rows, which are to be checked."""
    lines, builds, positions, near, axial_forces, moments, shears = shear_places(layout, states, len(loads))
    sizes, bending = np.abs(shears), np.abs(moments)
    peaks = bending.max(axis=1, keepdims=True)
    sheared = sizes > 1e-6 * max(np.abs(axial_forces).max(), peaks.max() / layout.structure.size)
    if not sheared.any():
        return None, []
    spans = None  # only K10 needs them
    # Where the moment all but vanishes, its sense is that of the stretch beside it, so the better one counts.
    unbent = bending < 0.02 * peaks
    resistances, chosen = np.zeros(shears.shape), np.full(shears.shape, -1)
    webs: list[Web] = []
    notes: list[str] = []
    for number, build in enumerate(layout.builds):
        for angle, bent in ((build.angle, moments >= 0), (build.angle + 180, moments <= 0)):
            own = (builds == number) & (unbent | bent)
            if not (used := own & sheared).any():
                continue
            web = web_of(build.whole, angle, build.stirrups)
            if (used := used & ~unbent if web else used).any():
                notes += _notes(build, web, axial_forces[used].max())
            if web:
                if spans is None and web.method == kauton_shear.id:
                    spans = _shear_spans(shears, moments, lines, positions)
                found = np.zeros(shears.shape)
                found[own] = _resistances(web, axial_forces[own], None if spans is None else spans[own])
                chosen[found > resistances] = len(webs)
                np.maximum(resistances, found, out=resistances)
                webs.append(web)
    notes = list(dict.fromkeys(notes))
    if not (checked := sheared & (chosen >= 0)).any():
        return None, notes
    direct = np.zeros(shears.shape, bool)
    if near.any():
        struts = np.zeros(shears.shape)
        for number, each in enumerate(webs):
            if (own := near & (chosen == number)).any():
                struts[own] = _sampled(each.at_support, axial_forces[own], each.area)
        direct = near & (struts >= resistances * (1 - 1e-9))
        resistances = np.where(direct, struts, resistances)
    utilisations = np.divide(sizes, resistances, out=np.zeros(shears.shape), where=checked)
    if (utilisation := float(utilisations.max())) < 1e-6:
        return None, notes
    worst = divmod(int((utilisations >= utilisation * (1 - 1e-9)).argmax()), len(lines))
    web, point = webs[chosen[worst]], worst[1]
    by_span = web.method == kauton_shear.id
    if by_span and spans is not None and not 0.999 <= spans[worst] / web.depth <= 3.001:
        notes.append("The shear span is outside the 1 to 3 effective depths that K10 was fitted to.")
    return ShearCheck(
        utilisation,
        _failing_load(utilisations, shears, loads) if utilisation > 1 else None,
        STRUT if direct[worst] and not by_span else web.method,
        layout.structure.lines[lines[point]].name,
        float(positions[point]),
        float(sizes[worst]),
        float(resistances[worst]),
        web.stirrups > 0,
    ), notes


def _notes(build: Build, web: Web | None, axial_force: float) -> Iterator[str]:
    others = " or ".join(other_materials(build.whole))
    if web is None:
        where = f"in {others}: the formulas are for a web of built-in concrete" if others else "where the web has a gap"
        yield f"Shear is not checked {where}."
        return
    if others:
        yield f"The shear check counts the concrete and its bars, and no region of {others}."
    if web.spacing > 0.75 * web.depth * (1 + 1e-9):
        verdict = "still counts them" if web.stirrups else "leaves them out, as a crack can pass between them"
        yield (
            f"Stirrups {web.spacing:.4g} mm apart exceed EN 1992's limit of 0.75 effective depths "
            f"({0.75 * web.depth:.4g} mm). The shear check {verdict}."
        )
    if web.method == kauton_shear.id:
        if not web.steel_bars:
            yield "K10 was fitted to beams with steel tension bars, and may overstate the shear strength without them."
        if axial_force > 0.01 * (web.concrete.ft or 0.0) * web.area:
            yield "K10 ignores axial tension, and may overstate the shear strength under it."


def _failing_load(utilisations: Floats, shears: Floats, loads: Floats) -> float:
    """Interpolated at each point by itself, since the shear may change sign within the step."""
    over = utilisations > 1
    row = int(over.argmax()) // over.shape[1]
    if row == 0:
        return float(loads[0])
    before, after = utilisations[row - 1 : row + 1, over[row]]
    ratios = shears[row - 1, over[row]] / shears[row, over[row]]
    before = np.where(ratios < 0, ratios * after, before)
    return float(loads[row - 1] + ((1 - before) / (after - before)).min() * (loads[row] - loads[row - 1]))


def _shear_spans(shears: Floats, moments: Floats, lines: Integers, positions: Floats) -> Floats:
    """Of each stretch with shear of one sign: its greatest moment over its greatest shear, and at most its length."""
    begins = np.ones(shears.shape, dtype=bool)
    begins[:, 1:] = np.diff(shears > 0, axis=1) | (np.diff(lines) != 0)
    starts, places = np.flatnonzero(begins), np.tile(positions, len(shears))
    moment, shear = (np.maximum.reduceat(np.abs(each).ravel(), starts) for each in (moments, shears))
    spans = np.minimum(moment / (shear + 1e-9), np.maximum.reduceat(places, starts) - places[starts])
    return np.reshape(spans[begins.cumsum() - 1], shears.shape)


def _resistances(web: Web, axial_forces: Floats, spans: Floats | None) -> Floats:
    """Each formula depends on one of the two. Spans are few, so each is worked out."""
    if spans is not None and web.method == kauton_shear.id:
        distinct, which = np.unique(spans, return_inverse=True)
        return np.maximum([web.resistance(0.0, each) for each in distinct.tolist()], 1e-9)[which]
    return _sampled(web.by_axial_force(), axial_forces, web.area)


def _sampled(resistance: Callable[[float], float], axial_forces: Floats, area: float) -> Floats:
    """Axial forces are many, so the resistance is interpolated over their range."""
    least, most = float(axial_forces.min()), float(axial_forces.max())
    count = min(_SAMPLES, 1 + math.ceil((most - least) / (_STRESS_STEP * area) - 0.01))
    samples = [least + (most - least) * index / max(count - 1, 1) for index in range(count)]
    return np.asarray(np.interp(axial_forces, samples, [max(resistance(each), 1e-9) for each in samples]))
