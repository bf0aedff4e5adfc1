{{ config(enabled=epimart.is_layout('cms_synpuf')) }}

with beneficiaries as (
    select
        *,
        {{ epimart.synpuf_year() }} as summary_year
    from {{ epimart.layout_table('cms_synpuf', 'beneficiaries') }}
)

select
    'main' as jurisdiction,
    desynpuf_id as person_id,
    case bene_sex_ident_cd when '1' then 'M' when '2' then 'F' else 'X' end as sex,
    bene_birth_dt as birth_date,
    bene_death_dt as death_date,
    -- CMS gives only the month of each, as its first day.
    case when day(bene_birth_dt) = 1 then 'month' end as _birth_date_precision,
    case when day(bene_death_dt) = 1 then 'month' end as _death_date_precision,
    make_date(summary_year, 1, 1) as coverage_start,
    make_date(summary_year, 12, 31) as coverage_end,
    case
        when _problem is not null then _problem
        when summary_year is null then 'no year in the file name or a column'
        when coalesce(greatest(bene_hi_cvrage_tot_mons, bene_smi_cvrage_tot_mons), 0) = 0
            then 'no months of Part A or B'
    end as _problem,
    _file
from beneficiaries
