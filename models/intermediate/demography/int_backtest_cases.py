from typing import Any

from epimart.dbt_models import log, read_settings, typed_relation
from epimart.demography.backtest import BACKTEST_COLUMNS, backtest


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"), dbt.ref("demography_settings"))
    cases, remarks = backtest(
        dbt.ref("int_demography_counts").df(),
        settings["forecast_years"],
        settings["forecast_truncate"],
        settings["confidence_level"],
    )
    for remark in remarks:
        log(remark)
    return typed_relation(session, cases, BACKTEST_COLUMNS)
