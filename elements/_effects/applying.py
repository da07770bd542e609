"""Give a structure's members the effects that are asked for, as far as their sections allow."""

from collections import defaultdict
from typing import Any

from fibersec._base.errors import InputError
from fibersec.elements._effects.records import AppliedEffect
from fibersec.elements._effects.working import Setting, Working
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import hinge_length
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.structure import ROTATION, Line, Structure, Y

_IN_LINE = 1e-3  # the sine of the angle between two members that continue each other
_LONGEST_HINGE = 0.2  # of the shear span: about what the integration rule has room for


def apply_effects(
    structure: Structure, options: Options, *, bends: bool
) -> tuple[tuple[AppliedEffect, ...], list[str]]:
    """Change the structure in place. Returns what was applied, and notes on what was not."""
    asked, cache = options.effects, dict[tuple[Build, Setting], Working]()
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
            hinge = min(hinge_length(build, options) or build.depth / 2, _LONGEST_HINGE * span)
            if (key := (build, Setting(bool(ends), span, hinge, bends))) not in cache:
                cache[key] = Working(*key, asked.names)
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
