{{ config(post_hook="{{ epimart.report_messages() }}") }}

with studies as (
    select
        studies.*,
        settings.risk_group_adjustment_age
    from {{ ref('stg_risk_group_studies') }} as studies
    cross join {{ ref('risk_group_settings') }} as settings
),

bad_study as (
    select
        study,
        case
            when count(*) over (partition by study) > 1 then 'risk_group_studies has it twice. Rename one'
            when age_bands is null then 'age_bands must be rising whole numbers, such as 18;45;65'
            when variance not in ('design', 'model', 'gee')
                then format('variance cannot be {}. Use design, model or gee', variance)
            when len(candidates) not between 1 and 30 then 'it needs from 1 to 30 candidates'
            when list_unique(candidates) < len(candidates) or list_unique(final_variables) < len(final_variables)
                then 'a variable is listed twice in candidates or final_variables. Keep one'
            when list_contains(candidates, outcome)
                then format('the outcome {} is also a candidate. Remove it', outcome)
            when not list_has_all(candidates, final_variables)
                then format(
                        'final_variables has {}, which is not a candidate. Add it to candidates',
                        list_filter(final_variables, lambda name: not list_contains(candidates, name))[1]
                    )
            when coalesce(medication, hba1c) is not null and age_bands[1] < risk_group_adjustment_age
                and not list_contains(age_bands, risk_group_adjustment_age)
                then format(
                        'medication and hba1c apply from age {}, where no band starts. '
                        || 'Add that bound, or set risk_group_adjustment_age', risk_group_adjustment_age
                    )
        end as fault
    from studies
)

{{ epimart.study_error('bad_study', where='fault is not null') }}
