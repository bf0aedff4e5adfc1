{{ config(schema='disclosure') }}

select
    {{ epimart.setting_columns('disclosure_settings') }},
    if(release_policy = 'suppression', null, round_to) as rounding_base
