{% set diagnoses = epimart.numbered_columns(ref('stg_hospital_stays'), 'diagnosis') %}
{% set procedures = epimart.numbered_columns(ref('stg_hospital_stays'), 'procedure') %}

with stays as (
    select
        stays.*,
        people.person_key,
        {{ epimart.reporting_year('stays.admission_date') }} as year,
        coalesce(
            {{ epimart.record_problem('stays', 'admission_date') }},
            case when stays.discharge_date < stays.admission_date then 'discharge before admission' end
        ) as problem
    from {{ ref('stg_hospital_stays') }} as stays
    cross join {{ ref('claims_settings') }} as settings
    left join {{ ref('int_people') }} as people
        on stays.jurisdiction = people.jurisdiction and stays.person_id = people.person_id
)

select
    {{ epimart.row_key() }} as stay_key,
    stays.person_key,
    stays.jurisdiction,
    stays.year,
    stays.admission_date,
    {{ epimart.day_number('stays.discharge_date') }} - {{ epimart.day_number('stays.admission_date') }} as nights,
    stays.diagnosis_1,
    {{ epimart.array_of(diagnoses) }} as diagnoses,
    case when coalesce({{ procedures | join(', ') }}, '') <> '' then {{ epimart.array_of(procedures) }} end
        as procedures,
    stays.code_system,
    -- For the codes that both systems have: a stay is coded in one, so its other codes tell best.
    coalesce(
        stays.code_system,
        {% for diagnosis in diagnoses[:3] %}
            {{ epimart.code_system_by_shape(diagnosis) }},
        {% endfor %}
        {{ epimart.code_system_by_year('stays.year', 'jurisdictions.icd10_start_year') }}
    ) as likely_code_system,
    stays.procedure_system,
    jurisdictions.icd9_procedure_system,
    stays.problem,
    case when stays.problem is not null then {{ epimart.record_location('stays') }} end as problem_location
from stays
left join {{ ref('stg_jurisdictions') }} as jurisdictions on stays.jurisdiction = jurisdictions.jurisdiction
