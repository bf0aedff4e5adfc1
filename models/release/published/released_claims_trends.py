from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.trends.table import RELEASED_TREND_COLUMNS, trends

KEY = "jurisdiction, condition, year, sex, age_from, measure, case_status"


def model(dbt: Any, session: Any) -> Any:
    # The released rates are fitted afresh, so that a trend says no more than they do.
    shown = dbt.ref("released_claims_standardized_rates")
    shown = shown.project(f"{KEY}, estimate, se, rounded_to, is_suppressed, is_unreliable")
    rates = dbt.ref("int_trend_rates").project("* exclude (estimate, se)").join(shown, KEY)
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    return typed_relation(session, trends(rates.df(), level), RELEASED_TREND_COLUMNS)
