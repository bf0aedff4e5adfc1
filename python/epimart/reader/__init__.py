"""Finds the user's files and presents each input table as one typed view. It knows neither dbt nor the demo."""
