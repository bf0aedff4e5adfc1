{{ epimart.configuration_table('standard_populations', ['standard_population'], ['age_from', 'age_to', 'population']) }}
