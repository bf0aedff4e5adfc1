from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.demography.validation import VALIDATION_COLUMNS, validation


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("settings"))
    counts = dbt.ref("claims_counts").filter("measure in ('reference_positive', 'reference_negative')")
    return typed_relation(session, validation(counts.df(), settings["confidence_level"]), VALIDATION_COLUMNS)
