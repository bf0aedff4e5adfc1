"""Makes a registry of files of coverage and files of people, or of deaths."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from epimart.reader.base.specs import ColumnSpec, TableSpec
from epimart.reader.parts.parts import Part

PERSONAL = ("sex", "birth_date", "death_date")
COVERAGE = ("coverage_start", "coverage_end")
NO_PERSON, NO_COVERAGE = "not in the file of people", "no row of coverage"


@dataclass(frozen=True)
class Stack:
    """The typed query of files of one kind, and the columns that they have."""

    sql: str
    given: set[str]


def kinds(spec: TableSpec, parts: Sequence[Part]) -> list[list[Part]]:
    """The files of coverage, then any of people, then any of deaths. Other tables' files are all of one kind."""
    spans = [part for part in parts if any(name in part.cells for name in COVERAGE)]
    if spec.name != "registry" or not spans:
        return [list(parts)]
    # Beside files that lack nothing, one without coverage has more likely misnamed it.
    needs_people = any(name not in part.cells for part in spans for name in ("sex", "birth_date"))
    stacked, people, deaths = list[Part](), list[Part](), list[Part]()
    for part in parts:
        own = [name for name in (*PERSONAL, *COVERAGE) if name in part.cells]
        is_personal = bool(own) and set(own) <= set(PERSONAL)
        (deaths if own == ["death_date"] else people if is_personal and needs_people else stacked).append(part)
    return [kind for kind in (stacked, people, deaths) if kind]


def given_elsewhere(spec: TableSpec, part: Part, parts: Sequence[Part]) -> set[str]:
    """The columns that a file need not have, since those that it is joined to do."""
    spans, *others = kinds(spec, parts)
    if any(part is one for kind in others for one in kind):
        if "birth_date" not in part.cells and "sex" not in part.cells:
            return {*COVERAGE, *PERSONAL}
        in_deaths = ["death_date"] if len(others) > 1 else []
        return {*COVERAGE, *in_deaths, *(name for name in PERSONAL if all(name in one.cells for one in spans))}
    return {name for kind in others for one in kind for name in one.cells if name in PERSONAL}


def joined(columns: Sequence[ColumnSpec], vague: Collection[str], spans: Stack, others: Sequence[Stack]) -> str:
    """A row for each span, and one that is set aside for each person without any."""
    query = spans.sql
    given = set(spans.given)
    for other in others:
        query = _joined_pair(columns, vague, Stack(query, given), other)
        given |= other.given
    lacks_person = f"case when birth_date is null then '{NO_PERSON}' end"
    return f"select * replace (coalesce(_problem, {lacks_person}) as _problem) from ({query})"


def _joined_pair(columns: Sequence[ColumnSpec], vague: Collection[str], spans: Stack, people: Stack) -> str:
    keys = ["person_id", *({"jurisdiction"} & spans.given & people.given)]
    selected = []
    problems = ["spans._problem", "people._problem", f"case when spans._file is null then '{NO_COVERAGE}' end"]
    for name in (column.name for column in columns):
        ours, theirs = f"spans.{name}", f"people.{name}"
        if name == "sex":
            ours, theirs = f"nullif({ours}, 'X')", f"nullif({theirs}, 'X')"
        if name in PERSONAL:
            problems.append(f"case when {ours} <> {theirs} then 'files disagree on {name}' end")
        # A column that a file lacks may hold its default.
        first, second = (ours, theirs) if name in spans.given else (theirs, ours)
        otherwise = "'X'" if name == "sex" else "null"
        selected.append(f"coalesce({first}, {second}, {otherwise}) as {name}")
        if name in vague:
            precision = f"_{name}_precision"
            selected.append(f"if({ours} is null, people.{precision}, spans.{precision}) as {precision}")
    selected += [
        "coalesce(spans._remark, people._remark) as _remark",
        f"coalesce({', '.join(problems)}) as _problem",
        "if(people._problem is null, coalesce(spans._file, people._file), people._file) as _file",
    ]
    # A person who is given in two ways keeps both, for the models' rules on rows that differ.
    distinct = f"select * exclude (_file), min(_file) as _file from ({people.sql}) group by all"
    return (
        f"select {', '.join(selected)} from ({spans.sql}) as spans full join ({distinct}) as people "
        f"on {' and '.join(f'spans.{key} = people.{key}' for key in keys)}"
    )
