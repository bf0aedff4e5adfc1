{{ config(schema='disclosure') }}
{% set policies = var('epimart_settings').disclosure_settings.release_policy.choices %}
{% set policy = policies[epimart.settings_of('disclosure_settings').release_policy] %}

select
    {{ epimart.setting_columns('disclosure_settings') }},
    cast({{ policy.get('rounding_base', 'null') }} as integer) as rounding_base
