{% set stratum = ['age_to', 'measure', 'case_status'] %}

with counts as (
    select * from {{ ref('claims_counts') }}
    where not is_run_in and age_from >= minimum_age
),

people as (
    select
        {{ epimart.key_columns(apart_from=stratum) }},
        sum(value) filter (where case_status = 'case') as cases,
        sum(value) filter (where case_status = 'non_case') as non_cases
    from counts
    where measure = 'population'
    group by all
),

cells as (
    select
        {{ epimart.key_columns('counts', apart_from=stratum) }},
        {{ epimart.rate_of_count() }},
        counts.value as numerator,
        case
            when counts.measure = 'population' then people.cases + people.non_cases
            when counts.measure = 'incident_cases' then people.non_cases + counts.value
            when counts.case_status = 'case' then people.cases
            else people.non_cases
        end as denominator
    from counts
    inner join people on {{ epimart.same_rate('counts', 'people', apart_from=stratum) }}
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('counts.measure') }} = measures.measure
    where measures.rate is not null and (measures.is_by_case_status or counts.case_status = 'case')
),

with_all_sexes as (
    select
        {{ epimart.key_columns(apart_from=['age_to', 'sex']) }},
        coalesce(sex, 'all') as sex,
        sum(numerator) as numerator,
        sum(denominator) as denominator
    from cells
    group by {{ epimart.key_columns(apart_from=['age_to', 'sex']) }}, rollup(sex)
)

select
    coalesce(jurisdiction, 'all') as jurisdiction,
    {{ epimart.key_columns(apart_from=['age_to', 'jurisdiction']) }},
    cast(sum(numerator) as bigint) as numerator,
    cast(sum(denominator) as bigint) as denominator,
    cast(count(*) as integer) as jurisdiction_count
from with_all_sexes
group by {{ epimart.key_columns(apart_from=['age_to', 'jurisdiction']) }}, rollup(jurisdiction)
