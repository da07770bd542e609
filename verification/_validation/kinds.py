"""The kinds of table that can be validated, told apart by their columns."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import NamedTuple

from fibersec._base.errors import InputError, warn
from fibersec.verification._validation import predictions, recipes
from fibersec.verification._validation.predictions import Predictor, peak_only
from fibersec.verification._validation.specimens import Cells

_QUARTER_PI = 0.7854  # a circle's area over its diameter squared


class TableKind(NamedTuple):
    name: str
    recipe: str
    predict: Predictor
    inputs: str  # the headings that a recipe is shown; those after the bar are optional
    test: str
    code: str
    unit: str
    group: Callable[[Cells], str] | None
    traits: Mapping[str, Callable[[Cells], float]]  # that the errors might follow
    informative: str = ""  # headings that such a table usually has and no recipe reads, so they draw no warning

    @property
    def required(self) -> list[str]:
        return self.inputs.partition("|")[0].split()

    @property
    def columns(self) -> list[str]:
        return [*self.inputs.replace("|", " ").split(), self.test, self.code]


def _trait(top: str, bottom: str | None = None) -> Callable[[Cells], float]:
    return lambda row: row.or_zero(top) / (row.number(bottom) if bottom else 1.0)


def _bar_ratio(row: Cells) -> float:
    return row.number("bar_total_area_mm2") / (row.number("width_mm") * row.number("effective_depth_mm"))


def _axial_ratio(row: Cells) -> float:
    area = row.number("depth_mm") * (row.optional("width_mm") or _QUARTER_PI * row.number("depth_mm"))
    return 1e3 * row.or_zero("compression_kN") / (area * row.number("fc_MPa"))


def _shape(row: Cells) -> str:
    return row.texts["shape"].lower()


CYCLIC_COLUMNS = TableKind(
    "cyclic-columns",
    "a cantilever led through the turning points of its history, with all effects",
    predictions.cyclic_column,
    "shape depth_mm length_mm clear_cover_mm compression_kN fc_MPa bar_count bar_diameter_mm bar_yield_MPa "
    "tie_diameter_mm tie_spacing_mm tie_yield_MPa | width_mm bar_strength_MPa inner_bar_diameter_mm "
    "inner_bars_per_face inner_bars_per_side tie_legs",
    "test_peak_force_kN",
    "code_force_kN",
    "kN",
    _shape,
    {
        "concrete strength": _trait("fc_MPa"),
        "axial force ratio": _axial_ratio,
        "length over depth": _trait("length_mm", "depth_mm"),
    },
    informative="shear_span_mm side_cover_mm tie_layout tie_strength_MPa configuration reported_force reversals "
    "test_failure test_moment_kNm test_stiffness_kN_per_mm test_drift_at_20pc_loss test_drift_at_20pc_force_loss "
    "test_max_drift test_energy_kNm test_energy_to_loss_kNm",
)

KINDS = (
    TableKind(
        "frp-columns",
        "a pinned column, traced to its peak with second-order effects and confinement from its ties",
        peak_only(recipes.frp_column),
        "shape depth_mm length_mm fc_MPa bar_count bar_total_area_mm2 bar_modulus_MPa bar_strength_MPa tie_material "
        "tie_diameter_mm tie_spacing_mm eccentricity_mm | width_mm tie_form tie_modulus_MPa tie_strength_MPa",
        "test_load_kN",
        "code_load_kN",
        "kN",
        lambda row: "eccentric" if row.or_zero("eccentricity_mm") else "concentric",
        {
            "concrete strength": _trait("fc_MPa"),
            "eccentricity over depth": _trait("eccentricity_mm", "depth_mm"),
            "length over depth": _trait("length_mm", "depth_mm"),
            "depth": _trait("depth_mm"),
        },
        informative="concrete bar_material",
    ),
    TableKind(
        "frp-beams",
        "the peak of the section's moment-curvature path",
        peak_only(recipes.frp_beam),
        "width_mm effective_depth_mm fc_MPa bar_total_area_mm2 bar_modulus_MPa bar_strength_MPa",
        "test_moment_kNm",
        "code_moment_kNm",
        "kNm",
        None,
        {"concrete strength": _trait("fc_MPa"), "bar modulus": _trait("bar_modulus_MPa"), "bar ratio": _bar_ratio},
        informative="bar_material",
    ),
    TableKind(
        "steel-columns",
        "the peak of the confined section's moment-curvature path under its axial force",
        peak_only(recipes.steel_column),
        "shape depth_mm clear_cover_mm compression_kN fc_MPa bar_count bar_diameter_mm bar_yield_MPa tie_diameter_mm "
        "tie_spacing_mm tie_yield_MPa | width_mm bar_strength_MPa inner_bar_diameter_mm inner_bars_per_face "
        "inner_bars_per_side tie_legs",
        "test_moment_kNm",
        "code_moment_kNm",
        "kNm",
        _shape,
        {"concrete strength": _trait("fc_MPa"), "axial force ratio": _axial_ratio, "depth": _trait("depth_mm")},
        informative="shear_span_mm",
    ),
    TableKind(
        "shear-beams",
        "Marí's compression-chord formula, since a fibre section has no shear",
        peak_only(recipes.shear_beam),
        "width_mm shear_span_mm effective_depth_mm bar_total_area_mm2 fc_MPa",
        "test_shear_kN",
        "code_shear_kN",
        "kN",
        None,
        {
            "concrete strength": _trait("fc_MPa"),
            "shear span over depth": _trait("shear_span_mm", "effective_depth_mm"),
            "bar ratio": _bar_ratio,
        },
    ),
    TableKind(
        "lapshinov-columns",
        "the squash load of the tied section, with Lapshinov's confinement",
        peak_only(recipes.lapshinov_prism),
        "width_mm depth_mm prism_strength_MPa bar_count bar_diameter_mm bar_material tie_diameter_mm tie_material "
        "tie_spacing_mm",
        "test_load_kN",
        "published_method_kN",
        "kN",
        lambda row: "reinforced" if row.count("bar_count") else "plain",
        {"concrete strength": _trait("prism_strength_MPa"), "tie spacing": _trait("tie_spacing_mm")},
        informative="series length_mm cube_strength_MPa axial_strain_at_failure lateral_strain_at_failure "
        "published_3d_fe_kN",
    ),
    TableKind(
        "lapshinov-table-4-2",
        "the squash load of the concrete alone, at the table's confined strength, since no bar or tie sizes are given",
        peak_only(recipes.compared_column),
        "side_mm bar_spacing_mm tie_spacing_mm concrete_strength_MPa confined_strength_MPa",
        "test_load_kN",
        "published_method_kN",
        "kN",
        None,
        {"concrete strength": _trait("concrete_strength_MPa"), "side": _trait("side_mm")},
        informative="published_ratio",
    ),
    TableKind(
        "lapshinov-table-4-3",
        "the squash load of the tied section, with Lapshinov's confinement",
        peak_only(recipes.studied_column),
        "side_mm core_mm bar_count bar_area_mm2 bar_stress_MPa tie_area_mm2 tie_stress_MPa tie_spacing_mm "
        "tie_clear_spacing_mm concrete_strength_MPa",
        "test_load_kN",
        "published_capacity_kN",
        "kN",
        None,
        {},
        informative="bar_gap_mm published_core_area_mm2 published_confined_strength_MPa",
    ),
    TableKind(
        "beam-curves",
        "a simply supported beam under two equal loads, traced to failure with all effects",
        predictions.beam,
        "width_mm depth_mm span_mm shear_span_mm fc_MPa | flange_width_mm flange_depth_mm concrete_modulus_MPa "
        "concrete_tensile_strength_MPa steel_area_mm2 steel_depth_mm steel_yield_MPa steel_strength_MPa "
        "top_steel_area_mm2 top_steel_depth_mm top_steel_yield_MPa top_steel_strength_MPa "
        "frp_area_mm2 frp_depth_mm frp_modulus_MPa frp_strength_MPa",
        "test_peak_load_kN",
        "code_load_kN",
        "kN",
        None,
        {"concrete strength": _trait("fc_MPa"), "shear span over depth": _trait("shear_span_mm", "depth_mm")},
        informative="test_deflection_at_half_peak_mm test_deflection_at_peak_mm test_last_deflection_mm",
    ),
    TableKind(
        "filled-tubes",
        "a pinned, bowed column, traced to its peak with second-order effects",
        peak_only(predictions.filled_tube),
        "shape depth_mm thickness_mm length_mm eccentricity_mm steel_yield_MPa fc_MPa | width_mm top_eccentricity_mm",
        "test_load_kN",
        "code_load_kN",
        "kN",
        _shape,
        {
            "concrete strength": _trait("fc_MPa"),
            "yield strength": _trait("steel_yield_MPa"),
            "length over depth": _trait("length_mm", "depth_mm"),
            "depth over thickness": _trait("depth_mm", "thickness_mm"),
        },
        informative="group tube_type steel_strength_MPa fc_as_tested_MPa fc_test test_deflection_at_peak_mm",
    ),
)

BY_NAME = {kind.name: kind for kind in (*KINDS, CYCLIC_COLUMNS)}
HEADINGS = {heading for kind in BY_NAME.values() for heading in kind.columns}


def kind_of(headings: Collection[str], folder: Path) -> TableKind:
    """Steel columns are cyclic ones if there is a `folder` of their histories."""

    def missing(kind: TableKind) -> list[str]:
        return [heading for heading in kind.required if heading.lower() not in headings]

    if folder.is_dir() and not missing(CYCLIC_COLUMNS):
        return CYCLIC_COLUMNS
    # A table may have the columns of two kinds, and its test's column then says which it is.
    nearest = min(KINDS, key=lambda kind: (len(missing(kind)) / len(kind.required), kind.test.lower() not in headings))
    if absent := missing(nearest):
        raise InputError("", f"is nearest to a table of {nearest.name}, but has no column {', '.join(absent)}")
    if nearest.name == "steel-columns" and folder.is_dir():
        warn("", f"no histories are read from {folder}, since the table has no column length_mm")
    if nearest.test.lower() not in headings and (other := [each for each in headings if each.startswith("test_")]):
        if not missing(CYCLIC_COLUMNS) and CYCLIC_COLUMNS.test.lower() in headings:
            raise InputError("", f"is a table of cyclic-columns, but there is no folder {folder} of their histories")
        raise InputError(other[0], f"is not the test of a table of {nearest.name}, which is {nearest.test}")
    return nearest
