from typing import Any

from epimart.dbt_models import read_settings
from epimart.risk_groups.warehouse import run_studies


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("int_risk_group_population_checks")
    return run_studies(
        session,
        read_settings(dbt.ref("settings"), dbt.ref("risk_group_settings")),
        studies=dbt.ref("stg_risk_group_studies"),
        categories=dbt.ref("int_risk_group_categories"),
        cells=dbt.ref("int_risk_group_cells"),
        respondents=dbt.ref("int_risk_group_respondents"),
        strata=dbt.ref("int_risk_group_strata"),
        population=dbt.ref("int_risk_group_population"),
        replicates=dbt.ref("int_survey_replicates"),
        factors=dbt.ref("int_survey_replicate_factors"),
    )
