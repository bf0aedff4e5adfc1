from typing import Any

from epimart.dbt_models import read_settings
from epimart.disclosure.years import suppress_years


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("disclosure_settings"))
    return session.from_arrow(suppress_years(dbt.ref("claims_primary_suppression"), settings))
