import shutil

import pytest

from epimart.demo import DemoSettings
from epimart.demo.claims import write_claims_demo

MARTS = ["claims_life_tables", "claims_forecasts", "claims_forecast_backtest", "claims_validation", "claims_run_in"]
SELECT = " ".join(f"+{mart}" for mart in [*MARTS, "claims_cases"])
TOTAL = "jurisdiction = 'all' and sex = 'all' and condition = 'diabetes'"


def test_life_tables_pool_the_published_death_rates(demo):
    assert demo.rows("""
        select count(*) > 10000, bool_and(tables.deaths = pooled.deaths and tables.population = pooled.population)
        from marts.claims_life_tables as tables
        join (
            select *, sum(numerator) over three as deaths, sum(denominator) over three as population
            from marts.claims_rates where measure = 'mortality'
            window three as (partition by jurisdiction, condition, sex, case_status, age_group order by year
                rows 2 preceding)
        ) as pooled using (jurisdiction, condition, year, sex, case_status, age_group)
    """) == [(True, True)]
    assert demo.rows("select min(year), max(year) from marts.claims_life_tables") == [(2000, 2005)]


def test_diabetes_shortens_life_and_nothing_goes_unexplained(demo):
    sql = f"""select years_of_life_lost_ci_lower, years_of_life_lost_ci_upper from marts.claims_life_tables
        where {TOTAL} and year = 2005 and age_from = 50 and case_status = 'case'"""
    ((lower, upper),) = demo.rows(sql)
    assert 2 < lower < upper < 10
    assert not demo.rows("""from marts.claims_life_tables
        where not isfinite(life_expectancy + ci_upper)
            or (note is null and (life_expectancy is null or is_imprecise))""")


def test_forecasts_continue_from_the_observed_cases_with_the_ages_of_the_rates(demo):
    assert demo.rows("""
        with observed as (
            select jurisdiction, condition, sex, sum(if(measure = 'deaths', -value, value)) as survivors
            from marts.claims_counts where year = 2005 and case_status = 'case' and measure in ('population', 'deaths')
            group by all
        )
        select count(*), max(abs(prevalent_cases - incident_cases - survivors)) < 1e-6
        from observed join (
            from marts.claims_forecasts where year = 2006 and age_to is null
            qualify age_from = min(age_from) over (partition by condition)
        ) using (jurisdiction, condition, sex)
    """) == [(3 * 7 * 2 * 3, True)]
    ages = "select distinct condition, age_group from marts.{} order by all"
    assert demo.rows(ages.format("claims_forecasts")) == demo.rows(ages.format("claims_rates"))


def test_the_backtest_holds_out_five_years_and_comes_close_for_diabetes(demo):
    tested = demo.frame(f"""
        select * from marts.claims_forecast_backtest join marts.claims_rates using (jurisdiction, condition, year, sex)
        where {TOTAL} and measure = 'prevalence' and age_group = '1+' order by year""")
    assert list(tested["year"] - tested["base_year"]) == [1, 2, 3, 4, 5]
    assert list(tested["observed_cases"]) == list(tested["numerator"])
    assert tested["forecast_error_percent"].abs().max() < 5


def test_the_run_in_shows_old_cases_passing_for_new_and_then_equals_the_rates(demo):
    run_in = demo.frame(f"from marts.claims_run_in where {TOTAL} order by year")
    assert list(run_in["earlier_years"]) == list(range(11))
    assert list(run_in["is_run_in"]) == [True] * 3 + [False] * 8
    assert run_in["excess_incidence_percent"][0] == pytest.approx(
        100 * (run_in["incidence"][0] / run_in["incidence"][1] - 1)
    )
    assert run_in["incidence"][0] > 2.5 * run_in["incidence"][3]
    assert demo.rows("""
        select count(*), max(abs(estimate - if(measure = 'incidence', incidence, prevalence))) < 1e-9
        from marts.claims_run_in join (
            from marts.claims_rates where measure in ('incidence', 'prevalence') and age_to is null
            qualify age_from = min(age_from) over (partition by condition)
        ) using (jurisdiction, condition, year, sex)
    """) == [(4 * 7 * 8 * 3 * 2, True)]


def test_validation_finds_the_share_of_cases_that_the_generator_hides(demo):
    # A tenth of the people with diabetes are never billed for it, and some of those are found in hospital.
    sql = "select statistic, estimate from marts.claims_validation where jurisdiction = 'all' and condition = ?"
    found = dict(demo.rows(sql, "diabetes"))
    assert 0.85 < found["sensitivity"] < 0.95
    assert 0.99 < found["specificity"] < 1


@pytest.mark.slow
def test_settings_and_overrides_reach_the_marts(build, tmp_path):
    write_claims_demo(tmp_path, DemoSettings(people=3_000, claims_per_person=10))
    shutil.rmtree(tmp_path / "reference_standard")
    (tmp_path / "life_table_fractions.csv").write_text("age_from,fraction_lived\n80,0.4\n")
    (tmp_path / "infant_death_rates.csv").write_text("sex,death_rate\nfemale,0.01\nmale,0.01\n")
    variables = {"conditions": ["diabetes"], "life_table_closure": "constant_hazard", "forecast_years": 2}
    variables |= {"forecast_incidence_change": -100, "forecast_mortality_change": 50, "forecast_truncate": True}
    built = build(tmp_path, select=SELECT, variables=variables)

    table = built.frame(f"from marts.claims_life_tables where {TOTAL} and year = 2005 and case_status = 'non_case'")
    table = table.set_index("age_from")
    rate = table["death_rate"]
    assert rate[0] == pytest.approx(0.01)
    assert table.loc[85, "life_expectancy"] == pytest.approx(1 / rate[85])
    assert table.loc[80, "death_probability"] == pytest.approx(5 * rate[80] / (1 + 3 * rate[80]))
    assert built.rows(
        "select distinct year, incident_cases, deaths % 1, mortality_change from marts.claims_forecasts order by 1"
    ) == [
        (2006, 0, 0, 50),
        (2007, 0, 0, 50),
    ]
    assert built.rows("select distinct base_year from marts.claims_forecast_backtest") == [(2003,)]
    assert built.rows("from marts.claims_validation") == []
