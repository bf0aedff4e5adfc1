select {{ epimart.setting_columns('risk_group_settings') }}
