"""Times the counts with 100 regions and 5 income groups beside those without, and then a whole build.

    python benchmarks/subgroups.py [--people 1000000] [--data DIR]

With --washout, it compares the demo's incidence with its truth, for several values of washout_days.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import duckdb

from claims import BIN, ONE_CONDITION, build
from epimart.sql import literal

# All reported years together, since one year has few newcomers.
INCIDENCE = """
    select
        (select 1000 * sum(numerator) / sum(denominator) from marts.claims_rates where {0}) as estimate,
        (
            select 1000 * sum(incident_cases) / sum(population - prevalent_cases + incident_cases) from {1}
            where condition = $1 and age >= 20 and year >= 1998
        ) as truth
"""
ROWS = "condition = $1 and measure = 'incidence' and jurisdiction = 'all' and sex = 'all' and age_group = '20+'"


def demo(folder: Path, *options: str) -> Path:
    if not folder.exists():
        subprocess.run([BIN / "epimart", "demo", folder, "--claims-only", *options], check=True)
    return folder


def print_speed(data: Path, work: Path, people: int) -> None:
    options = ["--people", str(people), "--claims-per-person", "100", "--no-exceptions", "--regions", "100"]
    folder = demo(data / f"{people}-in-regions", *options)
    broken_down: dict[str, Any] = ONE_CONDITION | {"breakdowns": ["region", "income"], "subgroup_service_use": True}
    without = build("The counts without subgroups", folder, work, ONE_CONDITION)
    counts = build("With 105 subgroups", folder, work, broken_down)
    print(f"{counts.seconds / without.seconds:.2f} times the time, and", end=" ")
    print(f"{counts.cpu_seconds / without.cpu_seconds:.2f} times the CPU.")
    release = {"EPIMART_RELEASE": str(work / "release"), "EPIMART_MEMORY_LIMIT": "2GB"}
    build("A whole build, DuckDB limited to 2 GB", folder, work, broken_down, "fqn:*", **release)


def print_washout(data: Path, work: Path) -> None:
    folder = demo(data / "demo")
    for days in (0, 365, 730):
        variables = {"washout_days": days}
        build(f"washout_days: {days}", folder, work, variables, "+claims_rates")
        with duckdb.connect(work / "epimart.duckdb", read_only=True) as connection:
            query = INCIDENCE.format(ROWS, literal(folder / "truth" / "counts.parquet"))
            for condition in ("diabetes", "hypertension", "ischemic_heart_disease", "asthma"):
                ((estimate, truth),) = connection.execute(query, [condition]).fetchall()
                print(f"  {condition}: {estimate:.2f} per 1,000, where the truth is {truth:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=1_000_000)
    parser.add_argument("--data", type=Path, help="keep the generated extracts here, for the next run")
    parser.add_argument("--washout", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        data = (arguments.data or Path(name)).resolve()
        if arguments.washout:
            print_washout(data, Path(name))
        else:
            print_speed(data, Path(name), arguments.people)
