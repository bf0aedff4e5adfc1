"""What share of a whole build goes to trends, inequality, health expectancy and multimorbidity.

The build is a hub's, of 13 sites, 20 reported years, 7 conditions and 5 income groups, which are copies of one
synthetic jurisdiction's counts. It reads no claims, so the share is larger than a site's would be.
"""

import argparse
import os
import re
import tempfile
import time
from collections import Counter
from itertools import cycle
from pathlib import Path
from typing import Any

import pandas as pd
from answers_truth import build
from dbt.cli.main import dbtRunner

from epimart.operations.export import export_counts
from epimart.project import project_directory

SIZES = [24, 14, 9, 7, 2, 2, 2, 1, 1, 1, 1, 1, 1]
YEARS = 20
SUMS = ["value", "sum_of_squares", "covered_events", "covered_days", "with_2_diseases", "with_3_diseases"]
PARTS = {
    "trends": "trend|joinpoint",
    "inequality": "inequality|excess",
    "health expectancy": "health_expectanc",
    "multimorbidity": "multimorbidity",
}


def write_submissions(warehouse: Path, folder: Path) -> None:
    (folder / "input/submissions").mkdir(parents=True)
    (folder / "input/settings.yml").write_text("release_policy: rounding\nsubgroup_service_use: false\n")
    export_counts(warehouse, folder / "site.parquet", ["alder"])
    rows = pd.read_parquet(folder / "site.parquet", dtype_backend="pyarrow").drop(columns=["export_id", "export_rows"])
    rows = rows[~rows["is_run_in"] & ~rows["breakdown"].isin(["region"]) & ~rows["measure"].str.startswith("reference")]
    years = cycle(own for _, own in rows.groupby("year"))
    rows = pd.concat([next(years).assign(year=2000 + later) for later in range(YEARS)], ignore_index=True)
    rows["site_rows"] = rows["breakdown"].isna().groupby(rows["condition"]).transform("sum")
    for site, size in enumerate(SIZES):
        scaled = rows.assign(jurisdiction=f"site_{site}", **{name: size * rows[name] for name in SUMS})
        scaled.to_parquet(folder / f"input/submissions/{site}.parquet")


def timed_build(folder: Path) -> Counter[str]:
    """CPU seconds by node. One thread runs them, so each has all that was spent since the last."""
    seconds: Counter[str] = Counter()
    started = time.process_time()

    def charge(event: Any) -> None:
        if event.info.name in ("ConcurrencyLine", "NodeFinished"):
            name = event.data.node_info.node_name if event.info.name == "NodeFinished" else "parsing"
            seconds[name] += time.process_time() - started - seconds.total()

    for name, path in {"INPUT": "input", "WAREHOUSE": "epimart.duckdb", "RELEASE": "release"}.items():
        os.environ[f"EPIMART_{name}"] = str(folder / path)
    words = ["build", "--quiet", "--threads=1", "--exclude-resource-type=unit_test"]
    words += [f"--{name}-dir={project_directory()}" for name in ["project", "profiles"]]
    words += [f"--target-path={folder / 'target'}", f"--log-path={folder / 'logs'}"]
    if not dbtRunner(callbacks=[charge]).invoke(words).success:
        raise SystemExit("The build failed.")
    return seconds


def print_shares(seconds: Counter[str], release: Path) -> None:
    sizes = {path.stem: path.stat().st_size for path in release.glob("*.csv")}
    spent = {}
    for part, pattern in PARTS.items():
        # Publishing is one node, so a table is charged its share of the bytes.
        published = sum(size for name, size in sizes.items() if re.search(pattern, name)) / sum(sizes.values())
        spent[part] = sum(seconds[name] for name in seconds if re.search(pattern, name))
        spent[part] += published * seconds["publication"]
    rest = seconds.total() - sum(spent.values())
    print(f"The rest of the build: {rest:.0f} s of CPU")
    for part, own in (spent | {"together": sum(spent.values())}).items():
        print(f"{part}: {own:.1f} s, which adds {own / rest:.1%}")
    print("The dearest nodes:", ", ".join(f"{name} {own:.1f} s" for name, own in seconds.most_common(30)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "warehouse", nargs="?", type=Path, help="a built demo (default: builds one of a million people)"
    )
    warehouse = parser.parse_args().warehouse
    with tempfile.TemporaryDirectory() as scratch:
        if not warehouse:
            build(Path(scratch), 1_000_000)
        hub = Path(scratch, "hub")
        write_submissions(warehouse or Path(scratch, "epimart.duckdb"), hub)
        print_shares(timed_build(hub), hub / "release")


if __name__ == "__main__":
    main()
