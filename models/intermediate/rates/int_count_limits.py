from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.rates.intervals import count_limits

COLUMNS = {"numerator": "bigint", "lower_limit": "double", "upper_limit": "double"}


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    tables = [dbt.ref("int_crude_rates"), dbt.ref("int_person_time_cells")]
    counts = tables[0].select("numerator").union(tables[1].select("events")).distinct().df()
    counts["lower_limit"], counts["upper_limit"] = count_limits(counts["numerator"].to_numpy(float), level)
    return typed_relation(session, counts, COLUMNS)
