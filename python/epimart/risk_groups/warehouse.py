"""Runs every study on the warehouse's tables. One table holds all results; `result` names each row's mart."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyConnection, DuckDBPyRelation
from threadpoolctl import threadpool_limits

from epimart.dbt_models import typed_relation, warn
from epimart.errors import EpimartError
from epimart.risk_groups.decisions import Decisions
from epimart.risk_groups.replicates import Replicates
from epimart.risk_groups.settings import Settings, Study

_COLUMNS_BY_TYPE = {
    "text": """result study scenario level area sex measure variables variable category risk_group stage criterion
        model alternative figures decision note""",
    "integer": "size step term year base_year age_from age_to modifiable_variables",
    "bigint": "respondents respondent_cases",
    "boolean": "is_initial is_final is_reference is_all_ages",
    "double": """entry_p_value entry_log10_p_value risk_groups outcomes_per_variable sparse_groups_percent
        max_rse_percent auc household_correlation value threshold coefficient odds_ratio p_value observed fitted
        residual population cases cases_se estimate se ci_lower ci_upper base_population base_cases change_se""",
}
RESULT_COLUMNS = {name: sql_type for sql_type, names in _COLUMNS_BY_TYPE.items() for name in names.split()}


def run_studies(
    session: DuckDBPyConnection, variables: Mapping[str, Any], studies: DuckDBPyRelation, **tables: DuckDBPyRelation
) -> DuckDBPyRelation:
    """A study that fails stops the build, after all have been tried, so that one run names every fault."""
    settings = Settings.from_vars(variables)
    results: dict[str, list[pd.DataFrame]] = {}
    failures = []
    for values in studies.order("study").fetchall():
        row = dict(zip(studies.columns, values, strict=True))
        record = Decisions()
        try:
            for result, frame in _run(row, tables, settings, record).items():
                results.setdefault(result, []).append(frame.assign(result=result, study=row["study"]))
        except EpimartError as error:
            failures.append(f"Study {row['study']}: {error}")
            continue
        for message in record.warnings:
            warn(f"Study {row['study']}: {message}")
    if failures:
        raise EpimartError("\n".join(failures))

    relation = typed_relation(session, pd.DataFrame(), RESULT_COLUMNS)
    for frames in results.values():
        frame = pd.concat(frames, ignore_index=True)
        # Columns of other results become NULL in SQL, where they take no memory.
        columns = (f'cast("{n}" as {t})' if n in frame else f"cast(null as {t})" for n, t in RESULT_COLUMNS.items())
        relation = relation.union(session.from_df(frame).project(", ".join(columns)))
    return relation


def _run(
    row: Mapping[str, Any], tables: Mapping[str, DuckDBPyRelation], settings: Settings, record: Decisions
) -> dict[str, pd.DataFrame]:
    # statsmodels takes a second to import, which a build without studies is spared.
    from epimart.risk_groups.assembly import assemble
    from epimart.risk_groups.study import run_study

    def own(table: str, key: str = "study") -> DuckDBPyRelation:
        return tables[table].filter(ColumnExpression(key) == ConstantExpression(row[key])).project(f"* exclude ({key})")

    study = Study(
        name=row["study"],
        outcome=row["outcome"],
        age_bands=tuple(row["age_bands"]),
        variance=row["variance"],
        final_variables=tuple(row["final_variables"]),
        medication=row["medication"],
        hba1c=row["hba1c"],
    )
    respondents = own("respondents").order("respondent").project("* replace (coalesce(cell, -1) as cell)").df()
    replicates = None
    if "replicates" in tables:
        replicates = _replicates(own("replicates", "survey"), own("factors", "survey"), respondents["respondent"])
    data = assemble(
        study,
        row["candidates"],
        own("categories").project("variable, code, category, bits, first_bit").distinct().df(),
        own("cells").order("cell").df(),
        respondents,
        own("strata", "survey").order("stratum").df().set_index("stratum")["psus"],
        own("population").df(),
        replicates,
    )
    # The matrices are small, so further BLAS threads only spin, and double the time.
    with threadpool_limits(1, "blas"):
        return run_study(study, data, settings, record)


def _replicates(designs: DuckDBPyRelation, factors: DuckDBPyRelation, respondents: pd.Series) -> Replicates | None:
    used = designs.filter("is_used").project("scales, is_centered_on_estimate").fetchall()
    if not used:
        return None
    scales, is_centered_on_estimate = used[0]
    # Those without a weight keep ones. The last row takes those who are too young for the study.
    rows, matrix = pd.Index(respondents), np.ones((len(respondents) + 1, len(scales)), np.float32)
    for batch in factors.to_arrow_reader(2048):
        matrix[rows.get_indexer(batch["respondent"])] = batch["factors"].flatten().to_numpy().reshape(-1, len(scales))
    return Replicates(matrix[:-1], np.arange(len(rows)), np.array(scales), is_centered_on_estimate)
