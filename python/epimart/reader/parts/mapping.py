"""Gives a part's cells our names, and the values that the column map asks for."""

from collections.abc import Collection
from dataclasses import replace

from epimart.errors import EpimartError
from epimart.reader.base.column_map import ANY_OTHER_VALUE, BRACES, Rule, for_column, header_named, value_map
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.sql import literal


def name_cells(reading: Reading, part: Part, our_names: dict[str, str], required: Collection[str] = ()) -> None:
    """Fills `part.cells`. `our_names` has the name for each header that needs no column map.

    A header that the map takes gives up its own name, unless that is `required` and has no other source.
    """
    by_header = {cell.header: cell for cell in part.columns}
    renamed: dict[str, str] = {}
    for rule in part.rules:
        if rule.column_name and rule.source_column and (found := rule.renames(by_header)):
            reading.column_map.used.add(rule)
            renamed |= found
    _refuse_conflicts(part)
    for cell in part.columns:
        name = our_names.get(cell.header)
        is_taken = cell.header in renamed.values()
        if (is_taken and sum(other.header == cell.header for other in part.columns) > 1) or name in part.cells:
            raise EpimartError(f"{part.name} has two columns that read as {name or cell.header}. Remove or rename one.")
        if name and not is_taken and name not in renamed:
            part.cells[name] = cell
    part.cells |= {name: by_header[header] for name, header in renamed.items()}
    for rule in reversed(part.rules):
        if rule.column_name and rule.value is not None and rule.source_value is None:
            part.cells.setdefault(rule.column_name, _given_value(rule, by_header))
    for header, name in our_names.items():
        if name in required:
            part.cells.setdefault(name, by_header[header])
    for name, cell in part.cells.items():
        part.cells[name] = _with_rules(cell, for_column(part.rules, name))


def _given_value(rule: Rule, by_header: dict[str, Cell]) -> Cell:
    value = rule.value or ""
    headers = [header_named(name, by_header) for name in rule.quoted_columns]
    if not headers or None in headers:
        return Cell(f"the value {value}", literal(value))
    pieces = [literal(piece) for piece in BRACES.split(value)]
    pieces[1::2] = [f"({by_header[str(header)].text})" for header in headers]
    return Cell(value, f"({' || '.join(pieces)})")


def _refuse_conflicts(part: Part) -> None:
    """A row that names the file outranks one that does not. Between equals, there is no telling which was meant."""
    headers = [cell.header for cell in part.columns]
    said: dict[tuple[str, str, bool], tuple[Rule, object]] = {}
    conflicts = []
    for rule in (rule for rule in part.rules if rule.column_name):
        name = str(rule.column_name)
        found = rule.renames(headers) if rule.source_column else {}
        claims: list[tuple[str, str, object]] = [(ours, "sources", header) for ours, header in found.items()]
        if rule.source_value is not None:
            claims.append((name, f"meanings of {shown(rule.source_value.lower())}", rule.value))
        elif rule.value is not None:
            claims.append((name, "values", rule.value))
        if rule.format and (found or not rule.source_column):
            claims.append((name, "formats", rule.format))
        for ours, kind, answer in claims:
            first, earlier = said.setdefault((ours, kind, rule.file is None), (rule, answer))
            if earlier != answer:
                conflicts.append(f'two {kind} for {ours}, in the rows "{first}" and "{rule}"')
    if conflicts:
        raise EpimartError(
            f"column_map gives {part.name} {'; and '.join(conflicts)}. Keep one row of each pair, or give each its "
            "own `file`. A column for each sex or year is read by one row, with a source_column such as POP_{sex}."
        )


def _with_rules(cell: Cell, rules: list[Rule]) -> Cell:
    if values := value_map(rules):
        outcomes = {theirs: "null" if ours is None else literal(ours) for theirs, ours in values.items()}
        otherwise = outcomes.pop(ANY_OTHER_VALUE, cell.text)
        key = rf"regexp_replace(lower({cell.text}), '^(-?\d+)\.0+$', '\1')"
        cases = "".join(
            f"when {literal(theirs)} in (lower({cell.text}), {key}) then {ours} " for theirs, ours in outcomes.items()
        )
        sql = f"cast(case when {cell.text} is null then null {cases}else {otherwise} end as text)"
        cell = Cell(cell.header, sql, untranslated=cell.text)
    return replace(cell, format=next((rule.format for rule in reversed(rules) if rule.format), None))
