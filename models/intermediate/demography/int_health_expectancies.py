from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.demography.health_expectancy import HEALTH_EXPECTANCY_COLUMNS, health_expectancies


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    counts = dbt.ref("int_followed_counts").df()
    table = health_expectancies(
        counts,
        set(counts.loc[counts["is_lapsing"], "condition"].unique()),
        dbt.ref("stg_infant_death_rates").df(),
        dbt.ref("stg_life_table_fractions").df(),
        level,
    )
    return typed_relation(session, table, HEALTH_EXPECTANCY_COLUMNS)
