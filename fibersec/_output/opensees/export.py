"""A section as a stand-alone OpenSeesPy script. Users' names enter it only as string literals."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fibersec._analyses.discretisation import Frame, cells, discretised
from fibersec._base import checks
from fibersec._base.errors import InputError
from fibersec._base.quantities import Angle, Floats, Force
from fibersec._base.version import VERSION
from fibersec._engine.records import AREA, Mesh, U, V
from fibersec._output.opensees.laws import Translation, translated
from fibersec._output.opensees.script import BODY, HEAD
from fibersec._section.parts import Part, StrainPlane
from fibersec._section.section import BuiltUnder, Section, require_section

_DIVISIONS, _MOST_DIVISIONS = 48, 100
_MOST_FIBRES = 10_000  # with more, OpenSees 3.8 gives wrong forces without a word


class Export(NamedTuple):
    script: str
    notes: list[str]


def to_opensees(section: Section, axial_force: Force = 0.0, angle: Angle = 0.0, *, divisions: int | None = None) -> str:
    """An OpenSeesPy script that defines the section and, run as a program, traces moment against curvature.

    Parameters
    ----------
    section : Section
        The section to export.
    axial_force : float, N
        The axial force at the reference point, tension positive.
    angle : float, degrees
        The neutral axis is held in this direction, anticlockwise from +x, with compression on its left. By default 0,
        which is sagging.
    divisions : int
        The number of fibres each way. By default 48, or fewer if OpenSees could not hold them all.

    Returns
    -------
    str
        The script's text. Its `NOTES` say what became of each law, and what is lost.
    """
    return exported(section, axial_force, angle, divisions).script


def exported(
    section: Section,
    axial_force: float,
    angle: float,
    divisions: int | None = None,
    effects: Mapping[str, Sequence[str]] | None = None,
) -> Export:
    """`effects` are those that a model asks for with this section, by analysis."""
    require_section(section)
    axial_force, angle = checks.finite("axial_force", axial_force), checks.finite("angle", angle)
    mesh, frame, count = _cut(section, divisions)
    fibres = mesh.fibres[[U, V, AREA]].T
    laws = {name: translated(material) for name, material in section.materials.items()}
    notes = list(dict.fromkeys(_notes(section, laws)))
    notes += [
        f"The section is exported WITHOUT the effects that the analysis {name} asks for: {', '.join(asked)}."
        for name, asked in (effects or {}).items()
    ]
    if divisions is None and count < _DIVISIONS:
        notes.append(f"It is cut into only {count} fibres each way; OpenSees holds at most {_MOST_FIBRES} in all.")
    # OpenSees remembers an initial strain as a loading, so the section starts where its last parts were added.
    stage = section._built_under or BuiltUnder(StrainPlane(), 0.0)
    start, offset = stage.plane._about(section.reference), (*section._offset, 0.0)
    lines = [
        HEAD.format(version=VERSION),
        "NOTES = [",
        *(f"    {note!r}," for note in notes),
        "]\n",
        f"AXIAL_FORCE = {_literal(axial_force)}",
        f"ANGLE = {_literal(angle)}",
        f"SIZE = {2 * max(frame.reach_u, frame.reach_v):.6g}  # sets the steps of curvature",
        f"FORCE_TOLERANCE = {1e-8 * section._tables.force_scale:.3g}",
        "# A plane is (strain, curvature_x, curvature_y). OpenSees's deformations are measured from this one.",
        f"START, START_FORCE = {_literal(start)}, {_literal(stage.axial_force)}\n",
        "# The stresses of a material's commands add up.",
        "MATERIALS = {",
    ]
    for name, law in laws.items():
        lines += [f"    {name!r}: [", *(line for each in law.commands for line in _block("", each, "()")), "    ],"]
    lines += [
        "}\n",
        "# A fibre is (x, y, area), and is lost for good beyond its limits. A negative area is displaced by a bar.",
        "# The curve ends when a limit is reached on one of the circles (x, y, radius) in checked_at.",
        "PARTS = [",
    ]
    for patch, placed in zip(section._patches, mesh.patches, strict=True):
        part, own = patch.part, fibres[placed["start"] : placed["stop"]] * (frame.reach_u, frame.reach_v, 1.0)
        lines += [
            "    {",
            f"        'material': {section._names[part.material]!r},",
            f"        'limits': {_literal(part.material.limits)},",
            f"        'initial_strain': {_literal(tuple(np.add(part._initial_plane(section.reference), start)))},",
            *_block("'checked_at': ", _rows(patch.extremes - offset) if part.critical else []),
            *_block("'fibres': ", _rows(own - offset)),
            "    },",
        ]
    return Export("\n".join([*lines, "]\n", BODY]), notes)


def _cut(section: Section, divisions: int | None) -> tuple[Mesh, Frame, int]:
    """As asked, or as finely as usual, or as finely as OpenSees can take."""
    asked = [] if divisions is None else [checks.whole("divisions", divisions, 2, _MOST_DIVISIONS)]
    for count in asked or range(_DIVISIONS, 7, -8):
        mesh, frame = discretised(section._tables, 0.0, cells(count))
        if (fibres := mesh.patches["stop"][-1]) <= _MOST_FIBRES:
            return mesh, frame, count
    cause = f"{count} each way make {fibres} fibres with the bars, and OpenSees holds at most {_MOST_FIBRES}"
    raise InputError("divisions", cause)


def _notes(section: Section, laws: Mapping[str, Translation]) -> Iterator[str]:
    for name, material in section.materials.items():
        yield f"{name} ({material._law_name()}) {laws[name].note}."
        if any(term.cracks_at < math.inf for term in material._terms()):
            yield f"OpenSees cracks a whole fibre of {name} at once, so its curve is saw-toothed just after cracking."
    if pivoted := [name for name, material in section.materials.items() if material._pivot()[0]]:
        yield f"The code's lower limit strain in a wholly compressed section is not applied to {', '.join(pivoted)}."
    if section._built_under:
        yield "The section starts under its last stage's loads, which your own model must apply too."
    for patch in section._patches:
        name = section._names[patch.part.material]
        if _marked_by_initial_strain(section, patch.part, patch.extremes, laws[name]):
            yield f"OpenSees loads {name} to its initial strain first, and remembers that; fibersec does not."


def _marked_by_initial_strain(section: Section, part: Part, extremes: Floats, law: Translation) -> bool:
    plane, material = np.array(part._initial_plane(section.centroid)), part.material
    if section._built_under:  # it starts from strains that it has really been loaded to
        return False
    middle, spread = plane[0] - extremes[:, 1::-1] @ plane[1:], extremes[:, 2] * math.hypot(*plane[1:])
    strains = np.concatenate([middle - spread, middle + spread])
    if strains.min() <= material.limits[0] or strains.max() >= material.limits[1]:
        return True
    if law.commands[0][0] in ("Elastic", "ElasticMultiLinear"):
        return False
    stress = material.stress_at(strains)
    cracked = any(kind == "cracking" and strains.max() > strain for kind, strain in material._marks())
    return cracked or not np.allclose(stress, material.initial_modulus * strains * (stress != 0), rtol=0.01)


def _rows(table: Floats) -> list[tuple[float, ...]]:
    return [tuple(row) for row in np.round(table, 9).tolist()]


def _block(label: str, items: Iterable[object], brackets: str = "[]") -> list[str]:
    rows = [f"{' ' * 8}{label}{brackets[0]}"]
    for item in map(_literal, items):
        if len(rows) == 1 or len(rows[-1]) + len(item) > 118:
            rows.append(" " * 11)
        rows[-1] += f" {item},"
    return [*rows, f"{' ' * 8}{brackets[1]},"]


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))})"
    if isinstance(value, str):
        return repr(value)
    number = float(f"{value:.10g}") + 0.0
    return repr(number) if math.isfinite(number) else "None"
