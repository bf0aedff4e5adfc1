from typing import Any

from epimart.dbt_models import read_settings, typed_relation, warn
from epimart.demography.life_tables import LIFE_TABLE_COLUMNS, life_tables


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"), dbt.ref("demography_settings"))
    tables, warnings = life_tables(
        dbt.ref("int_demography_counts").df(),
        dbt.ref("stg_infant_death_rates").df(),
        dbt.ref("stg_life_table_fractions").df(),
        settings["life_table_closure"],
        settings["confidence_level"],
    )
    for warning in warnings:
        warn(warning)
    return typed_relation(session, tables, LIFE_TABLE_COLUMNS)
