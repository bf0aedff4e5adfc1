select {{ epimart.setting_columns('claims_settings') }}
