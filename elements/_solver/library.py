"""Lay every section's fibres end to end for the kernel, and give each integration point its own history."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fibersec._analyses.discretisation import Frame, Grid, discretised
from fibersec._analyses.driver import first_grid
from fibersec._engine.records import AREA, COMMITTED, LINK, PLACED, Mesh, U, V
from fibersec._quantities import Floats, Integers
from fibersec._section.parts import Region
from fibersec._section.section import Section
from fibersec._section.tables import GAUGE, GROUP
from fibersec.elements._kernel.records import KIND, LAYER, READING, USAGE, Library
from fibersec.elements._solver.options import Options
from fibersec.elements._solver.structure import Build
from fibersec.materials import Material


class Cut(NamedTuple):
    """One layer of one build, in fibres."""

    build: Build
    section: Section
    grid: Grid
    mesh: Mesh
    frame: Frame


class Stock(NamedTuple):
    library: Library
    layers: Any
    usages: Any
    cuts: list[Cut]  # as the library numbers its kinds
    events: list[tuple[str, str]]  # kind and material, as `usages` numbers them


def stocked(builds: Sequence[Build], of_point: Integers, options: Options) -> Stock:
    cuts = [_cut(build, layer, options.divisions) for build in builds for layer in build.layers]
    events: dict[tuple[str, str, int], int] = {}
    kinds, gauges, readings, patches, groups = [], [], [], [], []
    patch = extreme = parameter = fibre = 0  # the rows that earlier cuts take up
    for cut in cuts:
        mesh, tables, first_gauge = cut.mesh, cut.section._tables, len(gauges)
        for own_patch, event, ends, *rest in tables.gauges.tolist():
            key = tables.events[event][0], cut.section._names[cut.section._patches[own_patch].part.material], ends
            gauges.append((patch + own_patch, events.setdefault(key, len(events)), ends, *rest))
        properties = _properties(cut)
        readings += _readings(cut, properties[1])
        for start, sorted_stop, stop, *rest in mesh.patches.tolist():
            patches.append((fibre + start, fibre + sorted_stop, fibre + stop, *rest))
        shifted = [(patch + own, parameter + first, *rest) for own, first, *rest in mesh.groups.tolist()]
        groups.append(np.array(shifted, mesh.groups.dtype))
        spans = extreme, extreme + len(mesh.extremes), first_gauge, len(gauges)
        kinds.append((len(mesh.groups), mesh.history.shape[1], *spans, *properties))
        patch, extreme = len(patches), extreme + len(mesh.extremes)
        parameter, fibre = parameter + len(mesh.parameters), fibre + mesh.fibres.shape[1]

    count = len(builds[0].layers)
    layers = np.zeros((len(of_point), count), LAYER)
    layers["kind"] = of_point[:, None] * count + np.arange(count)
    all_groups, links, history = _histories(cuts, groups, layers)
    usages = np.zeros(len(events), USAGE)
    usages["row"], usages["ends"] = -1, [ends for _, _, ends in events]
    # A bar that is lost weakens one section abruptly, so that all further strain gathers there.
    makers = ("yield", "rupture") if options.hinges_at_yield else ("rupture",)
    usages["makes_hinge"] = [kind in makers and not ends for kind, _, ends in events]
    whole = Mesh(
        np.concatenate([cut.mesh.fibres for cut in cuts], axis=1),
        np.concatenate([cut.mesh.extremes for cut in cuts]),
        np.array(patches, PLACED),
        all_groups,
        links,
        np.concatenate([cut.mesh.parameters for cut in cuts]),
        history,
        np.zeros(len(cuts[0].mesh.sums)),
        True,
    )
    library = Library(whole, np.array(kinds, KIND), np.array(gauges, GAUGE), np.array(readings, READING))
    return Stock(library, layers, usages, cuts, [key[:2] for key in events])


def _cut(build: Build, section: Section, divisions: int | None) -> Cut:
    grid = first_grid(section, build.angle, divisions)
    return Cut(build, section, grid, *discretised(section._tables, build.angle, grid))


def _properties(cut: Cut) -> tuple[float, ...]:
    section, (cos, sin, _, reach) = cut.section, cut.frame
    rise = section._offset[1] * cos - section._offset[0] * sin
    axial = bending = 0.0
    for patch, (start, _, stop, *_) in zip(section._patches, cut.mesh.patches.tolist(), strict=True):
        stiffnesses = patch.part.material.initial_modulus * cut.mesh.fibres[AREA, start:stop]
        axial += stiffnesses.sum()
        bending += float(stiffnesses @ (cut.mesh.fibres[V, start:stop] * reach) ** 2)
    bottom, top = Build.of(section, cut.build.angle).faces
    regions = [patch.part for patch in section._patches if isinstance(patch.part, Region)]
    crushes_from = max(_weakens_from(region.material) for region in regions)
    return reach, rise, axial, bending, top, bottom, crushes_from


def _readings(cut: Cut, rise: float) -> Iterator[tuple[float, ...]]:
    """In bending about one axis, a gauge's worst point is at the top or the bottom of its patch."""
    reach, patches, extremes = cut.frame.reach_v, cut.mesh.patches.tolist(), cut.mesh.extremes.tolist()
    for patch, _, _, pivot, _, threshold, _ in cut.section._tables.gauges.tolist():
        *_, first, last, axial, curvature_v, curvature_u = patches[patch]
        heights = [v + side * radius for _, v, _, radius in extremes[first:last] for side in (-1, 1)]
        slopes = [(rise - reach * each) / threshold for each in (min(heights), max(heights))]
        curvature = curvature_v / reach
        unstrained = (axial - rise * curvature) / threshold
        yield not (pivot or curvature_u), unstrained, 1 / threshold, curvature, max(slopes), min(slopes)


