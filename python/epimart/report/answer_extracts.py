"""The slices on subgroups, trends, lifetimes and definitions. Earlier releases lack their tables."""

import re

from duckdb import DuckDBPyConnection

from epimart.report.extracts import BANDS, FLAGS, INTERVAL, Row, read

LATER_TABLES = {
    f"claims_{name}"
    for name in (
        *("subgroups", "subgroup_rates", "subgroup_standardized_rates", "subgroup_comparisons", "inequality"),
        *("trends", "health_expectancy", "person_time_rates", "multimorbidity", "definitions"),
    )
}
_ALL_AGES = "age_from = youngest and age_to is not distinct from oldest"
# The page offers a lone jurisdiction only as the total.
_IS_OFFERED = "(jurisdiction = 'all' or (select count(distinct jurisdiction) from latest) > 2)"
_SUBGROUP_YEARS = """
    subgroup_years as (
        select
            condition, jurisdiction, breakdown, year,
            -- A jurisdiction with census denominators, or without this breakdown, is not in its totals.
            if(jurisdiction = 'all', greatest(count(*) over (partition by condition, breakdown, year) - 1, 1), 1)
                as covered
        from (select distinct condition, jurisdiction, breakdown, year from claims_subgroup_rates)
        qualify year = max(year) over (partition by condition, jurisdiction, breakdown)
    )
"""
_OF_SUBGROUPS = f"""
    inner join subgroup_years using (condition, jurisdiction, breakdown, year)
    inner join spans using (condition)
    where measure in ('prevalence', 'incidence') and {_ALL_AGES} and {_IS_OFFERED}
"""
_SUBGROUP_KEY = "condition, jurisdiction, breakdown, sex, measure"
# The mart's remark on Poisson's limits, which does not hold for the clustered ones.
TOO_NARROW = "interval too narrow: events cluster in people"
CLUSTERED_NOTE = f"""
    if(clustered_ci_upper is null, note, nullif(trim(replace(note, '; {TOO_NARROW}', ''), ' '), '{TOO_NARROW}'))
"""

ANSWERS = {
    "definitions": "select condition, rule, source, version, caveats from claims_definitions order by all",
    "fits": f"""
        with {BANDS}
        select
            condition, jurisdiction, sex, measure, case_status, statistic, first_year, last_year, {INTERVAL},
            fitted_first_rate, fitted_last_rate, {FLAGS}, note, warning
        from claims_trends inner join spans using (condition)
        where age_to is not distinct from oldest and age_from = if(case_status = 'all', youngest, adult)
            and {_IS_OFFERED}
        order by all
    """,
    "lifetimes": f"""
        with {BANDS}
        select condition, jurisdiction, sex, statistic, year, age_from, {INTERVAL}, {FLAGS}, rounded_to, note, warning
        from claims_health_expectancy inner join spans using (condition)
        where age_from >= adult and {_IS_OFFERED}
        qualify year = max(year) over (partition by condition, jurisdiction)
        order by all
    """,
    "person_time": f"""
        with {BANDS}
        select condition, jurisdiction, sex, {INTERVAL}, {FLAGS}
        from claims_person_time_rates inner join latest using (condition, jurisdiction, year)
        inner join spans using (condition)
        where measure = 'incidence' and {_ALL_AGES}
        order by all
    """,
    "care": f"""
        with {BANDS},
        -- Columns that an earlier release lacks come out empty.
        limited as (
            from overall
            union all by name
            select null::double as clustered_ci_lower, null::double as clustered_ci_upper where false
        )
        select
            condition, jurisdiction, is_standardized, sex, measure, case_status, age_group, estimate / per as estimate,
            coalesce(clustered_ci_lower, ci_lower) / per as ci_lower,
            coalesce(clustered_ci_upper, ci_upper) / per as ci_upper,
            clustered_ci_upper is not null as is_clustered, {FLAGS}, rounded_to / per as rounded_to,
            {CLUSTERED_NOTE} as note, warning
        from limited inner join latest using (condition, jurisdiction, year)
        where suffix(measure, '_visits') or measure = 'hospital_days'
        order by all
    """,
    "subgroups": "select breakdown, subgroup, name, rank from claims_subgroups order by breakdown, rank, subgroup",
    "subgroup_rates": f"""
        with {BANDS}, {_SUBGROUP_YEARS}
        select
            {_SUBGROUP_KEY}, is_standardized, year, age_group, standard_population, covered, subgroup,
            {INTERVAL}, {FLAGS}, rounded_to, note, warning, if(is_standardized, null, numerator) as cases,
            if(is_standardized and measure = 'prevalence', denominator, null) as people
        from (
            select *, false as is_standardized from claims_subgroup_rates
            union all by name
            select *, true as is_standardized from claims_subgroup_standardized_rates
        )
        {_OF_SUBGROUPS}
        order by all
    """,
    "comparisons": f"""
        with {BANDS}, {_SUBGROUP_YEARS}
        select
            {_SUBGROUP_KEY}, subgroup_count, subgroup, observed, expected, {INTERVAL}, comparison, {FLAGS}, warning
        from claims_subgroup_comparisons {_OF_SUBGROUPS}
        order by all
    """,
    "inequality": f"""
        with {BANDS}, {_SUBGROUP_YEARS}
        select {_SUBGROUP_KEY}, statistic, year, {INTERVAL}, {FLAGS}, rounded_to, note, warning
        from claims_inequality {_OF_SUBGROUPS}
        order by all
    """,
    "several": f"""
        with adults as (
            from claims_multimorbidity
            where standard_population is not null
            qualify age_from = max(age_from) over (partition by jurisdiction)
        )
        select
            jurisdiction, sex, at_least, false as is_standardized, year, age_group, standard_population, {INTERVAL},
            {FLAGS}, null as rounded_to, note, warning, counted_conditions
        from adults
        union all
        select
            jurisdiction, sex, at_least, true, year, age_group, standard_population, standardized_estimate,
            standardized_ci_lower, standardized_ci_upper, is_suppressed or standardized_estimate is null,
            is_unreliable, rounded_to, note, warning, counted_conditions
        from adults
        order by all
    """,
}


def read_answers(release: DuckDBPyConnection) -> dict[str, list[Row]]:
    absent = LATER_TABLES - {name for (name,) in release.sql("show tables").fetchall()}
    return {
        name: read(release, query) if absent.isdisjoint(re.findall(r"\w+", query)) else []
        for name, query in ANSWERS.items()
    }
