{{ epimart.configuration_table('life_table_fractions', ['age_from'], ['fraction_lived']) }}
