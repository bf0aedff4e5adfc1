from typing import Any

from epimart.dbt_models import read_settings, typed_relation
from epimart.disclosure.years import AUDIT_COLUMNS, audit_years


def model(dbt: Any, session: Any) -> Any:
    settings = read_settings(dbt.ref("disclosure_settings"))
    return typed_relation(session, audit_years(dbt.ref("claims_audit_input"), settings), AUDIT_COLUMNS)
