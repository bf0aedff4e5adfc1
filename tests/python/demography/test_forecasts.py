from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epimart.demography.backtest import backtest
from epimart.demography.case_flow import Assumptions, Baseline, carry_forward
from epimart.demography.forecasts import forecasts
from epimart.errors import EpimartError

AGES = np.array([0, 1, *range(5, 90, 5)])
COUNTS = ["population", "prevalent_cases", "incident_cases", "deaths"]


def projection(population=lambda rows: 100.0, years=range(2005, 2011), jurisdiction="a", scenario="main"):
    grid = pd.MultiIndex.from_product([years, ["F", "M"], range(91)], names=["year", "sex", "age"]).to_frame(
        index=False
    )
    return grid.assign(population=population, jurisdiction=jurisdiction, scenario=scenario, _file="projections.csv")


def run(rows, projections, years=5, **assumptions):
    return forecasts(rows, projections, years, Assumptions(**assumptions), 0.95)


def all_ages(forecast, jurisdiction="all"):
    chosen = (forecast["jurisdiction"] == jurisdiction) & (forecast["sex"] == "all") & (forecast["age_from"] == 1)
    return forecast[chosen & forecast["age_to"].isna()].set_index("year")


@pytest.fixture
def plain(count_rows):
    def make(**changes):
        counts = {"cases": AGES * 20, "non_cases": 8000, "case_deaths": AGES**2 // 60, "incident": AGES * 2}
        return count_rows(**counts | changes)

    return make


@pytest.fixture
def on_paper(count_rows):
    """Women of 80 to 84 and 85+. Pooled incidence is 60 / 2,400 and 30 / 1,500; death rates 60 / 600 and 60 / 300."""

    def old(*years):
        return np.pad(years, [(0, 0), (17, 0)])

    rows = count_rows(
        cases=old([180, 100], [200, 100], [220, 100]),
        non_cases=old([780, 490]),
        case_deaths=old([10, 20], [30, 20], [20, 20]),
        incident=old([10, 10], [20, 10], [30, 10]),
    )
    # In 2005, age 84 is 50 of its group's 450. From 2006 it is a fifth of 500, and 85+ has grown by a tenth.
    changed = projection(
        lambda p: np.select([(p.year == 2005) & (p.age == 84), (p.year > 2005) & (p.age > 84)], [50, 110], 100)
    )
    return rows, changed


def old_women(forecast, year, age):
    rows = forecast.query("jurisdiction == 'a' and sex == 'F' and year == @year and age_from == @age")
    return list(rows[COUNTS].iloc[0])


def test_a_forecast_worked_on_paper(on_paper):
    forecast, _ = run(*on_paper)
    # 200 survive at 80 to 84 and a ninth of them turn 85. Of 10,000/9 people, 8,400/9 are at risk.
    assert old_women(forecast, 2006, 80) == pytest.approx([10_000 / 9, 1810 / 9, 210 / 9, 181 / 9])
    # 80 + 200/9 = 102.222 among 649, and 2% of the other 546.778.
    assert old_women(forecast, 2006, 85) == pytest.approx([649, 113.15778, 10.93556, 22.63156])
    # 181 survive and a fifth turn 85, which leaves 144.8.
    assert old_women(forecast, 2007, 80) == pytest.approx([1111.1111, 168.95778, 24.15778, 16.89578])


def test_truncation_drops_each_fraction(on_paper):
    forecast, _ = run(*on_paper, truncate=True)
    # 177 stay, 2.5% of the other 934 is 23, and a tenth of 200 is 20.
    assert old_women(forecast, 2006, 80) == [1111, 200, 23, 20]
    assert old_women(forecast, 2006, 85) == [649, 112, 10, 22]


def test_what_ifs_compound_from_the_base_year(on_paper):
    forecast, _ = run(*on_paper, incidence_change=20, mortality_change=-50)
    assert old_women(forecast, 2006, 80)[2:] == pytest.approx([28, (1600 / 9 + 28) * 0.05])
    population, cases, incident, deaths = old_women(forecast, 2007, 80)
    assert [incident / (population - cases + incident), deaths / cases] == pytest.approx([0.036, 0.025])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(5))
