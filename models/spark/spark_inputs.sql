{{ config(post_hook="{{ epimart.attach_spark_inputs() }}") }}

select {{ epimart.input_models_setting(epimart.settings_of('input_settings').input_models) }} as input_models
