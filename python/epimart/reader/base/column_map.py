"""The user's own names for files, columns and values."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass, field
from fnmatch import fnmatchcase

from epimart.reader.base.archives import is_archive
from epimart.reader.base.names import clean_name, name_key

ANY_OTHER_VALUE = "*"
KEEP, LEAVE_OUT = "keep", "leave_out"
# What `epimart check` prints for a value that only the user knows.
FILL_IN = "<fill in>"
BRACES = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Rule:
    """A row of the table column_map."""

    input_table: str
    file: str | None = None
    column_name: str | None = None
    source_column: str | None = None
    source_value: str | None = None
    value: str | None = None
    format: str | None = None

    def __str__(self) -> str:
        """The row as a CSV file has it."""
        return ",".join(cell or "" for cell in astuple(self)).rstrip(",")

    @property
    def chooses_rows(self) -> bool:
        return not self.column_name and bool(self.source_column)

    @property
    def placeholders(self) -> list[str]:
        """What the headers of a family of columns carry: `TOT_{sex}` has the sex."""
        return [clean_name(name) for name in BRACES.findall(self.source_column or "")] if self.column_name else []

    @property
    def quoted_columns(self) -> list[str]:
        """The columns that a value is put together from, as in `{STATE}{COUNTY}`."""
        return BRACES.findall(self.value or "") if self.source_value is None else []

    @property
    def chosen_values(self) -> list[str]:
        """Those that a choice of rows lists. An empty one stands for an empty cell."""
        return [value.strip() for value in (self.source_value or "").split(";") if value.strip()] or [""]

    @property
    def value_pattern(self) -> str:
        """A pattern for the cells, in lower case, that a choice of rows is about."""
        patterns = (".+" if v == "*" else ".*".join(map(_escaped, v.lower().split("*"))) for v in self.chosen_values)
        return "(?s)" + "|".join(rf"{one}(\.0+)?" if one.isdigit() else one for one in patterns)

    def covers(self, file_name: str) -> bool:
        """Whether the rule names the file, or a folder or archive that holds it."""
        if self.file is None:
            return True
        steps = file_name.lower().split("/")
        names = ("/".join(steps[:depth]) for depth in range(len(steps), 0, -1))
        return any(
            name == self._pattern
            or (fnmatchcase(name, self._pattern) and (name == file_name.lower() or is_archive(name)))
            for name in names
        )

    def enters(self, archive_name: str) -> bool:
        """Whether the rule names files within the archive."""
        start = "/".join(self._pattern.split("/")[: archive_name.count("/") + 1])
        return is_archive(archive_name) and is_archive(start) and Rule("", start).covers(archive_name)

    @property
    def _pattern(self) -> str:
        return (self.file or "").lower().replace("\\", "/").removeprefix("./").rstrip("/")

    @property
    def source_keys(self) -> str:
        """A pattern for the name keys of the headers that the rule can take."""
        if self.placeholders:
            return ".*".join(re.escape(name_key(piece)) for piece in BRACES.split(self.source_column or "")[::2])
        return r"(\d+)".join(re.escape(name_key(piece)) for piece in (self.source_column or "").split("*", 1))

    def renames(self, headers: Iterable[str]) -> dict[str, str]:
        """Our name for each header that the rule takes. In `DX*`, the star stands for a number."""
        assert self.column_name and self.source_column
        if "*" not in self.source_column:
            found_header = header_named(self.source_column, headers)
            return {} if found_header is None else {self.column_name: found_header}
        pattern = self.source_keys
        numbers = {int(found[1]): header for header in headers if (found := re.fullmatch(pattern, name_key(header)))}
        shift = 1 if 0 in numbers else 0
        return {self.column_name.replace("*", str(number + shift)): header for number, header in numbers.items()}


@dataclass(frozen=True)
class ColumnMap:
    rules: tuple[Rule, ...] = ()
    # Rules that met their column in some file. The others are likely misspelt.
    used: set[Rule] = field(default_factory=set)

    def for_file(self, table: str, file_name: str) -> tuple[Rule, ...]:
        """Rules that name the file come last, so that they win."""
        rules = (rule for rule in self.rules if rule.input_table == table and rule.covers(file_name))
        return tuple(sorted(rules, key=lambda rule: rule.file is not None))


def header_named(name: str, headers: Iterable[str]) -> str | None:
    same = [header for header in headers if name_key(header) == name_key(name)]
    return next(iter([header for header in same if header.lower() == name.lower()] or same), None)


def _escaped(text: str) -> str:
    """For both Python and DuckDB, which refuses a backslash before a space."""
    return re.sub(r"[][\\.^$+?{}|()]", r"\\\g<0>", text)


def for_column(rules: Iterable[Rule], name: str) -> list[Rule]:
    return [rule for rule in rules if rule.column_name and fnmatchcase(name, rule.column_name)]


def value_map(rules: Iterable[Rule]) -> Mapping[str, str | None]:
    return {rule.source_value.lower(): rule.value for rule in rules if rule.source_value is not None}
