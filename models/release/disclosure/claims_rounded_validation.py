from typing import Any

import pandas as pd

from epimart.dbt_models import read_settings, typed_relation
from epimart.demography.validation import CELLS, VALIDATION_COLUMNS, agreement
from epimart.disclosure.policy import Policy


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"), dbt.ref("disclosure_settings"))
    rows, cells = dbt.ref("claims_validation").df(), list(CELLS.values())
    rows[cells] = Policy(round_to=settings["round_to"]).rounded(rows[cells].to_numpy("int64"))
    restated = [
        row | agreement(*(row[cell] for cell in cells), settings["confidence_level"])[row["statistic"]]._asdict()
        for row in rows.to_dict("records")
    ]
    return typed_relation(session, pd.DataFrame(restated), VALIDATION_COLUMNS)
