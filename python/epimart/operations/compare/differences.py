"""Finds every difference between two releases, as the view `differences`: a row for each cell or row that differs."""

from itertools import compress

from duckdb import DuckDBPyConnection

from epimart.operations.compare.layouts import LAYOUTS, PROVENANCE, REPEATED, Layout
from epimart.operations.compare.releases import Release
from epimart.sql import identifier, literal

# Sums of floating-point numbers differ in their last digits from one machine to another.
TOLERANCE = 1e-9
NUMBERS = ("INTEGER", "BIGINT", "HUGEINT", "SMALLINT", "DOUBLE", "FLOAT", "DECIMAL")
COLUMNS = {
    "table": "text",
    "row": "text",
    "column": "text",
    "change": "text",
    "old": "text",
    "new": "text",
    "old_lower": "double",
    "old_upper": "double",
    "shift": "double",
    "warning": "text",
    "shown_by": "text",
    "is_small": "boolean",
}
# Values of `change`.
REVISED, COUNT, OTHER, CAME, WENT = "figure revised", "count revised", "other value", "row came", "row went"
# Values of `warning`.
HIDDEN, EXACT, FINER, TWO_WAYS = "hidden in the other", "rounded in the other", "coarser in the other", "rounded twice"


def find_differences(connection: DuckDBPyConnection, old: Release, new: Release) -> list[str]:
    """Makes the view, and returns a line on each table or column that could not be compared."""
    structure, changed = list[str](), set[str]()
    for one, other in [(old, new), (new, old)]:
        for name in sorted(one.tables.keys() - other.tables.keys()):
            size = connection.sql(f"from {one.table(name)}").shape[0]
            structure.append(f"{name}: only in {one.role} (rows: {size:,})")
    typed = ", ".join(f"null::{kind} as {identifier(name)}" for name, kind in COLUMNS.items())
    queries = [f"select {typed} where false"]
    # The inputs come first and `estimates` last, since how a table is compared can depend on those before it.
    for name in sorted(old.tables.keys() & new.tables.keys(), key=lambda n: (n not in PROVENANCE, n == "estimates", n)):
        for one, other in [(old, new), (new, old)]:
            if columns := [column for column in one.tables[name] if column not in other.tables[name]]:
                structure.append(f"{name}: only {one.role} has {', '.join(columns)}")
        if name == "estimates" and changed & REPEATED:
            continue
        pair = _Pair(name, old, new, has_same_inputs="input_files" not in changed)
        if fault := pair.fault(connection):
            structure.append(f"{name}: NOT COMPARED, since {fault}")
            continue
        if pair.join(connection):
            changed.add(name)
            queries += pair.queries(connection)
    connection.execute(f"create view differences as {' union all by name '.join(f'({query})' for query in queries)}")
    return structure


