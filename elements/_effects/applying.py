"""Give a structure's members the effects that are asked for, as far as their sections allow."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from fibersec._base.errors import InputError
from fibersec._section.parts import Bars
from fibersec.elements._effects.bars import penetration_length, unsupported_length
from fibersec.elements._effects.concrete import changed, crumbling, stiffened
from fibersec.elements._effects.detailing import NoDataError, concrete_of, is_concrete, sized_bars
from fibersec.elements._effects.shear import shear_stiffness, shear_strength
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import hinge_length
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.structure import ROTATION, Line, Structure, Y
from fibersec.materials._concrete.base import Concrete
from fibersec.materials._steel import Yielding

Found = TypeVar("Found")

_IN_LINE = 1e-3  # the sine of the angle between two members that continue each other


@dataclass(frozen=True)
class AppliedEffect:
    """One effect as it was worked out for some members. Its `parameters` are in N, mm and MPa."""

    name: str
    members: tuple[str, ...]
    parameters: dict[str, float]


class _Worked(NamedTuple):
    build: Build
    penetration: float
    parameters: dict[str, dict[str, float]]  # by effect
    lacks: dict[str, str]


def apply_effects(structure: Structure, options: Options) -> tuple[tuple[AppliedEffect, ...], list[str]]:
    """Change the structure in place. Returns what was applied, and notes on what was not."""
    asked, cache = options.effects, dict[tuple[Build, bool, float], _Worked]()
    if not asked.names:
        return (), []
    if structure.interface:
        if asked.by_name:
            raise InputError("effects", f"{asked.names[0]} cannot be worked out for layers that slip")
        return (), ["No effect is counted, since none can be worked out for layers that slip."]
    applied, lacking = defaultdict[Any, dict[str, None]](dict), defaultdict[Any, dict[str, None]](dict)
    anchored = _anchored_ends(structure)
    for line in structure.lines:
        ends, span, worked = anchored[line], _shear_span(structure, line, anchored[line]), []
        for build in line.builds:
            if (key := (build, bool(ends), span)) not in cache:
                cache[key] = _worked_out(*key, options)
            worked.append(own := cache[key])
            for name, parameters in own.parameters.items():
                applied[name, tuple(parameters.items())][line.name] = None
            for each in own.lacks.items():
                lacking[each][line.name] = None
        line.builds = [each.build for each in worked]
        line.anchorages = [
            (own.penetration * ((index, 0) in ends), own.penetration * ((index, 1) in ends))
            for index, own in enumerate(worked)
        ]
    notes = []
    for (name, lack), members in lacking.items():
        if asked.by_name and not any(name == other for other, _ in applied):
            raise InputError("effects", f"{name} cannot be worked out, because the section has {lack}")
        where = f" of {', '.join(members)}" if len(structure.lines) > 1 else ""
        notes.append(f"The effect {name} is left out, because the section{where} has {lack}.")
    found = [AppliedEffect(name, tuple(members), dict(values)) for (name, values), members in applied.items()]
    return tuple(sorted(found, key=lambda each: asked.names.index(each.name))), notes


def _worked_out(build: Build, anchored: bool, shear_span: float, options: Options) -> _Worked:
    section, hinge = build.whole, hinge_length(build, options)
    parameters, lacks, changes = (
        dict[str, dict[str, float]](),
        dict[str, str](),
        defaultdict[Bars, dict[str, Any]](dict),
    )

    def attempt(name: str, work: Callable[[], Found]) -> Found | None:
        try:
            return work() if name in options.effects.names else None
        except NoDataError as lack:
            lacks[name] = str(lack)
            return None

    if stiffness := attempt("shear", lambda: shear_stiffness(build, shear_span)):
        parameters["shear"] = {"stiffness": stiffness.uncracked}
        if math.isfinite(stiffness.cracking):
            parameters["shear"] |= {"cracking_shear": stiffness.cracking, "cracked_stiffness": stiffness.cracked}
    if penetration := (attempt("anchorage-slip", lambda: penetration_length(build)) or 0.0) * anchored:
        pinching = penetration / (penetration + (hinge or build.depth / 2))
        parameters["anchorage-slip"] = {"penetration_length": penetration, "pinching": pinching}
        for bars in section.bars:
            changes[bars] |= {"pinching": pinching} if isinstance(bars.material, Yielding) else {}
    if slenderness := attempt("bar-buckling", lambda: _slenderness(build)):
        worst = max(slenderness, key=slenderness.__getitem__)
        length = slenderness[worst] * worst.diameter
        parameters["bar-buckling"] = {"unsupported_length": length, "slenderness": slenderness[worst]}
        for bars, value in slenderness.items():
            changes[bars]["slenderness"] = value
    if steel := attempt("fatigue", lambda: sized_bars(build, Yielding)):
        parameters["fatigue"] = {}
        for bars in steel:
            changes[bars]["fatigue"] = True
    if strength := attempt("shear-failure", lambda: shear_strength(build, hinge, penetration)):
        parameters["shear-failure"] = {"stirrups_force": strength.stirrups, "yield_curvature": strength.yield_curvature}

    regions = list(section.regions)
    if attempt("tension-stiffening", lambda: sized_bars(build)):
        fc = concrete_of(build).fc
        regions = [
            each._changed(material=stiffened(each.material, fc)) if is_concrete(each.material) else each
            for each in regions
        ]
        parameters["tension-stiffening"] = {}
    if parameters.keys() - {"shear", "shear-failure"}:
        regions = [
            each._changed(material=changed(each.material, cyclic=True)) if isinstance(each.material, Concrete) else each
            for each in regions
        ]
        if section.ties and parameters.keys() & {"bar-buckling", "fatigue"}:
            regions[1] = crumbling(regions[1])
        bars_changed = [
            each._changed(material=changed(each.material, **changes[each])) if changes[each] else each
            for each in section.bars
        ]
        section = section._remade(regions, bars_changed)._with(
            ties=section.ties, confinement=section.confinement, _built_under=section._built_under
        )
    remade = build._replace(whole=section, layers=(section,), shear_stiffness=stiffness, shear_strength=strength)
    return _Worked(remade, penetration, parameters, lacks)


def _slenderness(build: Build) -> dict[Bars, float]:
    return {each: unsupported_length(build, each) / each.diameter for each in sized_bars(build)}


def _anchored_ends(structure: Structure) -> dict[Line, set[tuple[int, int]]]:
    """Each line's elements and their ends, 0 or 1, whose bars are anchored in a support or in another member."""
    fixed = {node for node, freedom, *_ in (*structure.held, *structure.springs) if freedom == ROTATION}
    directions = defaultdict[int, list[complex]](list)
    for line in structure.lines:
        along = complex(*structure.nodes[line.nodes[-1]]) - complex(*structure.nodes[line.nodes[0]])
        for end in (0, -1):
            directions[line.nodes[end]] += [along / abs(along)] * (not line.pinned[end])
    fixed |= {node for node, own in directions.items() if any(abs((each / own[0]).imag) > _IN_LINE for each in own)}
    anchored = {}
    for line in structure.lines:
        ends = {(index, end) for index in range(len(line.builds)) for end in (0, 1) if line.nodes[index + end] in fixed}
        anchored[line] = ends - {
            own for own, pin in zip(((0, 0), (len(line.builds) - 1, 1)), line.pinned, strict=True) if pin
        }
    return anchored


def _shear_span(structure: Structure, line: Line, anchored: set[tuple[int, int]]) -> float:
    """From the greatest moment to where there is none: all of a cantilever, and half of any other span."""
    spans = max(1, sum((node, Y) in structure.held for node in line.nodes) - 1)
    supported = sum(node in structure.supports.values() for node in line.nodes)
    is_cantilever = len(anchored) == 1 and (supported == 1 or len(structure.lines) > 1)
    return line.cuts[-1] / (1 if is_cantilever else 2 * spans)
