"""Give a structure's members the effects that are asked for, as far as their sections allow."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from fibersec._base.errors import InputError
from fibersec.elements._effects.bars import stress_at_first_yield
from fibersec.elements._effects.detailing import NoDataError
from fibersec.elements._effects.records import AppliedEffect
from fibersec.elements._effects.spans import spans_of
from fibersec.elements._effects.working import Setting, Working
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.meshing import hinge_length
from fibersec.elements._structure.options import Options
from fibersec.elements._structure.structure import Structure

_LONGEST_HINGE = 0.2  # of the shear span: about what the integration rule has room for
_STRESS_STEP = 50.0  # MPa. In a frame, members whose bars' stresses differ by less share a section.


def apply_effects(
    structure: Structure, options: Options, compressions: Sequence[float], *, bends: bool
) -> tuple[tuple[AppliedEffect, ...], list[str]]:
    """Change the structure in place. Returns what was applied, and notes on what was not.

    `compressions` are those that the held loads give each member, if any.
    """
    asked, cache = options.effects, dict[tuple[Build, Setting], Working]()
    if not asked.names:
        return (), []
    if structure.interface:
        if asked.by_name:
            raise InputError("effects", f"{asked.names[0]} cannot be worked out for layers that slip")
        return (), ["No effect is counted, since none can be worked out for layers that slip."]
    applied, lacking = defaultdict[Any, dict[str, None]](dict), defaultdict[Any, dict[str, None]](dict)
    spans = spans_of(structure)
    if asked.by_name and "anchorage-slip" in asked.names and not any(spans[each].anchored[each] for each in spans):
        cause = "no member is anchored in a support that holds its rotation, or in a rigid joint"
        raise InputError("effects", f"anchorage-slip cannot be worked out, because {cause}")
    for line, compression in zip(structure.lines, compressions or [0.0] * len(structure.lines), strict=True):
        anchored, span = spans[line]
        ends, worked = anchored[line], []
        for build in line.builds:
            hinge = min(hinge_length(build, options) or build.depth / 2, _LONGEST_HINGE * span)
            stress = _bar_stress(build, compression, rounded=len(structure.lines) > 1)
            if (key := (build, Setting(any(anchored.values()), stress, span, hinge, bends))) not in cache:
                cache[key] = Working(*key, asked.names)
            worked.append(own := cache[key])
            for name, parameters in own.parameters.items():
                if ends or name != "anchorage-slip":
                    applied[name, tuple((each, float(value)) for each, value in parameters.items())][line.name] = None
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


def _bar_stress(build: Build, compression: float, *, rounded: bool) -> float:
    with suppress(NoDataError):
        stress = stress_at_first_yield(build, compression)
        return _STRESS_STEP * round(stress / _STRESS_STEP) if rounded else stress
    return 0.0
