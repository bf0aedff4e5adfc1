{{ config(schema='disclosure') }}

select {{ epimart.setting_columns('disclosure_settings') }}
