with rules as (select * from {{ ref('int_case_rules') }}),

uses as (
    select code_set as used_set, 'evidence' as role from rules where needed is not null
    {% for role in ['pregnancy', 'voiding', 'undoing'] %}
        union all
        select {{ role }}_code_set as used_set, '{{ role }}' as role from rules
    {% endfor %}
),

case_sets as (
    select used_set, bool_or(role <> 'evidence') as is_context, bool_or(role = 'undoing') as is_undoing
    from uses
    group by used_set
),

code_sets as (select * from {{ ref('stg_code_sets') }}),

codes as (
    select code_type, code, plain_code, shape from {{ ref('int_distinct_codes') }}
    union all
    select distinct 'drug' as code_type, plain_code as code, plain_code, code_system as shape
    from {{ ref('int_drug_values') }}
),

-- Lists have thousands of single codes, so these are looked up by each length that they have.
starts as (
    select codes.*, left(codes.plain_code, lengths.characters) as code_start
    from codes
    inner join (select distinct code_type, length(code_from) as characters from code_sets) as lengths
        on codes.code_type = lengths.code_type and length(codes.plain_code) >= lengths.characters
),

matches as (
    select starts.code, starts.shape, code_sets.*
    from starts
    inner join code_sets on starts.code_type = code_sets.code_type and starts.code_start = code_sets.code_from
    -- A SNOMED CT code's digits say nothing of its kind.
    where code_sets.code_from = code_sets.code_to and (
            starts.plain_code = code_sets.code_from
            or not code_sets.only_whole and code_sets.code_system not in ('text', 'snomed', 'din')
        )
    union all
    select codes.code, codes.shape, code_sets.*
    from codes
    inner join code_sets on codes.code_type = code_sets.code_type
    where code_sets.code_from <> code_sets.code_to and case
            when code_sets.code_type = 'text' then codes.plain_code = code_sets.code_from
            -- 66 sorts within 650 to 669, but is no code of it.
            else length(codes.plain_code) >= least(3, length(code_sets.code_from))
                and codes.plain_code >= code_sets.code_from
                and left(codes.plain_code, length(code_sets.code_to)) <= code_sets.code_to
        end
)

select distinct
    matches.code_type,
    matches.code,
    matches.shape,
    matches.code_system,
    matches.code_set,
    {% for limit in epimart.code_limits() %}
        matches.{{ limit }},
    {% endfor %}
    case when case_sets.is_undoing then matches.code_system || ' ' || matches.code_from end as listed_code,
    case_sets.used_set is not null as finds_cases,
    coalesce(case_sets.is_context, false) as is_context
from matches
left join case_sets on matches.code_set = case_sets.used_set
where matches.code_type <> 'drug' or matches.shape = matches.code_system
