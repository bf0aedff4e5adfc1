"""What each sheet holds: its query, its columns, and what it gives up when it grows too long."""

from dataclasses import dataclass

from epimart.report.answer_extracts import CLUSTERED_NOTE


@dataclass(frozen=True)
class Text:
    column: str
    heading: str


@dataclass(frozen=True)
class Count:
    """Its column holds a struct from `_count`."""

    column: str
    heading: str


@dataclass(frozen=True)
class Figure:
    """Its column holds a struct from `_figure`. It takes four cells: the estimate, its limits and its mark."""

    column: str
    heading: str
    short_heading: str
    decimals: int = 2


@dataclass(frozen=True)
class Narrowing:
    keeps: str
    wording: str


@dataclass(frozen=True)
class Subject:
    name: str
    title: str
    source: str
    query: str
    order: str
    columns: list[Text | Count | Figure]
    narrowings: list[Narrowing]


def _count(row: str, column: str) -> str:
    return f"struct_pack(value := {row}.{column}, is_hidden := {row}.is_suppressed)"


def _figure(
    row: str,
    value: str = "estimate",
    limits: str = "ci",
    step: str = "null",
    hidden: str = "",
    unreliable: str = "",
) -> str:
    return f"""struct_pack(
        value := {row}.{value}, low := {row}.{limits}_lower, high := {row}.{limits}_upper, step := {step}::double,
        is_hidden := {hidden or f"{row}.is_suppressed"}, is_unreliable := {unreliable or f"{row}.is_unreliable"}
    )"""


def _rounded(row: str, value: str = "estimate") -> str:
    return _figure(row, value, step=f"{row}.rounded_to")


# Prevalence and incidence cover all of a condition's ages. Comparisons with other people cover adults.
_SPANS = """
    spans as (
        select condition, min(age_from) as youngest, max(age_from) as adult, max(age_to) as oldest
        from claims_standardized_rates
        group by all
    ),
    latest as (select condition, jurisdiction, max(year) as year from claims_rates group by all)
"""
_KEY = "condition, jurisdiction, year, sex, age_from, age_group, measure"
_PLACES = "condition, jurisdiction <> 'all', jurisdiction"
_SEXES = "sex <> 'all', sex"
_AREAS = "level <> 'total', level <> 'region', area"


def _overall(measure: str) -> str:
    return f"""
        with {_SPANS}
        select
            condition, jurisdiction, year as period, sex, age_group, crude.jurisdiction_count,
            {_count("crude", "numerator")} as events, {_count("crude", "denominator")} as people,
            {_figure("crude")} as crude, {_rounded("adjusted")} as adjusted,
            concat_ws('; ', crude.note, adjusted.note) as notes
        from claims_rates as crude
        inner join spans using (condition)
        left join claims_standardized_rates as adjusted using ({_KEY})
        where measure = '{measure}' and crude.age_to is not distinct from oldest and age_from = youngest
    """


def _compared(which: str) -> str:
    return f"""
        with {_SPANS},
        rates as (
            select * replace (
                coalesce(clustered_ci_lower, ci_lower) as ci_lower, coalesce(clustered_ci_upper, ci_upper) as ci_upper,
                {CLUSTERED_NOTE} as note
            )
            from claims_standardized_rates
        ),
        cases as (from rates where case_status = 'case'),
        others as (from rates where case_status = 'non_case'),
        ratios as (from claims_rate_ratios where is_standardized)
        select
            condition, jurisdiction, year as period, sex, age_group, measure, cases.per, cases.jurisdiction_count,
            struct_pack(value := cases.numerator, is_hidden := true) as events,
            {_rounded("cases")} as with_it, {_rounded("others")} as without_it, {_figure("ratios")} as ratio,
            replace(ratios.note, 'interval too narrow', 'the ratio''s interval is too narrow') as ratio_note,
            concat_ws('; ', cases.note, others.note, ratio_note) as notes
        from cases
        inner join spans using (condition)
        left join others using ({_KEY})
        left join ratios using ({_KEY})
        where age_from = adult and {which}
    """


