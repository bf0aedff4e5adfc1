select
    jurisdiction,
    scenario,
    year,
    sex,
    age,
    population,
    _file
from {{ epimart.input_table('population_projections') }}
