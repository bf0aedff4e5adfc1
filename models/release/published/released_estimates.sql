{{ epimart.estimates_of_all_methods(released=true) }}