_IS_LATEST = "(condition, jurisdiction, year) in (from latest)"
_BY_AGE = f"""
    with {_SPANS}
    select
        condition, jurisdiction, year as period, sex, age_from, age_group, measure, per, jurisdiction_count,
        {_count("rates", "numerator")} as events, {_count("rates", "denominator")} as people,
        {_figure("rates")} as crude, note as notes
    from claims_rates as rates
    where measure in ('prevalence', 'incidence') and {_IS_LATEST}
    -- Children come as one group where the release pools them.
    qualify not is_pooled_age or age_to < min(if(is_pooled_age, null, age_from)) over (partition by condition)
"""
_YEARS_LOST = _figure(
    "cases",
    "years_of_life_lost",
    "years_of_life_lost_ci",
    hidden="cases.is_suppressed or others.is_suppressed",
    unreliable="cases.is_unreliable or others.is_unreliable",
)
_LIFE = f"""
    with {_SPANS},
    cases as (from claims_life_tables where case_status = 'case'),
    others as (from claims_life_tables where case_status = 'non_case')
    select
        condition, jurisdiction, year as period, sex, age_from, cases.jurisdiction_count,
        {_rounded("cases", "life_expectancy")} as with_it, {_rounded("others", "life_expectancy")} as without_it,
        {_YEARS_LOST} as lost, concat_ws('; ', cases.note, others.note) as notes
    from cases
    inner join spans using (condition)
    left join others using (condition, jurisdiction, year, sex, age_from)
    where age_from >= adult
    qualify year = max(year) over (partition by condition, jurisdiction)
"""
_SUBGROUP_KEY = f"{_KEY}, breakdown, subgroup"
_OVERALL_AGES = "age_from = youngest and age_to is not distinct from oldest"
_SUBGROUPS = f"""
    with {_SPANS},
    overall as (
        from claims_subgroup_rates inner join spans using (condition)
        where measure in ('prevalence', 'incidence') and {_OVERALL_AGES}
        qualify year = max(year) over (partition by condition, jurisdiction, breakdown)
    )
    select
        condition, jurisdiction, year as period, sex, age_group, measure, breakdown, subgroup, named.name, named.rank,
        crude.per, crude.jurisdiction_count, {_count("crude", "numerator")} as events,
        {_count("crude", "denominator")} as people, {_figure("crude")} as crude, {_rounded("adjusted")} as adjusted,
        {_figure("compared")} as ratio, compared.comparison, concat_ws('; ', crude.note, adjusted.note) as notes
    from overall as crude
    left join claims_subgroup_standardized_rates as adjusted using ({_SUBGROUP_KEY})
    left join claims_subgroup_comparisons as compared using ({_SUBGROUP_KEY})
    left join claims_subgroups as named using (breakdown, subgroup)
"""
_INEQUALITY = f"""
    with {_SPANS}
    select
        condition, jurisdiction, year as period, sex, age_group, measure, breakdown, statistic, per,
        {_rounded("gaps")} as figure, note as notes
    from claims_inequality as gaps inner join spans using (condition)
    where measure in ('prevalence', 'incidence') and {_OVERALL_AGES}
"""
_TRENDS = f"""
    with {_SPANS}
    select
        condition, jurisdiction, sex, age_group, measure, case_status, statistic, first_year, last_year,
        {_figure("fits")} as figure, note as notes
    from claims_trends as fits inner join spans using (condition)
    where age_to is not distinct from oldest and age_from = if(case_status = 'all', youngest, adult)
        -- A lone segment is its own average.
        and not (statistic = 'aapc' and joinpoints is not distinct from 0)
"""
_PERSON_TIME = f"""
    with {_SPANS}
    select
        condition, jurisdiction, year as period, sex, age_group, measure, case_status, jurisdiction_count,
        {_figure("rates")} as figure, note as notes
    from claims_person_time_rates as rates inner join spans using (condition)
    where age_to is not distinct from oldest and age_from = if(case_status = 'all', youngest, adult)
"""
_LIFETIMES = f"""
    with {_SPANS},
    risks as (from claims_health_expectancy where statistic = 'lifetime_risk'),
    ill as (from claims_health_expectancy where statistic = 'years_with_condition'),
    well as (from claims_health_expectancy where statistic = 'years_without_condition')
    select
        condition, jurisdiction, year as period, sex, age_from,
        coalesce(ill.jurisdiction_count, risks.jurisdiction_count) as jurisdiction_count, {_rounded("risks")} as risk,
        {_rounded("ill")} as with_it, {_rounded("well")} as without_it,
        concat_ws('; ', risks.note, ill.note, well.note) as notes
    from risks
    full join ill using (condition, jurisdiction, year, sex, age_from)
    full join well using (condition, jurisdiction, year, sex, age_from)
    inner join spans using (condition)
    where age_from >= adult
    qualify year = max(year) over (partition by condition, jurisdiction)
"""
_SEVERAL = f"""
    select
        jurisdiction, year as period, sex, age_from, age_group, at_least, counted_conditions, jurisdiction_count,
        {_count("rates", "numerator")} as events, {_count("rates", "denominator")} as people,
        {_figure("rates")} as crude,
        {_figure("rates", "standardized_estimate", "standardized_ci", "rounded_to", "standardized_estimate is null")}
            as adjusted,
        note as notes
    from claims_multimorbidity as rates
    where standard_population is not null
"""
_FORECASTS = f"""
    select
        condition, jurisdiction, scenario, year as period, sex, age_group, jurisdiction_count,
        {_count("forecasts", "population")} as people, {_figure("forecasts", "prevalent_cases")} as cases,
        {_figure("forecasts", "incident_cases", "incident_cases_ci")} as new_cases,
        concat_ws('; ', warning, note) as notes
    from claims_forecasts as forecasts
    where age_to is null
    qualify age_from = min(age_from) over (partition by condition)
"""
_VALIDATION = f"""
    select
        condition, jurisdiction, statistic, jurisdiction_count,
        {_figure("checked", unreliable="false")} as figure, note as notes
    from claims_validation as checked
"""
_RISK_GROUPS = f"""
    select
        study, condition, scenario, year, level, area, area_name, sex, age_group,
        {_count("modeled", "population")} as people, {_figure("modeled", "cases", "cases")} as cases,
        {_figure("modeled")} as figure, note as notes
    from risk_group_estimates as modeled
    where is_all_ages
"""
_UNDIAGNOSED = f"""
    select
        study, condition, scenario, year, measure, sex, age_group,
        {_figure("modeled", "cases", "cases")} as cases, {_figure("modeled")} as figure, note as notes
    from risk_group_total_prevalence as modeled
    where is_all_ages
"""
_SMALL_AREAS = f"""
    with overall as (
        from small_area_estimates
        where is_selected and age_to is null and measure in ('prevalence', 'incidence')
        qualify age_from = min(age_from) over (partition by study)
    )
    select
        study, crude.condition, measure, crude.year, level, area, crude.area_name, crude.age_group, crude.per,
        {_count("crude", "cases")} as cases, {_figure("crude")} as crude, {_figure("adjusted")} as adjusted,
        concat_ws('; ', crude.note, adjusted.note) as notes
    from (from overall where not is_standardized) as crude
    left join (from overall where is_standardized) as adjusted using (study, measure, level, area)
"""
_DIRECT = f"""
    select study, condition, measure, year, level, area, area_name, per, {_rounded("direct")} as figure, note as notes
    from small_area_direct_estimates as direct
    where measure in ('prevalence', 'incidence')
"""