def test_next_years_cases_are_this_years_less_deaths_plus_new_cases(count_rows, seed):
    rng, parts = np.random.default_rng(seed), []
    for place, sex in ["aF", "aM", "bF", "bX"]:
        cases = rng.poisson(10 ** rng.uniform(-1, 3), (3, 19)) * (AGES > 0)
        deaths, incident = rng.binomial(cases, 0.1), rng.binomial(cases, 0.2)
        parts.append(count_rows(cases, rng.poisson(4 * cases), deaths, 0, incident, jurisdiction=place, sex=sex))
    rows = pd.concat(parts)
    projections = pd.concat([projection(lambda p: rng.integers(0, 4, len(p)), jurisdiction=place) for place in "ab"])
    forecast, _ = run(rows, projections, incidence_change=rng.uniform(-9, 9), mortality_change=rng.uniform(-9, 9))

    base = rows.query("year == 2005 and case_status == 'case'").groupby("measure")["value"].sum()
    total = all_ages(forecast)
    survivors = (total["prevalent_cases"] - total["deaths"]).shift(fill_value=base["population"] - base["deaths"])
    assert list(total.index) == list(range(2006, 2011))
    assert list(total["prevalent_cases"]) == pytest.approx(list(survivors + total["incident_cases"]))
    groups = forecast.query("jurisdiction != 'all' and sex != 'all' and (age_to - age_from < 5 or age_from == 85)")
    assert groups.groupby("year")[COUNTS].sum().to_numpy() == pytest.approx(total[COUNTS].to_numpy())
    assert forecast.eval("0 <= ci_lower <= prevalent_cases <= ci_upper").all()


def test_errors_match_a_simulation_of_uncertain_rates_and_chance():
    rng, draws, years = np.random.default_rng(4), 20_000, 6
    incidence, death_rate = np.array([0.01, 0.02, 0.03]), np.array([0.02, 0.05, 0.2])
    population, share = np.array([9000, 7000, 4000]), np.array([0.25, 0.2, 0])
    base = Baseline(
        np.array([500, 900, 700]), np.array([10, 45, 140]), incidence, incidence / 15, death_rate, death_rate / 10
    )

    true_incidence = rng.normal(incidence, base.incidence_se, (draws, 3))
    true_death_rate = rng.normal(death_rate, base.death_rate_se, (draws, 3))
    alive = np.tile(base.prevalent_cases - base.deaths, (draws, 1))
    for _ in range(years):
        older = rng.binomial(alive, share)
        alive -= older
        alive[:, 1:] += older[:, :-1]
        incident = rng.binomial(population - alive, true_incidence)
        cases = alive + incident
        deaths = rng.binomial(cases, true_death_rate)
        alive = cases - deaths

    *_, last = carry_forward(base, np.tile(population, (years, 1)), np.tile(share, (years, 1)), Assumptions())
    spans = np.vstack([np.eye(3), np.ones(3)])
    for forecast, simulated in [(last.prevalent_cases, cases), (last.incident_cases, incident), (last.deaths, deaths)]:
        assert forecast.value == pytest.approx(simulated.mean(axis=0), rel=0.005)
        assert np.linalg.norm(spans @ forecast.errors, axis=1) == pytest.approx(
            (simulated @ spans.T).std(axis=0), rel=0.02
        )
    known_rates = replace(base, incidence_se=0 * incidence, death_rate_se=0 * death_rate)
    *_, chance = carry_forward(known_rates, np.tile(population, (years, 1)), np.tile(share, (years, 1)), Assumptions())
    assert np.linalg.norm(chance.prevalent_cases.errors) < 0.9 * np.linalg.norm(last.prevalent_cases.errors)


def test_runs_on_the_projections_of_statistics_canada(public_data, count_rows):
    folder = public_data / "data/canada_population"
    projections = pd.read_csv(folder / "projections_canada_2018_2068.csv").assign(jurisdiction="a", _file="canada.csv")
    projections = projections.rename(columns={"proj_scenario": "scenario", "population_thousands": "population"})
    estimates = pd.read_csv(folder / "estimates_ca_bc_2000_2021.csv").query("geo == 'CA' and 2016 <= year <= 2018")
    parts = []
    for sex, own in estimates.groupby("sex"):
        people = np.add.reduceat(own.pivot(index="year", columns="age", values="population").to_numpy(), AGES, axis=1)
        # The people are real and their diabetes is invented.
        cases = np.round(people * 0.3 * (AGES / 85) ** 2)
        deaths, incident = np.round(cases * 0.15 * (AGES / 85) ** 6), np.round(cases * 0.07)
        parts.append(count_rows(cases, people - cases, deaths, 0, incident, years=[2016, 2017, 2018], sex=sex))
    forecast, warnings = run(pd.concat(parts), projections, years=25)

    last = all_ages(forecast).loc[2043].set_index("scenario")
    published = projections.query("year == 2043 and sex == 'B' and age > 0").groupby("scenario")["population"].sum()
    assert len(last) == 9
    assert last["population"].to_dict() == pytest.approx((1000 * published).to_dict(), rel=0.005)
    assert last["prevalent_cases"]["LG"] < last["prevalent_cases"]["M1"] < last["prevalent_cases"]["HG"]
    assert last["prevalence"]["SA"] < last["prevalence"]["M1"] < last["prevalence"]["FA"]
    assert warnings == []


