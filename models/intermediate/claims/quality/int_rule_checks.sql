{{ config(post_hook="{{ epimart.report_messages() }}") }}

with periods as (select * from {{ ref('int_collection_periods') }}),

-- A hub with no records of its own applies no rule.
rules as (select * from {{ ref('int_case_rules') }} where needed is not null and exists (select 1 from periods)),

doubtful_drug_codes as (
    select
        'drug_claims: ' || cast(row_count as string) || ' NDCs have 10 digits and no hyphens, such as the '
        || example_location || '. They are read with a 0 in front, which is right only if that was lost. '
        || 'Export them as text, with 11 digits or with their hyphens.' as message
    from {{ ref('int_claims_quality') }}
    where check_name like 'NDC of 10 digits%' and input_table in (select rules.input_table from rules)
),

kinds as (
    select distinct coalesce(kind_of_claim, 'physician') as kind from {{ ref('int_claim_values') }} where kind = 'day'
),

absent_kinds as (
    select rules.condition, {{ epimart.sorted_list('rules.kind') }} as kinds
    from rules
    inner join {{ ref('stg_case_definitions') }} as definitions on rules.condition = definitions.condition
    left join kinds on rules.kind = kinds.kind
    where kinds.kind is null
        and {{ epimart.lists("concat_ws(';', definitions.claim_kinds, definitions.claims_as_stays)", 'rules.kind') }}
    group by rules.condition
),

absent_kind as (
    select
        'physician_claims has no claim of the kinds ' || kinds || ', which ' || {{ epimart.sorted_list('condition') }}
        || ' would count. A claim without a kind_of_claim is a physician’s. Add that column, or those claims.' as message
    from absent_kinds
    group by kinds
),

typed_stays as (
    select
        rules.condition,
        count_if(matches.lacks_type) as without_type,
        count_if(matches.problem = 'the diagnosis is of another type') as of_other_types,
        count_if(matches.problem is null) as counted
    from {{ ref('int_stay_matches') }} as matches
    inner join rules on matches.listed_in = rules.code_set and rules.kind = 'stay'
    group by rules.condition
),

untyped_diagnoses as (
    select
        'hospital_stays: ' || case
            when without_type > 0
                then cast(without_type as string) || ' diagnoses for ' || condition || ' have no type, and all of them '
                    || 'count, so its rates may be too high. Add diagnosis_type_1, diagnosis_type_2 and so on.'
            else 'no diagnosis for ' || condition || ' has a type that its code set lists in only_of_types. '
                || 'Translate the types in column_map.'
        end as message
    from typed_stays
    where without_type > 0 or of_other_types > 0 and counted = 0
),

short_reference_period as (
    select
        {{ epimart.sorted_list('rules.condition') }} || ': a new case is told from '
        || cast(rules.reference_years as string) || ' earlier years of records, and run_in_years is less. The first '
        || 'reported years may have too few cases, and too many new ones. Raise run_in_years.' as message
    from rules
    inner join periods on periods.first_year + rules.reference_years > periods.first_reported_year
    group by rules.reference_years
),

sentences as (
    select
        definitions.condition,
        {{ epimart.each("split(replace(definitions.caveats, '. ', '.~'), '~')") }} as sentence
    from {{ ref('stg_case_definitions') }} as definitions
    cross join {{ ref('claims_settings') }} as chosen
    where definitions.condition in (select rules.condition from rules) and not definitions.is_own
        and (not definitions.is_default or {{ epimart.lists('chosen.conditions', 'definitions.library') }})
),

caveat as (
    select
        sentence || ' This bears on ' || case
            when count(*) > 5 then cast(count(*) as string) || ' conditions, which claims_definitions lists'
            else {{ epimart.sorted_list('condition') }}
        end || '.' as message
    from sentences
    group by sentence
)

{{ epimart.finding('doubtful_drug_codes', 'warning') }}
union all
{{ epimart.finding('absent_kind', 'warning') }}
union all
{{ epimart.finding('untyped_diagnoses', 'warning') }}
union all
{{ epimart.finding('short_reference_period', 'warning') }}
union all
{{ epimart.finding('caveat', 'info') }}
