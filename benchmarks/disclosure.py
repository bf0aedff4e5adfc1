"""Times suppression and audit, through dbt, on synthetic rates of 13 jurisdictions, 20 years and 7 conditions.

It also prints the share of rows that each step hides. Given a built warehouse, it prints only that, for the warehouse.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb

from epimart.demo.rate_tables import random_rates
from epimart.project import project_directory

# From a province of 14 million down to territories of 40,000, in thousands.
POPULATIONS = [14_000, 8_400, 5_000, 4_300, 1_350, 1_170, 970, 780, 520, 155, 45, 41, 38]
STEPS = ["int_measures", "settings", "disclosure_settings", "claims_primary_suppression+,+claims_audit"]
INPUTS = """
    create schema marts;
    create schema intermediate;
    create table marts.claims_rates as
    select
        *, concat(age_from, ' to ', age_to) as age_group, per * numerator / nullif(denominator, 0) as estimate,
        estimate as ci_lower, estimate as ci_upper, 1 as jurisdiction_count, cast(null as text) as note,
        cast(null as text) as warning
    from rates;
    create table intermediate.int_count_limits as select 0 as numerator, 3.69 as upper_limit;
    create table intermediate.int_confidence as select 1.96 as z;
"""
SHARES = """
    select
        coalesce(reason, 'nothing hidden') as step,
        count(*) as "rows",
        round(100 * "rows" / sum("rows") over (), 1) as "% of rows",
        round(100 * count_if(is_large) / sum(count_if(is_large)) over (), 1) as "% of large counts",
        round(100 * count_if(is_large and not is_numerator_hidden) / sum(count_if(is_large)) over (), 1) as "% shown"
    from (
        select *, numerator >= suppress_below as is_large
        from disclosure.claims_suppression, disclosure.disclosure_settings
    )
    group by step
    order by step
"""
SHOWN = """
    select measure, round(100 * avg(if(is_numerator_hidden, 0, 1)), 1) as "% of large counts shown"
    from disclosure.claims_suppression, disclosure.disclosure_settings
    where numerator >= suppress_below
    group by rollup (measure)
    order by measure
"""


def print_shares(warehouse: Path) -> None:
    with duckdb.connect(warehouse, read_only=True) as connection:
        for sql in (SHARES, SHOWN):
            print(connection.sql(sql).df().fillna("all").to_string(index=False), end="\n\n")


def run(folder: Path) -> None:
    warehouse = folder / "epimart.duckdb"
    rates = random_rates(0, [1000 * people for people in POPULATIONS], years=20)
    with duckdb.connect(warehouse) as connection:
        connection.register("rates", rates).execute(INPUTS)
    project = project_directory()
    command = [str(Path(sys.executable).with_name("dbt")), "run", "--quiet", "--select", *STEPS]
    command += [
        f"--project-dir={project}",
        f"--profiles-dir={project}",
        f"--target-path={folder}",
        f"--log-path={folder}",
    ]
    subprocess.run(command, check=True, env=os.environ | {"EPIMART_WAREHOUSE": str(warehouse)})

    outcome = json.loads((folder / "run_results.json").read_text())
    for result in outcome["results"]:
        print(f"{result['unique_id'].split('.')[-1]}: {result['execution_time']:.1f} s")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(
        f"{len(rates):,} rates in {outcome['elapsed_time']:.0f} s; {usage.ru_utime:.0f} s of CPU with dbt's parsing\n"
    )
    print_shares(warehouse)


if __name__ == "__main__":
    if sys.argv[1:]:
        print_shares(Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            run(Path(scratch))