@pytest.mark.parametrize(
    ("minimum_age", "ages", "first_spans", "wide_spans"),
    [
        (1, AGES, [(1, 4)], [(1, 19), (20, -1), (1, -1)]),
        (18, np.insert(AGES, 5, 18), [(18, 19)], [(20, -1), (18, -1)]),
        (35, AGES, [(35, 39)], [(35, -1)]),
    ],
)
def test_ages_start_at_the_minimum_and_none_repeats(count_rows, minimum_age, ages, first_spans, wide_spans):
    forecast, _ = run(count_rows(10 * (ages >= minimum_age), 100, ages=ages, minimum_age=minimum_age), projection(), 1)
    own = forecast.query("jurisdiction == 'a' and sex == 'F'")
    spans = list(zip(own["age_from"], own["age_to"].fillna(-1), strict=True))
    assert spans[:1] == first_spans
    assert spans[spans.index((85, -1)) + 1 :] == wide_spans


def test_all_keeps_to_the_years_that_every_jurisdiction_has(plain):
    rows = pd.concat([plain(), plain(jurisdiction="b", years=[2002, 2003]), plain(jurisdiction="c")])
    forecast, warnings = run(rows, pd.concat([projection(), projection(jurisdiction="b", years=range(2000, 2011))]))
    total = all_ages(forecast)
    assert list(total.index) == [2006, 2007, 2008]
    assert set(total["jurisdiction_count"]) == {2}
    assert "fewer than three years. Leaves out the jurisdictions" in total.loc[2006, "note"]
    assert warnings == ["No forecast for c: population_projections covers only a, b."]


@pytest.mark.parametrize(
    ("counts", "years", "forecast_years", "warning"),
    [
        ({}, [], 0, "need the input table population_projections"),
        ({}, range(2006, 2011), 0, "Add the last observed year, 2005"),
        ({}, range(2000, 2006), 0, "covers 2000 to 2005"),
        ({}, range(2005, 2008), 2, "ends in 2007"),
        ({"case_deaths": None}, range(2005, 2011), 0, "needs prevalence, incidence and deaths"),
    ],
)
def test_says_why_a_forecast_is_absent_or_short(plain, counts, years, forecast_years, warning):
    forecast, (actual,) = run(plain(**counts), projection(years=years))
    assert len(set(forecast.get("year", []))) == forecast_years
    assert warning in actual


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda p: pd.concat([p, p.tail(1)]), "more than one row for jurisdiction a, scenario main, year 2010, sex M"),
        (lambda p: p.assign(population=-1), "negative population"),
        (lambda p: p.replace({"age": {90: 999}}), "remove any totals"),
        (lambda p: p.query("year != 2007"), "no row for 2007, sex F, age 0"),
        (lambda p: p.query("age % 5 == 0"), "no row for 2005, sex F, age 1"),
        (lambda p: p.query("age <= 80"), "no row for 2005, sex F, age 81"),
        (lambda p: p.query("age != 88"), "no row for 2005, sex F, age 88"),
    ],
)
def test_bad_projections_are_refused(plain, spoil, message):
    with pytest.raises(EpimartError, match=f"projections.csv.*{message}"):
        run(plain(), spoil(projection()))


def test_a_backtest_worked_on_paper(count_rows):
    # All are 85+ among 1,000 people. Up to 2003 there are 75 new cases in 2,700 at risk, and no deaths.
    def oldest(values):
        return np.outer(values, AGES == 85)

    cases, incident = np.array([100, 125, 150, 200, 250]), [25, 25, 25, 50, 50]
    rows = count_rows(oldest(cases), oldest(1000 - cases), incident=oldest(incident), years=range(2001, 2006))
    result, remarks = backtest(rows, 5, False, 0.95)
    result = result.query("jurisdiction == 'all' and sex == 'all'")
    assert result[["base_year", "year", "observed_cases"]].to_numpy().tolist() == [[2003, 2004, 200], [2003, 2005, 250]]
    assert list(result["forecast_cases"]) == pytest.approx([1000 - 850 * 35 / 36, 1000 - 850 * (35 / 36) ** 2])
    assert list(result["trend_error_percent"]) == pytest.approx([-12.5, -20])
    assert result["forecast_error_percent"].iloc[0] == pytest.approx(-13.194, abs=0.001)
    assert remarks == []


def test_a_backtest_needs_a_year_to_hold_out(plain):
    result, remarks = backtest(plain(), 5, False, 0.95)
    assert result.empty
    assert remarks == ["No backtest for a: it needs four reported years in a row, with deaths."]
