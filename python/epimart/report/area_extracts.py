"""The slices of the release that show small areas' covariates, and the methods side by side."""

from duckdb import DuckDBPyConnection

from epimart.report.extracts import FLAGS, INTERVAL, SMALL_AREA_OVERALL, Row, read

AREAS = {
    "small_odds": """
        select study, measure, covariate, odds_ratio as estimate, ci_lower, ci_upper, areas_filled, note,
            not is_converged as is_unreliable
        from small_area_coefficients
        where is_selected
        order by all
    """,
    # Each method's crude prevalence in a study's areas, in the year and ages nearest to the study's.
    "small_methods": f"""
        with modeled as (
            from ({SMALL_AREA_OVERALL}) where level = 'area' and measure = 'prevalence' and not is_standardized
        ),
        others as (
            select 'claims' as method, '' as source, breakdown as geography, subgroup as area, condition, year,
                age_from, age_group, {INTERVAL}, {FLAGS}
            from claims_subgroup_rates
            where jurisdiction = 'all' and sex = 'all' and measure = 'prevalence' and age_to is null
            union all by name
            select 'risk_groups' as method, concat_ws(' ', study, scenario) as source, geography, area, condition, year,
                age_from, age_group, {INTERVAL}, {FLAGS}
            from risk_group_estimates
            where level = 'area' and sex = 'all' and is_all_ages
        ),
        beside as (
            select modeled.study, modeled.area_name, others.* from modeled
            inner join others on lower(modeled.geography) = lower(others.geography) and modeled.area = others.area
                and lower(modeled.condition) = lower(others.condition)
            qualify rank() over (
                partition by modeled.study, method
                order by abs(others.year - modeled.year), others.year, abs(others.age_from - modeled.age_from),
                    others.age_from, source
            ) = 1
        )
        select study, method, area, area_name, year, age_group, {INTERVAL}, {FLAGS}
        from (
            from beside
            union all by name select *, 'small_area' as method from modeled semi join beside using (study)
        )
        order by all
    """,
}


def read_areas(release: DuckDBPyConnection) -> dict[str, list[Row]]:
    """A release from before covariates has neither."""
    tables = {name for (name,) in release.sql("show tables").fetchall()}
    is_recent = {"small_area_coefficients", "claims_subgroup_rates"} <= tables
    return {name: read(release, query) if is_recent else [] for name, query in AREAS.items()}
