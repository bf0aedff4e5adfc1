from typing import Any

import pandas as pd

from epimart.dbt_models import read_settings, typed_relation
from epimart.disclosure.secret import secret_of_warehouse


def model(dbt: Any, session: Any) -> Any:
    is_needed = read_settings(dbt.ref("disclosure_settings"))["release_policy"] == "random_rounding"
    secret = secret_of_warehouse(session) if is_needed else ""
    return typed_relation(session, pd.DataFrame({"secret": [secret]}), {"secret": "text"})
