{{ config(enabled=epimart.is_layout('tuva')) }}

{% set spans = epimart.layout_table('tuva', 'eligibility') %}

select
    'main' as jurisdiction,
    person_id,
    gender as sex,
    {% for theirs, ours in [
        ('birth_date', 'birth_date'), ('death_date', 'death_date'),
        ('enrollment_start_date', 'coverage_start'), ('enrollment_end_date', 'coverage_end')
    ] %}
        {{ theirs }}{{ ' as ' ~ ours if ours != theirs }},
        {{ epimart.precision_of(spans, theirs) }} as _{{ ours }}_precision,  -- noqa: AL09
    {% endfor %}
    case
        when death_flag and max(death_date) over (partition by person_id) is null
            then 'death_flag without a death date: counted in no rate'
    end as _remark,
    _problem,
    _file
from {{ spans }}
