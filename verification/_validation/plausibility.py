"""Values that no specimen is likely to have. The bounds are wide: they catch a wrong unit, and judge no model."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress

from fibersec._base.errors import InputError
from fibersec.verification._validation.kinds import TableKind
from fibersec.verification._validation.specimens import Cells

_RANGES: dict[str, tuple[float, float]] = {
    heading: bounds
    for headings, bounds in (
        ("fc_MPa prism_strength_MPa concrete_strength_MPa confined_strength_MPa", (10, 200)),
        ("width_mm depth_mm effective_depth_mm side_mm core_mm", (40, 5000)),
        ("thickness_mm", (0.4, 60)),
        ("concrete_modulus_MPa", (8000, 70_000)),
        ("concrete_tensile_strength_MPa", (0.5, 15)),
        ("flange_width_mm steel_depth_mm frp_depth_mm", (40, 5000)),
        ("flange_depth_mm top_steel_depth_mm", (10, 1000)),
        ("length_mm span_mm shear_span_mm", (50, 30_000)),
        ("bar_diameter_mm inner_bar_diameter_mm", (4, 60)),
        ("tie_diameter_mm", (2, 30)),
        ("tie_area_mm2", (3, 1000)),
        ("tie_spacing_mm tie_clear_spacing_mm bar_spacing_mm", (8, 1000)),
        ("clear_cover_mm", (5, 150)),
        ("bar_modulus_MPa tie_modulus_MPa frp_modulus_MPa", (15_000, 700_000)),
        ("bar_strength_MPa tie_strength_MPa steel_strength_MPa top_steel_strength_MPa frp_strength_MPa", (200, 6000)),
        ("bar_yield_MPa tie_yield_MPa steel_yield_MPa top_steel_yield_MPa", (150, 2000)),
        ("bar_stress_MPa tie_stress_MPa", (50, 2000)),
    )
    for heading in headings.split()
}
_TUBE_RANGES: dict[str, tuple[float, float]] = _RANGES | {"width_mm": (20, 5000), "depth_mm": (20, 5000)}
_TIE_FORMS = "", "spiral", "hoop", "hoops", "tie", "ties", "other"


def implausible_values(
    kind: TableKind, row: Cells, predicted: float | None, results: Mapping[str, float | None]
) -> Iterator[str]:
    values = {}
    for heading in kind.columns:
        with suppress(InputError):  # a word, or a cell that this row's recipe did not need
            values[heading] = row.optional(heading) or 0.0
    ranges = _TUBE_RANGES if kind.name == "filled-tubes" else _RANGES
    checks = [(heading, value, *ranges[heading]) for heading, value in values.items() if heading in ranges]
    checks += _ratios(values, row.texts.get("shape", "").lower() == "circle")
    ratios = {key: own / predicted for key, own in results.items() if own and predicted}
    checks += [(f"{key} over the prediction", ratio, 1 / 3, 3) for key, ratio in ratios.items()]
    for what, value, least, most in checks:
        if value and not least <= value <= most:
            yield f"{what} is {_plain(value)}, outside the usual {_plain(least)} to {_plain(most)}; check the units"
    if (form := row.texts.get("tie_form", "")).lower() not in _TIE_FORMS:
        yield f"tie_form {form!r} is not 'spiral', and is taken as hoops or ties"


def _plain(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= value < 1e9 else f"{value:.3g}"


def _ratios(values: Mapping[str, float], is_circle: bool) -> Iterator[tuple[str, float, float, float]]:
    """Areas, forces and eccentricities are plausible only for the section's size."""

    def first(*headings: str) -> float:
        return next((values[each] for each in headings if values.get(each)), 0.0)

    depth = first("depth_mm", "effective_depth_mm", "side_mm")
    area = depth * (math.pi / 4 * depth if is_circle else first("width_mm", "side_mm"))
    by_count = first("bar_count") * math.pi / 4 * first("bar_diameter_mm") ** 2
    bars = first("bar_total_area_mm2", "bar_area_mm2") or by_count or first("steel_area_mm2") + first("frp_area_mm2")
    yield "the bar ratio in per cent", 100 * bars / area, 0.08, 10
    yield "eccentricity_mm over the depth", first("eccentricity_mm") / depth, 0.005, 10
    if force := first("compression_kN"):
        yield "compression_kN over the concrete's squash load", 1e3 * force / (area * first("fc_MPa")), 0.002, 1.5
