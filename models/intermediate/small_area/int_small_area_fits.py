from typing import Any

from epimart.dbt_models import log, read_settings, typed_relation, warn
from epimart.small_area.tables import FIT_COLUMNS, fit_studies


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    claims = dbt.ref("int_small_area_claims").df()
    if claims.empty:
        return dbt.ref("int_small_area_survey_fits")
    fits = fit_studies(
        dbt.ref("stg_small_area_studies").df(),
        dbt.ref("int_small_area_cells").df(),
        dbt.ref("int_small_area_neighbors").df(),
        read_settings(dbt.ref("settings"), dbt.ref("small_area_settings")),
        log,
        warn,
        borders=dbt.ref("int_small_area_borders").df(),
        covariates=dbt.ref("int_small_area_covariates").df(),
        claims=claims,
    )
    return dbt.ref("int_small_area_survey_fits").union(typed_relation(session, fits, FIT_COLUMNS))
