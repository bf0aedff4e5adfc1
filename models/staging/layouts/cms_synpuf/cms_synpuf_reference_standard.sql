{{ config(enabled=var('input_layout', 'epimart') == 'cms_synpuf') }}

with flags as (
    select
        desynpuf_id,
        sp_diabetes,
        try_cast(regexp_extract(_file, '(?i)(\d{4})_Beneficiary', 1) as integer) as file_year,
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
    make_date(max(file_year), 12, 31) as as_of_date,
    cast(null as text) as _problem,
    max(_file) as _file
from flags
group by desynpuf_id