_CONDITION, _STUDY = Text("condition", "Condition"), Text("study", "Study")
_JURISDICTION, _SCENARIO = Text("jurisdiction", "Jurisdiction"), Text("scenario", "Scenario")
_PERIOD, _YEAR = Text("period", "Year"), Text("year", "Year")
_SEX, _AGES = Text("sex", "Sex"), Text("age_group", "Ages")
_MEASURE, _PER = Text("measure", "Measure"), Text("per", "Unit")
_AREA = [Text("level", "Level"), Text("area", "Area code"), Text("area_name", "Area")]
_NOTES = Text("notes", "Warnings and notes")
_SUMMED = [Text("jurisdiction_count", "Jurisdictions summed"), _NOTES]
_WHO = [_CONDITION, _JURISDICTION, _PERIOD, _SEX]
_MODELED = [
    Figure("figure", "Prevalence, %", "Prevalence"),
    Figure("cases", "Estimated people with it", "People", decimals=0),
]
_BREAKDOWN, _STATISTIC, _STATUS = (
    Text("breakdown", "Breakdown"),
    Text("statistic", "Statistic"),
    Text("case_status", "Of"),
)
_RATIO = Figure("ratio", "Rate ratio", "Ratio")

_SEXES_TOGETHER = Narrowing("sex = 'all'", "only all sexes together")
_LAST_YEAR = Narrowing(
    "period = max(period) over (partition by condition, jurisdiction)", "only each jurisdiction's last year"
)
_TOTALS = Narrowing("jurisdiction = 'all'", "only all jurisdictions together")
_FIRST_YEAR_OF_AREAS = Narrowing(
    "level <> 'area' or year = min(year) over (partition by study)", "areas only in their first year"
)

