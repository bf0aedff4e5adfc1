"""What the input reader adds to DuckDB's own scan of clean, synthetic claims.

Usage: python benchmarks/reader.py [--parquet-rows N] [--csv-rows N]
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import duckdb

from epimart.inputs.folder import read_inputs
from epimart.inputs.reading import Reading
from epimart.sql import literal

COLUMNS = "jurisdiction, person_id, service_date, diagnosis_1, provider_type"
CLAIMS = """
    select
        ['alder', 'birch', 'cedar'][1 + (range // 100) % 3] as jurisdiction,
        lpad(cast(hash(range // 100) % 1000000000 as text), 9, '0') as person_id,
        date '1995-04-01' + cast(hash(range) % 4000 as integer) as service_date,
        cast(1000 + hash(range + 1) % 8000 as text) as diagnosis_1,
        case when hash(range + 2) % 3 = 0 then 'specialist' else 'gp' end as provider_type
    from range({rows})
"""


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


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

        def scan(source: str) -> float:
            query = f"select sum(hash({COLUMNS})) from {source}"
            return min(cpu_seconds(lambda: connection.sql(query).fetchall()) for _ in range(3))

        floor = scan(direct)
        reading = Reading(connection, folder, scratch / "converted")
        checks = cpu_seconds(lambda: read_inputs(reading))
        assert not reading.errors, reading.errors
        view = scan("epimart_inputs.physician_claims where _problem is null")
    print(
        f"{extension}, {rows:,} rows: DuckDB's scan takes {floor:.2f} s of CPU, "
        f"a scan of the view {view / floor:.2f} times that, and the reader's checks {checks / floor:.2f} times."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parquet-rows", type=int, default=100_000_000)
    parser.add_argument("--csv-rows", type=int, default=20_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        measure("parquet", arguments.parquet_rows, Path(scratch))
        measure("csv", arguments.csv_rows, Path(scratch))


if __name__ == "__main__":
    main()
