select {{ epimart.setting_columns('input_settings') }}
