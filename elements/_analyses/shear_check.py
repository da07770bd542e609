"""Would a traced member fail in shear on its way?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np

from fibersec._base.quantities import Floats, Force, Integers, Length, Ratio
from fibersec.elements._analyses.shear_places import ShearPlaces, shear_places
from fibersec.elements._shear.formulas import EurocodeWeb, kauton_shear
from fibersec.elements._shear.web import Web, other_materials, webs_of
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.layout import Layout
from fibersec.elements._structure.states import States

_SENSES = np.array([1.0, -1.0])[:, None, None]  # sagging and hogging, over rows and places
_LEAST = 1e-9  # N, so that a web which tension has left with no resistance still counts as one
_NO_WEB = 0.0, 1.0, 0.0, *EurocodeWeb(0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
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
    places = shear_places(layout, states, len(loads))
    sizes, bending = np.abs(places.shears), np.abs(places.moments)
    peaks = bending.max(axis=1, keepdims=True)
    sheared = sizes > 1e-6 * max(np.abs(places.axial_forces).max(), peaks.max() / layout.structure.size)
    if not np.count_nonzero(sheared):
        return None, []
    webs = [web for build in layout.builds for web in webs_of(build.whole, build.angle, build.stirrups)]
    # Where the moment all but vanishes, its sense is that of the stretch beside it, so the better one counts.
    bent, numbers = places.moments * _SENSES >= 0.02 * peaks, 2 * places.builds + (_SENSES < 0)
    may_act = ~bent[::-1] | bent
    notes: list[str] = []
    for number, web in enumerate(webs):
        build, sense = layout.builds[number // 2], number % 2
        if any(_notes(build, web, math.inf)):
            used = (bent if web else may_act)[sense] & sheared & (places.builds == number // 2)
            notes += _notes(build, web, places.axial_forces[used].max()) if used.any() else ()
    notes = list(dict.fromkeys(notes))
    if not any(webs):
        return None, notes
    by_sense, struts, spans = _resistances(webs, numbers, places)
    by_sense *= may_act
    hogs = by_sense[1] > by_sense[0]
    resistances = ordinary = np.maximum(*by_sense)
    if struts is not None:
        resistances = np.maximum(ordinary, np.where(hogs, struts[1], struts[0]) * (places.direct & (ordinary > 0)))
    utilisations = np.divide(sizes, resistances, out=np.zeros(sizes.shape), where=sheared & (ordinary > 0))
    if (utilisation := float(utilisations.max())) < 1e-6:
        return None, notes
    worst = divmod(int((utilisations >= utilisation * (1 - 1e-9)).argmax()), len(places.lines))
    web, point = cast(Web, webs[2 * places.builds[worst[1]] + hogs[worst]]), worst[1]
    by_span = web.method == kauton_shear.id
    if by_span and spans is not None and not 0.999 <= spans[worst] / web.depth <= 3.001:
        notes.append("The shear span is outside the 1 to 3 effective depths that K10 was fitted to.")
    strut = struts[int(hogs[worst])][worst] if struts is not None and places.direct[point] and not by_span else 0.0
    return ShearCheck(
        utilisation,
        _failing_load(utilisations, places.shears, loads) if utilisation > 1 else None,
        STRUT if strut >= ordinary[worst] * (1 - 1e-9) else web.method,
        layout.structure.lines[places.lines[point]].name,
        float(places.positions[point]),
        float(sizes[worst]),
        float(resistances[worst]),
        web.stirrups > 0,
    ), notes


def _resistances(
    webs: list[Web | None], numbers: Integers, places: ShearPlaces
) -> tuple[Floats, Floats | None, Floats | None]:
    """By sense, row and place: the web's, zero where there is none, and the strut's at a support. Then K10's spans."""
    table = [(web.prestress, web.area, _LEAST, *web.eurocode) if web else _NO_WEB for web in webs]
    prestress, area, least, *fields = np.array(table).T[:, numbers]
    eurocode, stresses = EurocodeWeb(*fields), (prestress - places.axial_forces) / area
    resistances, struts, spans = np.maximum(eurocode.resistance(stresses), least), None, None
    if np.count_nonzero(places.direct):
        struts = eurocode.at_support(stresses) + np.zeros(resistances.shape)
    for number, web in enumerate(webs):
        if web and web.method == kauton_shear.id:
            spans = _shear_spans(places) if spans is None else spans
            sense, own = number % 2, places.builds == number // 2
            distinct, which = np.unique(spans[:, own], return_inverse=True)
            found = np.maximum([web.resistance(0.0, each) for each in distinct.tolist()], _LEAST)
            resistances[sense][:, own] = found[which].reshape(len(spans), -1)
            if struts is not None:  # K10 has none, so its shortest span stands for one
                struts[sense][:, own] = web.resistance(0.0, web.depth)
    return resistances, struts, spans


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


def _shear_spans(places: ShearPlaces) -> Floats:
    """Of each stretch with shear of one sign: its greatest moment over its greatest shear, and at most its length."""
    lines, _, positions, _, _, moments, shears = places
    begins = np.ones(shears.shape, dtype=bool)
    begins[:, 1:] = np.diff(shears > 0, axis=1) | (np.diff(lines) != 0)
    starts, along = np.flatnonzero(begins), np.tile(positions, len(shears))
    moment, shear = (np.maximum.reduceat(np.abs(each).ravel(), starts) for each in (moments, shears))
    spans = np.minimum(moment / (shear + 1e-9), np.maximum.reduceat(along, starts) - along[starts])
    return np.reshape(spans[begins.cumsum() - 1], shears.shape)
