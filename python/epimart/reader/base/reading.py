"""One reading of an input folder: its settings, and all that was found on the way."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from epimart.errors import EpimartError
from epimart.reader.base.archives import Archives
from epimart.reader.base.column_map import ColumnMap

FILE_ERRORS = (duckdb.InvalidInputException, duckdb.IOException, duckdb.DataError, duckdb.NotSupportedError)


@dataclass(frozen=True)
class InputSettings:
    """The columns of the model input_settings."""

    input_layout: str = "epimart"
    input_encoding: str | None = None
    date_order: str = "auto"
    decimal_mark: str = "auto"
    two_digit_years_from: int | None = None
    inspect_all_rows: bool = False
    input_models: dict[str, str] = field(default_factory=dict)
    synpuf_outpatient_claims: bool = False
    breakdowns: str | list[str] | None = None


@dataclass(frozen=True)
class InputFile:
    """A file, named as the input folder knows it, or a host project's model."""

    name: str
    path: Path | None = None
    relation: str | None = None
    # The members that lead to it, if `path` is an archive.
    within: tuple[str, ...] = ()
    # Why it cannot be read, if its listing already shows that.
    fault: str | None = None


@dataclass(frozen=True)
class Remark:
    """Something mended or assumed. It becomes a row of data_quality, so it never quotes a value."""

    input_table: str
    check_name: str
    row_count: int
    example_location: str
    action: str = "kept"

    def __str__(self) -> str:
        return (
            f"{self.example_location}: {self.check_name} ({self.row_count:,} row{'' if self.row_count == 1 else 's'})"
        )


@dataclass
class Reading:
    connection: duckdb.DuckDBPyConnection
    folder: Path | None
    scratch: Path
    settings: InputSettings = field(default_factory=InputSettings)
    is_preview: bool = False
    # False if a faulty column map kept the tables from being read.
    has_views: bool = False
    column_map: ColumnMap = field(default_factory=ColumnMap)
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    # By table, the rows that column_map's choices let through.
    chosen_rows: dict[str, int] = field(default_factory=dict)
    # Large text files of which only samples were inspected.
    sampled: list[str] = field(default_factory=list)
    absent_methods: list[str] = field(default_factory=list)
    files: dict[str, list[InputFile]] = field(default_factory=dict)
    # For `epimart check`: each file's form, the header behind each of a table's columns, and those behind none.
    forms: dict[str, str] = field(default_factory=dict)
    headers: dict[str, dict[str, str]] = field(default_factory=dict)
    ignored: dict[str, list[str]] = field(default_factory=dict)
    # Files of which a preview read only the start.
    previewed: set[str] = field(default_factory=set)
    # By geography, the lengths of the area codes in files that kept their leading zeros.
    area_widths: dict[str | None, set[int]] = field(default_factory=dict)
    scratch_in_use: set[Path] = field(default_factory=set)
    archives: Archives = field(default_factory=Archives)

    def error(self, message: str) -> None:
        if message not in self.errors:
            self.errors.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def remark(self, table: str, check_name: str, row_count: int, location: str, action: str = "kept") -> None:
        remark = Remark(table, check_name, row_count, location, action)
        if row_count and remark not in self.remarks:
            self.remarks.append(remark)

    @contextmanager
    def collecting(self, place: str) -> Iterator[None]:
        """Keeps an error for the end, so that the user hears of every problem at once."""
        try:
            yield
        except EpimartError as error:
            self.error(str(error))
        except OSError as error:
            self.error(f"{place} cannot be read: {error}. Check its link and permissions.")
        except duckdb.Error as error:
            # A damaged Parquet page raises the plain kind. The other kinds are no fault of a file's.
            if type(error) is not duckdb.Error and not isinstance(error, FILE_ERRORS):
                raise
            cause = re.sub(r"^[\w ]*Error: ", "", str(error).splitlines()[0]).rstrip(".")
            cure = "Set inspect_all_rows to true" if self.sampled and "CSV Error" in str(error) else "Export it again"
            self.error(f"{place} cannot be read, and may be damaged ({cause}). {cure}.")
