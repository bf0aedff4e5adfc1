"""Runs the project's own suppression SQL and Python on a table of rates, without the cost of dbt."""

from dataclasses import asdict
from functools import cache

import duckdb
import jinja2
import pandas as pd

from epimart.disclosure.policy import Policy
from epimart.disclosure.secondary import suppress
from harness import PROJECT

DEFAULT = Policy()


@cache
def model_sql(name):
    environment = jinja2.Environment(extensions=["jinja2.ext.do"])
    macros = "".join(path.read_text() for path in (PROJECT / "macros/release").glob("*.sql"))
    namespace = {}
    module = environment.from_string(macros, globals={"epimart": namespace}).module
    namespace.update({name: macro for name, macro in vars(module).items() if not name.startswith("_")})
    (path,) = (PROJECT / "models/release").rglob(f"{name}.sql")
    return environment.from_string(path.read_text()).render(ref=lambda table: table, epimart=namespace)


def primary(rates, policy=DEFAULT, pool_children=True):
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.register("claims_rates", rates)
        settings = pd.DataFrame([asdict(policy) | {"pool_children": pool_children}])
        connection.register("disclosure_settings", settings)
        return connection.sql(model_sql("claims_primary_suppression")).order("row_id").df()


def after_primary(rows):
    flags = rows[["has_small_numerator", "is_of_small_group", "has_small_complement", "has_few_old_cases"]]
    is_hidden = flags.any(axis=1) & (rows["numerator"] > 0)
    return rows.assign(is_numerator_shown=~is_hidden, is_denominator_shown=~rows["has_small_denominator"])


def after_secondary(rows, policy=DEFAULT):
    """One year's rows with what is shown, and the alternatives for the audit."""
    hidden = suppress(rows, policy)
    shown = {f"is_{part}_shown": ~hidden[f"is_{part}_hidden"].to_numpy() for part in ["numerator", "denominator"]}
    return rows.assign(**shown), hidden
