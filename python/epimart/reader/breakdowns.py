"""The columns that the setting breakdowns adds to registry and person_groups."""

import re
from dataclasses import replace

from epimart.reader.base.names import listed, near_miss, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import ColumnSpec, TableSpec, table_specs

TABLES = ("registry", "person_groups")


def breakdown_names(reading: Reading) -> list[str]:
    """As macros/claims/subgroups.sql reads the setting, less the names that are refused."""
    given = reading.settings.breakdowns or []
    parts = re.split("[;,]", given if isinstance(given, str) else ";".join(map(str, given)))
    taken = {"all", *(column.name for table in TABLES for column in table_specs()[table].columns)}
    names = []
    for name in dict.fromkeys(part.strip().lower() for part in parts if part.strip()):
        if name in taken or not re.fullmatch("[a-z][a-z0-9_]*", name):
            reading.error(
                f"The setting breakdowns cannot have {shown(name)}. Choose a name of letters, digits and _ that is not "
                "one of epimart's own columns, and give its source_column in column_map."
            )
        else:
            names.append(name)
    return names


def with_breakdowns(reading: Reading, spec: TableSpec) -> TableSpec:
    if not spec.takes_breakdowns:
        return spec
    added = (ColumnSpec(name, "text", role="subgroup", only_if_given=True) for name in breakdown_names(reading))
    return replace(spec, columns=(*spec.columns, *added))


def check_breakdowns(reading: Reading, has_people: bool) -> None:
    """Each is in one of the two tables. A hub that has only submissions needs neither."""
    names = breakdown_names(reading)
    if "person_groups" in reading.headers and not set(names) & set(reading.headers["person_groups"]):
        reading.warn(
            "person_groups is not used, since the setting breakdowns names none of its columns. Set it, as in "
            f"`breakdowns: [{listed(reading.ignored.get('person_groups') or ['region'], 3)}]`."
        )
    is_read = all(table in reading.headers for table in TABLES if table in reading.files)
    for name in names if has_people and is_read else ():
        tables = [table for table in TABLES if name in reading.headers.get(table, {})]
        if len(tables) > 1:
            reading.error(
                f"The breakdown {name} is a column of both registry and person_groups. Keep one, or read one under "
                "another name in column_map."
            )
        elif not tables:
            meant = near_miss(name, [header for table in TABLES for header in reading.ignored.get(table, [])])
            places = "registry or person_groups" if "registry" in reading.files else "person_groups"
            reading.error(
                f"The setting breakdowns has {name}, which is no column of {places}."
                f"{f' Is it {shown(meant)}?' if meant else ''} Add the column, or give its name in column_map."
            )
