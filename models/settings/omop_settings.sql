{{ config(enabled=epimart.is_layout('omop')) }}

with lists as (select {{ epimart.setting_columns('omop_settings') }})

select string_split(columns(*), ';') from lists
