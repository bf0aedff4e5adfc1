"""Times a risk-group study of the complete BRFSS 2016 states, and the same selection with R's svyglm.

    python benchmarks/risk_groups.py [--without-r]

EPIMART_PUBLIC_DATA names the folder that holds data/brfss_2016 and data/us_counties. R needs the package survey.
epimart's time is a `dbt build` from the raw file to the marts, into a new warehouse: once from cold, and once with the
project already parsed, as in every later build. R's is the selection alone, on recoded data. The like part of a build
is the model int_risk_group_results, which does the selection and all that follows from it.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import duckdb
import pandas as pd

from epimart.sql import identifier, literal

PROJECT = Path(__file__).resolve().parents[1]
ROUNDS = 5


def write_input(work: Path, data: Path) -> None:
    folder = Path(shutil.copytree(PROJECT / "examples" / "risk_groups_brfss", work / "input"))
    (folder / "surveys").mkdir()
    shutil.copy(data / "brfss_2016" / "brfss2016_core.csv.gz", folder / "surveys" / "brfss.csv.gz")
    shutil.copy(data / "us_counties" / "county_pop12_circa2015.csv", folder)


def build(work: Path) -> float:
    (work / "epimart.duckdb").unlink(missing_ok=True)
    command: list[str | Path] = [Path(sys.executable).with_name("dbt"), "build", "--quiet"]
    command += ["--select", "+path:models/marts/risk_groups", "--project-dir", PROJECT, "--profiles-dir", PROJECT]
    command += ["--target-path", work / "target", "--log-path", work / "logs"]
    paths = {"EPIMART_INPUT": str(work / "input"), "EPIMART_WAREHOUSE": str(work / "epimart.duckdb")}
    started = time.perf_counter()
    subprocess.run(command, cwd=work, env=os.environ | paths, check=True)
    return time.perf_counter() - started


def time_builds(work: Path) -> dict[str, float]:
    shutil.rmtree(work / "target", ignore_errors=True)
    times = {"A first build, which parses the project": build(work), "A later build": build(work)}
    outcome = json.loads((work / "target" / "run_results.json").read_text())
    (fit,) = (result for result in outcome["results"] if result["unique_id"].endswith(".int_risk_group_results"))
    return times | {"Its models, without dbt's start": outcome["elapsed_time"], "Its fits": fit["execution_time"]}


def export_sample(warehouse: duckdb.DuckDBPyConnection, path: Path) -> list[str]:
    """The whole design, with an outcome only for those in the study's sample. Returns the candidates."""
    layout = warehouse.sql(
        "select distinct variable, first_bit, bits from intermediate.int_risk_group_categories order by first_bit"
    ).fetchall()
    codes = ", ".join(f"(cell >> {first}) % {2**bits} as {identifier(name)}" for name, first, bits in layout)
    warehouse.execute(f"""
        copy (
            select everyone.stratum, everyone.weight, outcome, {codes}
            from intermediate.int_survey_sample as everyone
            left join (from intermediate.int_risk_group_respondents where lacks is null) using (respondent)
        ) to {literal(path)}
    """)
    return [name for name, _, _ in layout]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without-r", action="store_true", help="skip R, which takes minutes")
    with_r = not parser.parse_args().without_r
    if not os.environ.get("EPIMART_PUBLIC_DATA"):
        raise SystemExit("Set EPIMART_PUBLIC_DATA to the folder that holds data/brfss_2016.")
    if with_r and not shutil.which("Rscript"):
        raise SystemExit("Rscript was not found. Install R and its package survey, or pass --without-r.")
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        write_input(work, Path(os.environ["EPIMART_PUBLIC_DATA"]) / "data")
        times = pd.DataFrame([time_builds(work) for _ in range(ROUNDS)]).agg(["median", "min", "max"]).T
        print(f"Peak memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**20:.2f} GB")
        with duckdb.connect(work / "epimart.duckdb", read_only=True) as warehouse:
            respondents = warehouse.sql("from intermediate.int_survey_respondents").shape[0]
            models = warehouse.sql("from marts.risk_group_models order by size").df()
            candidates = export_sample(warehouse, work / "sample.csv")
        order = models["variables"].iloc[-1]
        print(f"{respondents:,} respondents, {len(candidates)} candidates; order of entry {order}", flush=True)
        if with_r:
            command = ["Rscript", str(PROJECT / "benchmarks" / "risk_groups_svyglm.R"), str(work / "sample.csv")]
            r_order, logs, r_seconds = subprocess.check_output([*command, *candidates], text=True).split()
            if r_order != order:
                raise SystemExit(f"R's order of entry differs: {r_order}")
            gap = (models["entry_log10_p_value"] - [float(log) for log in logs.split(";")]).abs().max()
            print(f"svyglm: {float(r_seconds):.1f} s")
            print(f"The order of entry is the same, and log10 p-values differ by {gap:.2g} at most.")
            times["times as fast as svyglm"] = float(r_seconds) / times["median"]
        print(f"Seconds over {ROUNDS} rounds:\n{times.round(1).to_string()}")


if __name__ == "__main__":
    main()
