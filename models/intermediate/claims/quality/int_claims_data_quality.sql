{{ config(materialized='view') }}
{{ epimart.after_claims_checks() }}

with census as (
    select
        min(parts._file) as file,
        bool_or(parts.is_whole and parts.share < 1) as is_shared,
        min(case
            when periods.jurisdiction is null then 'jurisdiction not in the registry'
            when parts.year not between periods.first_year and periods.last_year then 'outside the period'
            else parts.problem
        end) as problem
    from {{ ref('int_census_parts') }} as parts
    left join {{ ref('int_collection_periods') }} as periods on parts.jurisdiction = periods.jurisdiction
    group by parts.jurisdiction, parts.year, parts.sex, parts.age_from
),

outcomes as (
    select 'submissions' as input_table, problem, _file as file from {{ ref('int_submitted_counts') }}
    union all
    select 'aggregate_counts' as input_table, problem, _file as file from {{ ref('stg_aggregate_counts') }}
    union all
    select 'census_population' as input_table, problem, file from census
    union all
    select 'person_groups' as input_table, problem, location as file from {{ ref('int_group_spans') }}
)

select
    input_table,
    coalesce(problem, 'used') as check_name,
    count(*) as row_count,
    if(problem is null, 'used', 'set aside') as action,
    if(problem is null, null, min(file)) as example_location
from outcomes
group by input_table, problem
union all
select
    'census_population' as input_table,
    'shared between age groups' as check_name,
    count(*) as row_count,
    'kept' as action,
    min(file) as example_location
from census
where is_shared and problem is null
having count(*) > 0
{% for table in ['submissions', 'aggregate_counts', 'census_population', 'person_groups'] %}
    union all
    select
        '{{ table }}' as input_table,
        'read' as check_name,
        count(*) as row_count,
        'read' as action,
        null as example_location
    from {{ ref('stg_' ~ table) }}
    having count(*) > 0
{% endfor %}
{% for part in [ref('int_claims_quality')] + ([ref('omop_quality')] if epimart.is_layout('omop') else []) %}
    union all
    select input_table, check_name, row_count, action, example_location from {{ part }}
{% endfor %}
