"""Changes how a column is read, and says so."""

from dataclasses import replace

from epimart.reader.base.reading import Reading
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part


def rewrite(reading: Reading, part: Part, name: str, sql: str, what: str) -> None:
    cell: Cell = part.cells[name]
    reading.remark(part.table, what, part.count(f"{sql} <> {cell.text}"), part.name)
    part.cells[name] = replace(cell, sql=f"({sql})", sql_type="VARCHAR", is_clean=True)
