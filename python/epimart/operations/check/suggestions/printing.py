"""Writes rows of the column map so that they can be pasted into the user's own file."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields

from epimart.operations.check.suggestions.drafts import open_whole
from epimart.reader.base.column_map import Rule
from epimart.reader.base.names import name_key
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import table_specs
from epimart.reader.folder import COLUMN_MAP

COLUMNS = [field.name for field in fields(Rule)]


def ready_to_paste(reading: Reading, trial: Reading, added: Sequence[Rule], replaced: Sequence[Rule]) -> list[str]:
    """What to do, an empty line, and the rows."""
    files = reading.files.get(COLUMN_MAP, [])
    if not files:
        return [f"Save these lines as {COLUMN_MAP}.csv:", "", ",".join(COLUMNS), *_lines(added, COLUMNS, ",")]
    part = open_whole(trial, table_specs()[COLUMN_MAP], files[0])
    if part and part.delimiter and not replaced:
        ours = {name_key(name): name for name in COLUMNS}
        columns = [ours.get(name_key(cell.header), "") for cell in part.columns]
        if all(name in columns for rule in added for name, value in asdict(rule).items() if value):
            return [f"Add these lines to {files[0].name}:", "", *_lines(added, columns, part.delimiter)]
    rules = [*(rule for rule in reading.column_map.rules if rule not in replaced), *added]
    action = f"Replace {files[0].name.split('/')[0]} with these lines, saved as {COLUMN_MAP}.csv:"
    return [action, "", ",".join(COLUMNS), *_lines(rules, COLUMNS, ",")]


def new_file(name: str, rows: Iterable[Sequence[str]]) -> list[str]:
    return [f"Save these lines as {name}:", "", *_delimited(rows, ",")]


def _lines(rules: Iterable[Rule], columns: Sequence[str], delimiter: str) -> list[str]:
    return _delimited(([asdict(rule).get(name) for name in columns] for rule in rules), delimiter)


def _delimited(rows: Iterable[Sequence[str | None]], delimiter: str) -> list[str]:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return text.getvalue().splitlines()
