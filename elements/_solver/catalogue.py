"""Cut a structure's sections into fibres, and lay their tables end to end."""

import math
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from fibersec._analyses.discretisation import Frame, Grid, cut_into_fibres, linked, spread_strips
from fibersec._base.quantities import Floats
from fibersec._engine.records import AREA, FIBRE_SIZE, HALF_V, LINK, PLACED, Mesh, U, V
from fibersec._section.section import Section
from fibersec._section.tables import GROUP, STRAIN_LIMIT
from fibersec.elements._formulation.records import IDLING, IDLING_SIZE, KIND, LAYER, VECTOR
from fibersec.elements._structure.builds import Build
from fibersec.elements._structure.effects import ShearStrength
from fibersec.materials import HingeConcrete

_FORCE_STEP = 0.15  # between two surveys of a dip, as a share of the pull that cracks the section


class Catalogue(NamedTuple):
    """Analyses share it, so nothing may change it. `Sections` says what the tables are."""

    mesh: Mesh  # with no history
    kinds: Any
    layers: Any
    projections: Floats
    idling: Any
    strain_limits: Any
    elastic: Floats  # by kind and row: the stiffness of that row by itself
    virgin: list[Floats]  # each kind's history
    events: list[tuple[str, str, int]]  # kind, material and whether it ends the path
    cracks: bool  # some kind does


@lru_cache(maxsize=8)
def catalogued(builds: tuple[Build, ...], grid: Grid) -> Catalogue:
    order, events = len(builds[0].layers) + 1, dict[tuple[str, str, int], int]()
    kinds, layers, limits, patches, groups, links, idling = (list[tuple[Any, ...]]() for _ in range(7))
    meshes, virgin = list[Mesh](), list[Floats]()
    projections, elastic = np.zeros((len(builds), order - 1, order, 3)), np.zeros((len(builds), order))
    extreme = parameter = fibre = 0  # the rows that earlier layers take up
    for kind, build in enumerate(builds):
        histories: list[Floats] = []
        for index, section in enumerate(build.layers):
            mesh, frame = _in_plane(section, build.angle, grid)
            tables, patch, history = section._tables, len(patches), sum(map(len, histories))
            layers.append((len(groups), len(groups) + len(mesh.groups), extreme, extreme + len(mesh.extremes)))
            layers[-1] += len(limits), len(limits) + len(tables.strain_limits)
            for own, event, ends, *rest in tables.strain_limits.tolist():
                key = tables.events[event][0], section._names[section._patches[own].part.material], ends
                limits.append((patch + own, events.setdefault(key, len(events)), ends, *rest))
            patches += [(*(fibre + each for each in row[:3]), *row[3:]) for row in mesh.patches.tolist()]
            groups += [(patch + own, parameter + first, *rest) for own, first, *rest in mesh.groups.tolist()]
            for loop, *offsets, least, most, carried in mesh.links.tolist():
                links.append((loop, *(each + history * (each >= 0) for each in offsets), least, most, carried))
            rise = section._offset[1] * frame.cos - section._offset[0] * frame.sin
            projections[kind, index, index, 0], projections[kind, index, -1] = 1.0, (rise, frame.reach_v, 0.0)
            elastic[kind, index], bending = _stiffness(section, mesh, frame)
            elastic[kind, -1] += bending
            for number, term in enumerate(tables.terms):
                offset = history + mesh.history.shape[1] + IDLING_SIZE * number
                idling.append((offset, 0.0 if term.law.idle_in_tension else term.idle_beyond))
            histories.append(_virgin(mesh))
            meshes.append(mesh)
            extreme, parameter = extreme + len(mesh.extremes), parameter + len(mesh.parameters)
            fibre += mesh.fibres.shape[1]
        virgin.append(np.concatenate(histories))
        kinds.append(_kind(build, rise, elastic[kind, 0]))
    whole = meshes[0]._replace(
        fibres=np.concatenate([mesh.fibres for mesh in meshes], axis=1),
        extremes=np.concatenate([mesh.extremes for mesh in meshes]),
        patches=np.array(patches, PLACED),
        groups=np.array(groups, GROUP),
        links=np.array(links, LINK),
        parameters=np.concatenate([mesh.parameters for mesh in meshes]),
    )
    tables_of_kinds = np.array(kinds, KIND), np.array(layers, LAYER).reshape(len(builds), -1)
    return Catalogue(
        whole,
        *tables_of_kinds,
        projections,
        np.array(idling, IDLING),
        np.array(limits, STRAIN_LIMIT),
        elastic,
        virgin,
        [*events],
        any(kind == "cracking" for kind, _, _ in events),
    )


