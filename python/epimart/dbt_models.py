"""What every Python model needs: its settings, a typed result and a way to dbt's log."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dbt_common.events.base_types import EventLevel
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from duckdb import DuckDBPyConnection, DuckDBPyRelation


def read_settings(*relations: DuckDBPyRelation) -> dict[str, Any]:
    """The one-row settings models as one dictionary."""
    return {
        name: value
        for relation in relations
        for name, value in zip(relation.columns, relation.fetchall()[0], strict=True)
    }


def typed_relation(session: DuckDBPyConnection, frame: pd.DataFrame, types: Mapping[str, str]) -> DuckDBPyRelation:
    """The frame's columns with the given SQL types, even when it is empty. NaN becomes NULL."""
    if frame.empty:
        nulls = ", ".join(f'cast(null as {sql_type}) as "{name}"' for name, sql_type in types.items())
        return session.sql(f"select {nulls} where false")
    casts = ", ".join(f'cast("{name}" as {sql_type}) as "{name}"' for name, sql_type in types.items())
    return session.from_df(frame[list(types)]).project(casts)


def log(message: str) -> None:
    fire_event(Note(msg=message), level=EventLevel.INFO)


def warn(message: str) -> None:
    fire_event(Note(msg=f"Warning: {message}"), level=EventLevel.WARN)
