"""Run every hand method that applies to a section."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

import fibersec as fs
from fibersec import _checks, elements
from fibersec._errors import InputError
from fibersec._hand import Rule, remarks_of
from fibersec._section.section import require_section
from fibersec.elements._shear.web import require_stirrups
from fibersec.materials import Kauton
from fibersec.materials._steel import Yielding
from fibersec.verification._comparison import beams, columns, kauton
from fibersec.verification._comparison.rows import Row
from fibersec.verification._comparison.subject import NotApplicable, Subject, require
from fibersec.verification._methods.code_columns import tie_detailing
from fibersec.verification._methods.kauton_material import kauton_detailing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _kauton_rules(subject: Subject) -> Iterator[Rule]:
    require(any(isinstance(each, Kauton) for each in subject.section.materials.values()), "the section has no kauton")
    groups, (_, bottom, _, top) = subject.section.bars, subject.outline.bounds
    require(all(isinstance(each.material, Yielding) for each in groups), "the bars are not of steel")
    cover, area = max(subject.cover, 0.0), sum(each.area * len(each.points) for each in groups)
    yield from kauton_detailing(top - bottom, cover, max(each.diameter for each in groups), area / subject.section.area)


def _tie_rules(subject: Subject) -> Iterator[Rule]:
    ties, (group,), (left, bottom, right, top) = subject.ties, subject.section.bars[:1], subject.outline.bounds
    counts = [np.unique(along.round(6), return_counts=True)[1].max() for along in group.points.T]
    on_a_face = max(counts) if subject.is_rectangle else len(group.points) / 2
    least_side = min(right - left, top - bottom)
    yield from tie_detailing(
        group.diameter, ties.diameter, ties.spacing, least_side, on_a_face * group.area / subject.section.area
    )


_NEEDS_A_CRACK = "it needs a measured crack's displacements; call it directly"
_METHODS: dict[str, Callable[[Subject], Iterator[Row | Rule]] | str] = {
    "K1": "it is a table of properties, which the kauton grades hold",
    "K2": kauton.parabola,
    "K3": kauton.flexure,
    "K4": kauton.cracking,
    "K5": kauton.two_layers,
    "K6": kauton.layer_cracking,
    "K7": kauton.axial,
    "K8": kauton.eccentric,
    "K9": kauton.eccentric_cracking,
    "K10": kauton.shear,
    "K11": kauton.inclined_cracking,
    "K12": _kauton_rules,
    "G1": columns.bent_ties,
    "G2": columns.core_area,
    "G3": columns.core_strength,
    "G4": columns.capacity,
    "G5": columns.zones,
    "G6": columns.code_loads,
    "G7": columns.slender,
    "G8": _tie_rules,
    "G9": "it is a set of tests; see fibersec validate",
    "L1": beams.by_moduli,
    "L2": beams.by_strengths,
    "L3": beams.by_blocks,
    "L4": "it is for a beam whose layers slip, and a section's do not; call it beside a beam with a joint",
    "L5": beams.ceb_curve,
    "L6": beams.high_strength_curve,
    "L7": beams.classical_curves,
    "B1": beams.anchorage,
    **dict.fromkeys(("B2", "B3", "B4", "B5"), _NEEDS_A_CRACK),
    "B6": "it is for the fibres and resin inside a composite",
    "EN 1992": beams.eurocode,
    "Marí": beams.compression_chord,
    "C1": beams.elastic_cracking,
    "C2": beams.murashev_cracking,
    "C3": beams.deformation_cracking,
    "C4": beams.strain_capacity,
}


@dataclass(frozen=True, eq=False)
class Comparison:
    """Every method's id is in `rows`, in `detailing`, or with its reason in `not_applicable`."""

    rows: tuple[Row, ...]
    detailing: dict[str, tuple[Rule, ...]]
    not_applicable: dict[str, str]
    curves: Mapping[str, fs.PathResult | elements.MemberResult] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        rules = [(id, rule) for id, own in self.detailing.items() for rule in own]
        return {
            "rows": [asdict(row) | {"ratio": row.ratio} for row in self.rows],
            "detailing": [
                {"id": id, **asdict(rule), "max": rule.max if np.isfinite(rule.max) else None, "met": rule.met}
                for id, rule in rules
            ],
            "not_applicable": self.not_applicable,
        }

    def plot(self) -> "Figure":
        """The engine's paths, with the hand methods' values on them."""
        from fibersec._output.comparison import comparison_figure

        return comparison_figure(self, managed=True)


def compare(
    section: fs.Section,
    *,
    eccentricity: float | None = None,
    length: float | None = None,
    shear_span: float | None = None,
    stirrups: elements.Stirrups | None = None,
) -> Comparison:
    """Every hand method that applies beside the engine, in sagging with no axial force, and in compression.

    Methods for columns need the load's `eccentricity` above the reference point or the pinned `length`, and some for
    shear need the `shear_span`.
    """
    require_section(section)
    require_stirrups(stirrups)
    offset = None if eccentricity is None else _checks.finite("eccentricity", eccentricity)
    sizes = [
        None if size is None else _checks.positive(key, size)
        for key, size in (("length", length), ("shear_span", shear_span))
    ]
    subject = Subject(section, offset, sizes[0], sizes[1], stirrups)
    rows: list[Row] = []
    detailing, reasons = {}, {}
    for id, apply in _METHODS.items():
        try:
            if isinstance(apply, str):
                raise NotApplicable(apply)
            with remarks_of() as warned:
                found = list(apply(subject))
        except (NotApplicable, InputError) as reason:
            reasons[id] = str(reason).rstrip(".")
            continue
        rows += [
            replace(each, remarks=(*each.remarks, *warned, *subject.remarks.get(each.curve or "", ())))
            for each in found
            if isinstance(each, Row)
        ]
        if rules := tuple(each for each in found if isinstance(each, Rule)):
            detailing[id] = rules
    drawn = {name: curve for name, curve in subject.curves.items() if any(row.curve == name for row in rows)}
    return Comparison(tuple(rows), detailing, reasons, drawn)
