with coded as (
    select distinct
        {{ epimart.key_columns('counts', apart_from=['sex', 'age_from', 'age_to', 'measure', 'case_status']) }},
        {{ epimart.rate_of_count() }},
        counts.is_run_in,
        not counts.is_run_in and not {{ epimart.has_note_code("'partial_year'") }} as is_in_demography,
        unnest(string_split(counts.note_codes, ';')) as code
    from {{ ref('claims_counts') }} as counts
    inner join {{ ref('int_measures') }} as measures on {{ epimart.declared_name('counts.measure') }} = measures.measure
    where counts.note_codes is not null
),

sites as (select count(distinct jurisdiction) > 1 as are_several from {{ ref('claims_counts') }})

-- A total is warned of whatever its parts are, and says which.
select
    if(levels.is_total, 'all', coded.jurisdiction) as jurisdiction,
    {{ epimart.key_columns('coded', apart_from=['jurisdiction', 'sex', 'age_from', 'age_to']) }},
    coded.is_run_in,
    coded.jurisdiction as source_jurisdiction,
    coded.is_in_demography,
    {{ epimart.warning_words('coded.code') }} as words,
    if(levels.is_total and sites.are_several, coded.jurisdiction, null) as place
from coded
cross join sites
cross join (values (false), (true)) as levels (is_total)
where coded.code not in {{ epimart.remark_codes() }}
