"""A stored column, and the SQL that makes clean text of it."""

from dataclasses import dataclass

from epimart.reader.base.spellings import MISSING, one_of
from epimart.reader.formats.source import SPACES
from epimart.sql import literal

INTEGERS = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT", "UTINYINT", "USMALLINT", "UINTEGER", "UBIGINT")


@dataclass(frozen=True)
class Cell:
    """A column of a part, as it is stored."""

    header: str
    sql: str
    sql_type: str = "VARCHAR"
    is_clean: bool = True
    # Stored as numbers: the decimal mark is a point, and zeros at either end are gone.
    was_numeric: bool = False
    format: str | None = None
    # The text before column_map translated it.
    untranslated: str | None = None

    @property
    def is_number(self) -> bool:
        return self.sql_type in (*INTEGERS, "FLOAT", "DOUBLE") or self.sql_type.startswith("DECIMAL")

    @property
    def text(self) -> str:
        """Trimmed, NULL when missing, and a whole number without its `.0`."""
        sql = self.sql
        if self.sql_type in (*INTEGERS, "DATE", "BOOLEAN", "UUID") or self.sql_type.startswith("DECIMAL"):
            return f"cast({sql} as text)"
        if self.is_number:
            exact_below = 2**24 if self.sql_type == "FLOAT" else 2**53
            return (
                f"case when isnan({sql}) then null when abs({sql}) >= {exact_below} then printf('%.16e', {sql}) "
                f"when {sql} = trunc({sql}) then cast(cast({sql} as bigint) as text) else cast({sql} as text) end"
            )
        if self.sql_type == "VARCHAR" and self.is_clean:
            return sql
        text = {"VARCHAR": sql, "BLOB": f"decode({sql})"}.get(self.sql_type, f"cast({sql} as text)")
        trimmed = f"trim({text}, {literal(SPACES)})"
        cases = f"when {is_plain(text)} then {text} when not {one_of(trimmed, MISSING)} then {trimmed}"
        return f"replace(nfc_normalize(case {cases} end), chr(160), ' ')"


def is_plain(text: str) -> str:
    """A cheap test that most ids, dates and codes pass: they need no trimming, and are no word for missing."""
    return f"ascii({text}) between 48 and 122 and ascii(right({text}, 1)) between 48 and 57"
