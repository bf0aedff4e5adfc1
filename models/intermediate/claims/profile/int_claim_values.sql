-- depends_on: {{ ref('int_configuration_checks') }}
-- depends_on: {{ ref('int_choice_checks') }}
{% set fields = epimart.numbered_columns(ref('stg_physician_claims'), 'diagnosis') %}

with claims as (select *, diagnosis_1 is not null as is_coded from {{ ref('stg_physician_claims') }})

-- Grouping sets give each field's codes, and each day's claims, from a single pass.
select
    case
        when grouping(service_date) = 0 then 'day'
        when grouping(diagnosis_text) = 0 then 'text'
        else 'diagnosis'
    end as kind,
    coalesce({{ fields | join(', ') }}, diagnosis_text) as code,
    jurisdiction,
    service_date,
    code_system,
    kind_of_claim,
    is_coded,
    _remark as remark,
    count(*) as records
from claims
group by grouping sets (  -- noqa: PRS
    {% for field in fields %}({{ field }}), {% endfor %}(diagnosis_text),
    (jurisdiction, service_date, code_system, kind_of_claim, is_coded, _remark)
)
