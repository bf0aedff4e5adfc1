from typing import Any

from epimart.dbt_models import typed_relation
from epimart.inputs.attach import input_folder
from epimart.publishing.boundaries import COLUMNS, read_boundaries


def model(dbt: Any, session: Any) -> Any:
    areas = dbt.ref("stg_areas").select("geography, area").df()
    subgroups = dbt.ref("claims_subgroups").filter("subgroup <> 'unknown'")
    mapped = subgroups.select("breakdown as geography, subgroup as area").df()
    return typed_relation(session, read_boundaries(input_folder(session), areas, mapped), COLUMNS)
