"""A section with no fibres: its outlines, its bars, and a table of each law. The frame is that of an angle of zero."""

from typing import Any, NamedTuple

from fibersec._base.quantities import Floats
from fibersec._section.tables import record

# A law's rows of `Body.upper` and `Body.pieces`, and its groups in `Tables.groups`. It has no stress above the strain
# `idle`. It `jumps` if its stress does, and softens on a side where its stress ever falls.
LAW = record("group group_end piece pieces jumps softens_in_compression softens_in_tension", "idle")

# A patch's law, its rows of `Body.edges` and `Body.lumps`, and the moments of the area that its edges enclose.
# A lump of one that is `losable` is lost outside the strains `least` and `most`.
PART = record("law edge edge_end lump lump_end losable", "least most area u v uu uv vv")

# A straight piece of a law, from its end nearer to zero: the stress there, and its first three integrals from zero.
ANCHOR, STRESS, SLOPE, FIRST, SECOND, THIRD, PIECE_SIZE = range(7)

# A row of answers: a strain plane and its forces, in the frame, and how the path ended.
PLANE, FORCES, RESIDUAL, ENDING, ANSWER_SIZE = 0, 3, 6, 7, 8
AT_A_LIMIT, UNLIMITED, UNSOLVED = range(3)  # with no limit, the path is followed to LARGEST_STRAIN


class Body(NamedTuple):
    laws: Any
    upper: Floats  # the strain at which each piece ends, rising
    pieces: Floats
    parts: Any
    edges: Floats  # rows of u₀, v₀, u₁, v₁
    lumps: Floats  # as the rows of `Mesh.fibres`
    extremes: Floats
    patches: Any
    ultimate_limits: Any
    area_scale: float  # of a unit square in the frame
    tolerance: float
