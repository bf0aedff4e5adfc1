select {{ epimart.setting_columns('demography_settings') }}
