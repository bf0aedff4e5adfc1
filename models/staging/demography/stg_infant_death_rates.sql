select
    jurisdiction,
    sex,
    death_rate,
    _file
from {{ epimart.input_table('infant_death_rates') }}
