"""Reads a whole input folder into views, and gathers every problem."""

import shutil
from contextlib import closing
from dataclasses import fields, replace

from epimart.errors import EpimartError
from epimart.project import INPUTS_SCHEMA
from epimart.reader import discovery, supplements
from epimart.reader.base.column_map import FILL_IN, KEEP, LEAVE_OUT, ColumnMap, Rule
from epimart.reader.base.names import clean_name, listed, name_key, near_miss, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import TableSpec, table_specs
from epimart.reader.breakdowns import check_breakdowns, with_breakdowns
from epimart.reader.doubles import files_of_claims_and_stays, refuse_doubles
from epimart.reader.presence import check_population, check_presence
from epimart.reader.surveys import attach_surveys
from epimart.reader.tables import declared
from epimart.reader.values import keys
from epimart.sql import identifier

COLUMN_MAP = "column_map"


def read_inputs(reading: Reading) -> None:
    """Creates a view in `epimart_inputs` for each input table. Problems are left in `reading.errors`."""
    if reading.folder and not reading.folder.is_dir():
        cause = "is a file" if reading.folder.exists() else "does not exist"
        raise EpimartError(f"The input folder {reading.folder} {cause}. Name the folder that holds your tables.")
    with closing(reading.archives):
        _read_tables(reading)


def _read_tables(reading: Reading) -> None:
    reading.connection.execute(f"create schema if not exists {INPUTS_SCHEMA}")
    specs = _specs_in_use(reading)
    _read_column_map(reading, specs)
    if reading.errors:
        return
    files = {spec.name: discovery.find_table(reading, spec) for spec in specs}
    discovery.find_surveys(reading)
    check_presence(reading, specs)
    for table, own_files in reading.files.items():
        with reading.collecting(table):
            refuse_doubles(reading, table, own_files)
    for name in files_of_claims_and_stays(reading):
        reading.warn(
            f"Every row of {name} is read both as a claim and as a stay, so a visit counts as a stay. Say in "
            "column_map which rows each table keeps."
        )
    parts = {spec.name: supplements.open_or_skip(reading, spec, files[spec.name]) for spec in specs}
    with reading.collecting("An id or area code"):
        keys.restore_leading_zeros(reading, [part for own in parts.values() for part in own])
    for spec in specs:
        _create_view(reading, spec, declared.typed_query(reading, spec, parts[spec.name]))
        for part in parts[spec.name]:
            part.close()
    check_population(reading)
    check_breakdowns(reading, has_people="registry" in reading.files or any(spec.layout for spec in specs))
    # Last, since a survey's area codes are mended by those of the other tables.
    with reading.collecting("A survey's configuration"):
        attach_surveys(reading)
    _check_rules_were_used(reading)
    reading.has_views = True


def read_one_table(reading: Reading, name: str) -> None:
    """Creates that table's view alone, for a look before the build."""
    with closing(reading.archives):
        reading.connection.execute(f"create schema if not exists {INPUTS_SCHEMA}")
        spec = table_specs()[name]
        _read_column_map(reading, list(table_specs().values()))
        parts = declared.open_table(reading, spec, discovery.find_table(reading, spec))
        _create_view(reading, spec, declared.typed_query(reading, spec, parts))


def remove_stale_conversions(reading: Reading) -> None:
    for path in (reading.scratch / "files").glob("*"):
        if path not in reading.scratch_in_use:
            shutil.rmtree(path, ignore_errors=True)


def _specs_in_use(reading: Reading) -> list[TableSpec]:
    """A layout's tables take the place of those that are made from them."""
    layout = table_specs(reading.settings.input_layout).values()
    replaced = {name for spec in layout for name in spec.gives}
    specs = [*layout, *(spec for spec in table_specs().values() if spec.name not in {*replaced, COLUMN_MAP})]
    for name in replaced:
        _create_view(reading, table_specs()[name], declared.typed_query(reading, table_specs()[name], []))
    for name in reading.settings.input_models:
        _table_named(reading, "input_models", name, specs, exactly=True)
    return [with_breakdowns(reading, spec) for spec in specs]


def _create_view(reading: Reading, spec: TableSpec, query: str) -> None:
    reading.connection.execute(f"create or replace view {INPUTS_SCHEMA}.{identifier(spec.view)} as {query}")


