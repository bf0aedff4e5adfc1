"""The demo's trends, inequality and health expectancy, in the marts and as released."""

import numpy as np
import pytest

from epimart.trends import fit_joinpoints

ADULTS = "jurisdiction = 'all' and condition = 'diabetes' and sex = 'all' and age_from = 20"
FIGURES = ["estimate", "ci_lower", "ci_upper"]


@pytest.mark.parametrize("schema", ["marts", "release"])
def test_a_trend_is_the_fit_of_the_rates_beside_it(demo, schema):
    which = f"{ADULTS} and measure = 'incidence'"
    rates = demo.frame(f"from {schema}.claims_standardized_rates where {which}")
    trend = demo.frame(f"from {schema}.claims_trends where {which} order by statistic desc, first_year")
    expected = fit_joinpoints(rates["year"], rates["estimate"], rates["se"])
    assert trend[FIGURES].to_numpy() == pytest.approx(expected[FIGURES].to_numpy())
    key = "jurisdiction, condition, sex, age_from, measure, case_status"
    measures = "measure in ('prevalence', 'incidence', 'mortality')"
    assert demo.rows(f"select {key} from {schema}.claims_trends where statistic = 'aapc' order by all") == demo.rows(
        f"select distinct {key} from marts.claims_standardized_rates where {measures} order by all"
    )


def test_a_released_trend_is_withheld_with_any_of_its_years(demo):
    assert demo.rows("""
        select distinct trends.is_suppressed, rates.is_suppressed, trends.estimate is null or not trends.is_suppressed
        from release.claims_trends as trends join (
            select jurisdiction, condition, sex, age_from, measure, case_status, bool_or(is_suppressed) as is_suppressed
            from release.claims_standardized_rates group by all
        ) as rates using (jurisdiction, condition, sex, age_from, measure, case_status)
        order by all
    """) == [(False, False, True), (True, True, True)]


@pytest.mark.parametrize("schema", ["marts", "release"])
def test_the_indexes_are_the_line_through_the_rates_beside_them_and_find_the_gradient(demo, schema):
    which = f"{ADULTS} and measure = 'prevalence' and year = 2005 and breakdown = 'income'"
    rates = demo.frame(
        f"from {schema}.claims_subgroup_standardized_rates where {which} and subgroup <> 'unknown' order by subgroup"
    )
    share = (rates["denominator"] / rates["denominator"].sum()).to_numpy(float)
    worst, best = np.polyval(np.polyfit(share.cumsum() - share / 2, rates["estimate"], 1, w=np.sqrt(share)), [0, 1])
    found = demo.frame(f"from {schema}.claims_inequality where {which}").set_index("statistic")
    assert list(found.loc[["slope_index", "relative_index"], "estimate"]) == pytest.approx([best - worst, best / worst])
    # The generator's risks fall from 1.4 to 0.6 of the mean, so its line runs from 1.5 to 0.5.
    assert found.loc["relative_index", "estimate"] == pytest.approx(1 / 3, abs=0.1)
    assert found.loc["excess_cases", "estimate"] / rates["numerator"].sum() == pytest.approx(0.4, abs=0.1)
    assert demo.rows(f"select distinct breakdown from {schema}.claims_inequality") == [("income",)]


def test_the_years_with_and_without_each_condition_add_up_to_one_life_expectancy(demo):
    ((lowest, highest, count),) = demo.rows("""
        select min(years), max(years), count(*) from (
            select sum(estimate) as years from marts.claims_health_expectancy
            where jurisdiction = 'alder' and year = 2005 and sex = 'all' and age_from = 50 and statistic like 'years%'
            group by condition
        )""")
    assert count >= 7
    assert 30 < lowest == pytest.approx(highest) and highest < 40


def test_a_released_health_expectancy_is_rounded_to_within_a_quarter_of_its_error(demo):
    assert demo.rows("""
        select
            count(*) > 20000,
            bool_and(coalesce(rounded_to between mart.se / 5 and mart.se / 2, false)),
            bool_and(abs(shown.estimate / rounded_to - round(shown.estimate / rounded_to)) < 1e-6),
            max(abs(shown.estimate - mart.estimate) / mart.se) <= 0.25
        from release.claims_health_expectancy as shown
        join marts.claims_health_expectancy as mart using (jurisdiction, condition, year, sex, age_from, statistic)
        where shown.estimate > 0
    """) == [(True, True, True, True)]


@pytest.mark.parametrize("schema", ["marts", "release"])
@pytest.mark.parametrize("table", ["claims_trends", "claims_inequality", "claims_health_expectancy"])
def test_a_figure_lies_within_its_limits_or_is_explained(demo, schema, table):
    is_explained = "note is not null" + " or is_suppressed" * (schema == "release")
    assert not demo.rows(f"""from {schema}.{table} where not coalesce(
        isfinite(ci_upper) and estimate between ci_lower and ci_upper, {is_explained}) limit 3""")
