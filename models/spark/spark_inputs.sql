{{ config(post_hook="{{ epimart.attach_spark_inputs() }}") }}

select {{ epimart.input_models_setting() }} as input_models
