"""Gives SQL the answers that the studies need, one row per respondent, from a survey of one file or many."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from epimart.errors import EpimartError
from epimart.inputs.names import clean_name
from epimart.inputs.surveys import CATALOG, DESIGN_VARIABLES
from epimart.sql import identifier, literal

# A respondent's number is their file's times this, plus their record's. survey_data_quality takes it apart.
RECORDS_PER_FILE = 10**10


@dataclass(frozen=True)
class SurveyFile:
    name: str
    view: str
    columns: list[str]
    headers: list[str]


@dataclass(frozen=True)
class Variable:
    name: str
    sources: list[str]
    slot: int | None
    needed_by: str | None
    has_recode: bool


def read_answers(connection: DuckDBPyConnection, variables: DuckDBPyRelation, options: DuckDBPyRelation) -> Any:
    """Each variable's raw answer, as text. The answers to a variable of several columns are joined by chr(31)."""
    needed: dict[str, list[Variable]] = {}
    listed = variables.filter("not is_derived").project("survey, variable, sources, slot, needed_by, has_recode")
    for survey, name, sources, *fields in listed.order("survey, slot, variable").fetchall():
        needed.setdefault(survey, []).append(Variable(name, list(map(clean_name, sources)), *fields))
    files: dict[str, list[SurveyFile]] = {}
    for survey, *fields in connection.sql(f"select * from {CATALOG} order by survey, file").fetchall():
        files.setdefault(survey, []).append(SurveyFile(*fields))
    join_columns = {s: clean_name(name) for s, name in options.project("survey, respondent_id").fetchall() if name}

    design = ", ".join(f"null::text as {identifier(name)}" for name in DESIGN_VARIABLES)
    queries = [f"select '' as survey, 0::bigint as respondent, '' as file, {design}, []::text[] as answers where false"]
    for survey, its_variables in needed.items():
        if survey not in files:
            study = min(variable.needed_by for variable in its_variables if variable.needed_by)
            raise EpimartError(
                f"Study {study}: there is no survey {survey} in surveys/, which has {', '.join(files) or 'none'}. "
                f"Add surveys/{survey}.csv, or correct the study."
            )
        queries.append(_answers_query(connection, survey, files[survey], its_variables, join_columns.get(survey)))
    return connection.sql(" union all ".join(queries))


def _answers_query(
    connection: DuckDBPyConnection,
    survey: str,
    files: Sequence[SurveyFile],
    variables: Sequence[Variable],
    join_column: str | None,
) -> str:
    present = {column for file in files for column in file.columns}
    answers = {}
    for variable in variables:
        absent = [source for source in variable.sources if source not in present]
        if not absent:
            answers[variable.name] = " || chr(31) || ".join(f"coalesce({identifier(s)}, '')" for s in variable.sources)
        elif variable.needed_by or variable.has_recode:
            headers = present.union(*(file.headers for file in files))
            raise EpimartError(_unknown_variable(survey, variable, absent[0], headers))
    columns = sorted({source for variable in variables if variable.name in answers for source in variable.sources})

    lacking = [(file.name, column) for file in files for column in columns if column not in file.columns]
    if lacking and not join_column and all("respondent_id" in file.columns for file in files):
        join_column = "respondent_id"
    if join_column:
        rows = _joined(connection, survey, files, columns, join_column)
    elif lacking:
        raise EpimartError(
            f"{lacking[0][0]} has no column {lacking[0][1]}, so it cannot be stacked with the rest of the survey "
            f"{survey}. Add the column, or name the respondent_id to join the files on in survey_options."
        )
    else:
        rows = _stacked(files, columns)
    design = ", ".join(answers.get(name, "null") for name in DESIGN_VARIABLES)
    others = ", ".join(answers[variable.name] for variable in variables if variable.slot)
    return f"select {literal(survey)}, _respondent, _file, {design}, [{others}] from ({rows})"


def _stacked(files: Sequence[SurveyFile], columns: Sequence[str]) -> str:
    return " union all by name ".join(
        f"select {number * RECORDS_PER_FILE} + row_number() over () as _respondent, {literal(file.name)} as _file, "
        f"{', '.join(identifier(column) for column in columns if column in file.columns)} from {file.view}"
        for number, file in enumerate(files)
    )


def _joined(
    connection: DuckDBPyConnection, survey: str, files: Sequence[SurveyFile], columns: Sequence[str], join_column: str
) -> str:
    """One row per id in any file. Files may hold different questions, different respondents, or both."""
    key = identifier(join_column)
    for file in files:
        if join_column not in file.columns:
            raise EpimartError(
                f"{file.name} has no column {join_column}, on which the survey {survey} is joined. "
                "Add it, or move the file out of the folder."
            )
    others = [column for column in columns if column != join_column]
    stacked = _stacked(files, [join_column, *others])
    faults = [
        f"when {key} is null then 'is empty in ' || min(_file)",
        "when count(distinct _file) < count(*) then 'repeats in ' || mode(_file)",
        *(
            f"when min({identifier(column)}) != max({identifier(column)}) "
            f"then {literal(f'has files that disagree on {column}')}"
            for column in others
        ),
    ]
    found = connection.sql(
        f"select fault, count(*) from (select case {' '.join(faults)} end as fault from ({stacked}) group by {key}) "
        "where fault is not null group by fault order by fault"
    ).fetchall()
    if found:
        raise EpimartError(
            f"The survey {survey} cannot be joined: {join_column} {found[0][0]} ({found[0][1]:,} ids). "
            "Give each respondent one id, and one row in each file."
        )
    merged = ", ".join(f"min({identifier(column)}) as {identifier(column)}" for column in others)
    return (
        f"select min(_respondent) as _respondent, arg_min(_file, _respondent) as _file, {key}, {merged} "
        f"from ({stacked}) group by {key}"
    )


def _unknown_variable(survey: str, variable: Variable, column: str, present: set[str]) -> str:
    study = f"Study {variable.needed_by}: " if variable.needed_by else ""
    alike = get_close_matches(column, sorted(present), n=3)
    hint = f" Did you mean {' or '.join(alike)}?" if alike else ""
    if variable.has_recode:
        return (
            f"{study}survey_recodes derives {variable.name} from the column {column}, which the survey {survey} lacks. "
            f"Correct the recode's source.{hint}"
        )
    return (
        f"{study}the survey {survey} has no variable {variable.name}. "
        f"Add the column, derive it in survey_recodes or correct the name.{hint}"
    )