SUBJECTS = [
    Subject(
        "Prevalence",
        "People with a diagnosed condition, by year",
        "claims_rates.csv and claims_standardized_rates.csv",
        _overall("prevalence"),
        f"{_PLACES}, {_SEXES}, period",
        [
            *_WHO,
            _AGES,
            Count("events", "People with it"),
            Count("people", "Population"),
            Figure("crude", "Crude prevalence, %", "Crude"),
            Figure("adjusted", "Age-standardized prevalence, %", "Standardized"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _LAST_YEAR],
    ),
    Subject(
        "Incidence",
        "Newly diagnosed cases, by year",
        "claims_rates.csv and claims_standardized_rates.csv",
        _overall("incidence"),
        f"{_PLACES}, {_SEXES}, period",
        [
            *_WHO,
            _AGES,
            Count("events", "New cases"),
            Count("people", "People at risk"),
            Figure("crude", "Crude rate per 1,000", "Crude"),
            Figure("adjusted", "Age-standardized rate per 1,000", "Standardized"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _LAST_YEAR],
    ),
    Subject(
        "By age",
        "Prevalence and incidence by age, in the last year",
        "claims_rates.csv",
        _BY_AGE,
        f"{_PLACES}, measure desc, {_SEXES}, age_from",
        [
            *_WHO,
            _MEASURE,
            _AGES,
            _PER,
            Figure("crude", "Rate", "Rate"),
            Count("events", "Cases, or new cases"),
            Count("people", "Population, or people at risk"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Trends",
        "The yearly change in age-standardized rates, by joinpoint regression",
        "claims_trends.csv",
        _TRENDS,
        f"{_PLACES}, {_SEXES}, measure = 'mortality', measure desc, case_status, statistic desc, first_year",
        [
            *[_CONDITION, _JURISDICTION, _SEX, _MEASURE, _STATUS, _AGES, _STATISTIC],
            *[Text("first_year", "From"), Text("last_year", "To")],
            Figure("figure", "Change, % a year", "Change"),
            _NOTES,
        ],
        [_SEXES_TOGETHER],
    ),
    Subject(
        "Subgroups",
        "Prevalence and incidence in each subgroup, and against its jurisdiction, in the last year",
        "claims_subgroup_rates.csv, claims_subgroup_standardized_rates.csv and claims_subgroup_comparisons.csv",
        _SUBGROUPS,
        f"{_PLACES}, breakdown, measure desc, {_SEXES}, rank, subgroup",
        [
            *[*_WHO, _BREAKDOWN, Text("subgroup", "Subgroup code"), Text("name", "Subgroup"), _MEASURE, _AGES, _PER],
            Figure("crude", "Crude rate", "Crude"),
            Figure("adjusted", "Age-standardized rate", "Standardized"),
            Figure("ratio", "Observed over expected", "Ratio"),
            Text("comparison", "Against the jurisdiction"),
            Count("events", "Cases, or new cases"),
            Count("people", "Population, or people at risk"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Inequality",
        "How prevalence and incidence change from the most disadvantaged subgroup to the best-off, by year",
        "claims_inequality.csv",
        _INEQUALITY,
        f"{_PLACES}, breakdown, measure desc, statistic desc, {_SEXES}, period",
        [*_WHO, _BREAKDOWN, _MEASURE, _AGES, _STATISTIC, _PER, Figure("figure", "Value", "Value"), _NOTES],
        [_SEXES_TOGETHER, _LAST_YEAR],
    ),
    Subject(
        "Person-years",
        "Crude rates of new cases and of deaths per 1,000 covered person-years, by year",
        "claims_person_time_rates.csv",
        _PERSON_TIME,
        f"{_PLACES}, measure, case_status, {_SEXES}, period",
        [*_WHO, _MEASURE, _STATUS, _AGES, Figure("figure", "Rate per 1,000 person-years", "Rate"), *_SUMMED],
        [_SEXES_TOGETHER, _LAST_YEAR],
    ),
    Subject(
        "Deaths",
        "Age-standardized death rates of adults with and without a condition, from any cause, by year",
        "claims_standardized_rates.csv and claims_rate_ratios.csv",
        _compared("measure = 'mortality'"),
        f"{_PLACES}, {_SEXES}, period",
        [
            *_WHO,
            _AGES,
            _RATIO,
            Count("events", "Deaths of people with it"),
            Figure("with_it", "Deaths per 1,000 people with it", "With it"),
            Figure("without_it", "Deaths per 1,000 people without it", "Without it"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _LAST_YEAR],
    ),
    Subject(
        "Life expectancy",
        "Years left to live with and without a condition, from the deaths of the last three whole years",
        "claims_life_tables.csv",
        _LIFE,
        f"{_PLACES}, {_SEXES}, age_from",
        [
            *_WHO,
            Text("age_from", "At age"),
            Figure("lost", "Years of life lost", "Years lost", decimals=1),
            Figure("with_it", "Years left with it", "With it", decimals=1),
            Figure("without_it", "Years left without it", "Without it", decimals=1),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Lifetime risk",
        "The risk of a diagnosis in the rest of life, and the years with and without it, at three years' rates",
        "claims_health_expectancy.csv",
        _LIFETIMES,
        f"{_PLACES}, {_SEXES}, age_from",
        [
            *_WHO,
            Text("age_from", "At age"),
            Figure("risk", "Lifetime risk of those free of it, %", "Risk", decimals=1),
            Figure("with_it", "Anyone's years with it", "With it", decimals=1),
            Figure("without_it", "Anyone's years without it", "Without it", decimals=1),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Several conditions",
        "People with two or more, or three or more, of the conditions, by year",
        "claims_multimorbidity.csv",
        _SEVERAL,
        f"jurisdiction <> 'all', jurisdiction, at_least, age_from, {_SEXES}, period",
        [
            *[_JURISDICTION, _PERIOD, _SEX, _AGES, Text("at_least", "Diseases, at least")],
            Count("events", "People with that many"),
            Count("people", "Population"),
            Figure("crude", "Crude prevalence, %", "Crude"),
            Figure("adjusted", "Age-standardized prevalence, %", "Standardized"),
            Text("counted_conditions", "Conditions counted"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER],
    ),
    Subject(
        "Use of care",
        "Age-standardized visits, days and stays in hospital of adults with and without a condition, in the last year",
        "claims_standardized_rates.csv and claims_rate_ratios.csv",
        _compared(f"measure <> 'mortality' and {_IS_LATEST}"),
        f"{_PLACES}, {_SEXES}, measure",
        [
            *_WHO,
            _MEASURE,
            _AGES,
            _RATIO,
            Text("per", "Unit of the rates"),
            Figure("with_it", "Rate with it", "With it"),
            Figure("without_it", "Rate without it", "Without it"),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Forecasts",
        "Forecast numbers of people with a diagnosed condition, to the nearest 100",
        "claims_forecasts.csv",
        _FORECASTS,
        f"{_PLACES}, scenario, {_SEXES}, period",
        [
            *_WHO,
            _SCENARIO,
            _AGES,
            Count("people", "Population"),
            Figure("cases", "People with it", "People", decimals=0),
            Figure("new_cases", "New cases", "New cases", decimals=0),
            *_SUMMED,
        ],
        [_SEXES_TOGETHER, _TOTALS],
    ),
    Subject(
        "Validation",
        "How well each case definition agrees with a reference standard, where 1 is perfect",
        "claims_validation.csv",
        _VALIDATION,
        f"{_PLACES}, statistic",
        [_CONDITION, _JURISDICTION, _STATISTIC, Figure("figure", "Value", "Value", 3), *_SUMMED],
        [],
    ),
    Subject(
        "Definitions",
        "Who counts as a case of each condition",
        "claims_definitions.csv",
        "from claims_definitions",
        "condition",
        [_CONDITION, *(Text(name, name.capitalize()) for name in ("source", "version", "rule", "caveats"))],
        [],
    ),
    Subject(
        "Risk groups",
        "The cases to expect from each area's mix of people, by a survey's risks",
        "risk_group_estimates.csv",
        _RISK_GROUPS,
        f"study, year, scenario, {_SEXES}, {_AREAS}",
        [_STUDY, *_AREA, _CONDITION, _SCENARIO, _YEAR, _SEX, _AGES, Count("people", "Population"), *_MODELED, _NOTES],
        [_SEXES_TOGETHER, _FIRST_YEAR_OF_AREAS],
    ),
    Subject(
        "Undiagnosed",
        "Diagnosed, undiagnosed and total prevalence, by a survey's blood tests",
        "risk_group_total_prevalence.csv",
        _UNDIAGNOSED,
        f"study, year, scenario, {_SEXES}, measure = 'total', measure",
        [_STUDY, _MEASURE, _CONDITION, _SCENARIO, _YEAR, _SEX, _AGES, *_MODELED, _NOTES],
        [_SEXES_TOGETHER],
    ),
    Subject(
        "Small areas",
        "Prevalence and incidence in each area, by a Bayesian model of survey answers",
        "small_area_estimates.csv",
        _SMALL_AREAS,
        f"study, measure desc, {_AREAS}",
        [
            _STUDY,
            *_AREA,
            _CONDITION,
            _MEASURE,
            _YEAR,
            _AGES,
            _PER,
            Figure("crude", "Crude rate", "Crude"),
            Figure("adjusted", "Age-standardized rate", "Standardized"),
            Count("cases", "Estimated cases, or new cases"),
            _NOTES,
        ],
        [],
    ),
    Subject(
        "Direct estimates",
        "Prevalence and incidence in each area, from its own respondents alone",
        "small_area_direct_estimates.csv",
        _DIRECT,
        f"study, measure desc, {_AREAS}",
        [_STUDY, *_AREA, _CONDITION, _MEASURE, _YEAR, _PER, Figure("figure", "Rate", "Rate"), _NOTES],
        [],
    ),
]
