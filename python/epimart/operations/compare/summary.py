"""Words the differences between two releases."""

from collections.abc import Iterable, Iterator
from typing import Any

from duckdb import DuckDBPyConnection

from epimart.operations.compare import differences as found
from epimart.operations.compare.layouts import PROVENANCE
from epimart.operations.compare.releases import Release
from epimart.sql import literal

SHORT_LIST = 10
FEW_EXAMPLES = 3
FINDINGS = f'(from differences where "table" not in ({", ".join(map(literal, PROVENANCE))}))'
KEY = '"table", "row", "column"'
TALLIES = {
    found.REVISED: "Figures revised",
    found.COUNT: "Counts revised",
    found.OTHER: "Other values",
    found.CAME: "Rows came",
    found.WENT: "Rows went",
}
WARNINGS = {
    found.HIDDEN: "{shower} shows values that {other} hides",
    found.EXACT: "{shower} gives values exactly that {other} rounds",
    found.FINER: "{shower} gives figures more finely than {other}",
    found.TWO_WAYS: "The two round the same counts differently, which narrows down the exact ones",
}


class Summary:
    def __init__(self, connection: DuckDBPyConnection, old: Release, new: Release, is_whole: bool) -> None:
        self.connection, self.old, self.new, self.is_whole = connection, old, new, is_whole
        self.is_abridged = False

    def lines(self, structure: list[str]) -> Iterator[str]:
        for release in (self.old, self.new):
            about = f"select epimart_version, is_synthetic from {release.table('about')}"
            made = [f"epimart {version}{', synthetic demo' * bool(is_demo)}" for version, is_demo in self._rows(about)]
            yield f"{release.role}: {release.folder} ({', '.join(made)})"
        tallies = list(self._tallies())
        sections = {
            "WARNING: a reader who has both releases learns what one of them protects": self._warnings(),
            "Settings": self._settings(),
            "Inputs": self._abridged(list(self._inputs())),
            "Tables and columns": structure,
            "Differences by table": tallies,
            "Revised figures, largest first against the old margin of error": self._revisions(),
            "Rows that came or went": self._moved_rows(),
            "Counts and other values": self._other_values(),
        }
        for heading, lines in sections.items():
            rest = iter(lines)
            if (first := next(rest, None)) is not None:
                yield from ["", heading, f"  {first}"]
                yield from (f"  {line}" for line in rest)
            elif heading in ("Settings", "Inputs"):
                yield from ["", f"{heading}: the same."]
        if not tallies:
            yield from [
                "",
                "No figure differs in the tables that were compared." if structure else "No figure differs.",
            ]
        if self.is_abridged:
            yield from ["", "The lists are cut short. --all prints them whole, and --csv FILE writes every difference."]

    def _warnings(self) -> Iterator[str]:
        for shower, other in [(self.new, self.old), (self.old, self.new)]:
            if (shower.settings.get("pool_children"), other.settings.get("pool_children")) == ("false", "true"):
                yield f"{shower.role} shows the age groups under 20 that {other.role} pools."
            if not shower.rounding and other.rounding:
                yield f"{shower.role} has exact counts, and {other.role} rounds its own to {other.rounding[1]}."
        groups = f"""
            select warning, shown_by, count(*), count_if(is_small) from {FINDINGS} where warning is not null
            group by warning, shown_by order by warning <> '{found.HIDDEN}', warning, shown_by
        """
        for warning, role, size, small in list(self._rows(groups)):
            other = self.old if role == "NEW" else self.new
            smallness = f" Small counts among them, from 1 to {other.small_below - 1}: {small:,}." if small else ""
            yield f"{WARNINGS[warning].format(shower=role, other=other.role)}: {size:,}.{smallness}"
            examples = f"""
                select {KEY}, "old", "new" from {FINDINGS} where warning = '{warning}' and shown_by = '{role}'
                order by is_small desc nulls last, "table" = 'data_quality', {KEY}
            """
            for table, row, column, old, new in self._first(examples, FEW_EXAMPLES):
                yield f"  {table}: {row}: {column} {_value(old, 'hidden')} -> {_value(new, 'hidden')}"

    def _settings(self) -> Iterator[str]:
        old, new = self.old.settings, self.new.settings
        for name in sorted(old.keys() & new.keys()):
            if old[name] != new[name]:
                yield f"{name}: {old[name] or 'not set'} -> {new[name] or 'not set'}"
        for one, other in [(self.old, new), (self.new, old)]:
            for name, value in one.settings.items():
                if name not in other:
                    yield f"{name}: {value or 'not set'} (only in {one.role})"

    def _inputs(self) -> Iterator[str]:
        old, new = (
            {
                name: rest
                for name, *rest in self._rows(f"""
                    select concat_ws(': ', input_table, file), size_bytes, fingerprint
                    from {release.table("input_files")}
                """)
            }
            for release in (self.old, self.new)
        )
        for name in sorted(old.keys() | new.keys()):
            if name not in old or name not in new:
                yield f"{name}: only in {'OLD' if name in old else 'NEW'}"
            elif old[name] != new[name]:
                before, after = old[name][0], new[name][0]
                yield f"{name}: changed" + (f", from {before:,} to {after:,} bytes" if before and after else "")

    def _tallies(self) -> Iterator[str]:
        counts = ", ".join(f"count_if(change = '{change}')" for change in TALLIES)
        rows = list(self._rows(f'select "table", {counts} from {FINDINGS} group by all order by 1'))
        width = max((len(row[0]) for row in rows), default=0)
        if rows:
            yield "  ".join([" " * width, *TALLIES.values()])
        for table, *sizes in rows:
            cells = (f"{size:>{len(heading)},}" for size, heading in zip(sizes, TALLIES.values(), strict=True))
            yield "  ".join([table.ljust(width), *cells])

    def _revisions(self) -> Iterator[str]:
        revised = f"{FINDINGS} where change = '{found.REVISED}'"
        size, outside = next(self._rows(f"select count(*), count_if(shift > 1) from {revised}"))
        if size:
            yield f"Moved by more than that margin: {outside or 0:,} of {size:,}."
        listing = f"""
            select {KEY}, "old", "new", old_lower, old_upper, shift from {revised}
            order by round(shift, 6) desc nulls last,
                abs("new"::double - "old"::double) / nullif(abs("old"::double), 0) desc, {KEY}
        """
        for table, row, column, old, new, lower, upper, shift in self._first(listing, SHORT_LIST):
            interval = "" if lower is None or upper is None else f" ({_number(lower)} to {_number(upper)})"
            before, after = _pair(old, new)
            moved = "" if shift is None else f"{shift:.2f}x"
            yield f"{moved:>7}  {table}: {row}: {column} {before}{interval} -> {after}"

    def _moved_rows(self) -> Iterator[str]:
        # One of each table first, so that a short list is not all from one.
        listing = f"""
            select "table", "row", change from {FINDINGS} where change in ('{found.CAME}', '{found.WENT}')
            order by {"" if self.is_whole else 'row_number() over (partition by "table", change order by "row"),'}
                "table", change, "row"
        """
        for table, row, change in self._first(listing, SHORT_LIST):
            yield f"{change.removeprefix('row ')}  {table}: {row}"

    def _other_values(self) -> Iterator[str]:
        others = f"{FINDINGS} where change in ('{found.COUNT}', '{found.OTHER}') and warning is null"
        listing = f'select {KEY}, "old", "new" from {others} order by change, {KEY}'
        for table, row, column, old, new in self._first(listing, FEW_EXAMPLES):
            before, after = _pair(old, new)
            yield f"{table}: {row}: {column} {before} -> {after}"

    def _first(self, query: str, limit: int) -> Iterable[tuple[Any, ...]]:
        if self.is_whole:
            return self._rows(query)
        rows = list(self._rows(f"{query} limit {limit + 1}"))
        self.is_abridged |= len(rows) > limit
        return rows[:limit]

    def _abridged(self, lines: list[str]) -> list[str]:
        if self.is_whole or len(lines) <= SHORT_LIST:
            return lines
        self.is_abridged = True
        return [*lines[:SHORT_LIST], f"and {len(lines) - SHORT_LIST:,} more"]

    def _rows(self, query: str) -> Iterator[tuple[Any, ...]]:
        result = self.connection.execute(query)
        while rows := result.fetchmany(10_000):
            yield from rows


def _number(value: float, digits: int = 4) -> str:
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:,.{digits}g}"


def _value(text: str | None, absent: str, digits: int = 4) -> str:
    if text is None:
        return absent
    try:
        return _number(float(text), digits)
    except ValueError:
        return text if len(text) <= 100 else f"{text[:97]}..."


def _pair(old: str | None, new: str | None) -> tuple[str, str]:
    """With as many digits as it takes to tell them apart."""
    pairs = ((_value(old, "empty", digits), _value(new, "empty", digits)) for digits in range(4, 12))
    return next((pair for pair in pairs if pair[0] != pair[1]), (_value(old, "empty"), _value(new, "empty")))
