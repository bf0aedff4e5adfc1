from typing import Any

from epimart.dbt_models import read_settings, typed_relation, warn
from epimart.demography.case_flow import Assumptions
from epimart.demography.forecasts import FORECAST_COLUMNS, forecasts


def model(dbt: Any, session: Any) -> Any:
    dbt.ref("int_projection_checks")
    settings = read_settings(dbt.ref("settings"), dbt.ref("demography_settings"))
    cases, warnings = forecasts(
        dbt.ref("int_demography_counts").df(),
        dbt.ref("stg_population_projections").df(),
        settings["forecast_years"],
        Assumptions(
            settings["forecast_incidence_change"], settings["forecast_mortality_change"], settings["forecast_truncate"]
        ),
        settings["confidence_level"],
    )
    for warning in warnings:
        warn(warning)
    return typed_relation(session, cases, FORECAST_COLUMNS)
