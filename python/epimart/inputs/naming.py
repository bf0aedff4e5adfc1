"""Gives a part's cells our names, and the values that the column map asks for."""

from dataclasses import replace

from epimart.errors import EpimartError
from epimart.inputs.cells import Cell
from epimart.inputs.column_map import ANY_OTHER_VALUE, Rule, for_column, value_map
from epimart.inputs.parts import Part
from epimart.inputs.reading import Reading
from epimart.sql import literal


def name_cells(reading: Reading, part: Part, our_names: dict[str, str]) -> None:
    """Fills `part.cells`. `our_names` has the name for each header that needs no column map."""
    by_header = {cell.header: cell for cell in part.columns}
    renamed: dict[str, str] = {}
    for rule in part.rules:
        if rule.source_column and (found := rule.renames(by_header)):
            reading.column_map.used.add(rule)
            renamed |= found
    for cell in part.columns:
        name = our_names.get(cell.header)
        is_taken = cell.header in renamed.values()
        if (is_taken and sum(other.header == cell.header for other in part.columns) > 1) or name in part.cells:
            raise EpimartError(f"{part.name} has two columns that read as {name or cell.header}. Remove or rename one.")
        if name and not is_taken and name not in renamed:
            part.cells[name] = cell
    part.cells |= {name: by_header[header] for name, header in renamed.items()}
    for rule in part.rules:
        if rule.column_name and rule.value is not None and rule.source_value is None:
            part.cells.setdefault(rule.column_name, Cell(f"the value {rule.value}", literal(rule.value)))
    for name, cell in part.cells.items():
        part.cells[name] = _with_rules(cell, for_column(part.rules, name))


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
