from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.trends.table import TREND_COLUMNS, trends


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    return typed_relation(session, trends(dbt.ref("int_trend_rates").df(), level), TREND_COLUMNS)
