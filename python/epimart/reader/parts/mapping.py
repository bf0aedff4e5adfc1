"""Gives a part's cells our names, and the values that the column map asks for."""

from dataclasses import replace

from epimart.errors import EpimartError
from epimart.reader.base.column_map import ANY_OTHER_VALUE, Rule, for_column, value_map
from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.sql import literal


def name_cells(reading: Reading, part: Part, our_names: dict[str, str]) -> None:
    """Fills `part.cells`. `our_names` has the name for each header that needs no column map."""
    by_header = {cell.header: cell for cell in part.columns}
    renamed: dict[str, str] = {}
    for rule in part.rules:
        if rule.source_column and (found := rule.renames(by_header)):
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
            part.cells.setdefault(rule.column_name, Cell(f"the value {rule.value}", literal(rule.value)))
    for name, cell in part.cells.items():
        part.cells[name] = _with_rules(cell, for_column(part.rules, name))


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
            "own `file`. A file with a column for each sex or year has to be rewritten with a row for each."
        )


def _with_rules(cell: Cell, rules: list[Rule]) -> Cell:
    if values := value_map(rules):
        outcomes = {theirs: "null" if ours is None else literal(ours) for theirs, ours in values.items()}
        otherwise = outcomes.pop(ANY_OTHER_VALUE, cell.text)
        key = rf"regexp_replace(lower({cell.text}), '^(-?\d+)\.0+$', '\1')"
        cases = "".join(
            f"when {literal(theirs)} in (lower({cell.text}), {key}) then {ours} " for theirs, ours in outcomes.items()
        )
        cell = Cell(cell.header, f"cast(case when {cell.text} is null then null {cases}else {otherwise} end as text)")
    return replace(cell, format=next((rule.format for rule in reversed(rules) if rule.format), None))
