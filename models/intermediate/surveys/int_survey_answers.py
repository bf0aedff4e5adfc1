from typing import Any

from epimart.inputs.survey_answers import read_answers


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("survey_configuration_checks")
    return read_answers(session, dbt.ref("stg_survey_variables"), dbt.ref("stg_survey_options"))
