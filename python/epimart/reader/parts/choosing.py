"""Keeps or leaves out a table's rows by a column's value, as the column map asks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from epimart.errors import EpimartError
from epimart.reader.base.column_map import KEEP, Rule, header_named
from epimart.reader.base.names import listed, near_miss, shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.sql import literal


@dataclass
class RowChoices:
    """A value may be in only one of a table's files, so what the choices met is gathered over them all."""

    reading: Reading
    table: str
    met: Counter[Rule] = field(default_factory=Counter)
    kept: int = 0
    left_out: int = 0
    untouched: list[Part] = field(default_factory=list)

    def apply(self, part: Part, columns: Sequence[Cell]) -> None:
        rules = [one for rule in part.rules if rule.chooses_rows for one in _each_value(rule)]
        if not rules:
            self.untouched.append(part)
            return
        cells = {rule: _column(part, rule, columns) for rule in rules}
        tests = {
            rule: f"regexp_full_match(coalesce(lower({cell.text}), ''), {literal(rule.value_pattern)})"
            for rule, cell in cells.items()
        }
        wanted: dict[Cell, list[str]] = {}
        for rule in (rule for rule in rules if rule.value == KEEP):
            wanted.setdefault(cells[rule], []).append(tests[rule])
        conditions = [f"({' or '.join(either)})" for either in wanted.values()]
        is_kept = " and ".join([*conditions, *(f"not {tests[rule]}" for rule in rules if rule.value != KEEP)])
        tallies = ", ".join(f"count(*) filter ({test})" for test in [is_kept, *tests.values()])
        total, kept, *met = part.rows(f"select count(*), {tallies} from {part.scan}")[0]
        self.met.update(dict(zip(tests, met, strict=True)))
        self.kept, self.left_out = self.kept + kept, self.left_out + total - kept
        self.reading.remark(self.table, "left out by column_map", total - kept, part.name, "set aside")
        part.reshape(where=is_kept)

    def report(self) -> None:
        files = self.reading.files.get(self.table, [])
        if not self.kept + self.left_out or any(file.name in self.reading.previewed for file in files):
            return
        for rule in (rule for rule, count in self.met.items() if not count):
            self.reading.warn(
                f"No row of {self.table} has {shown(rule.source_value or '')} in {rule.source_column}, which "
                f"column_map says to {str(rule.value).replace('_', ' ')}. Check its spelling and leading zeros."
            )
        if not self.kept and not self.untouched:
            self.reading.error(
                f"{self.table} has no rows left, since column_map leaves out all {self.left_out:,}. Check the values "
                f"that it gives for {listed(dict.fromkeys(str(rule.source_column) for rule in self.met))}."
            )
        # The models count the rows of a table that can be huge.
        if self.left_out and not any(part.can_be_huge for part in self.untouched):
            others = sum(part.rows(f"select count(*) from {part.scan}")[0][0] for part in self.untouched)
            self.reading.chosen_rows[self.table] = self.kept + others


def _each_value(rule: Rule) -> list[Rule]:
    return [replace(rule, source_value=value) for value in rule.chosen_values]


def _column(part: Part, rule: Rule, columns: Sequence[Cell]) -> Cell:
    headers = [cell.header for cell in columns]
    header = header_named(str(rule.source_column), headers)
    if header is None:
        meant = near_miss(str(rule.source_column), headers)
        raise EpimartError(
            f"{part.name} has no column {shown(rule.source_column)}, by which column_map chooses rows. "
            + (f"Did you mean {shown(meant)}?" if meant else "Correct the name, or give the row a `file`.")
        )
    if len({cell.sql for cell in columns if cell.header == header}) > 1:
        raise EpimartError(f"{part.name} has two columns named {shown(header)}. Remove or rename one.")
    return columns[headers.index(header)]
