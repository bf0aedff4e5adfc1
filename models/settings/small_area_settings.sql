select {{ epimart.setting_columns('small_area_settings') }}
