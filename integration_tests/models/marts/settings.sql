select {{ var('year_start_month') }} as fiscal_year_start_month
