from importlib.metadata import version
from typing import Any

from epimart.sql import literal


def model(dbt: Any, session: Any) -> Any:
    return dbt.ref("input_files").aggregate(
        f"""{literal(version("epimart"))} as epimart_version,
        coalesce(bool_or(is_demo), false) as is_synthetic,
        if(is_synthetic, 'Synthetic demo: no real person or place is in these figures.', null) as note"""
    )
