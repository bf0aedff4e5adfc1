"""The slices of the release that the page shows. Each is sorted, which keeps it small and the page reproducible."""

from typing import Any

from duckdb import DuckDBPyConnection

Row = dict[str, Any]

INTERVAL = "estimate, ci_lower, ci_upper"
FLAGS = "is_suppressed, is_unreliable"
# On a study's own totals, a note that comes with the mark is about the survey or the model as a whole.
SURVEY_WARNING = "if(is_unreliable or is_suppressed, note, null) as warning"
# Beyond this many rows in a study, only each scenario's last year is mapped beside the base year.
MAPPED_ROWS = 20_000

# Prevalence and incidence cover all of a condition's ages. Comparisons with other people cover adults.
BANDS = """
    spans as (
        select condition, min(age_from) as youngest, max(age_from) as adult, max(age_to) as oldest
        from claims_standardized_rates
        group by all
    ),
    latest as (select condition, jurisdiction, max(year) as year from claims_rates group by all),
    rates as (
        select *, false as is_standardized from claims_rates
        union all by name
        select *, true as is_standardized from claims_standardized_rates
    ),
    overall as (
        select * from rates inner join spans using (condition)
        where age_to is not distinct from oldest and age_from = if(case_status = 'all', youngest, adult)
    )
"""
SMALL_AREA_OVERALL = """
    select * from small_area_estimates
    where is_selected and age_to is null and measure in ('prevalence', 'incidence')
    qualify age_from = min(age_from) over (partition by study)
"""
_RISK_GROUP_VIEWS = f"""
    sizes as (
        select study, scenario, year, count(*) as places from risk_group_estimates
        where sex = 'all' and is_all_ages
        group by all
    ),
    views as (
        select study, scenario, year, year = min(year) over (partition by study) as is_base from sizes
        qualify if(
            is_base,
            row_number() over (partition by study, year order by scenario <> 'main', scenario) = 1,
            year = max(year) over (partition by study, scenario)
            or sum(places) over (partition by study) <= {MAPPED_ROWS}
        )
    )
"""

# What the scripts draw.
CHARTED = {
    "trends": f"""
        with {BANDS}
        select
            condition, jurisdiction, measure, case_status, is_standardized, sex, year, age_group, standard_population,
            {INTERVAL}, {FLAGS}, rounded_to, note, warning, jurisdiction_count,
            if(is_standardized or case_status <> 'all', null, numerator) as cases
        from overall
        where measure in ('prevalence', 'incidence', 'mortality')
        order by all
    """,
    "ages": f"""
        with {BANDS}
        select condition, jurisdiction, measure, sex, year, age_from, age_group, {INTERVAL}, {FLAGS}, note, warning
        from claims_rates inner join latest using (condition, jurisdiction, year)
        where measure in ('prevalence', 'incidence')
        -- Children come as one group where the release pools them.
        qualify not is_pooled_age
            or (age_to is not null and age_to < min(if(is_pooled_age, null, age_from)) over (partition by condition))
        order by all
    """,
    "ratios": f"""
        with {BANDS}
        select
            condition, jurisdiction, is_standardized, sex, year, measure, age_group, {INTERVAL}, {FLAGS}, note, warning
        from claims_rate_ratios inner join latest using (condition, jurisdiction, year)
        inner join spans using (condition)
        where age_from = adult and age_to is not distinct from oldest
        order by all
    """,
    "death_ratios": f"""
        with {BANDS}
        select condition, jurisdiction, sex, year, age_from, age_group, {INTERVAL}, {FLAGS}, note, warning
        from claims_rate_ratios inner join latest using (condition, jurisdiction, year)
        inner join spans using (condition)
        where measure = 'mortality' and age_from >= adult and coalesce(age_to, 20) >= 20 and not is_standardized
        qualify age_to is distinct from oldest or age_from = max(age_from) over (partition by condition)
        order by all
    """,
    "life": f"""
        with {BANDS}
        select
            condition, jurisdiction, sex, case_status, year, age_from, life_expectancy as estimate, ci_lower, ci_upper,
            {FLAGS}, rounded_to, years_of_life_lost as lost, years_of_life_lost_ci_lower as lost_lower,
            years_of_life_lost_ci_upper as lost_upper, note, warning
        from claims_life_tables inner join spans using (condition)
        where age_from >= adult
        qualify year = max(year) over (partition by condition, jurisdiction)
        order by all
    """,
    "forecasts": f"""
        select
            condition, jurisdiction, sex, scenario, year, base_year, prevalent_cases as estimate, ci_lower, ci_upper,
            {FLAGS}, note, warning, jurisdiction_count, incidence_change, mortality_change
        from claims_forecasts
        where age_to is null
        qualify age_from = min(age_from) over (partition by condition)
        order by all
    """,
    "validation": f"""
        select condition, jurisdiction, statistic, {INTERVAL}, is_suppressed, note from claims_validation order by all
    """,
    "risk_views": f"with {_RISK_GROUP_VIEWS} select study, year, scenario, is_base from views order by all",
    "risk_totals": f"""
        select study, scenario, year, condition, geography, age_group, {INTERVAL}, {FLAGS}, note,
            cases, cases_lower, cases_upper, {SURVEY_WARNING}
        from risk_group_estimates
        where level = 'total' and sex = 'all' and is_all_ages
        order by all
    """,
    "risk_places": f"""
        with {_RISK_GROUP_VIEWS}
        select study, level, area, area_name, region, scenario, year, {INTERVAL}, {FLAGS}, note, cases
        from risk_group_estimates inner join views using (study, scenario, year)
        where level <> 'total' and sex = 'all' and is_all_ages
        order by all
    """,
    "risk_ages": f"""
        with {_RISK_GROUP_VIEWS}
        select study, scenario, year, sex, age_from, age_group, {INTERVAL}, {FLAGS}, note, {SURVEY_WARNING}
        from risk_group_estimates inner join views using (study, scenario, year)
        where level = 'total' and not is_all_ages
        order by all
    """,
    "risk_changes": """
        select study, scenario, year, base_year, change_percent, change_from_growth, change_from_aging, is_suppressed
        from risk_group_changes
        where level = 'total' and sex = 'all'
        order by all
    """,
    "risk_undiagnosed": f"""
        select study, scenario, year, measure, age_group, {INTERVAL}, {FLAGS}, note
        from risk_group_total_prevalence
        where sex = 'all' and is_all_ages
        order by all
    """,
    "risk_odds": """
        select study, term, variable, category, is_reference, odds_ratio as estimate, ci_lower, ci_upper,
            is_suppressed, note
        from risk_group_coefficients
        where variable <> '(intercept)'
        order by all
    """,
    "risk_models": """
        select study, size, variables, entry_p_value, outcomes_per_variable, sparse_groups_percent, max_rse_percent,
            modifiable_variables, auc, is_initial, is_final, note
        from risk_group_models
        order by all
    """,
    "risk_decisions": """
        select study, step, stage, criterion, model, alternative, figures, decision, is_suppressed
        from risk_group_decisions
        order by all
    """,
    "risk_residuals": """
        select study, size, is_suppressed, if(is_suppressed, null, risk_group) as risk_group,
            if(is_suppressed, null, fitted) as fitted, residual
        from risk_group_residuals
        order by all
    """,
    "small_totals": f"""
        select study, measure, is_standardized, condition, geography, year, age_group, model, standard_population,
            {INTERVAL}, {FLAGS}, note, cases, cases_ci_lower as cases_lower, cases_ci_upper as cases_upper,
            {SURVEY_WARNING}
        from ({SMALL_AREA_OVERALL})
        where level = 'total'
        order by all
    """,
    "small_places": f"""
        select study, level, area, area_name, region, measure, is_standardized, {INTERVAL}, {FLAGS}, note, cases,
            r_hat, floor(least(ess, ess_tail)) as ess, is_converged
        from ({SMALL_AREA_OVERALL})
        where level <> 'total'
        order by all
    """,
    "small_direct": """
        select study, measure, area_name, region, estimate, modeled_estimate, is_unreliable
        from small_area_direct_estimates
        where level = 'area' and measure in ('prevalence', 'incidence') and estimate is not null
        order by all
    """,
    "small_models": """
        select study, measure, model, g, p, d, bayesian_p_value, max_r_hat, floor(min_ess) as min_ess, is_converged,
            iterations, is_selected, note, elpd_difference, elpd_difference_se
        -- Earlier releases have no such columns.
        from (
            from small_area_models
            union all by name select 0e0 as elpd_difference, 0e0 as elpd_difference_se where false
        )
        order by study, measure desc, model
    """,
}

