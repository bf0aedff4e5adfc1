from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.inputs.attach import FILE_COLUMNS, attach_inputs


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    files = attach_inputs(session, read_settings(dbt.ref("input_settings")))
    return typed_relation(session, files, FILE_COLUMNS)
