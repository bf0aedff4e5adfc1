"""Times the diabetes counts of claims.py's extract beside the same from CSV, with ten times the people, or on Spark.

    python benchmarks/claims_scale.py {text,tenfold,spark} [--people 1000000] [--data DIR]

Each stops if its counts are not those of the Parquet extract on DuckDB.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

import duckdb

from claims import BIN, ONE_CONDITION, PROJECT, Cost, build, extract, measure
from epimart.sql import literal

COPIES = 10
PEOPLES_TABLES = ["registry", "physician_claims", "hospital_stays", "drug_claims", "reference_standard"]
TOTALS = """
    select year, sex, age_from, case_status, measure, sum(value) / {copies} from {counts}
    where value > 0 group by all order by all
"""
# From Spark's event log. A stage is skewed if its slowest task takes much longer than its median one.
STAGES = """
    select stage, count(*) as tasks, sum(seconds) as seconds, max(seconds) / median(seconds) as slowest_over_median,
        sum(result_bytes) / 1e6 as mb_to_driver
    from (
        select json->>'Stage ID' as stage, (json->'Task Metrics'->>'Executor Run Time')::double / 1000 as seconds,
            (json->'Task Metrics'->>'Result Size')::double as result_bytes
        from read_ndjson_objects({log}, maximum_object_size = 200_000_000)
        where (json->>'Event') = 'SparkListenerTaskEnd'
    )
    group by stage order by {order} desc limit 5
"""


def totals(work: Path, counts: str = "marts.claims_counts", copies: int = 1) -> list[tuple[object, ...]]:
    with duckdb.connect(work / "epimart.duckdb", read_only=True) as connection:
        return connection.execute(TOTALS.format(counts=counts, copies=copies)).fetchall()


def run_apart(statements: list[str]) -> None:
    """A build's peak memory would count this process's, had it written the files."""
    script = "import duckdb, sys; duckdb.execute('set enable_progress_bar = false;' + sys.stdin.read())"
    subprocess.run([sys.executable, "-c", script], input=";".join(statements), text=True, check=True)


def from_text(source: Path, work: Path, parquet: Cost) -> None:
    expected = totals(work)
    for extension in ("csv", "csv.gz"):
        folder = source.with_name(f"{source.name}-{extension}")
        if not folder.exists():
            shutil.copytree(source, folder, ignore=shutil.ignore_patterns("physician_claims"))
            claims, text = source / "physician_claims/*.parquet", folder / f"physician_claims.{extension}"
            run_apart([f"copy (from {literal(claims)}) to {literal(text)}"])
        for title in (f"From {extension}", f"From {extension}, unchanged since"):
            cost = build(title, folder, work, ONE_CONDITION)
            report(cost, parquet, totals(work) == expected)


def copied_tenfold(source: Path) -> Path:
    """Each copy of the people lives in jurisdictions of its own."""
    folder = source.with_name(f"{source.name}-tenfold")
    if not folder.exists():
        statements = []
        for table in PEOPLES_TABLES:
            (folder / table).mkdir(parents=True)
            for part, copy in product((source / table).glob("*.parquet"), range(COPIES)):
                rows = f"select * replace (jurisdiction || '_{copy}' as jurisdiction) from {literal(part)}"
                target = literal(folder / table / f"part-{copy}-{part.name}")
                statements.append(f"copy ({rows}) to {target} (row_group_size 500000)")
        run_apart(statements)
    return folder


def tenfold(source: Path, work: Path, once: Cost) -> None:
    expected, folder = totals(work), copied_tenfold(source)
    cost = build("Ten times as many, DuckDB limited to 8 GB", folder, work, ONE_CONDITION, EPIMART_MEMORY_LIMIT="8GB")
    report(cost, once, totals(work, copies=COPIES) == expected)


def on_spark(source: Path, work: Path, on_duckdb: Cost) -> None:
    (work / "events").mkdir()
    log = {"enabled": "true", "dir": (work / "events").as_uri(), "compress": "false", "rolling.enabled": "false"}
    (work / "spark-defaults.conf").write_text("".join(f"spark.eventLog.{key} {value}\n" for key, value in log.items()))
    command: list[str | Path] = [BIN / "dbt", "build", "--quiet", "--target", "spark"]
    command += ["--project-dir", PROJECT, "--profiles-dir", PROJECT, "--target-path", work / "spark-target"]
    command += ["--log-path", work / "logs", "--vars", json.dumps(ONE_CONDITION | {"breakdowns": None})]
    environment = {"EPIMART_INPUT": str(source), "SPARK_CONF_DIR": str(work), "EPIMART_SPARK_MEMORY": "8g"}
    cost = measure("On Spark (CPU and memory are dbt's alone)", command, work, **environment)
    submission = literal(work / "hub/submissions/spark_counts/*.parquet")
    report(cost, on_duckdb, totals(work, submission) == totals(work))
    for order in ("seconds", "mb_to_driver"):
        print(duckdb.sql(STAGES.format(log=literal(work / "events/*"), order=order)).df().round(1).to_string())


def report(cost: Cost, usual: Cost, is_right: bool) -> None:
    if not is_right:
        raise SystemExit("The counts differ.")
    print(f"  The counts agree. {cost.seconds / usual.seconds:.2f} times the time.")


def main() -> None:
    cases = {"text": from_text, "tenfold": tenfold, "spark": on_spark}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", choices=cases)
    parser.add_argument("--people", type=int, default=1_000_000)
    parser.add_argument("--data", type=Path, help="keep the generated extracts here, for the next run")
    arguments = parser.parse_args()
    for case in arguments.cases:
        with tempfile.TemporaryDirectory() as name:
            work = Path(name)
            source = extract((arguments.data or work).resolve(), arguments.people)
            cases[case](source, work, build(f"Diabetes, {arguments.people:,} people", source, work, ONE_CONDITION))


if __name__ == "__main__":
    main()
