"""Runs the project's own release models on tables of a test's making, without the cost of dbt."""

from dataclasses import asdict
from functools import cache

import duckdb
import jinja2
import pandas as pd

from epimart.disclosure.policy import Policy
from epimart.disclosure.rounding import hide_further
from epimart.disclosure.secondary import suppress
from harness import PROJECT

DEFAULT = Policy()
SETTINGS = asdict(DEFAULT) | {
    "summary_figures": "protected",
    "rounding_base": None,
    "pool_children": True,
    "audit_method": "alternatives",
    "unreliable_below": 12,
    "unreliable_rse_percent": 30,
}


@cache
def _environment():
    environment = jinja2.Environment(extensions=["jinja2.ext.do"])
    paths = [
        *(PROJECT / "macros/release").glob("*.sql"),
        *(
            PROJECT / f"macros/claims/{name}.sql"
            for name in ["key", "rates", "subgroups", "warnings", "inequality", "age_groups"]
        ),
    ]
    macros = "".join(path.read_text() for path in paths)
    namespace = {}
    engines = environment.from_string((PROJECT / "macros/engines/engines.sql").read_text()).module
    namespace["sorted_list"] = lambda value, separator=", ": engines.default__sorted_list(value, separator)
    environment.globals.update(epimart=namespace, ref=lambda table: table, config=lambda **_: "")
    module = environment.from_string(macros).module
    namespace.update({name: macro for name, macro in vars(module).items() if not name.startswith("_")})
    return environment


def render(text):
    return _environment().from_string(text).render()


@cache
def model_sql(name):
    (path,) = (PROJECT / "models").rglob(f"{name}.sql")
    return render(path.read_text())


def connect(settings=None, **tables):
    connection = duckdb.connect(config={"threads": 1})
    connection.execute(f"create view int_measures as {model_sql('int_measures')}")
    for name, frame in {"disclosure_settings": pd.DataFrame([SETTINGS | (settings or {})]), **tables}.items():
        connection.register(name, frame)
    return connection


def run_model(name, settings=None, **tables):
    with connect(settings, **tables) as connection:
        return connection.sql(model_sql(name)).df()


def primary(rates, policy=DEFAULT, pool_children=True):
    settings = asdict(policy) | {"pool_children": pool_children}
    if "breakdown" not in rates:
        rates = rates.assign(breakdown="all", subgroup="all", is_listed=True)
    rows = run_model("claims_primary_suppression", settings, claims_releasable_rates=rates)
    return rows.sort_values("row_id", ignore_index=True)


def after_primary(rows):
    flags = rows[["has_small_numerator", "is_of_small_group", "has_small_complement", "has_few_old_cases"]]
    is_hidden = flags.any(axis=1) & (rows["numerator"] > 0)
    return rows.assign(is_numerator_shown=~is_hidden, is_denominator_shown=~rows["has_small_denominator"])


def after_secondary(rows, policy=DEFAULT):
    """One year's rows with what is shown, and the alternatives for the audit."""
    hidden = suppress(rows, policy)
    shown = {f"is_{part}_shown": ~hidden[f"is_{part}_hidden"].to_numpy() for part in ["numerator", "denominator"]}
    return rows.assign(**shown), hidden


def after_rounding(rows, policy, further=True):
    """Likewise under rounding, with the rounded counts. Without `further`, only what is small is hidden."""
    hidden = hide_further(rows, policy)
    is_small = {
        "numerator": rows["has_small_numerator"] | rows["is_of_small_group"],
        "denominator": rows["has_small_denominator"],
    }
    columns = {}
    for part in is_small:
        columns[f"is_{part}_shown"] = ~(hidden[f"is_{part}_hidden"].to_numpy() if further else is_small[part])
        columns[f"is_{part}_shown"] &= rows["is_listed"]
        columns[f"shown_{part}"] = policy.rounded(rows[part].to_numpy())
    return rows.assign(**columns), hidden
