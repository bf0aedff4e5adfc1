"""How much of the marts each release policy keeps, on a synthetic demo of 300,000 people or on a built warehouse.

With --speed, it times the hiding and the audit on synthetic rates of 13 jurisdictions.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import yaml

from epimart.demo.rate_tables import CONDITIONS, random_rates
from epimart.project import project_directory

BIN = Path(sys.executable).parent
POLICIES = ["suppression", "random_rounding", "rounding"]
# A figure is close if it and its limits are within a quarter of a standard error, and a count also if within 2.
SHARES = """
    create temporary macro is_close(shown, truth, se) as coalesce(abs(shown - truth) <= se / 4 * (1 + 1e-9), false);
    create temporary macro are_close(shown, mart, se) as
        is_close(shown.ci_lower, mart.ci_lower, se) and is_close(shown.ci_upper, mart.ci_upper, se);
    with firm as (
        select * from marts.claims_standardized_rates where numerator >= 20 and se < 0.3 * estimate
    ),
    pairs as (
        select {key}, measure, true as is_standardized, sqrt(sum(pow(se / estimate, 2))) as log_se
        from firm where case_status <> 'all'
        group by all having count(*) = 2
    )
    select
        (
            select favg((is_close(shown.estimate, mart.estimate, mart.se) and are_close(shown, mart, mart.se))::int)
            from firm as mart join release.claims_standardized_rates as shown using ({key}, measure, case_status)
        ) as "standardized rates",
        (
            select favg((
                is_close(shown.estimate, mart.estimate, mart.estimate * log_se)
                and are_close(shown, mart, mart.estimate * log_se)
            )::int)
            from pairs join marts.claims_rate_ratios as mart using ({key}, measure, is_standardized)
            join release.claims_rate_ratios as shown using ({key}, measure, is_standardized)
        ) as "their ratios",
        (
            select favg((
                is_close(shown.life_expectancy, mart.life_expectancy, mart.se) and are_close(shown, mart, mart.se)
            )::int)
            from marts.claims_life_tables as mart join release.claims_life_tables as shown using ({key}, case_status)
            where mart.life_expectancy is not null and not mart.is_imprecise
        ) as "life expectancies",
        (
            select favg(is_close(shown.numerator, mart.numerator, greatest(8, sqrt(mart.numerator)))::int)
            from marts.claims_rates as mart join release.claims_rates as shown using ({key}, measure, case_status)
            where mart.numerator >= 8
        ) as "counts of 8 or more"
""".format(key="jurisdiction, condition, year, sex, age_group")

# From a province of 14 million down to territories of 40,000, in thousands.
POPULATIONS = [14_000, 8_400, 5_000, 4_300, 1_350, 1_170, 970, 780, 520, 155, 45, 41, 38]
STEPS = ["int_measures", "disclosure_settings", "rounding_secret", "claims_primary_suppression+,+released_claims_rates"]
STEPS += ["claims_suppression", "claims_audit_input", "claims_audit"]
INPUTS = """
    create schema marts;
    create schema intermediate;
    create schema disclosure;
    create schema release;
    create table disclosure.claims_releasable_rates as
    select
        *, concat(age_from, ' to ', age_to) as age_group, per * numerator / nullif(denominator, 0) as estimate,
        estimate as ci_lower, estimate as ci_upper, 1 as jurisdiction_count, cast(null as text) as note,
        cast(null as text) as warning, cast(null as double) as dispersion, 'all' as breakdown, 'all' as subgroup,
        true as is_listed
    from rates;
    create table release.claims_subgroup_rates as from disclosure.claims_releasable_rates limit 0;
    create table release.claims_multimorbidity as select *, 2 as at_least from release.claims_subgroup_rates;
    create table intermediate.int_multimorbidity_basis as select jurisdiction, year, condition from rates limit 0;
    create table intermediate.int_count_limits as select 0 as numerator, 3.69 as upper_limit;
    create table intermediate.int_confidence as select 1.96 as z;
