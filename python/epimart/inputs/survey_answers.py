"""Gives SQL the answers that the studies need, one row per respondent, from a survey of one file or many."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation, InvalidInputException

from epimart.errors import EpimartError
from epimart.reader.base.names import clean_name
from epimart.reader.surveys import CATALOG, DESIGN_VARIABLES
from epimart.reader.tables.replicates import REPLICATES
from epimart.sql import identifier, literal

# A respondent's number is their file's times this, plus their record's.
# int_survey_data_quality takes it apart.
RECORDS_PER_FILE = 10**10
# The answer in a column that the respondent's file lacks.
NO_COLUMN = "chr(30)"


@dataclass(frozen=True)
class SurveyFile:
    name: str
    view: str
    columns: list[str]
    unread: list[str]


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
    stating = "coalesce(replicate_weights, replicate_method) is not null or replicate_scales != []"
    replicated = {survey for (survey,) in options.filter(stating).project("survey").fetchall()}

    design = ", ".join(f"null::text as {identifier(name)}" for name in DESIGN_VARIABLES)
    lists = "[]::text[] as answers, null::float[] as replicates"
    queries = [f"select '' as survey, 0::bigint as respondent, '' as file, {design}, {lists} where false"]
    faults = []
    for survey, its_variables in needed.items():
        if survey not in files:
            study = min(variable.needed_by for variable in its_variables if variable.needed_by)
            faults.append(
                f"Study {study}: there is no survey {survey} in surveys/, which has {', '.join(files) or 'none'}. "
                f"Add surveys/{survey}.csv, or correct the study."
            )
            continue
        try:
            options_given = join_columns.get(survey), survey in replicated
            queries.append(_answers_query(connection, survey, files[survey], its_variables, *options_given))
        except (EpimartError, InvalidInputException) as error:
            faults.append(_plain(error))
    if faults:
        raise EpimartError("\n".join(faults))
    try:
        connection.execute(f"create or replace temp table survey_answers_read as {' union all '.join(queries)}")
    except InvalidInputException as error:
        raise EpimartError(_plain(error)) from None
    return connection.table("survey_answers_read")


def _plain(error: Exception) -> str:
    """A survey's view raises the reader's own message when a column that it could not read is used."""
    return str(error).removeprefix("Invalid Input Error: ")


def _answers_query(
    connection: DuckDBPyConnection,
    survey: str,
    files: Sequence[SurveyFile],
    variables: Sequence[Variable],
    join_column: str | None,
    states_replicates: bool,
) -> str:
    present = {column for file in files for column in file.columns}
    headers = present.union(*(file.unread for file in files))
    if unknown := [
        _unknown_variable(survey, variable, source, headers)
        for variable in variables
        for source in variable.sources
        if source not in present and (variable.needed_by or variable.has_recode)
    ]:
        raise EpimartError("\n".join(unknown))
    found = [variable for variable in variables if present.issuperset(variable.sources)]
    answers = {v.name: " || chr(31) || ".join(f"coalesce({identifier(s)}, '')" for s in v.sources) for v in found}
    columns = sorted({source for variable in found for source in variable.sources})
    if states_replicates and REPLICATES not in present:
        raise EpimartError(
            f"survey_options gives the survey {survey} replicate weights, but it has no such numbered columns. "
            "Name them in replicate_weights, as bsw* for bsw1, bsw2 and so on."
        )
    # Unless it is told otherwise, a survey with PSUs has all that its variances need.
    if REPLICATES in present and (states_replicates or "psu" not in answers):
        columns.append(REPLICATES)

    if not join_column and not all(set(columns) <= set(file.columns) for file in files):
        join_column = "respondent_id" if _share_respondents(connection, files) else None
    if join_column:
        rows = _joined(connection, survey, files, columns, join_column)
    else:
        _check_stackable(survey, files, found)
        rows = _stacked(files, columns, NO_COLUMN)
    design = ", ".join(answers.get(name, "null") for name in DESIGN_VARIABLES)
    others = ", ".join(answers[variable.name] for variable in variables if variable.slot)
    replicates = REPLICATES if REPLICATES in columns else "null"
    return f"select {literal(survey)}, _respondent, _file, {design}, [{others}], {replicates} from ({rows})"


def _share_respondents(connection: DuckDBPyConnection, files: Sequence[SurveyFile]) -> bool:
    if not all("respondent_id" in file.columns for file in files):
        return False
    ids = _stacked(files, ["respondent_id"])
    return bool(
        connection.sql(f"select 1 from ({ids}) group by respondent_id having min(_file) < max(_file)")
        .limit(1)
        .fetchall()
    )


def _check_stackable(survey: str, files: Sequence[SurveyFile], variables: Sequence[Variable]) -> None:
    """A file may lack a recode's column, but must have some way to each design variable."""
    if faults := [
        f"{file.name} has no column {variable.sources[0]}, so it cannot be stacked with the rest of the survey "
        f"{survey}. If it has another name there, derive {variable.name} in survey_recodes with a rule for each name. "
        "If the files hold different questions, name the respondent_id to join them on in survey_options."
        for file in files
        for variable in variables
        if set(variable.sources).isdisjoint(file.columns)
        and (variable.name in DESIGN_VARIABLES or not variable.has_recode)
    ]:
        raise EpimartError("\n".join(faults))


def _stacked(files: Sequence[SurveyFile], columns: Sequence[str], absent: str = "null::text") -> str:
    def cell(file: SurveyFile, name: str) -> str:
        return identifier(name) if name in file.columns else "null::float[]" if name == REPLICATES else absent

    return " union all ".join(
        f"select {number * RECORDS_PER_FILE} + row_number() over () as _respondent, {literal(file.name)} as _file, "
        + ", ".join(f"{cell(file, name)} as {identifier(name)}" for name in columns)
        + f" from {file.view}"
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
            "Give each respondent one id, and one row in each file. If the files are years with different people, "
            "give each renamed column one name in column_map, and they are stacked."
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
