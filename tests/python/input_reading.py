"""Runs the reader as a build does, without dbt."""

import re
from collections import Counter

import duckdb

from epimart.operations.check.suggestions import suggest
from epimart.reader.base.reading import InputSettings, Reading
from epimart.reader.folder import read_inputs

REGISTRY = "person_id,sex,birth_date,coverage_start\n"
CLAIMS = "person_id,service_date,diagnosis_1\n"
EMPTY_EXTRACT = {
    "registry": REGISTRY,
    "physician_claims": CLAIMS,
    "hospital_stays": "person_id,admission_date,diagnosis_1\n",
}


def read(folder, **settings):
    reading = Reading(duckdb.connect(), folder, folder.parent / "converted", InputSettings(**settings))
    read_inputs(reading)
    return reading


def write_files(folder, files):
    """Writes text or bytes by file name, and a header for each claims table that is not among them."""
    empty = {f"{t}.csv": text for t, text in EMPTY_EXTRACT.items() if not any(name.startswith(t) for name in files)}
    for name, content in (empty | files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if content is not None:
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def column(reading, table, name):
    assert not reading.errors, reading.errors
    return [value for (value,) in reading.connection.sql(f"select {name} from epimart_inputs.{table}").fetchall()]


def assert_same_rows(reading, tables, yes_no=("1", "0")):
    assert not reading.errors, reading.errors
    for table, rows in tables.items():
        names = list(rows[0])
        if table.startswith("surveys/"):
            (view,) = column(reading, "survey_files", "view")
            # Sex and outcomes are left to the survey's models, which test_builds.py runs.
            names.remove("sex")
            rows = [row | {"diabetes": {True: yes_no[0], False: yes_no[1]}.get(row["diabetes"])} for row in rows]
            source = f"(select * replace (age::integer as age, weight::double as weight) from {view})"
        else:
            source = f"epimart_inputs.{table} where _problem is null"
        found = reading.connection.sql(f"select {', '.join(names)} from {source}").fetchall()
        assert Counter(found) == Counter(tuple(row[name] for name in names) for row in rows), table


def suggested(reading):
    return "".join(f"{line}\n" for line in suggest(reading))


def follow_suggestions(folder, fill_in=()):
    """Pastes what `epimart check` prints until it prints nothing. Returns the last reading, and the number of runs."""
    values = iter(fill_in)
    for run in range(1, 6):
        reading = read(folder)
        found = re.findall(r"^(Save|Add|Replace) .* (\S+):\n\n((?:.+\n)+)", suggested(reading), re.MULTILINE)
        if not found:
            assert not reading.errors and not reading.warnings, (reading.errors, reading.warnings)
            return reading, run
        for action, name, lines in found:
            (folder / name).parent.mkdir(exist_ok=True)
            with (folder / name).open("a" if action == "Add" else "w", encoding="utf-8") as file:
                file.write(re.sub("<fill in>", lambda _: next(values), lines))
    raise AssertionError(found)
