select {{ epimart.setting_columns('settings') }}