@lru_cache(maxsize=256)
def _weakens_from(material: Material) -> float:
    """The compressive strain, signed, beyond which the material gains no more stress."""
    strains = -np.geomspace(1e-4, 0.1, 300)
    stresses = material.stress_at(strains)
    (level,) = np.nonzero((np.diff(stresses) >= 0) & (stresses[:-1] < 0))
    return float(strains[level[0]]) if level.size else -math.inf


def _histories(cuts: Sequence[Cut], groups: Sequence[Any], layers: Any) -> tuple[Any, Any, Floats]:
    """Groups, links and virgin history for every layer of every point. It tells `layers` where theirs are."""
    kinds = layers["kind"].ravel()
    link_counts = np.array([len(cut.mesh.links) for cut in cuts])[kinds]
    history_sizes = np.array([cut.mesh.history.shape[1] for cut in cuts])[kinds]
    link_ends, history_ends = link_counts.cumsum(), history_sizes.cumsum()
    link_starts, history_starts = link_ends - link_counts, history_ends - history_sizes
    layers["link"], layers["history"] = link_starts.reshape(layers.shape), history_starts.reshape(layers.shape)
    all_groups, links = np.empty(link_ends[-1], GROUP), np.empty(link_ends[-1], LINK)
    history = np.zeros((2, history_ends[-1]))
    for kind, cut in enumerate(cuts):
        mesh, own = cut.mesh, kinds == kind
        rows, starts = link_starts[own, None] + np.arange(len(mesh.links)), history_starts[own, None]
        all_groups[rows], links[rows] = groups[kind], mesh.links
        for name in ("history", "kept", "carrying"):
            links[name][rows] += starts * (mesh.links[name] >= 0)
        for kept, patch in zip(mesh.links["kept"].tolist(), mesh.patches[mesh.groups["patch"]], strict=True):
            if kept >= 0:
                whole = mesh.fibres[[AREA, U, V], patch["start"] : patch["stop"]].ravel()
                history[COMMITTED, starts + kept + np.arange(whole.size)] = whole
    return all_groups, links, history
