{{ config(materialized='view') }}

with age_groups as (select * from {{ ref('int_age_groups') }}),

definitions as (select * from {{ ref('int_definition_hashes') }}),

census as (select distinct jurisdiction from {{ ref('stg_census_population') }}),

lapsing as (select distinct condition from {{ ref('int_case_rules') }} where reference_years is not null),

warnings as (
    select jurisdiction, condition, year, measure, {{ epimart.sorted_list('code', ';') }} as codes
    from {{ ref('int_count_warnings') }}
    group by jurisdiction, condition, year, measure
),

diseases as (
    select {{ epimart.sorted_list('condition', ' or ') }} as conditions
    from {{ ref('stg_case_definitions') }}
    where is_selected
    group by disease
),

counted as (select {{ epimart.sorted_list('conditions') }} as conditions, count(*) as diseases from diseases),

-- A year that lacks a condition would seem to have fewer people with several.
whole_years as (
    select jurisdiction, year
    from {{ ref('int_stratum_counts') }}
    where measure = 'population'
    group by jurisdiction, year
    having count(distinct condition) = (select count(distinct age_groups.condition) from age_groups)
),

strata as (
    select
        strata.*,
        counted.conditions,
        counted.diseases,
        strata.case_status = 'case' as is_case,
        not measures.counts_people as is_clustered,
        -- A census has no days, and the registry's are those of another population.
        strata.measure in ('incident_cases', 'deaths') and census.jurisdiction is null as has_days,
        strata.measure = 'population' and strata.case_status = 'case' and whole_years.year is not null as has_diseases
    from {{ ref('int_stratum_counts') }} as strata
    cross join counted
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('strata.measure') }} = measures.measure
    left join whole_years on strata.jurisdiction = whole_years.jurisdiction and strata.year = whole_years.year
    left join census on strata.jurisdiction = census.jurisdiction
),

counts as (
    select
        jurisdiction,
        condition,
        year,
        sex,
        age_from,
        age_to,
        case_status,
        measure,
        if(is_case, cases, greatest(coalesce(in_census, in_registry) - cases, 0)) as value,
        case
            when is_clustered then if(is_case, case_sum_of_squares, sum_of_squares - case_sum_of_squares)
        end as sum_of_squares,
        case
            when has_days then if(is_case, case_covered_events, covered_events - case_covered_events)
        end as covered_events,
        case
            when not has_days then null
            -- The case date is the last day at risk, and the first of a case.
            when measure = 'incident_cases' then covered_days - case_covered_days + case_covered_events
            else if(is_case, case_covered_days, covered_days - case_covered_days)
        end as covered_days,
        case when has_diseases and diseases >= 2 then with_2_diseases end as with_2_diseases,
        case when has_diseases and diseases >= 3 then with_3_diseases end as with_3_diseases,
        case when has_diseases and diseases >= 2 then conditions end as counted_conditions,
        minimum_age,
        in_census is not null as uses_census,
        is_shared_census
    from strata
    union all
    select
        people.jurisdiction,
        people.condition,
        people.year,
        people.sex,
        age_groups.age_from,
        age_groups.age_to,
        case when people.is_case then 'case' else 'non_case' end as case_status,
        case when people.has_condition then 'reference_positive' else 'reference_negative' end as measure,
        count(*) as value,
        {% for name in epimart.further_sums() %}
            cast(null as bigint) as {{ name }},
        {% endfor %}
        cast(null as string) as counted_conditions,
        age_groups.minimum_age,
        false as uses_census,
        false as is_shared_census
    from {{ ref('int_reference_people') }} as people
    inner join age_groups
        on people.condition = age_groups.condition
            and people.age between age_groups.age_from and coalesce(age_groups.age_to, people.age)
    where people.problem is null
    group by all
)

select
    counts.jurisdiction,
    counts.condition,
    counts.year,
    counts.sex,
    counts.age_from,
    counts.age_to,
    counts.case_status,
    counts.measure,
    counts.value,
    counts.year < periods.first_reported_year as is_run_in,
    counts.minimum_age,
    counts.uses_census,
    settings.year_start_month,
    conditions.definition_hash,
    measures.definition_hash as measure_hash,
    cast(count(*) over (partition by counts.jurisdiction, counts.condition) as integer) as site_rows,
    settings.washout_days,
    counts.{{ epimart.further_sums() | join(', counts.') }},
    counts.counted_conditions,
    nullif(concat_ws(
        ';',
        warnings.codes,
        case when counts.is_shared_census then {{ epimart.shared_census_code() }} end,
        case when lapsing.condition is not null then {{ epimart.lapsing_code() }} end
    ), '') as note_codes
from counts
cross join {{ ref('claims_settings') }} as settings
inner join {{ ref('int_collection_periods') }} as periods on counts.jurisdiction = periods.jurisdiction
inner join definitions as conditions on counts.condition = conditions.name and conditions.kind = 'condition'
left join definitions as measures on counts.measure = measures.name and measures.kind = 'measure'
left join lapsing on counts.condition = lapsing.condition
left join warnings
    on counts.jurisdiction = warnings.jurisdiction and counts.condition = warnings.condition
        and counts.year = warnings.year and counts.measure = warnings.measure
