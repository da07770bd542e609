"""What `MemberResult.laboratory` holds. N and mm; displacements are measured from the path's first point."""

from dataclasses import dataclass, field

from fibersec._base.quantities import Energy, Force, Forces, Length, Lengths, Ratio, Ratios, Stiffness


@dataclass(frozen=True, eq=False)
class Shares:
    """Of the displacement under the growing loads, along `path`. They add up to 1, or to 0 with no displacement."""

    flexure: Ratios
    slip: Ratios
    shear: Ratios


@dataclass(frozen=True)
class Reach:
    """The greatest displacement so far, when something first happens. Only a pushover has a `drift`."""

    displacement: Length
    drift: Ratio | None


@dataclass(frozen=True)
class Cycle:
    """`amplitude` is half its range of displacement, and `damping` the equivalent viscous damping ratio."""

    amplitude: Length
    energy: Energy
    damping: Ratio


@dataclass(frozen=True, eq=False)
class Curve:
    """What is read off a load–displacement curve. Only the envelope has signs.

    The bilinear idealisation rises at `stiffness` to `peak_load`, and is then level to `ultimate_displacement`. That is
    at the `strength_loss` of 20 %, or else the furthest that the curve goes.
    """

    peak_load: Force
    stiffness: Stiffness
    yield_displacement: Length
    ultimate_displacement: Length
    ductility: Ratio
    strength_loss: Reach | None
    cycles: tuple[Cycle, ...] = field(repr=False)
    envelope_displacement: Lengths = field(repr=False)
    envelope_load: Forces = field(repr=False)


@dataclass(frozen=True, eq=False)
class MeasuredCurve(Curve):
    """`ratios` are test over prediction, by the quantities' names, for those that both curves have."""

    label: str
    ratios: dict[str, Ratio]


@dataclass(frozen=True, eq=False)
class Laboratory:
    """What a laboratory would report of a member. Whatever does not apply, or did not happen, is None.

    `predicted` and each of `measured` hold the envelope, the bilinear idealisation, the ductility and the cycles.
    `shares` and a beam's `crack_width` have an entry for each point of `path`.
    """

    predicted: Curve | None
    measured: tuple[MeasuredCurve, ...]
    spalling: Reach | None
    bar_buckling: Reach | None
    shares: Shares | None = field(repr=False)
    crack_width: tuple[Length | None, ...] | None = field(repr=False)
