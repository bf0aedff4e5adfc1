from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.rates.intervals import SIMULTANEOUS_COLUMNS, simultaneous_limits


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    counts = dbt.ref("int_expected_counts").select("observed, subgroup_count").distinct().df()
    return typed_relation(session, simultaneous_limits(counts, level), SIMULTANEOUS_COLUMNS)
