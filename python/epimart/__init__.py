"""Chronic-disease surveillance: the code behind the dbt project's Python models."""