def _table_named(
    reading: Reading, place: str, name: str, specs: list[TableSpec], exactly: bool = False
) -> TableSpec | None:
    for spec in specs:
        if name == spec.name or (not exactly and name_key(name) == name_key(spec.name)):
            return spec
    if not name.startswith(f"{discovery.SURVEYS}/"):
        meant = near_miss(name, [spec.name for spec in specs], cutoff=0.6)
        cure = f"Did you mean {meant}?" if meant else "A survey is written surveys/<name>."
        reading.error(f"{place} names the table {shown(name)}, which is not an input table. {cure}")
    return None


def _read_column_map(reading: Reading, specs: list[TableSpec]) -> None:
    spec = table_specs()[COLUMN_MAP]
    files = discovery.find_table(reading, spec)
    with reading.collecting(COLUMN_MAP):
        refuse_doubles(reading, COLUMN_MAP, files)
    parts = declared.open_table(reading, spec, files)
    _create_view(reading, spec, declared.typed_query(reading, spec, parts))
    for part in parts:
        part.close()
    if reading.errors:
        return
    names = ", ".join(identifier(field.name) for field in fields(Rule))
    rows = reading.connection.execute(f"select {names} from {INPUTS_SCHEMA}.{COLUMN_MAP}").fetchall()
    rules = [_checked(reading, Rule(*row), specs) for row in rows]
    meanings: dict[Rule, str | None] = {}
    for rule in (rule for rule in rules if rule.source_value is not None and rule.column_name):
        key = Rule(rule.input_table, rule.file, rule.column_name, source_value=str(rule.source_value).lower())
        if meanings.setdefault(key, rule.value) != rule.value:
            reading.error(
                f"column_map translates {shown(rule.source_value)} in {rule.column_name} in two ways. Keep one."
            )
    reading.column_map = ColumnMap(tuple(rules))


def _checked(reading: Reading, rule: Rule, specs: list[TableSpec]) -> Rule:
    """The rule with our names spelled as we spell them."""
    spec = _table_named(reading, COLUMN_MAP, rule.input_table, specs)
    rule = replace(rule, input_table=spec.name if spec else rule.input_table)
    if rule.format and "%" not in rule.format:
        rule = replace(rule, format=clean_name(rule.format))
    if FILL_IN in (rule.value, rule.source_value, rule.source_column):
        reading.error(f'column_map has the row "{rule}". Write the right value in place of {FILL_IN}.')
    if not rule.column_name:
        if rule.source_column and (choice := clean_name(rule.value or "")) in (KEEP, LEAVE_OUT):
            if rule.input_table.startswith(f"{discovery.SURVEYS}/"):
                reading.error(
                    f"column_map chooses rows of {rule.input_table}. A survey's respondents are chosen by the "
                    "variable include: derive it in survey_recodes."
                )
            return replace(rule, value=choice)
        if rule.source_column or rule.source_value or rule.value or rule.format:
            reading.error(
                f"column_map has a row for {rule.input_table} with no column_name. Say which column it fills or, to "
                f"choose rows, give a source_column, a source_value and the value {KEEP} or {LEAVE_OUT}."
            )
        return Rule(rule.input_table, rule.file)
    is_series = rule.column_name.endswith("*")
    name = clean_name(rule.column_name) + ("*" if is_series else "")
    if rule.source_column and is_series != ("*" in rule.source_column):
        reading.error(f"column_map maps {shown(rule.source_column)} to {name}. Put a * on both sides, or on neither.")
    if spec and not spec.keep_other_columns:
        ours = [column.name for column in spec.columns] + (["age_group"] if spec.has("age_from", "age_to") else [])
        stems = [column.name.removesuffix("1") for column in spec.columns if column.numbered]
        if name not in ours and name.rstrip("0123456789*") not in stems:
            meant = near_miss(name, ours)
            cure = f"Did you mean {meant}?" if meant else f"Its columns are {listed(ours, 20)}."
            reading.error(f"column_map names the column {shown(name)}, which {spec.name} does not have. {cure}")
    return replace(rule, column_name=name)


def _check_rules_were_used(reading: Reading) -> None:
    """A rule for an optional column that misses its mark would lose the column without a word."""
    for rule in reading.column_map.rules:
        is_unused = rule.column_name and rule.source_column and rule not in reading.column_map.used
        if is_unused and rule.input_table in reading.headers:
            reading.error(
                f"column_map takes {rule.column_name} from {shown(rule.source_column)}, but no file of "
                f"{rule.input_table} has that column. Correct the name, or remove the row."
            )
