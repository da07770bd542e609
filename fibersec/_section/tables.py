"""A section as the flat arrays that compiled code reads."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Position
from fibersec._section.packing import floats, packer, records
from fibersec._section.patches import Draft, geometry_of
from fibersec.materials._material import Term


def record(integers: str = "", floats: str = "") -> np.dtype[np.void]:
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()]
    return np.dtype(fields, align=True)


# Each `_end` closes the patch's rows of that table, which begin where the previous patch's close.
PATCH = record("edge_end lump_end extreme_end", "initial_axial initial_x initial_y")

# One term of one patch's material. The law is evaluated between `least` and `most`. Material strained outside
# `keep_` is lost for good; outside `carry_` it is left out for as long as it stays there.
GROUP = record(
    "patch parameters history_size idle_in_tension", "least most keep_least keep_most carry_least carry_most"
)

# A strain at which an event happens, once anywhere in the patch reaches it. Ultimate limits end a path, and come first.
# With a `pivot` rule the threshold falls to `uniform_threshold` as the strain over the regions' outline evens out.
STRAIN_LIMIT = record("patch event ends pivot outline_extremes", "threshold uniform_threshold")

_pack_patch, _pack_group, _pack_limit = packer(PATCH), packer(GROUP), packer(STRAIN_LIMIT)
_USUAL_STRAIN = 0.002  # near concrete's peak and steel's yield: the strain scale, unless something happens sooner
# A cracking term carries tension alone. Cutting it at zero too keeps it exact when it is thinner than a fibre.
_TENSION_ALONE = 0.0
_WHOLE = -inf, inf, -inf, inf  # the windows of a term that neither cracks nor spalls


class Tables(NamedTuple):
    """`edges`, `lumps` and `extremes` are those of every `Patch`, end to end."""

    patches: Any
    edges: Floats
    lumps: Floats
    extremes: Floats
    groups: Any
    parameters: Floats
    strain_limits: Any
    terms: tuple[Term, ...]  # one for each group
    events: tuple[tuple[str, str], ...]  # kind and material, as the strain limits number them
    regions: int
    strain_scale: float  # the least strain at which anything happens
    force_scale: float  # the elastic axial force at that strain
    can_end: bool  # some material has a limit strain
    has_fronts: bool  # some fibres crack or spall
    prestrained: bool
    initial_curvatures: tuple[tuple[float, float], ...]  # those that are not zero

    @property
    def geometry(self) -> tuple[Any, Floats, Floats, Floats]:
        return self.patches, self.edges, self.lumps, self.extremes

    def kind_of(self, limit: np.void) -> str:
        return self.events[int(limit["event"])][0]


def tabulate(drafts: Sequence[Draft], names: Sequence[str], centroid: Position) -> Tables:
    """`names` are those of the drafts' materials."""
    edges, lumps, extremes, ends = geometry_of(drafts, centroid)
    patches, groups, curvatures = [], [], []
    ultimate: list[bytes] = []
    others: list[bytes] = []
    terms: list[Term] = []
    parameters: list[float] = []
    events: dict[tuple[str, str], int] = {}
    regions = outline_extremes = 0
    for _, _, figure, _ in drafts:
        if figure:
            regions, outline_extremes = regions + 1, outline_extremes + len(figure.hull)
    strains, stiffness, can_end, has_fronts, prestrained = [_USUAL_STRAIN], 0.0, False, False, False
    for index, (part, area, figure, _) in enumerate(drafts):
        material, critical, name = part.material, part.critical, names[index]
        least, most = material.limits
        stiffness += area * material.initial_modulus
        axial, about_x, about_y = part._initial_plane(centroid)
        patches.append(_pack_patch(*ends[index], axial, about_x, about_y))
        if axial or about_x or about_y:
            prestrained = True
            curvatures += [(about_x, about_y)] if about_x or about_y else []
        kept_least, kept_most = (-inf, inf) if critical else (least, most)
        for term in material._terms():
            law, own, cracks_at, stays_cracked, _ = term
            if cracks_at == inf:
                windows = kept_least, kept_most, -inf, inf
            elif stays_cracked:
                windows = kept_least, min(kept_most, cracks_at), _TENSION_ALONE, inf
            else:
                windows = kept_least, kept_most, _TENSION_ALONE, cracks_at
            has_fronts = has_fronts or windows != _WHOLE
            size, is_idle = law.history_size, law.idle_in_tension
            groups.append(_pack_group(index, len(parameters), size, is_idle, least, most, *windows))
            terms.append(term)
            parameters += own
        for kind, strain in material._marks():
            event = events.setdefault((kind, name), len(events))
            others.append(_pack_limit(index, event, 0, 0, outline_extremes, strain, strain))
            strains.append(strain)
        limits = ultimate if critical else others
        if least > -inf:
            pivot, uniform = material._pivot() if critical else (0, least)
            event = events.setdefault(("spalling" if figure and not critical else "crushing", name), len(events))
            limits.append(_pack_limit(index, event, critical, pivot, outline_extremes, least, uniform))
        if most < inf:
            event = events.setdefault(("rupture", name), len(events))
            limits.append(_pack_limit(index, event, critical, 0, outline_extremes, most, most))
        strains += least, most
        can_end = can_end or least > -inf or most < inf
    strain_scale = min(map(abs, strains))
    return Tables(
        records(patches, PATCH),
        edges,
        lumps,
        extremes,
        records(groups, GROUP),
        floats(parameters),
        records(ultimate + others, STRAIN_LIMIT),
        tuple(terms),
        tuple(events),
        regions,
        strain_scale,
        strain_scale * stiffness,
        can_end,
        has_fronts,
        prestrained,
        tuple(curvatures),
    )
