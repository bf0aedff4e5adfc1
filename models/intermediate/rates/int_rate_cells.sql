{% set stratum = ['age_to', 'measure', 'case_status'] %}
{% set variance = 'case when count(variance) = count(*) then sum(variance) end' %}

with wholes as (
    select * from {{ ref('claims_counts') }}
    where not is_run_in and age_from >= minimum_age
),

-- A subgroup has every row of its jurisdiction, in each year in which it has anybody.
subgroups as (select distinct jurisdiction, year, breakdown, subgroup from {{ ref('claims_subgroup_counts') }}),

counts as (
    select {{ epimart.key_columns() }}, 'all' as breakdown, 'all' as subgroup, value, sum_of_squares from wholes
    union all
    select
        {{ epimart.key_columns('wholes') }},
        subgroups.breakdown,
        subgroups.subgroup,
        coalesce(parts.value, 0) as value,
        if(parts.value is null, 0 * wholes.sum_of_squares, parts.sum_of_squares) as sum_of_squares
    from wholes
    inner join subgroups on wholes.jurisdiction = subgroups.jurisdiction and wholes.year = subgroups.year
    left join {{ ref('claims_subgroup_counts') }} as parts
        on {{ epimart.same_rate('wholes', 'parts', apart_from=['age_to']) }}
            and subgroups.breakdown = parts.breakdown and subgroups.subgroup = parts.subgroup
    where wholes.measure in ('population', 'incident_cases', 'deaths')
        or (select settings.subgroup_service_use from {{ ref('claims_settings') }} as settings)
),

people as (
    select
        {{ epimart.key_columns(apart_from=stratum, by_subgroup=true) }},
        sum(value) filter (where case_status = 'case') as cases,
        sum(value) filter (where case_status = 'non_case') as non_cases
    from counts
    where measure = 'population'
    group by all
),

cells as (
    select
        {{ epimart.key_columns('counts', apart_from=stratum, by_subgroup=true) }},
        {{ epimart.rate_of_count() }},
        counts.value as numerator,
        cast(case
            when counts.measure = 'population' then people.cases + people.non_cases
            when counts.measure = 'incident_cases' then people.non_cases + counts.value
            when counts.case_status = 'case' then people.cases
            else people.non_cases
        end as bigint) as denominator,
        -- Of the total, from how people differ, and never less than Poisson's. Whole numbers add up in any order.
        if(counts.sum_of_squares is null, null, cast(greatest(counts.value, if(
            denominator > 1,
            (counts.sum_of_squares - pow(counts.value, 2) / denominator) * denominator / (denominator - 1),
            counts.sum_of_squares
        )) as bigint)) as variance
    from counts
    inner join people on {{ epimart.same_rate('counts', 'people', apart_from=stratum, by_subgroup=true) }}
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('counts.measure') }} = measures.measure
    where measures.rate is not null and (measures.is_by_case_status or counts.case_status = 'case')
    {% for diseases in [2, 3] %}
        union all
        select
            {{ epimart.key_columns('wholes', apart_from=stratum) }},
            {{ epimart.multimorbidity_breakdown() }} as breakdown,
            '{{ diseases }}' as subgroup,
            'prevalence' as measure,
            'all' as case_status,
            max(wholes.with_{{ diseases }}_diseases) as numerator,
            cast(sum(wholes.value) as bigint) as denominator,
            null as variance
        from wholes
        semi join {{ ref('int_multimorbidity_basis') }} as basis
            on wholes.jurisdiction = basis.jurisdiction and wholes.year = basis.year
                and wholes.condition = basis.condition
        where wholes.measure = 'population'
        group by all
        having numerator is not null
    {% endfor %}
),

with_all_sexes as (
    select
        {{ epimart.key_columns(apart_from=['age_to', 'sex'], by_subgroup=true) }},
        coalesce(sex, 'all') as sex,
        cast(sum(numerator) as bigint) as numerator,
        cast(sum(denominator) as bigint) as denominator,
        cast({{ variance }} as bigint) as variance
    from cells
    group by {{ epimart.key_columns(apart_from=['age_to', 'sex'], by_subgroup=true) }}, rollup(sex)
)

select
    coalesce(jurisdiction, 'all') as jurisdiction,
    {{ epimart.key_columns(apart_from=['age_to', 'jurisdiction'], by_subgroup=true) }},
    cast(sum(numerator) as bigint) as numerator,
    cast(sum(denominator) as bigint) as denominator,
    cast({{ variance }} as bigint) as variance,
    cast(count(*) as integer) as jurisdiction_count
from with_all_sexes
group by {{ epimart.key_columns(apart_from=['age_to', 'jurisdiction'], by_subgroup=true) }}, rollup(jurisdiction)
