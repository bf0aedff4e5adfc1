from typing import Any

from epimart.dbt_models import log, typed_relation, warn
from epimart.inputs.attach import input_folder
from epimart.publishing.boundaries import read_boundaries
from epimart.small_area.borders import BORDER_COLUMNS, find_borders


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("int_small_area_study_checks")
    areas = dbt.ref("stg_areas").select("geography, area").df()
    borders = find_borders(
        dbt.ref("stg_small_area_studies").df(),
        areas,
        dbt.ref("stg_area_neighbors").df(),
        # Its warnings are about the maps, and come with the release.
        lambda: read_boundaries(input_folder(session), areas, warn=lambda message: None),
        log,
        warn,
    )
    return typed_relation(session, borders, BORDER_COLUMNS)