class _Pair:
    """One table in both releases. In its SQL, `o` is the old row and `n` the new."""

    def __init__(self, name: str, old: Release, new: Release, has_same_inputs: bool) -> None:
        self.name, self.old, self.new, self.has_same_inputs = name, old, new, has_same_inputs
        self.layout = LAYOUTS.get(name, Layout([]))
        self.shared = [column for column in old.tables[name] if column in new.tables[name]]
        self.values = [column for column in self.shared if column not in self.layout.key]
        self.joined = identifier(f"joined_{name}")

    def fault(self, connection: DuckDBPyConnection) -> str | None:
        if self.name not in LAYOUTS:
            return "this version of epimart does not know the table"
        if missing := [column for column in self.layout.key if column not in self.shared]:
            return f"it lacks {', '.join(missing)}"
        key = ", ".join(map(identifier, self.layout.key)) or "()"
        for release in (self.old, self.new):
            repeats = f"select 1 from {release.table(self.name)} group by {key} having count(*) > 1 limit 1"
            if connection.sql(repeats).fetchall():
                return f"{release.role} has rows that this version of epimart cannot tell apart"
        return None

    def join(self, connection: DuckDBPyConnection) -> bool:
        """Keeps the rows that differ, and says whether there are any."""
        key = list(map(identifier, self.layout.key))
        columns = ", ".join(self._comparable(column) for column in self.shared)
        same = " and ".join(f"o.{column} is not distinct from n.{column}" for column in key) or "true"
        tests = [*map(self._differs, self.values), "o.is_there is null", "n.is_there is null"]
        connection.execute(f"""
            create table {self.joined} as
            select {"".join(f"coalesce(o.{column}, n.{column}) as {column}, " for column in key)} o, n
            from (select {columns}, true as is_there from {self.old.table(self.name)}) as o
            full join (select {columns}, true as is_there from {self.new.table(self.name)}) as n on {same}
            where {" or ".join(tests)}
        """)
        return connection.sql(f"from {self.joined}").shape[0] > 0

    def queries(self, connection: DuckDBPyConnection) -> list[str]:
        """One for the rows that came or went, and one for each column in which anything differs."""
        tests = "".join(f", bool_or(o.is_there and n.is_there and {self._differs(column)})" for column in self.values)
        _, *differs = connection.sql(f"select count(*) {tests} from {self.joined}").fetchall()[0]
        key = "".join(f", {identifier(column)}::text as {identifier(column)}" for column in self.layout.key)
        start = f'select {literal(self.name)} as "table", {self._label()} as "row"{key}'
        rows = f"""
            {start}, if(o.is_there, '{WENT}', '{CAME}') as change
            from {self.joined} where o.is_there is null or n.is_there is null
        """
        return [rows, *(f"{start}, {self._cell(column)}" for column in compress(self.values, differs))]

    def _cell(self, column: str) -> str:
        old, new = _sides(column)
        is_count, is_figure = column in self.layout.counts, column in self.layout.figures
        change = COUNT if is_count else REVISED if is_figure and self._is_number(column) else OTHER
        # Where a value is hidden or rounded in one release: when, the warning, and the release that shows more.
        cases = []
        if is_count or is_figure:
            for value, row, shower in [(old, "o", self.new), (new, "n", self.old)]:
                is_hidden = (
                    "true" if is_count else f"{row}.is_suppressed" if "is_suppressed" in self.shared else "false"
                )
                cases.append((f"{value} is null and {is_hidden}", HIDDEN, literal(shower.role)))
            cases += self._roundings(column)
        warning, shown_by = (
            "case " + " ".join(f"when {case[0]} then {part(case)}" for case in cases) + " end" if cases else "null"
            for part in (lambda case: literal(case[1]), lambda case: case[2])
        )
        is_small = f"""
            ({old} is null and {new} between 1 and {self.old.small_below - 1})
            or ({new} is null and {old} between 1 and {self.new.small_below - 1})
        """
        return f"""
            {literal(column)} as "column", if({old} is null or {new} is null, '{OTHER}', '{change}') as change,
            {old}::text as "old", {new}::text as "new", {warning} as warning, {shown_by} as shown_by,
            {is_small if is_count else "false"} as is_small {self._against_interval(column)}
            from {self.joined}
            where o.is_there and n.is_there and ({self._differs(column)})
        """

    def _roundings(self, column: str) -> list[tuple[str, str, str]]:
        both = " and ".join(f"{value} is not null" for value in _sides(column))
        if column in self.layout.counts:
            ways = self.old.rounding, self.new.rounding
            if ways[0] and ways[1]:
                # From the same inputs, random rounding differs only by its draws.
                is_redrawn = self.has_same_inputs and ways[0][0] == "random_rounding"
                return [(both, TWO_WAYS, "'both'")] if ways[0] != ways[1] or is_redrawn else []
            return [(both, EXACT, literal((self.new if ways[0] else self.old).role))] if any(ways) else []
        if column != self.layout.rounded or "rounded_to" not in self.shared:
            return []
        finer = "if(coalesce(o.rounded_to, 0) < coalesce(n.rounded_to, 0), 'OLD', 'NEW')"
        cases = [(f"{both} and (o.rounded_to is null) <> (n.rounded_to is null)", EXACT, finer)]
        # Under one rule, a step that moves with the data says no more than before.
        if len({release.settings.get("summary_figures") or "protected" for release in (self.old, self.new)}) > 1:
            cases.append((f"{both} and o.rounded_to <> n.rounded_to", FINER, finer))
        return cases

    def _against_interval(self, column: str) -> str:
        """The move over the old margin of error on that side, or else over the new margin that faces the old value."""
        limits = self.layout.figures.get(column)
        lower, upper = f"{limits}_lower", f"{limits}_upper"
        if lower not in self.shared or upper not in self.shared:
            return ""
        old, new = _sides(column)
        margins = [
            f"nullif(abs(if({new} > {old}, o.{upper}, o.{lower}) - {old}), 0)",
            f"nullif(abs(if({new} > {old}, n.{lower}, n.{upper}) - {new}), 0)",
        ]
        shift = f"abs({new} - {old}) / coalesce({', '.join(margins)})"
        return f", o.{lower} as old_lower, o.{upper} as old_upper, {shift} as shift"

    def _differs(self, column: str) -> str:
        old, new = _sides(column)
        if not self._is_number(column):
            return f"{old} is distinct from {new}"
        is_close = f"abs({old} - {new}) < {TOLERANCE} * greatest(abs({old}), abs({new}), 0.001)"
        return f"({old} is distinct from {new} and ({is_close}) is not true)"

    def _is_number(self, column: str) -> bool:
        return all(release.tables[self.name][column].startswith(NUMBERS) for release in (self.old, self.new))

    def _comparable(self, column: str) -> str:
        name = identifier(column)
        is_alike = self._is_number(column) or self.old.tables[self.name][column] == self.new.tables[self.name][column]
        return name if is_alike else f"{name}::text as {name}"

    def _label(self) -> str:
        """A row's key in few words: totals go without saying, and flags and bare numbers take their column's name."""
        parts = []
        for column in self.layout.key:
            name = identifier(column)
            if column.startswith("is_"):
                parts.append(f"if({name}, {literal(column.removeprefix('is_'))}, null)")
            elif column in ("size", "step"):
                parts.append(f"'{column} ' || {name}")
            else:
                parts.append(f"nullif({name}::text, 'all')")
        return f"concat_ws(', ', {', '.join(parts)})" if parts else "''"


def _sides(column: str) -> tuple[str, str]:
    return f"o.{identifier(column)}", f"n.{identifier(column)}"