def _in_plane(section: Section, angle: float, grid: Grid) -> tuple[Mesh, Frame]:
    """Strips, and one fibre for a patch's bars that are strained alike, in rising order and in whole vectors."""
    cut, extremes, patches, frame = cut_into_fibres(section._tables, angle, grid)
    spread_strips(cut, patches)
    given, fibres, placed = cut.T.tolist(), list[list[float]](), []
    for start, sorted_stop, stop, *rest, curvature_u in patches.tolist():
        first, levels = len(fibres), dict[tuple[float, ...], list[float]]()
        for lump in given[sorted_stop:stop]:
            level = levels.setdefault((round(lump[V], 12), lump[HALF_V], curvature_u and lump[U]), lump)
            level[AREA] += lump[AREA] * (level is not lump)
        fibres += sorted([*given[start:sorted_stop], *levels.values()], key=itemgetter(V))
        fibres += [[0.0, *fibres[-1][1:]]] * (-len(fibres) % VECTOR)
        placed.append((first, len(fibres), len(fibres), *rest, curvature_u))
    merged = np.array(fibres).reshape(-1, FIBRE_SIZE).T.copy()
    return linked(section._tables, merged, extremes, np.array(placed, PLACED), True), frame


def _stiffness(section: Section, mesh: Mesh, frame: Frame) -> tuple[float, float]:
    areas, heights, axial, bending = mesh.fibres[AREA].tolist(), mesh.fibres[V].tolist(), 0.0, 0.0
    for patch, (start, _, stop, *_) in zip(section._patches, mesh.patches.tolist(), strict=True):
        modulus, own = patch.part.material.initial_modulus, range(start, stop)
        axial += modulus * sum(areas[start:stop])
        bending += modulus * sum([areas[fibre] * heights[fibre] ** 2 for fibre in own])
    return axial, bending * frame.reach_v**2


def _virgin(mesh: Mesh) -> Floats:
    history, patches = np.zeros(mesh.history.shape[1] + IDLING_SIZE * len(mesh.groups)), mesh.patches.tolist()
    for kept, patch in zip(mesh.links["kept"].tolist(), mesh.groups["patch"].tolist(), strict=True):
        if kept >= 0:
            whole = mesh.fibres[AREA : V + 1, patches[patch][0] : patches[patch][2]].ravel()
            history[kept : kept + whole.size] = whole
    return history


def _kind(build: Build, rise: float, axial_stiffness: float) -> tuple[float, ...]:
    materials = build.whole.materials.values()
    cracks = [(strain, each) for each in materials for kind, strain in each._marks() if kind == "cracking"]
    cracking = min((strain for strain, _ in cracks), default=0.0)
    remembers = any(getattr(each, "cyclic", True) for _, each in cracks)
    peak = min((getattr(each, "peak_strain", math.inf) for each in materials), default=math.inf)
    in_shear = build.shear_strength or [0.0] * len(ShearStrength._fields)
    degrades = any(isinstance(each, HingeConcrete) or getattr(each, "_degrades", False) for each in materials)
    return (
        0,
        remembers,
        degrades,
        build.reach,
        rise,
        cracking,
        peak,
        _FORCE_STEP * axial_stiffness * cracking,
        *in_shear,
    )
