from typing import Any

import pandas as pd

from epimart.dbt_models import read_settings, typed_relation
from epimart.rates.intervals import normal_quantile


def model(dbt: Any, session: Any) -> Any:
    level = read_settings(dbt.ref("settings"))["confidence_level"]
    return typed_relation(session, pd.DataFrame({"z": [normal_quantile(level)]}), {"z": "double"})
