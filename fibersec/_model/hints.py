"""What a model's analyses tell of its member, for the hand methods and for export."""

from collections.abc import Iterator
from typing import Any

from fibersec import elements
from fibersec._analyses.paths.axial_strain import axial_strain
from fibersec._analyses.paths.moment_curvature import capacity, moment_curvature
from fibersec._base import checks
from fibersec._base.errors import warn, within
from fibersec._model.model import Model
from fibersec._model.signatures import parameters_of
from fibersec._section.section import Section
from fibersec.elements._structure.effects import chosen

# The greatest moment over the greatest shear, as a share of the span.
_SHEAR_SPANS = {"midspan": 1 / 2, "third-points": 1 / 3, "uniform": 1 / 4}


def chosen_section(model: Model, name: str | None) -> Section:
    if name is None and "" not in model._all_sections and len(model.sections) > 1:
        warn("--section", f"is not given, so the first is used: {next(iter(model.sections))!r}")
    return model.section if name is None else model.sections[checks.choice("--section", name, model.sections)]


def member_hints(model: Model, section: Section) -> dict[str, Any]:
    """Arguments of `compare`, from the first plain analyses of this section that give them."""
    hints: dict[str, Any] = {}
    for function, given in _analyses_of(model, section):
        if not given.get("angle"):
            found = {"stirrups": given.get("stirrups")} | _of(function, given)
            hints = {key: value for key, value in found.items() if value is not None} | hints
    return hints


def bending_loads(model: Model, section: Section) -> tuple[float, float]:
    """The axial force and angle of the first analysis that bends this section about a held axis."""
    for function, given in _analyses_of(model, section):
        if function in (moment_curvature, capacity) and given["moment_angle"] is None:
            return given["axial_force"] or 0.0, given["angle"] or 0.0
    return section._built_under.axial_force if section._built_under else 0.0, 0.0


def asked_effects(model: Model, section: Section) -> dict[str, tuple[str, ...]]:
    """By analysis, for those that have this section in any member or segment."""
    found = {}
    for name, analysis in model._analyses.items():
        given = analysis.keywords
        parts = [*given.get("members", ()), *given.get("segments", ())]
        used = [given.get("section"), *(getattr(each, "section", None) for each in parts)]
        if any(each is section for each in used):
            with within(f"analyses.{name}"):
                found[name] = chosen(given.get("effects")).names
    return {name: asked for name, asked in found.items() if asked}


def _analyses_of(model: Model, section: Section) -> Iterator[tuple[object, dict[str, Any]]]:
    """Each one's function and all its arguments."""
    for analysis in model._analyses.values():
        defaults = {name: each.default for name, each in parameters_of(analysis.func).items()}
        if analysis.keywords["section"] is section:
            yield analysis.func, defaults | analysis.keywords


def _of(function: object, given: dict[str, Any]) -> dict[str, Any]:
    if function is axial_strain and isinstance(given["eccentricity"], int | float):
        return {"eccentricity": given["eccentricity"]}
    if function is elements.column and given["ends"] == "pinned" and given["top_eccentricity"] is None:
        return {"eccentricity": given["eccentricity"], "length": given["length"]}
    if function is elements.pushover:
        return {"shear_span": given["length"]}
    simple = function is elements.beam and given["supports"] == "simple" and isinstance(given["span"], int | float)
    if simple and (share := _SHEAR_SPANS.get(str(given["loading"] or "midspan"))):
        return {"shear_span": share * given["span"]}
    return {}
