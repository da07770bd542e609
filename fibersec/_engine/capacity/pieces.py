"""Look strains up in a law's straight pieces.

All strains are mapped onto a row of buckets, which are narrowest where laws bend. A bucket names its first piece.
"""

from typing import Any

from fibersec._engine.capacity.records import (
    ANCHOR,
    BUCKETS,
    FIRST,
    PIECE_SIZE,
    SECOND,
    SLOPE,
    STRESS,
    THIRD,
    UPPER,
    Body,
)
from fibersec._jit.arrays import address_of
from fibersec._jit.decorators import vectorisable
from fibersec._jit.lanes import Lanes, apart, lanes, magnitudes, where_above

_MIDDLE_STRAIN = 0.002  # half of the buckets are for smaller ones


@vectorisable
def buckets_of(strains: Lanes) -> tuple[float, float, float, float]:
    """To be rounded down. A strain that is not finite gets the first."""
    place = (BUCKETS - 1) / 2 * (1 + strains / (magnitudes(strains) + _MIDDLE_STRAIN))
    return apart(where_above(place, 0.0, place, 0.0))  # type: ignore[no-any-return]


@vectorisable
def _search(body: Body, law: int, bucket: float, strain: float) -> int:
    """The flat offset of the piece."""
    offset, upper = body.buckets[law, int(bucket)] * PIECE_SIZE, address_of(body.pieces, UPPER)
    offset += int(upper[offset] < strain) * PIECE_SIZE  # usually the only step, and so with no branch
    while upper[offset] < strain:
        offset += PIECE_SIZE
    return offset  # type: ignore[no-any-return]


@vectorisable
def offset_of(body: Body, law: int, strain: float) -> int:
    """In `Body.pieces`, of the piece that holds this strain."""
    return _search(body, law, buckets_of(lanes(strain, strain, strain, strain))[0], strain)


@vectorisable
def pieces_at(body: Body, law: int, strains: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]:
    """Their columns from ANCHOR to THIRD."""
    buckets, each = buckets_of(strains), apart(strains)
    a = address_of(body.pieces, _search(body, law, buckets[0], each[0]))
    b = address_of(body.pieces, _search(body, law, buckets[1], each[1]))
    c = address_of(body.pieces, _search(body, law, buckets[2], each[2]))
    d = address_of(body.pieces, _search(body, law, buckets[3], each[3]))
    return (
        lanes(a[ANCHOR], b[ANCHOR], c[ANCHOR], d[ANCHOR]),
        lanes(a[STRESS], b[STRESS], c[STRESS], d[STRESS]),
        lanes(a[SLOPE], b[SLOPE], c[SLOPE], d[SLOPE]),
        lanes(a[FIRST], b[FIRST], c[FIRST], d[FIRST]),
        lanes(a[SECOND], b[SECOND], c[SECOND], d[SECOND]),
        lanes(a[THIRD], b[THIRD], c[THIRD], d[THIRD]),
    )


@vectorisable
def integrals_in(piece: Any, strain: Any) -> tuple[Any, Any, Any, Any]:
    """The stress σ, and S₁ = ∫σ dε, S₂ = ∫S₁ dε and S₃ = ∫S₂ dε from zero. For one strain, or for lanes."""
    along, stress, first, second = strain - piece[ANCHOR], piece[STRESS], piece[FIRST], piece[SECOND]
    rise, half, third = piece[SLOPE] * along, along * (1 / 2), along * (1 / 3)
    return (
        stress + rise,
        first + along * (stress + rise * (1 / 2)),
        second + along * (first + half * (stress + rise * (1 / 3))),
        piece[THIRD] + along * (second + half * (first + third * (stress + rise * (1 / 4)))),
    )
