"""What the input reader adds to DuckDB's own scan of clean, synthetic claims, in CPU time.

Usage: python benchmarks/reader.py [--parquet-rows N] [--csv-rows N]
"""

import argparse
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import duckdb

from epimart.inputs.attach import file_rows
from epimart.reader.base.reading import Reading
from epimart.reader.folder import read_inputs
from epimart.sql import literal

CLAIMS = """
    select
        ['alder', 'birch', 'cedar'][1 + (range // 100) % 3] as jurisdiction,
        lpad(cast(hash(range // 100) % 1000000000 as text), 9, '0') as person_id,
        date '1995-04-01' + cast(hash(range) % 4000 as integer) as service_date,
        cast(1000 + hash(range + 1) % 8000 as text) as diagnosis_1,
        case when hash(range + 2) % 3 = 0 then 'specialist' else 'gp' end as provider_type
    from range({rows})
"""
SCAN = "select sum(hash(jurisdiction, person_id, service_date, diagnosis_1, provider_type)) from {} where {}"
LOOKUP = "select count(*) from {} where diagnosis_1 = '2500'"
VIEW = "epimart_inputs.physician_claims"


def cpu_seconds(work: Callable[[], object]) -> float:
    """The least of three runs."""
    seconds = []
    for _ in range(3):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def measure(extension: str, rows: int, scratch: Path) -> None:
    folder = scratch / extension
    folder.mkdir()
    (folder / "registry.csv").write_text("person_id,sex,birth_date,coverage_start\n")
    (folder / "hospital_stays.csv").write_text("person_id,admission_date,diagnosis_1\n")
    path = literal(folder / f"physician_claims.{extension}")
    with duckdb.connect() as connection:
        connection.execute(f"copy ({CLAIMS.format(rows=rows)}) to {path}")
        types = "{person_id: 'text', service_date: 'date', diagnosis_1: 'text'}"
        direct = path if extension == "parquet" else f"read_csv({path}, types = {types})"

        def read_afresh() -> None:
            shutil.rmtree(scratch / "converted", ignore_errors=True)
            reading = Reading(connection, folder, scratch / "converted")
            read_inputs(reading)
            assert not reading.errors and len(list(file_rows(reading))) == 3, reading.errors

        def query(sql: str) -> float:
            return cpu_seconds(lambda: connection.sql(sql).fetchall())

        floor = query(SCAN.format(direct, "true"))
        checks = cpu_seconds(read_afresh)
        scan = query(SCAN.format(VIEW, "_problem is null"))
        lookup = query(LOOKUP.format(VIEW)) / query(LOOKUP.format(direct))
    print(
        f"| {extension} | {rows:,} | {floor:.2f} s | {checks:.2f} s ({checks / floor:.2f}) "
        f"| {scan / floor:.2f} | {lookup:.2f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parquet-rows", type=int, default=100_000_000)
    parser.add_argument("--csv-rows", type=int, default=10_000_000)
    arguments = parser.parse_args()
    print("| Format | Claims | DuckDB's scan | Inspection (in scans) | Scan of the view | Look-up of a code |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        measure("parquet", arguments.parquet_rows, Path(scratch))
        measure("csv", arguments.csv_rows, Path(scratch))


if __name__ == "__main__":
    main()
