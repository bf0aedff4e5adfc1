from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.demography.health_expectancy import HEALTH_EXPECTANCY_COLUMNS, health_expectancies


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    lapsing = dbt.ref("claims_counts").filter("list_contains(string_split(note_codes, ';'), 'lapsing')")
    table = health_expectancies(
        dbt.ref("int_demography_counts").df(),
        [condition for (condition,) in lapsing.select("condition").distinct().fetchall()],
        dbt.ref("stg_infant_death_rates").df(),
        dbt.ref("stg_life_table_fractions").df(),
        level,
    )
    return typed_relation(session, table, HEALTH_EXPECTANCY_COLUMNS)