OUTLINES = "select geography, area, geometry from boundaries order by all"

# What the page says without scripts.
PRINTED = {
    "about": "select epimart_version, is_synthetic from about",
    "settings": "select name, value from settings order by all",
    "input_files": "select input_table, file, size_bytes, fingerprint from input_files order by all",
    "data_quality": 'select input_table, "check", "action", "rows", is_suppressed from data_quality order by all',
    "claims": f"""
        with {BANDS},
        figures as (
            select
                condition, year, age_group, measure, is_standardized, numerator, jurisdiction_count, warning,
                struct_pack({INTERVAL}, {FLAGS}) as figure
            from overall inner join latest using (condition, jurisdiction, year)
            where jurisdiction = 'all' and sex = 'all' and case_status = 'all'
        ),
        deaths as (
            select condition, struct_pack({INTERVAL}, {FLAGS}) as death_ratio, warning
            from claims_rate_ratios inner join latest using (condition, jurisdiction, year)
            inner join spans using (condition)
            where jurisdiction = 'all' and sex = 'all' and measure = 'mortality' and is_standardized
                and age_from = adult
        )
        select
            crude.condition, crude.year, crude.age_group, crude.numerator as cases, crude.figure as prevalence,
            crude.jurisdiction_count, supplied.most as jurisdictions, new_cases.figure as incidence, deaths.death_ratio,
            concat_ws('; ', crude.warning, new_cases.warning, deaths.warning) as warnings
        from figures as crude
        left join figures as new_cases
            on crude.condition = new_cases.condition and new_cases.measure = 'incidence'
                and not new_cases.is_standardized
        left join deaths on crude.condition = deaths.condition
        cross join (select count(distinct jurisdiction) - 1 as most from latest) as supplied
        where crude.measure = 'prevalence' and not crude.is_standardized
        order by crude.condition
    """,
    "risk_groups": f"""
        with {_RISK_GROUP_VIEWS}
        select study, condition, year, age_group, cases, struct_pack({INTERVAL}, {FLAGS}) as prevalence, note
        from risk_group_estimates inner join views using (study, scenario, year)
        where is_base and level = 'total' and sex = 'all' and is_all_ages
        order by study
    """,
    "small_areas": f"""
        select study, condition, year, age_group, cases, struct_pack({INTERVAL}, {FLAGS}) as prevalence, note
        from ({SMALL_AREA_OVERALL})
        where level = 'total' and measure = 'prevalence' and not is_standardized
        order by study
    """,
}


def read(release: DuckDBPyConnection, query: str) -> list[Row]:
    result = release.execute(query)
    names = [column[0] for column in result.description]
    return [dict(zip(names, values, strict=True)) for values in result.fetchall()]
