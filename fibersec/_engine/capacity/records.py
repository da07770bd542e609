"""A section with no fibres: its outlines, its bars, and a table of each law. The frame is that of an angle of zero."""

from typing import Any, NamedTuple

from fibersec._base.quantities import Floats, Integers
from fibersec._section.tables import record

# A law's groups in `Tables.groups`. It `jumps` if its stress does, and softens on a side where its stress ever falls.
LAW = record("group group_end jumps softens_in_compression softens_in_tension")

# A straight piece of a law, from its end nearer to zero: the stress there, and its first three integrals from zero.
# It holds from the strain LOWER to UPPER.
ANCHOR, STRESS, SLOPE, FIRST, SECOND, THIRD, LOWER, UPPER, PIECE_SIZE = range(9)
BUCKETS = 1024  # into which `pieces.py` divides all strains

# A patch's law, its rows of `Body.rings` and `Body.lumps`, and the moments of the area that its rings enclose. Its
# extremes lie in a box. A lump of one that is `losable` is lost outside the strains `least` and `most`.
PART = record(
    "law ring ring_end block block_end losable", "least most area u v uu uv vv centre_u centre_v half_u half_v"
)

AT_A_LIMIT, UNLIMITED, UNSOLVED = range(3)  # how a path ends; with no limit, it is followed to LARGEST_STRAIN


class Body(NamedTuple):
    """Corners and lumps are in blocks, with one of them in each lane. The last of a ring or a patch fills its block."""

    laws: Any
    pieces: Floats
    buckets: Integers  # for each law and each bucket of strains, the first piece that reaches into it
    parts: Any
    rings: Integers  # the block of `corners` at which each begins; one more closes the last
    corners: Floats  # blocks of u and v
    lumps: Floats  # blocks of the rows of `Mesh.fibres`
    extremes: Floats
    patches: Any
    strain_limits: Any  # the ultimate ones, and then those at which steel yields in tension
    ultimate_limits: int
    offset: tuple[float, float]  # of the reference point from the centroid
    reach: tuple[float, float]  # from the centroid, along x and y
    strain_scale: float
    force_scale: float
    tolerance: float
