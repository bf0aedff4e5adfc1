import re

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gamma

from harness import PROJECT

# Table 4 of the NDSS methods, from age 1.
CANADA_1991 = [5517.7, 6945.4, 6803.4, 6849.5, 7501.6, 8994.4, 9240.0, 8338.8, 7606.3]
CANADA_1991 += [5953.6, 4764.9, 4404.1, 4232.6, 3857.0, 2965.9, 2212.7, 1359.5, 1023.7]
STRATUM = ["jurisdiction", "year", "sex", "measure", "case_status"]


@pytest.mark.parametrize(("age_from", "skipped"), [(1, 0), (20, 4)])
def test_standardized_rates_follow_the_sources_formulas(demo, age_from, skipped):
    cells = demo.frame(
        "from marts.claims_rates where condition = 'diabetes' and not is_pooled_age and age_from >= ?", age_from
    ).pivot(index=STRATUM, columns="age_from", values=["numerator", "denominator", "per"])
    weights = np.array(CANADA_1991[skipped:]) / sum(CANADA_1991[skipped:])
    people = cells["denominator"].where(cells["denominator"] > 0)
    rate = (cells["per"] * weights * cells["numerator"] / people).sum(axis=1)
    variance = ((cells["per"] * weights / people) ** 2 * cells["numerator"]).sum(axis=1)
    rate, variance = rate[rate > 0], variance[rate > 0]
    lower = variance / rate * gamma.ppf(0.025, rate**2 / variance)
    upper = variance / rate * gamma.ppf(0.975, rate**2 / variance + 1)

    mart = demo.frame("from marts.claims_standardized_rates where condition = 'diabetes' and age_from = ?", age_from)
    found = mart.set_index(STRATUM).loc[rate.index, ["estimate", "se", "ci_lower", "ci_upper"]]
    assert len(found) > 2000
    np.testing.assert_allclose(found, pd.concat([rate, variance**0.5, lower, upper], axis=1), rtol=1e-9)


def test_the_rates_have_the_measures_and_ages_of_the_source(demo):
    comorbidities = ["cardiovascular_disease", "ischemic_heart_disease", "hypertensive_disease", "heart_failure"]
    comorbidities += ["acute_myocardial_infarction", "stroke", "chronic_kidney_disease", "lower_limb_amputation"]
    expected = {("prevalence", "all", 100), ("incidence", "all", 1000)}
    for status in ["case", "non_case"]:
        expected |= {(name, status, 1) for name in ["gp_visits", "specialist_visits", "hospital_days"]}
        expected |= {(name, status, 1000) for name in ["mortality", *(f"hospitalized_{c}" for c in comorbidities)]}
    assert set(demo.rows("select distinct measure, case_status, per from marts.claims_rates")) == expected

    def ages(mart, condition):
        return set(demo.frame(f"select distinct age_group from marts.{mart} where condition = ?", condition).age_group)

    five_years = [f"{age} to {age + 4}" for age in range(5, 85, 5)] + ["85+"]
    assert ages("claims_rates", "diabetes") == {"1 to 4", *five_years, "1 to 19", "20+", "1+"}
    assert ages("claims_rates", "copd") == {*five_years[6:], "35+"}
    assert ages("claims_standardized_rates", "diabetes") == {"1+", "20+"}


@pytest.mark.parametrize(
    ("mart", "key"),
    [
        ("claims_rates", "case_status"),
        ("claims_standardized_rates", "case_status"),
        ("claims_rate_ratios", "is_standardized"),
    ],
)
def test_rows_are_unique_and_each_value_is_sound_or_explained(demo, mart, key):
    assert demo.rows(f"""
        select
            count(*) - count(distinct (jurisdiction, condition, year, sex, age_from, age_to, measure, {key})),
            count_if(not isfinite(estimate) or not isfinite(ci_lower) or not isfinite(ci_upper)),
            count_if(not (0 <= ci_lower and ci_lower <= estimate and estimate <= ci_upper)),
            count_if(note is null and estimate + ci_lower + ci_upper is null)
        from marts.{mart}""") == [(0, 0, 0, 0)]


def test_the_demo_exercises_the_exceptions(demo):
    census = next(demo.folder.rglob("census_population.csv"))
    assert demo.rows(
        """
        select count(*), bool_and(counted.people = census.population)
        from read_csv(?, types = {sex: text}) as census join (
            select jurisdiction, year, sex, age_from, denominator as people from marts.claims_rates
            where condition = 'diabetes' and measure = 'prevalence' and not is_pooled_age
        ) as counted using (jurisdiction, year, sex, age_from)""",
        str(census),
    ) == [(8 * 2 * 18, True)]
    assert demo.rows("""select measure, case_status, max(year) from marts.claims_rates
        where jurisdiction = 'all' and jurisdiction_count < 3 group by all order by all""") == [
        ("gp_visits", "non_case", 2005),
        ("hospital_days", "case", 1999),
        ("hospital_days", "non_case", 1999),
        ("hospitalized_lower_limb_amputation", "case", 2005),
        ("hospitalized_lower_limb_amputation", "non_case", 2005),
        ("specialist_visits", "non_case", 2005),
    ]


@pytest.mark.parametrize("analysis", sorted((PROJECT / "analyses").rglob("*.sql")), ids=lambda path: path.stem)
def test_each_analysis_returns_rows(demo, analysis):
    assert demo.rows(re.sub(r"\{\{ ref\('(\w+)'\) \}\}", r"marts.\1", analysis.read_text(encoding="utf-8")))


def test_the_database_describes_every_mart_and_column(demo):
    described = demo.frame("""
        select table_name, '' as column_name, comment from duckdb_tables() where schema_name = 'marts'
        union all
        select table_name, column_name, comment from duckdb_columns() where schema_name = 'marts'""")
    assert set(described.query("column_name == ''").table_name) == {
        path.stem for path in (PROJECT / "models/marts").rglob("*.sql")
    }
    assert described[described.comment.fillna("").str.strip() == ""].to_numpy().tolist() == []
