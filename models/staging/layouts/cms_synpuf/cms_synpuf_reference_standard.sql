{{ config(enabled=epimart.is_layout('cms_synpuf')) }}

with flags as (
    select
        desynpuf_id,
        sp_diabetes,
        {{ epimart.synpuf_year() }} as summary_year,
        _file
    from {{ epimart.layout_table('cms_synpuf', 'beneficiaries') }}
    where _problem is null and sp_diabetes in ('1', '2')
)

-- CMS sets its flag afresh each year, while a case stays a case. So a flag in any year counts.
select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    'diabetes' as condition,
    bool_or(sp_diabetes = '1') as has_condition,
    make_date(max(summary_year), 12, 31) as as_of_date,
    cast(null as text) as _problem,
    max(_file) as _file
from flags
group by desynpuf_id
