"""Life tables, forecasts and validation, all made from counts with no person in them."""
