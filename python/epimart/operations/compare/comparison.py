"""Compares two release folders, and writes to neither."""

from collections.abc import Iterator
from pathlib import Path

import duckdb

from epimart.errors import EpimartError
from epimart.operations.compare.differences import find_differences
from epimart.operations.compare.releases import opened
from epimart.operations.compare.summary import KEY, Summary
from epimart.publishing.files import write_csv


def compare_releases(old: Path, new: Path, is_whole: bool = False, csv: Path | None = None) -> Iterator[str]:
    """The lines to print. `csv` is a new file for every difference."""
    if csv:
        _check_place(csv, [old, new])
    with opened(old, new) as (connection, earlier, later):
        structure = find_differences(connection, earlier, later)
        if csv:
            connection.execute(f"create view listed as from differences order by shift desc nulls last, {KEY}")
            try:
                write_csv(connection, "listed", csv.resolve())
            except duckdb.IOException as error:
                csv.unlink(missing_ok=True)
                raise EpimartError(f"{csv} could not be written: {error}\nName a place with room for it.") from None
        yield from map(_printable, Summary(connection, earlier, later, is_whole).lines(structure))
        if csv:
            yield from ["", f"Every difference is in {csv}."]


def _check_place(csv: Path, folders: list[Path]) -> None:
    for folder in folders:
        if csv.resolve().is_relative_to(folder.resolve()):
            raise EpimartError(f"{csv} is in the release {folder}, and would be handed on with it. Name another place.")
    if csv.exists():
        raise EpimartError(f"{csv} already exists. Remove it, or name another file.")
    if not csv.resolve().parent.is_dir():
        raise EpimartError(f"{csv} cannot be written, since {csv.parent} is not a folder. Make it first.")


def _printable(line: str) -> str:
    """A line break or a terminal's control code in a user's label is spelled out."""
    return line if line.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
