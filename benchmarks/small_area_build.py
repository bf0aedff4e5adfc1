"""Times a cold build of the paper-size study on two cores, and scores it against the simulation's truth.

    python benchmarks/small_area_build.py

The respondents are SIMULATED (see small_area_counties.py). It needs Linux.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import duckdb

from epimart.project import project_directory

SCORES = """
    select
        estimates.measure,
        avg(cast(truth.rate between estimates.ci_lower and estimates.ci_upper as integer)) as coverage,
        avg(estimates.cv) as mean_cv
    from marts.small_area_estimates as estimates
    inner join (
        unpivot read_csv($truth, types = {area: 'text'}) on prevalence, incidence into name measure value rate
    ) as truth using (area, measure)
    where estimates.level = 'area' and not estimates.is_standardized and estimates.age_group = '20+'
    group by all
    order by all
"""


def build_counties(folder: Path, selection: list[str], options: Sequence[str] = ()) -> str:
    """Writes the input and builds it, with nothing compiled or parsed before. Returns what the build took."""
    # A child starts from its parent's peak memory, so the input is written in a process of its own.
    writer = Path(__file__).with_name("small_area_counties.py")
    subprocess.run([sys.executable, writer, folder / "input", *options], check=True)
    places = {"EPIMART_INPUT": "input", "EPIMART_WAREHOUSE": "epimart.duckdb", "EPIMART_RELEASE": "release"}
    environment = os.environ | {name: str(folder / path) for name, path in places.items()}
    environment["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(dir=folder)
    environment["EPIMART_METHODS"] = "small_area" if selection else ""
    project = project_directory()
    command = [Path(sys.executable).with_name("dbt"), "build", "--project-dir", project, "--profiles-dir", project]
    command += ["--target-path", folder / "target", "--log-path", folder / "logs", "--no-partial-parse", "--quiet"]
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen([*command, *selection], cwd=folder, env=environment).pid, 0)
    if status:
        raise SystemExit("The build failed.")
    return (
        f"{time.perf_counter() - start:.0f} s, {usage.ru_utime + usage.ru_stime:.0f} s of CPU, "
        f"peak memory {usage.ru_maxrss * 1024 / 1e9:.2f} GB"
    )


def count_counties(folder: Path) -> None:
    """Builds all that any of the models needs, with the covariates, and fits none."""
    selection = ["--select", "+int_small_area_fits", "--exclude", "int_small_area_*fits", "resource_type:unit_test"]
    build_counties(folder, selection, ["--models", "basic;extended;spatial;neighbors", "--covariates"])


def report(folder: Path) -> None:
    with duckdb.connect(folder / "epimart.duckdb", read_only=True) as connection:
        checks = "select measure, iterations, max_r_hat, min_ess, is_converged, bayesian_p_value"
        print(connection.sql(f"{checks} from marts.small_area_models").df().to_string(index=False))
        truth = str(folder / "input" / "truth" / "small_area_rates.csv").replace("'", "''")
        print(connection.sql(SCORES.replace("$truth", f"'{truth}'")).df().to_string(index=False))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--release", action="store_true", help="a bare `dbt build`, with the release and the report")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="build there, and leave the warehouse")
    arguments = parser.parse_args()
    cores = sorted(os.sched_getaffinity(0))[:2]
    os.sched_setaffinity(0, cores)
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.keep or Path(temporary)).resolve()
        cost = build_counties(folder, [] if arguments.release else ["--select", "+tag:small_area"])
        print(f"Built on {len(cores)} cores in {cost}.")
        report(folder)


if __name__ == "__main__":
    main()
