{% set diagnoses = epimart.numbered_columns(ref('stg_hospital_stays'), 'diagnosis') %}
{% set procedures = epimart.numbered_columns(ref('stg_hospital_stays'), 'procedure') %}
{% set columns = epimart.column_names(ref('stg_hospital_stays')) %}
{% set types = [] %}
{% for diagnosis in diagnoses %}
    {% set type = diagnosis | replace('_', '_type_') %}
    {% do types.append(type if type in columns else none) %}
{% endfor %}

with linked as (
    select
        stays.*,
        people.person_key,
        people.death_date,
        {{ epimart.day_between('stays', 'admission_date', 'people.birth_date', 'least(people.death_date, '
            ~ epimart.last_possible_day('stays', 'discharge_date') ~ ')') }} as admitted,
        {{ epimart.record_problem('stays', 'admission_date') }} as problem,
        -- Such as 2081 for 2018. The margin leaves room for the longest real stays.
        stays.discharge_date > greatest(extract_end.last_day, stays.admission_date) + 730 as is_discharge_far,
        coalesce(
            stays.code_system,
            {% for diagnosis in diagnoses[:3] %}
                {{ epimart.code_system_by_shape('stays.' ~ diagnosis) }}{{ ',' if not loop.last }}
            {% endfor %}
        ) as shown_code_system
    from {{ ref('stg_hospital_stays') }} as stays
    cross join {{ ref('int_extract_end') }} as extract_end
    left join {{ ref('int_people') }} as people
        on stays.jurisdiction = people.jurisdiction and stays.person_id = people.person_id
),

dated as (
    select
        linked.*,
        case
            when not linked.is_discharge_far
                then {{ epimart.day_between('linked', 'discharge_date', 'linked.admitted', 'linked.death_date') }}
        end as row_discharged
    from linked
),

-- Rows with the same person and admission date are one stay.
split_stays as (
    select person_key, admitted, max(row_discharged) as discharged, min(shown_code_system) as code_system
    from dated
    where problem is null
    group by person_key, admitted
    having count(*) > 1
),

stays as (
    select
        dated.*,
        {{ epimart.reporting_year('dated.admitted') }} as year,
        coalesce(split_stays.discharged, dated.row_discharged) as discharged,
        split_stays.code_system as stay_code_system
    from dated
    cross join {{ ref('claims_settings') }} as settings
    left join split_stays on dated.person_key = split_stays.person_key and dated.admitted = split_stays.admitted
)

select
    stays.person_key,
    stays.jurisdiction,
    stays.year,
    stays.admitted as admission_date,
    case when stays.discharged > stays.death_date then stays.death_date else stays.discharged end as discharge_date,
    stays.diagnosis_1,
    coalesce(stays.diagnosis_position, 1) = 1 as starts_diagnoses,
    {{ epimart.array_of(diagnoses) }} as diagnoses,
    {% if types | select | list %}
        {{ epimart.typed_diagnoses(diagnoses, types) }} as typed_diagnoses,
    {% endif %}
    case when coalesce({{ procedures | join(', ') }}, '') <> '' then {{ epimart.array_of(procedures) }} end
        as procedures,
    stays.code_system,
    -- For the codes that both systems have: a stay is coded in one, so its other codes tell best.
    coalesce(
        stays.shown_code_system,
        stays.stay_code_system,
        {{ epimart.code_system_by_year('stays.year', 'jurisdictions.icd10_start_year') }}
    ) as likely_code_system,
    stays.procedure_system,
    jurisdictions.icd9_procedure_system,
    coalesce(stays.problem, case when stays.discharged < stays.admitted then 'discharge before admission' end)
        as problem,
    case
        when stays.is_discharge_far then 'discharge far beyond the extract: taken as missing'
        when stays.discharged > stays.death_date then 'discharge after death: ended at death'
        else stays._remark
    end as remark,
    case
        when stays.problem is not null or stays.discharged < stays.admitted then {{ epimart.record_location('stays') }}
    end as problem_location
from stays
left join {{ ref('stg_jurisdictions') }} as jurisdictions on stays.jurisdiction = jurisdictions.jurisdiction
