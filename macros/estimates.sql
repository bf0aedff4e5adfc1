{# The mart `estimates`, or its copy made from the released tables. #}
{% macro estimates_of_all_methods(released) %}
    {% set prefix = 'released_' if released else '' %}
    {% set flags = ', is_suppressed, is_unreliable' if released else '' %}
    {% set shared = 'condition, year, age_from, age_to, age_group, note' ~ flags %}
    {% set rate = 'per, estimate, ci_lower, ci_upper' %}

    with claims as (
        select
            {{ shared }}, {{ rate }}, jurisdiction, sex, measure, case_status,
            numerator as cases, denominator as population
        from {{ ref(prefix ~ 'claims_rates') }}
        union all by name
        select
            {{ shared }}, {{ rate }}, jurisdiction, sex, measure, case_status,
            numerator as cases, denominator as population, se, standard_population, true as is_standardized
        from {{ ref(prefix ~ 'claims_standardized_rates') }}
        union all by name
        select
            {{ shared }}, jurisdiction, sex, scenario, 'prevalence' as measure, true as is_forecast,
            prevalent_cases as cases, population, 100 as per, prevalence as estimate,
            if(prevalence is null, null, 100 * ci_lower / nullif(population, 0)) as ci_lower,
            if(prevalence is null, null, 100 * ci_upper / nullif(population, 0)) as ci_upper
        from {{ ref(prefix ~ 'claims_forecasts') }}
    ),

    methods as (
        select
            * exclude (jurisdiction), 'claims' as method, 'jurisdiction' as geography,
            if(jurisdiction = 'all', 'total', 'area') as level, jurisdiction as area, jurisdiction as area_name
        from claims
        union all by name
        select
            {{ shared }}, {{ rate }}, 'risk_groups' as method, study, geography, level, area, area_name, sex, scenario,
            year > min(year) over (partition by study) as is_forecast, 'prevalence' as measure, cases, population, se
        from {{ ref(prefix ~ 'risk_group_estimates') }}
        union all by name
        select
            {{ shared }}, {{ rate }}, 'small_area' as method, study, geography, level, area, area_name, 'all' as sex,
            measure, is_standardized, standard_population, cases, population, se
        from {{ ref(prefix ~ 'small_area_estimates') }}
        where is_selected
    )

    select
        method,
        condition,
        study,
        geography,
        level,
        area,
        area_name,
        scenario,
        year,
        sex,
        age_from,
        age_to,
        age_group,
        measure,
        coalesce(case_status, 'all') as case_status,
        coalesce(is_standardized, false) as is_standardized,
        coalesce(is_forecast, false) as is_forecast,
        coalesce(age_to, 999) = max(coalesce(age_to, 999)) over (partition by method, condition, study)
        and age_from = min(age_from) over (partition by method, condition, study) as is_all_ages,
        standard_population,
        cast(cases as double) as cases,
        cast(population as double) as population,
        per,
        estimate,
        se,
        ci_lower,
        ci_upper,
        note{{ flags }}
    from methods
    order by method, condition, study, measure, case_status, level, area, scenario, year, sex, is_standardized,
        age_from, age_to
{% endmacro %}
