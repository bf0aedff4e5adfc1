with spans as (
    select
        person_key,
        birth_date,
        first_day,
        last_day,
        first_year,
        last_year,
        min(first_day) over earlier as entered_on,
        max(last_day) over earlier as covered_through,
        max(last_year) over earlier as insured_through
    from {{ ref('int_spans') }}
    where problem is null
    window earlier as (
        partition by person_key order by first_day, last_day rows between unbounded preceding and 1 preceding
    )
)

select
    spans.person_key,
    greatest(spans.first_day, spans.covered_through + 1) as first_day,
    spans.last_day,
    greatest(spans.first_year, spans.insured_through + 1) as first_year,
    spans.last_year,
    -- Someone first covered within a year of birth brings no old disease.
    case
        when settings.washout_days > 0 and coalesce(spans.entered_on, spans.first_day) > spans.birth_date + 365
            then coalesce(spans.entered_on, spans.first_day) + settings.washout_days
    end as at_risk_from
from spans
cross join {{ ref('claims_settings') }} as settings
where spans.covered_through is null or spans.last_day > spans.covered_through
