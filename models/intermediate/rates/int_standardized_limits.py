from typing import Any

import pyarrow as pa

from epimart.dbt_models import read_settings
from epimart.rates.intervals import STANDARDIZED_SUMS, standardized_limits


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"), dbt.ref("claims_settings"))
    rates = dbt.ref("int_standardized_sums").to_arrow_table()
    limits = standardized_limits(
        *(rates[name].to_numpy() for name in STANDARDIZED_SUMS),
        method=settings["interval_method"],
        confidence_level=settings["confidence_level"],
    )
    for name, values in zip(["lower_limit", "upper_limit"], limits, strict=True):
        rates = rates.append_column(name, pa.array(values, from_pandas=True))
    return session.from_arrow(rates)
