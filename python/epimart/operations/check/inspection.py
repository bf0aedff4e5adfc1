"""The report of `epimart check`."""

from collections.abc import Collection, Sequence

from epimart.project import INPUTS_SCHEMA
from epimart.reader.base.names import listed, name_key
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import TableSpec, table_specs
from epimart.reader.surveys import CATALOG
from epimart.reader.tables.joining import NO_COVERAGE, NO_PERSON

PREVIEW_ROWS = 1_000_000
CUT = "the first "


def count_rows(reading: Reading, max_unusable_share: float) -> dict[str, str]:
    """Says how many rows each table has, and reports those tables of which a build would set too much aside."""
    specs = table_specs() | table_specs(reading.settings.input_layout)
    counts = {}
    for spec in (specs[table] for table in reading.headers if table in specs):
        with reading.collecting(spec.name):
            problems = _problems(reading, spec)
            total = sum(problems.values())
            is_cut = reading.is_preview and total == PREVIEW_ROWS
            is_cut |= any(file.name in reading.previewed for file in reading.files[spec.name])
            counts[spec.name] = f"{CUT if is_cut else ''}{total:,} row{'' if total == 1 else 's'}"
            if any(file.name in reading.previewed for file in reading.files[spec.name]):
                # The start of one file need not hold the people at the start of another.
                problems[None] = sum(problems.pop(reason, 0) for reason in (None, NO_PERSON, NO_COVERAGE))
            if unusable := total - problems.pop(None, 0):
                reasons = ", ".join(f"{reason}: {count:,}" for reason, count in sorted(problems.items()))
                message = f"{spec.name}: {unusable:,} of {counts[spec.name]} cannot be used ({reasons})."
                if unusable > max_unusable_share * total:
                    reading.error(
                        f"{message} That is over max_unusable_share ({max_unusable_share}). Mend them, or raise it."
                    )
                else:
                    reading.warn(message)
    for name, view in reading.connection.execute(f"select file, view from {CATALOG}").fetchall():
        with reading.collecting(name):
            rows = reading.connection.execute(f"select count(*) from {view}").fetchall()[0][0]
            counts[name] = f"{rows:,} rows"
    return counts


def cut_tables(counts: dict[str, str]) -> list[str]:
    """The tables of which only the start was read."""
    return [table for table, count in counts.items() if count.startswith(CUT)]


def _problems(reading: Reading, spec: TableSpec) -> dict[str | None, int]:
    rows = f"(select * from {INPUTS_SCHEMA}.{spec.view} {f'limit {PREVIEW_ROWS}' if reading.is_preview else ''})"
    problem, join = "_problem", ""
    registry = [file.name for file in reading.files.get("registry", [])]
    knows_everyone = "registry" in reading.headers and not reading.previewed.intersection(registry)
    if spec.has("jurisdiction", "person_id") and spec.name != "registry" and knows_everyone:
        problem = (
            "coalesce(_problem, case when is_known is null then 'person_id or jurisdiction not in the registry' end)"
        )
        people = f"select distinct jurisdiction, person_id, true as is_known from {INPUTS_SCHEMA}.registry"
        join = f"left join ({people}) using (jurisdiction, person_id)"
    return dict(reading.connection.execute(f"select {problem}, count(*) from {rows} {join} group by 1").fetchall())


def describe(
    reading: Reading, counts: dict[str, str], unjudged: Collection[str] = (), suggestions: Sequence[str] = ()
) -> str:
    lines = [str(reading.folder)]
    for table, files in reading.files.items():
        lines += ["", table + (f": {counts[table]}" if table in counts else "")]
        names = [name for name in reading.forms if any(f"{name}/".startswith(f"{file.name}/") for file in files)]
        lines += [
            f"  {name}: {reading.forms[name]}{f', {counts[name]}' if name in counts else ''}" for name in names[:10]
        ]
        lines += [f"  and {len(names) - 10} more files"] if len(names) > 10 else []
        if headers := reading.headers.get(table):
            columns = (
                name if name_key(name) == name_key(header) else f"{name} (from {header})"
                for name, header in headers.items()
            )
            lines.append(f"  columns: {listed(columns, 40)}")
        if ignored := reading.ignored.get(table):
            lines.append(f"  not read: {listed(ignored, 20)}")
        lines += [f"  {remark}" for remark in reading.remarks if remark.input_table == table]
    if reading.absent_methods:
        lines += ["", f"No inputs for: {listed(reading.absent_methods)}."]
    for title, messages in (("Warnings", reading.warnings), ("Problems", reading.errors)):
        lines += ["", f"{title}:", *(f"- {message}" for message in messages)] if messages else []
    lines += ["", *suggestions] if suggestions else []
    verdict = "Every file can be read, and the build's checks pass."
    if cut := [table for table in reading.files if table in unjudged]:
        verdict = (
            f"Every file can be read. The build's checks pass, but for those that need all of {listed(cut)}: "
            "--all-rows runs them too."
        )
    return "\n".join([*lines, "", f"{len(reading.errors)} to mend before a build." if reading.errors else verdict])
