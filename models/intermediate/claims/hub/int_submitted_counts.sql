{{ config(materialized='view') }}

-- A hub cannot find a site's cases again, so its settings can only leave counts out.
select
    submissions.jurisdiction,
    submissions.condition,
    submissions.year,
    submissions.sex,
    submissions.age_from,
    submissions.age_to,
    submissions.case_status,
    submissions.measure,
    submissions.value,
    submissions.is_run_in
    or coalesce(submissions.year < settings.first_year + settings.run_in_years, false) as is_run_in,
    submissions.minimum_age,
    submissions.uses_census,
    submissions.year_start_month,
    submissions.definition_hash,
    submissions.measure_hash,
    coalesce(submissions.washout_days, 0) as washout_days,
    submissions.{{ epimart.further_sums() | join(', submissions.') }},
    submissions.counted_conditions,
    submissions.breakdown,
    submissions.subgroup,
    submissions.subgroup_name,
    submissions.subgroup_rank,
    submissions.note_codes,
    submissions.site,
    submissions._file,
    case
        when {{ epimart.is_not_run('submissions.condition') }} then 'condition not run'
        when submissions.year > settings.last_year and submissions.measure not like 'reference%'
            then 'outside the period'
        when settings.comorbidity_icd10_only and submissions.measure like 'hospitalized%'
            and submissions.year < jurisdictions.icd10_start_year then 'comorbidity before ICD-10'
    end as problem
from {{ ref('stg_submissions') }} as submissions
cross join {{ ref('claims_settings') }} as settings
left join {{ ref('stg_jurisdictions') }} as jurisdictions on submissions.jurisdiction = jurisdictions.jurisdiction
