from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.rates.intervals import STANDARDIZED_SUMS, standardized_limits


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"), dbt.ref("claims_settings"))
    sums = dbt.ref("int_standardized_sums")
    rates = sums.df()
    rates["lower_limit"], rates["upper_limit"] = standardized_limits(
        *(rates[name].to_numpy(float) for name in STANDARDIZED_SUMS),
        method=settings["interval_method"],
        confidence_level=settings["confidence_level"],
    )
    types = dict(zip(sums.columns, map(str, sums.types), strict=True))
    return typed_relation(session, rates, types | {"lower_limit": "double", "upper_limit": "double"})
