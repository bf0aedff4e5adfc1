"""Times the claims counts beside one scan of the claims, and beside the same counts in pandas.

    python benchmarks/claims.py [--people 1000000] [--data DIR]

The extracts are synthetic Parquet, with 100 claims a person over 11 years, for that many people, a tenth of them, and
1,000. A build is `dbt build --select +claims_counts` into a new warehouse, with the project already parsed.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from epimart.sql import literal

PROJECT = Path(__file__).resolve().parents[1]
BIN = Path(sys.executable).parent
TINY = 1_000
ONE_CONDITION = {"conditions": ["diabetes"]}


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    gigabytes: float


def measure(title: str, command: list[str | Path], folder: Path | None = None, /, **environment: str) -> Cost:
    started = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=os.environ | environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{title} failed.")
    cost = Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20)
    print(f"{title:<48}{cost.seconds:7.1f} s{cost.cpu_seconds:7.1f} CPU s{cost.gigabytes:7.1f} GB", flush=True)
    return cost


def extract(data: Path, people: int) -> Path:
    folder = data / str(people)
    if not folder.exists():
        options = ["--people", str(people), "--claims-per-person", "100", "--claims-only", "--no-exceptions"]
        subprocess.run([BIN / "epimart", "demo", folder, *options], check=True)
    return folder


def build(
    title: str,
    folder: Path,
    work: Path,
    variables: dict[str, Any],
    select: str = "+claims_counts",
    **environment: str,
) -> Cost:
    warehouse = work / "epimart.duckdb"
    warehouse.unlink(missing_ok=True)
    # The demo's own settings ask for subgroups.
    variables = {"breakdowns": None} | variables
    environment |= {"EPIMART_INPUT": str(folder), "EPIMART_WAREHOUSE": str(warehouse)}
    options: list[str | Path] = ["--quiet", "--project-dir", PROJECT, "--profiles-dir", PROJECT]
    options += ["--target-path", work / "target", "--log-path", work / "logs", "--vars", json.dumps(variables)]
    subprocess.run([BIN / "dbt", "parse", *options], env=os.environ | environment, check=True)
    options += ["--select", select, "--exclude-resource-type", "unit_test"]
    return measure(title, [BIN / "dbt", "build", *options], **environment)


def scan(folder: Path) -> float:
    """The best of three, without the start of a process."""
    times = []
    for _ in range(3):
        with duckdb.connect() as connection:
            started = time.perf_counter()
            claims = literal(folder / "physician_claims" / "*.parquet")
            rows, _ = connection.execute(f"select count(*), sum(hash(*columns(*))) from {claims}").fetchall()[0]
            times.append(time.perf_counter() - started)
    print(f"{f'One scan of {rows:,} claims':<48}{min(times):7.1f} s", flush=True)
    return min(times)


def check(work: Path) -> None:
    columns = "jurisdiction, year, sex, age_from, case_status, measure, value"
    with duckdb.connect(work / "epimart.duckdb", read_only=True) as connection:
        ours = f"select {columns} from marts.claims_counts where value > 0 and measure not like 'reference%'"
        theirs = f"select {columns} from {literal(work / 'pandas.parquet')}"
        found = [sorted(connection.execute(query).fetchall()) for query in (ours, theirs)]
    if not found[0] or found[0] != found[1]:
        raise SystemExit(f"The counts differ from pandas's, as in {sorted(set(found[0]) ^ set(found[1]))[:4]}.")
    print(f"All {len(found[0]):,} counts equal pandas's.")


def dearest_models(work: Path) -> list[tuple[str, float]]:
    """Of the last build. Two run at a time, so their times overlap."""
    results = json.loads((work / "target" / "run_results.json").read_text(encoding="utf-8"))["results"]
    return Counter({result["unique_id"].split(".")[2]: result["execution_time"] for result in results}).most_common(6)


def compare(data: Path, people: int, work: Path, tiny: Cost) -> Cost:
    folder = extract(data, people)
    floor = scan(folder)
    ours = build(f"Diabetes, {people:,} people", folder, work, ONE_CONDITION)
    script = Path(__file__).with_name("claims_in_pandas.py")
    pandas = measure("The same in pandas", [sys.executable, script, folder, work / "pandas.parquet"])
    check(work)
    print("Of its time:", ", ".join(f"{name} {seconds:.1f} s" for name, seconds in dearest_models(work)))
    print(f"Above a tiny build: {(ours.seconds - tiny.seconds) / floor:.1f} scans.", end=" ")
    print(f"pandas takes {pandas.seconds / ours.seconds:.1f} times the build's time.\n")
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=1_000_000)
    parser.add_argument("--data", type=Path, help="keep the generated extracts here, for the next run")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        work, people = Path(name), arguments.people
        data = (arguments.data or work).resolve()
        tiny = build(f"Diabetes, {TINY:,} people", extract(data, TINY), work, ONE_CONDITION)
        small, large = (compare(data, size, work, tiny) for size in (people // 10, people))
        folder = extract(data, people)
        build("Diabetes, DuckDB limited to 2 GB", folder, work, ONE_CONDITION, EPIMART_MEMORY_LIMIT="2GB")
        check(work)
        seven = build("All seven conditions", folder, work, {})
        print(f"Ten times the people take {large.seconds / small.seconds:.1f} times the time.")
        print(f"Seven conditions take {seven.seconds / large.seconds:.2f} times the time of one.")


if __name__ == "__main__":
    main()