"""
SHOWN = """
    select favg((not is_numerator_hidden)::int) from disclosure.claims_suppression, disclosure.disclosure_settings
    where numerator >= suppress_below
"""


def dbt(folder: Path, words: list[str], settings: dict[str, str]) -> dict[str, Any]:
    (folder / "input").mkdir(exist_ok=True)
    (folder / "input" / "settings.yml").write_text(yaml.safe_dump(settings))
    places = {"project-dir": project_directory(), "profiles-dir": project_directory()}
    places |= {"target-path": folder / "target", "log-path": folder / "logs"}
    command = [str(BIN / "dbt"), *words, "--quiet", *(f"--{name}={path}" for name, path in places.items())]
    paths = {"EPIMART_WAREHOUSE": str(folder / "epimart.duckdb"), "EPIMART_INPUT": str(folder / "input")}
    subprocess.run(command, check=True, env=os.environ | paths)
    return json.loads((folder / "target" / "run_results.json").read_text())


def print_shares(folder: Path, built: Path | None, settings: dict[str, str]) -> None:
    warehouse = folder / "epimart.duckdb"
    if built:
        shutil.copy(built, warehouse)
        with duckdb.connect(warehouse) as connection:
            connection.execute("update epimart_inputs.last_build set input_kind = null")
    else:
        subprocess.run([BIN / "epimart", "demo", folder / "input", "--people", "300000", "--claims-only"], check=True)
        dbt(folder, ["build", "--select", "+tag:claims", "--exclude-resource-types", "test", "unit_test"], {})
    figures = ["claims_audit", "released_claims_rate_ratios", "released_claims_life_tables"]
    steps = [f"disclosure_settings+,+{model}" for model in figures]
    print("Released, and close to the mart:")
    for policy in POLICIES:
        dbt(folder, ["run", "--select", *steps], {"release_policy": policy} | settings)
        with duckdb.connect(warehouse, read_only=True) as connection:
            shares = connection.execute(SHARES).df().iloc[0]
        print(f"{policy}:", ", ".join(f"{share:.1%} of {name}" for name, share in shares.items()), flush=True)


def print_speed(folder: Path, years: int, conditions: int, policies: list[str]) -> None:
    # Past the first seven, each round of conditions is half as common as the last.
    listed = [(age, share / 2**turn) for turn in range(conditions) for age, share in CONDITIONS][:conditions]
    rates = random_rates(0, [1000 * people for people in POPULATIONS], years, listed)
    with duckdb.connect(folder / "epimart.duckdb") as connection:
        connection.register("rates", rates).execute(INPUTS)
    for policy in policies:
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        outcome = dbt(folder, ["run", "--select", *STEPS], {"release_policy": policy})
        cpu = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        print(f"{policy}: {len(rates):,} rates in {outcome['elapsed_time']:.0f} s; {cpu:.0f} s of CPU with dbt's own")
        for result in outcome["results"]:
            print(f"  {result['unique_id'].split('.')[-1]}: {result['execution_time']:.1f} s")
        with duckdb.connect(folder / "epimart.duckdb", read_only=True) as connection:
            print(f"  released: {connection.sql(SHOWN).fetchall()[0][0]:.1%} of the counts that are not small")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("warehouse", nargs="?", type=Path, help="it is copied, and left as it is")
    parser.add_argument("--settings", default="{}", help="for every policy, such as '{summary_figures: precise}'")
    parser.add_argument("--speed", nargs="*", metavar="POLICY", help="(default: suppression and rounding)")
    parser.add_argument("--years", type=int, default=20, help="for --speed")
    parser.add_argument("--conditions", type=int, default=7, help="for --speed")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.speed is None:
            print_shares(Path(scratch), arguments.warehouse, yaml.safe_load(arguments.settings))
        else:
            chosen = arguments.speed or ["suppression", "rounding"]
            print_speed(Path(scratch), arguments.years, arguments.conditions, chosen)
