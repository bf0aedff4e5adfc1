"""A file, opened with all of its columns, on which rows of the column map are tried out."""

from dataclasses import dataclass, field, replace

from epimart.reader.base.column_map import ColumnMap, Rule
from epimart.reader.base.reading import InputFile, Reading
from epimart.reader.base.specs import TableSpec
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.choosing import RowChoices
from epimart.reader.parts.opening import open_parts
from epimart.reader.parts.parts import Part
from epimart.reader.tables.declared import apply_column_map

FIRST_ROWS = 2000


@dataclass
class Draft:
    spec: TableSpec
    # As column_map would name it.
    file: str
    stored: Part
    reading: Reading
    # The user's rows that stay, and those that the guesses replace.
    rules: list[Rule]
    replaced: list[Rule] = field(default_factory=list)
    guesses: list[Rule] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _tried: dict[tuple[Rule, ...], Part] = field(default_factory=dict)

    def guess(
        self,
        column_name: str | None,
        source_column: str | None = None,
        source_value: str | None = None,
        value: str | None = None,
    ) -> None:
        self.guesses.append(Rule(self.spec.name, None, column_name, source_column, source_value, value))

    def mapped(self) -> Part:
        """The file as the user's rows and the guesses so far would read it."""
        rules = (*self.guesses, *self.rules)
        if rules not in self._tried:
            part = replace(self.stored, rules=rules, cells={})
            apply_column_map(self.reading, self.spec, part, RowChoices(self.reading, self.spec.name))
            self._tried[rules] = part
        return self._tried[rules]

    def spare(self, part: Part) -> list[Cell]:
        """The stored columns behind none of the table's own."""
        own = [column.name.removesuffix("1") for column in self.spec.columns] + ["age_group"]
        taken = {cell.header for name, cell in part.cells.items() if name.rstrip("0123456789") in own}
        left = {cell.header for cell in part.columns} - {"", *taken}
        return [cell for cell in self.stored.columns if cell.header in left]

    def first_values(self, cell: Cell) -> list[str]:
        return self.stored.distinct(cell.text, f"(from {self.stored.scan} limit {FIRST_ROWS})")


def trial_reading(reading: Reading) -> Reading:
    """One whose findings are thrown away, so that no guess reaches the user's."""
    column_map = ColumnMap(reading.column_map.rules)
    return Reading(reading.connection, reading.folder, reading.scratch, reading.settings, True, column_map=column_map)


def open_whole(trial: Reading, spec: TableSpec, file: InputFile) -> Part | None:
    names = [column.name for column in spec.columns]
    return next(iter(open_parts(trial, spec.name, [file], names, spec.set_aside, reads_all=True)), None)


def draft_of(trial: Reading, spec: TableSpec, name: str, stored: Part) -> Draft:
    return Draft(spec, name, stored, trial, list(trial.column_map.for_file(spec.name, stored.name)))
