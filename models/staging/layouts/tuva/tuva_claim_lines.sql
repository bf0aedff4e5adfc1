{{ config(enabled=epimart.is_layout('tuva')) }}

{% set lines = epimart.layout_table('tuva', 'medical_claim') %}

with billed as (
    select
        *,
        regexp_replace(bill_type_code, '^0|\.0+$', '', 'g') as bill_type,
        -- 11 and 12 are a hospital's inpatients.
        coalesce(lower(claim_type), '') <> 'professional'
        and coalesce(left(bill_type, 2) in ('11', '12'), drg_code is not null or admission_date is not null) as is_stay,
        coalesce(case when is_stay then admission_date end, claim_start_date, claim_line_start_date) as first_day
    from {{ lines }}
)

select
    'main' as jurisdiction,
    person_id,
    is_stay,
    -- 18 is a swing bed, and 81 and 82 are hospices. HCPCS has transport and supplies in A, and equipment in E, K and L.
    case
        when coalesce(lower(claim_type), '') = 'professional'
            or bill_type is null and coalesce(lower(claim_type), '') <> 'institutional'
            then case
                when regexp_matches(hcpcs_code, '^(?i)[AEKL][0-9]{4}') or place_of_service_code in ('41', '42') then 'other'
                else 'physician'
            end
        when left(bill_type, 2) in ('18', '21') then 'skilled_nursing'
        when left(bill_type, 2) in ('32', '33') then 'home_health'
        when left(bill_type, 2) in ('81', '82') then 'other'
        else 'outpatient'
    end as kind_of_claim,
    first_day,
    case
        when is_stay and admission_date is not null then {{ epimart.precision_of(lines, 'admission_date') }}
        when claim_start_date is not null then {{ epimart.precision_of(lines, 'claim_start_date') }}
        else {{ epimart.precision_of(lines, 'claim_line_start_date') }}
    end as first_day_precision,
    coalesce(discharge_date, claim_end_date) as last_day,
    case
        when discharge_date is not null then {{ epimart.precision_of(lines, 'discharge_date') }}
        else {{ epimart.precision_of(lines, 'claim_end_date') }}
    end as last_day_precision,
    {% for stem in ['diagnosis', 'procedure'] %}
        {% for column in epimart.numbered_columns(lines, stem ~ '_code') %}
            {{ column }} as {{ stem }}_{{ loop.index }},
        {% endfor %}
    {% endfor %}
    diagnosis_code_type as code_system,
    procedure_code_type as procedure_system,
    claim_id,
    -- A bill whose third character is 8 voids its claim.
    case when bill_type like '__8' then 'reversal' end as claim_status,
    coalesce(_problem, case when first_day is null then 'missing claim_start_date' end) as _problem,
    _file
from billed
