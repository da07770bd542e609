"""A section as the flat arrays that compiled code reads."""

import math
import struct
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fibersec._base.quantities import Floats, Position
from fibersec._section.patches import Draft, Geometry
from fibersec.materials import Material
from fibersec.materials._material import Term


def record(integers: str = "", floats: str = "") -> np.dtype[np.void]:
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()]
    return np.dtype(fields, align=True)


def packer(kind: np.dtype[np.void]) -> Callable[..., bytes]:
    """Makes one row for `records`, in a fraction of the time that numpy takes over a tuple."""
    return struct.Struct("".join("q" if kind[name].kind == "i" else "d" for name in kind.names or ())).pack


def records(rows: list[bytes], kind: np.dtype[np.void]) -> Any:
    return np.frombuffer(bytearray().join(rows), kind)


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
    prestrained: bool
    initial_curvatures: tuple[tuple[float, float], ...]  # those that are not zero

    @property
    def geometry(self) -> tuple[Any, Floats, Floats, Floats]:
        return self.patches, self.edges, self.lumps, self.extremes

    @property
    def ultimate_limits(self) -> Any:
        return self.strain_limits[: np.count_nonzero(self.strain_limits["ends"])]

    def kind_of(self, limit: np.void) -> str:
        return self.events[int(limit["event"])][0]


def tabulate(drafts: Sequence[Draft], geometry: Geometry, names: Mapping[Material, str], centroid: Position) -> Tables:
    patch_rows, group_rows, curvatures = [], [], []
    ultimate: list[bytes] = []
    others: list[bytes] = []
    terms: list[Term] = []
    parameters: list[float] = []
    events: dict[tuple[str, str], int] = {}
    regions = [len(draft.hull) for draft in drafts if draft.loops]
    outline_extremes, strain_scale, stiffness, can_end, prestrained = sum(regions), _USUAL_STRAIN, 0.0, False, False
    for index, (part, area, loops, _, _) in enumerate(drafts):
        material, critical = part.material, part.critical
        name, (least, most) = names[material], material.limits
        stiffness += area * material.initial_modulus
        initial = part._initial_plane(centroid)
        patch_rows.append(_pack_patch(*geometry.ends[index], *initial))
        prestrained = prestrained or any(initial)
        if initial[1] or initial[2]:
            curvatures.append(initial[1:])
        for term in material._terms():
            law, windows = term.law, _windows(critical, term, least, most)
            group_rows.append(_pack_group(index, len(parameters), law.history_size, law.idle_in_tension, *windows))
            terms.append(term)
            parameters += term.parameters
        thresholds = [(kind, strain, False) for kind, strain in material._marks()]  # and whether it ends the analysis
        if least > -math.inf:
            thresholds.append(("spalling" if loops and not critical else "crushing", least, critical))
        if most < math.inf:
            thresholds.append(("rupture", most, critical))
        can_end = can_end or least > -math.inf or most < math.inf
        for kind, threshold, ends in thresholds:
            pivot, uniform = material._pivot() if ends and threshold < 0 else (0, threshold)
            event = events.setdefault((kind, name), len(events))
            row = _pack_limit(index, event, ends, pivot, outline_extremes, threshold, uniform)
            (ultimate if ends else others).append(row)
            if abs(threshold) < strain_scale:
                strain_scale = abs(threshold)
    return Tables(
        records(patch_rows, PATCH),
        geometry.edges,
        geometry.lumps,
        geometry.extremes,
        records(group_rows, GROUP),
        np.array(parameters, np.float64),
        records(ultimate + others, STRAIN_LIMIT),
        tuple(terms),
        tuple(events),
        len(regions),
        strain_scale,
        strain_scale * stiffness,
        can_end,
        prestrained,
        tuple(curvatures),
    )


def _windows(critical: bool, term: Term, least: float, most: float) -> tuple[float, ...]:
    keep_least, keep_most = (-math.inf, math.inf) if critical else (least, most)
    if term.stays_cracked:
        keep_most = min(keep_most, term.cracks_at)
    # A cracking term carries tension alone. Cutting it at zero too keeps it exact when it is thinner than a fibre.
    carry_least = 0.0 if term.cracks_at < math.inf else -math.inf
    return least, most, keep_least, keep_most, carry_least, math.inf if term.stays_cracked else term.cracks_at
