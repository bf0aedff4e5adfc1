with counted as (
    select
        condition,
        min(definition_hash) as definition_hash,
        bool_or({{ epimart.has_note_code(epimart.lapsing_code()) }}) as can_lapse
    from {{ ref('claims_counts') }}
    where measure = 'population'
    group by condition
),

hashes as (select * from {{ ref('int_definition_hashes') }} where kind <> 'measure'),

-- A hub words a rule only if the sites' counts were made by it. One that is run may have no year with counts.
definitions as (
    select definitions.*
    from {{ ref('stg_case_definitions') }} as definitions
    inner join hashes on definitions.condition = hashes.name
    left join counted on definitions.condition = counted.condition
    where coalesce(
        counted.definition_hash = hashes.definition_hash,
        definitions.is_selected and exists (select 1 from {{ ref('int_collection_periods') }})
    )
),

code_lists as ({{ epimart.code_lists_in_words() }}),

worded as (
    select
        definitions.condition,
        {{ epimart.rule_in_words() }} as rule,
        definitions.source,
        definitions.version,
        definitions.caveats,
        definitions.reference_years,
        definitions.maximum_age
    from definitions
    {% for use, column in [
        ('stays', 'stay_code_set'), ('claims', 'claim_code_set'), ('drugs', 'code_set'),
        ('voiding', 'voiding_code_set'), ('undoing', 'undoing_code_set')
    ] %}
        left join code_lists as {{ use }} on definitions.{{ column }} = {{ use }}.code_set
    {% endfor %}
)

select
    coalesce(worded.condition, counted.condition) as condition,
    case
        when worded.rule is not null then worded.rule
        when counted.definition_hash like 'ages:%' then 'The counts came without the rule that made them.'
        else 'The sites that sent the counts used a definition that this hub does not have.'
    end as rule,
    worded.source,
    worded.version,
    nullif(concat_ws(' ', worded.caveats, case
        when counted.can_lapse or worded.reference_years is not null
            then 'A case need not stay one, so there are no life tables or forecasts.'
        when worded.maximum_age is not null
            then 'Cases are not followed past the maximum age, so there are no life tables or forecasts.'
    end), '') as caveats
from worded
full join counted on worded.condition = counted.condition
order by all
