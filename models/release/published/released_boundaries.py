from typing import Any

from epimart.dbt_models import typed_relation
from epimart.inputs.attach import input_folder
from epimart.publishing.boundaries import COLUMNS, read_boundaries


def model(dbt: Any, session: Any) -> Any:
    areas = dbt.ref("stg_areas").select("geography, area").df()
    return typed_relation(session, read_boundaries(input_folder(session), areas), COLUMNS)
