"""What identifies a row of each released table, and which of its columns are figures and counts."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Layout:
    key: list[str]
    # Each figure, and what the names of its limits start with, if it has any.
    figures: Mapping[str, str | None] = field(default_factory=dict)
    # Counts of people or events. NULL means hidden, whatever the row's `is_suppressed` says.
    counts: tuple[str, ...] = ()
    # The figure that `rounded_to` is about.
    rounded: str | None = None


_ESTIMATE = {"estimate": "ci"}
_RATE = ["condition", "measure", "jurisdiction", "year", "sex", "age_group"]
_SUBGROUP = [*_RATE, "case_status", "breakdown", "subgroup"]
_PLACE = ["study", "scenario", "year", "level", "area", "sex"]
_FRACTION = ("numerator", "denominator")

# These say what a release was made from. The others hold its findings.
PROVENANCE = {"about": Layout([]), "settings": Layout(["name"]), "input_files": Layout(["input_table", "file"])}
LAYOUTS = PROVENANCE | {
    "boundaries": Layout(["geography", "area"]),
    "data_quality": Layout(["input_table", "check", "action"], {"rows": None}),
    "claims_definitions": Layout(["condition"]),
    "claims_rates": Layout([*_RATE, "case_status"], _ESTIMATE, _FRACTION),
    "claims_standardized_rates": Layout([*_RATE, "case_status"], _ESTIMATE, _FRACTION, "estimate"),
    "claims_subgroups": Layout(["breakdown", "subgroup"]),
    "claims_subgroup_rates": Layout(_SUBGROUP, _ESTIMATE, _FRACTION),
    "claims_subgroup_standardized_rates": Layout(_SUBGROUP, _ESTIMATE, _FRACTION, "estimate"),
    "claims_subgroup_comparisons": Layout(_SUBGROUP, _ESTIMATE, ("observed", "expected")),
    "claims_person_time_rates": Layout([*_RATE, "case_status"], _ESTIMATE),
    "claims_multimorbidity": Layout(
        ["at_least", "jurisdiction", "year", "sex", "age_group"],
        _ESTIMATE | {"standardized_estimate": "standardized_ci"},
        _FRACTION,
        "standardized_estimate",
    ),
    "claims_rate_ratios": Layout([*_RATE, "is_standardized"], _ESTIMATE),
    "claims_life_tables": Layout(
        ["condition", "jurisdiction", "year", "sex", "age_group", "case_status"],
        {"life_expectancy": "ci", "years_of_life_lost": "years_of_life_lost_ci"},
        ("deaths", "population"),
        "life_expectancy",
    ),
    "claims_health_expectancy": Layout(
        ["condition", "statistic", "jurisdiction", "year", "sex", "age_from"], _ESTIMATE, (), "estimate"
    ),
    "claims_inequality": Layout([*_RATE, "case_status", "breakdown", "statistic"], _ESTIMATE, (), "estimate"),
    "claims_trends": Layout(
        [*(name for name in _RATE if name != "year"), "case_status", "statistic", "first_year", "last_year"], _ESTIMATE
    ),
    "claims_forecasts": Layout(
        ["condition", "jurisdiction", "scenario", "year", "sex", "age_group"],
        {"prevalent_cases": "ci", "incident_cases": "incident_cases_ci", "deaths": "deaths_ci"},
    ),
    "claims_validation": Layout(
        ["condition", "jurisdiction", "statistic"],
        _ESTIMATE,
        ("true_positives", "false_positives", "false_negatives", "true_negatives"),
    ),
    "risk_group_estimates": Layout([*_PLACE, "age_group"], _ESTIMATE | {"cases": "cases"}),
    "risk_group_changes": Layout(_PLACE, {"change": None}),
    "risk_group_total_prevalence": Layout(
        ["study", "measure", "scenario", "year", "sex", "age_group"], _ESTIMATE | {"cases": "cases"}
    ),
    "risk_group_models": Layout(["study", "size"]),
    "risk_group_decisions": Layout(["study", "step"], {"value": None, "figures": None}),
    "risk_group_coefficients": Layout(["study", "variable", "category"], {"odds_ratio": "ci"}),
    "risk_group_risks": Layout(["study", "risk_group"], _ESTIMATE),
    "risk_group_residuals": Layout(["study", "size", "risk_group"], {"residual": None}),
    "small_area_estimates": Layout(
        ["study", "measure", "model", "year", "level", "area", "age_group", "is_standardized"],
        _ESTIMATE | {"cases": "cases_ci"},
    ),
    "small_area_direct_estimates": Layout(["study", "measure", "year", "level", "area"], _ESTIMATE, (), "estimate"),
    "small_area_coefficients": Layout(["study", "measure", "model", "covariate"], {"odds_ratio": "ci"}),
    "small_area_models": Layout(["study", "measure", "model"]),
    "estimates": Layout(
        [
            *["method", "condition", "measure", "scenario", "case_status", "is_standardized", "is_forecast"],
            *["study", "level", "area", "year", "sex", "age_group"],
        ],
        _ESTIMATE | {"cases": None, "population": None},
    ),
}
# `estimates` repeats these.
REPEATED = {
    "claims_rates",
    "claims_standardized_rates",
    "claims_forecasts",
    "risk_group_estimates",
    "small_area_estimates",
}
