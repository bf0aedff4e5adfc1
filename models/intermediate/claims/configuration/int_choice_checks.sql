{{ config(post_hook="{{ epimart.report_messages() }}") }}

-- These settings name rows of tables that users extend, so they cannot be checked as dbt parses.
with settings as (select * from {{ ref('claims_settings') }}),

standards as (
    select
        *,
        lag(coalesce(age_to, 999)) over (partition by standard_population order by age_from, age_to) as age_before
    from {{ ref('stg_standard_populations') }}
),

allowed as (
    select
        'conditions' as setting,
        condition as choice
    from {{ ref('stg_case_definitions') }}
    union distinct
    select
        'conditions' as setting,
        library as choice
    from {{ ref('stg_case_definitions') }}
    where library is not null
    union distinct
    select
        'conditions' as setting,
        condition as choice
    from {{ ref('stg_submissions') }}
    {% if target.type != 'spark' %}
        union distinct
        select
            'conditions' as setting,
            condition as choice
        from {{ ref('stg_aggregate_counts') }}
    {% endif %}
    union distinct
    select
        'standard_population' as setting,
        standard_population as choice
    from standards
),

chosen as (
    select
        'conditions' as setting,
        {{ epimart.each("split(conditions, ';')") }} as choice
    from settings
    union all
    select
        'standard_population' as setting,
        coalesce(standard_population, '') as choice
    from settings
),

unknown_choice as (
    select
        'The setting ' || chosen.setting || ' cannot be ' || chosen.choice || '. It must be among '
        || {{ epimart.sorted_list('allowed.choice') }} || '.' as message
    from chosen
    inner join allowed on chosen.setting = allowed.setting
    group by chosen.setting, chosen.choice
    having not bool_or(chosen.choice = allowed.choice)
),

bad_standard_group as (
    select
        'standard_populations, ' || standard_population || ': the group from age ' || cast(age_from as string)
        || ' is negative, runs backward or overlaps another. Give each age once.' as message
    from standards
    where age_from <= age_before or age_to < age_from or least(age_from, population) < 0
),

pooled_standard_groups as (
    select
        'The standard ' || standards.standard_population || ' has groups that start at '
        || {{ epimart.sorted_list('cast(standards.age_from as string)') }}
        || ', inside the five-year groups of the counts. '
        || 'The groups on either side are pooled, so rates are adjusted less finely.' as message
    from standards
    inner join settings on standards.standard_population = settings.standard_population
    where standards.age_from between 2 and 84 and standards.age_from % 5 <> 0
    group by standards.standard_population
)

{{ epimart.finding('unknown_choice', 'error') }}
union all
{{ epimart.finding('bad_standard_group', 'error') }}
union all
{{ epimart.finding('pooled_standard_groups', 'warning') }}
