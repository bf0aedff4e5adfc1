"""Guesses the required columns that a file lacks because they are the same on every row."""

import re
from pathlib import PurePosixPath

from epimart.operations.check.suggestions.drafts import Draft
from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.column_map import FILL_IN
from epimart.reader.presence import STUDIES
from epimart.reader.tables.families import YEAR

# The tables that say what a column's value is elsewhere in the folder.
ELSEWHERE = {"geography": ("areas", *STUDIES.values()), "jurisdiction": ("registry",)}


def guess_constants(draft: Draft) -> None:
    part = draft.mapped()
    if draft.spec.has("population") and "population" not in part.cells:
        return
    for name in (column.name for column in draft.spec.columns if column.required and column.name not in part.cells):
        if name in ELSEWHERE:
            value = only_value(draft, name)
        elif name == "year":
            years = set(re.findall(rf"(?<!\d){YEAR}(?!\d)", PurePosixPath(draft.file).name))
            value = years.pop() if len(years) == 1 else FILL_IN
        elif name == "condition" and "prevalent_cases" in part.cells:
            value = FILL_IN
        elif name == "standard_population":
            value = "population"
        else:
            continue
        draft.guess(name, value=value)
        if value == FILL_IN:
            draft.notes.append(f"{draft.file} does not give its {name}. Write it in place of {FILL_IN}.")


def only_value(draft: Draft, name: str) -> str:
    values = " union all ".join(
        f"(select {name} from {INPUTS_SCHEMA}.{table} limit 100000)" for table in ELSEWHERE[name]
    )
    found = draft.stored.distinct(name, f"({values})", most=2)
    return FILL_IN if len(found) > 1 else next(iter(found), "main")
