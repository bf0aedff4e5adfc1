"""Holds trends, inequality and lifetime risk against what the synthetic demo's generator put in.

Each is given twice: from the claims, and from the true cases, which tells the method's error from the case rule's.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from epimart.demo.claims import model
from epimart.demography.arrays import ratio
from epimart.demography.health_expectancy import health_expectancies
from epimart.project import project_directory
from epimart.trends import fit_joinpoints

BIN = Path(sys.executable).parent
MARTS = ["claims_trends", "claims_inequality", "claims_health_expectancy"]
LAST_YEAR, AGE = int(model.YEARS[-1]), 20
# The onsets of the others also depend on who has diabetes.
OWN_RATES = [condition for condition in model.CONDITIONS if condition.diabetes_ratio == 1]
ADULTS = "jurisdiction = 'all' and sex = 'all' and age_from >= 20"


def build(folder: Path, people: int) -> None:
    size = ["--people", str(people), "--claims-per-person", "10"]
    subprocess.run([BIN / "epimart", "demo", folder / "input", *size, "--claims-only"], check=True)
    words = ["build", "--quiet", "--exclude-resource-types", "test", "unit_test", "--select", *(f"+{m}" for m in MARTS)]
    words += [f"--{name}-dir={project_directory()}" for name in ["project", "profiles"]]
    words += [f"--target-path={folder / 'target'}", f"--log-path={folder / 'logs'}"]
    subprocess.run(
        [BIN / "dbt", *words], check=True, cwd=folder, env=os.environ | {"EPIMART_INPUT": str(folder / "input")}
    )


def shown(row: pd.Series, decimals: int = 1) -> str:
    return "{0:.{d}f} ({1:.{d}f} to {2:.{d}f})".format(*row[["estimate", "ci_lower", "ci_upper"]], d=decimals)


def print_trends(warehouse: duckdb.DuckDBPyConnection, truth: pd.DataFrame) -> None:
    print(f"Incidence, percent a year. The generator has {100 * (model.YEARLY_INCIDENCE_GROWTH - 1):.1f}.")
    trends = warehouse.sql(f"from marts.claims_trends where {ADULTS} and measure = 'incidence'").df()
    for condition in model.CONDITION_NAMES:
        rows = trends[trends["condition"] == condition]
        own = truth[(truth["condition"] == condition) & truth["age"].between(AGE, 89)]
        own = own[own["year"] >= rows["first_year"].min()]
        cells = own.groupby(["year", own["age"] // 5]).sum(numeric_only=True)
        step = cells["population"].groupby(level=1).transform("mean") / (cells["non_cases"] + cells["incident_cases"])
        rate, variance = ((step**power * cells["incident_cases"]).groupby("year").sum() for power in (1, 2))
        from_truth = fit_joinpoints(rate.index, rate, np.sqrt(variance)).iloc[-1]
        average, last = rows[rows["statistic"] == "aapc"].iloc[0], rows.loc[rows["first_year"].idxmax()]
        print(f"  {condition}: true cases {shown(from_truth)}; claims {shown(average)}", end="")
        print(f", since {last['first_year']} {shown(last)}")


def print_inequality(warehouse: duckdb.DuckDBPyConnection, groups: pd.DataFrame, counts: pd.DataFrame) -> None:
    groups = groups[groups["rank"].notna()].sort_values("rank")
    place = groups["share"].cumsum() - groups["share"] / 2
    worst, best = np.polyval(np.polyfit(place, groups["relative_risk"], 1), [0, 1])
    excess = 1 - groups["relative_risk"].iloc[-1]
    print(f"Diabetes by income. The generator has a relative index of {best / worst:.3f}, and {excess:.0%} in excess.")
    counts = counts[counts["subgroup"].isin(groups["subgroup"]) & (counts["year"] == LAST_YEAR)]
    cells = counts[counts["age_from"] >= AGE].groupby(["subgroup", "age_from"]).sum(numeric_only=True)
    standard = cells["population"].groupby(level=1).transform("sum")
    at_risk = cells["population"] - cells["prevalent_cases"] + cells["incident_cases"]
    true_rates = {
        "prevalence": cells["prevalent_cases"] / cells["population"],
        "incidence": cells["incident_cases"] / at_risk,
    }
    for measure, rates in true_rates.items():
        ends = np.polyval(np.polyfit(place, (standard * rates).groupby(level=0).sum()[groups["subgroup"]], 1), [0, 1])
        which = f"{ADULTS} and condition = 'diabetes' and year = {LAST_YEAR} and measure = '{measure}'"
        rows = warehouse.sql(f"from marts.claims_inequality where {which}").df().set_index("statistic")
        ((events, rate),) = warehouse.sql(
            f"""select sum(numerator), avg(estimate) from marts.claims_subgroup_standardized_rates
            where {which} and breakdown = 'income' and subgroup <> 'unknown'"""
        ).fetchall()
        print(
            f"  {measure}: true cases {ends[1] / ends[0]:.3f};",
            f"claims: relative index {shown(rows.loc['relative_index'], 3)};",
            f"slope index {shown(rows.loc['slope_index'], 2)} against {rate * (best - worst):.2f};",
            f"excess {shown(100 * rows.loc['excess_cases', ['estimate', 'ci_lower', 'ci_upper']] / events)}%",
        )


def true_risk(condition: model.Condition, sex: int, counts: pd.DataFrame) -> float:
    """By single years of age, from the generator's onset rates and the true non-cases' deaths per year lived."""
    cells = counts.groupby(counts["age"].clip(upper=100)).sum(numeric_only=True).loc[AGE:]
    lived = cells["non_cases"] + (cells["incident_cases"] - cells["non_case_deaths"]) / 2
    dying = (cells["non_case_deaths"] / lived).to_numpy()
    onset = model.incidence_by_sex(condition)[sex, cells.index] / model.YEARLY_INCIDENCE_GROWTH
    still_well = np.exp(-np.append(0, (onset + dying)[:-1].cumsum()))
    return float(100 * ratio(onset, onset + dying, otherwise=0) @ -np.diff(still_well, append=0))


def print_risks(warehouse: duckdb.DuckDBPyConnection, truth: pd.DataFrame) -> None:
    place = next(one.name for one in model.JURISDICTIONS if one.relative_incidence == 1)
    print(f"Lifetime risk at {AGE} in {place}, per 100.")
    truth = truth[(truth["jurisdiction"] == place) & (truth["year"] > LAST_YEAR - 3)]
    grouped = truth.assign(age_from=truth["age"].clip(upper=85) // 5 * 5, minimum_age=0)
    counts = [
        grouped.assign(measure=measure, case_status=status, value=grouped[column])
        for measure, status, column in [
            ("population", "case", "prevalent_cases"),
            ("population", "non_case", "non_cases"),
            ("incident_cases", "case", "incident_cases"),
            ("deaths", "case", "case_deaths"),
            ("deaths", "non_case", "non_case_deaths"),
        ]
    ]
    fractions = warehouse.table("staging.stg_life_table_fractions").df()
    tables = {
        "true cases": health_expectancies(pd.concat(counts), [], pd.DataFrame(), fractions, 0.95),
        "claims": warehouse.table("marts.claims_health_expectancy").df(),
    }
    for condition in OWN_RATES:
        for number, sex in enumerate(model.SEXES):
            own = f"condition == '{condition.name}' and sex == '{sex}'"
            which = f"{own} and jurisdiction == '{place}' and year == {LAST_YEAR} and age_from == {AGE}"
            found = (
                f"{name} {shown(table.query(which).set_index('statistic').loc['lifetime_risk'])}"
                for name, table in tables.items()
            )
            print(f"  {condition.name}, {sex}: {true_risk(condition, number, truth.query(own)):.1f};", "; ".join(found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="with a demo in input/, built into epimart.duckdb")
    parser.add_argument("--people", type=int, default=1_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or Path(scratch)
        if not arguments.folder:
            build(folder, arguments.people)
        truth = pd.read_parquet(folder / "input/truth/counts.parquet")
        truth["non_cases"] = truth["population"] - truth["prevalent_cases"]
        truth["non_case_deaths"] = truth["deaths"] - truth["case_deaths"]
        with duckdb.connect(folder / "epimart.duckdb", read_only=True) as warehouse:
            print_trends(warehouse, truth)
            groups = (pd.read_csv(folder / f"input/truth/{name}.csv") for name in ["subgroups", "subgroup_counts"])
            print_inequality(warehouse, *groups)
            print_risks(warehouse, truth)


if __name__ == "__main__":
    main()
