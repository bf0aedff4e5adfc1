"""Counts without records: the demo's, and invented ones in other age groups."""

import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from epimart.operations.check.folder import check_folder
from epimart.report.extracts import CHARTED
from input_reading import CLAIMS, REGISTRY, write_files

HEADER = "jurisdiction,condition,year,sex,age_group,population,prevalent_cases,incident_cases,deaths,case_deaths\n"
DEMO_COUNTS = """
    select
        jurisdiction, condition, year, sex, age_from, age_to,
        sum(value) filter (measure = 'population')::bigint as population,
        sum(value) filter (measure = 'population' and case_status = 'case')::bigint as prevalent_cases,
        sum(value) filter (measure = 'incident_cases')::bigint as incident_cases,
        sum(value) filter (measure = 'deaths')::bigint as deaths,
        sum(value) filter (measure = 'deaths' and case_status = 'case')::bigint as case_deaths
    from marts.claims_counts
    where not is_run_in and measure in ('population', 'incident_cases', 'deaths')
    group by all
"""
# Canada's 1991 standard, per 100,000.
STANDARD = {"0-14": 20695.2, "15-19": 6849.5, "20-44": 41681.1, "45-64": 19355.2, "65-79": 9035.6, "80+": 2383.2}


def rows(condition, groups, places=("East",), years=(2020,), sexes="FM"):
    return "".join(
        f"{place},{condition},{year},{sex},{ages},{counts}\n"
        for place in places
        for year in years
        for sex in sexes
        for ages, counts in groups.items()
    )


INVENTED = [
    rows("wide", {"0-17": "4000,40,,,", "18-44": "5000,250,,,", "45-64": "3000,300,,,", "65+": "1000,200,,,"}),
    rows("closed", {"20-44": "5000,100,,,", "45-64": "3000,300,,,", "65-79": "1000,200,,,"}, ("East", "West")),
    rows("children", {"0-4": "1000,3,,,", "5-14": "2000,100,,,"}),
    rows("one_group", {"18+": "9000.4,900,90,,"}),
    rows("regrouped", {"20-39": "100,10,,,", "40-64": "200,20,,,", "65+": "300,60,,,"}),
    rows("regrouped", {"20-44": "400,40,,,", "45-64": "500,60,,,", "65-999": "600,90,,,"}, ("West",)),
    rows("lacking", {"20-64": "1000,100,,,", "65+": "500,100,,,"}),
    rows("lacking", {"20-64": "1000,100,,,"}, ("West",)),
    rows("fatal", {"40-64": "10000,1000,100,56,20", "65+": "5000,1000,100,300,100"}, years=(2018, 2019, 2020)),
    rows("wide", {"0+": "1,1,,,"}, years=(1990,)),
]


@pytest.fixture(scope="module")
def built(build, demo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("counts")
    (folder / "aggregate_counts").mkdir()
    demo.frame(DEMO_COUNTS).to_csv(folder / "aggregate_counts/demo.csv", index=False)
    (folder / "aggregate_counts/invented.csv").write_text(HEADER + "".join(INVENTED))
    for name in ("infant_death_rates.csv", "population_projections.parquet"):
        shutil.copy(demo.folder / "epimart.duckdb.inputs/demo" / name, folder)
    return build(folder, variables={"first_year": 1991})


def prevalence(built, condition, mart="marts.claims_rates", column="estimate", jurisdiction="all"):
    where = "measure = 'prevalence' and sex = 'all' and condition = ? and jurisdiction = ?"
    return dict(built.rows(f"select age_group, {column} from {mart} where {where}", condition, jurisdiction))


@pytest.mark.parametrize(
    "mart",
    [
        "rates",
        "standardized_rates",
        "rate_ratios",
        "life_tables",
        "forecasts",
        "forecast_backtest",
        "health_expectancy",
    ],
)
def test_the_demos_counts_give_the_demos_marts(built, demo, mart):
    query = f"from marts.claims_{mart} where condition in (select unnest(?))"
    query += " and measure in ('prevalence', 'incidence', 'mortality')" * ("rat" in mart) + " order by all"
    conditions = [name for (name,) in demo.rows("select distinct condition from marts.claims_counts")]
    expected = demo.frame(query, conditions)
    assert len(expected) > 100
    pd.testing.assert_frame_equal(built.frame(query, conditions), expected)


def test_children_and_adults_part_at_the_group_that_holds_age_20(built):
    expected = {"0 to 17": 1, "18 to 44": 5, "45 to 64": 10, "65+": 20, "18+": 750 / 90, "0+": 790 / 130}
    assert prevalence(built, "wide") == pytest.approx(expected)
    assert prevalence(built, "one_group", column="denominator") == {"18+": 18_000}


def test_wide_groups_each_have_their_share_of_the_standard(built):
    of = STANDARD
    weights = [of["0-14"] + 0.6 * of["15-19"], 0.4 * of["15-19"] + of["20-44"], of["45-64"], of["65-79"] + of["80+"]]
    total = sum(weight * rate for weight, rate in zip(weights, [1, 5, 10, 20], strict=True))
    expected = {"0+": total / sum(weights), "18+": (total - weights[0]) / sum(weights[1:])}
    assert prevalence(built, "wide", "marts.claims_standardized_rates") == pytest.approx(expected, rel=1e-4)


def test_counts_that_end_at_an_age_say_so_down_to_the_release(built):
    of = STANDARD
    rate = (2 * of["20-44"] + 10 * of["45-64"] + 20 * of["65-79"]) / (of["20-44"] + of["45-64"] + of["65-79"])
    mart = "release.claims_standardized_rates"
    assert prevalence(built, "closed", mart) == pytest.approx({"20 to 79": rate}, rel=1e-4)
    assert prevalence(built, "children", "release.claims_rates") == pytest.approx({"0 to 14": 103 / 30})
    assert "No life tables or forecasts for closed" in built.log


def test_the_report_has_a_headline_for_every_condition(built):

    with duckdb.connect(built.release / "release.duckdb", read_only=True) as release:
        trends = release.sql(CHARTED["trends"]).df().query("measure == 'prevalence' and not is_standardized")
    expected = {"wide": "0+", "closed": "20 to 79", "children": "0 to 14", "one_group": "18+", "fatal": "40+"}
    assert expected.items() <= set(zip(trends["condition"], trends["age_group"], strict=True))


def test_places_with_other_groups_are_summed_to_those_they_share(built):
    assert prevalence(built, "regrouped", column="numerator") == {"20 to 64": 260, "65+": 300, "20+": 560}
    assert "does not group the ages of regrouped alike" in built.log


def test_a_missing_row_marks_that_places_rates_and_the_totals(built):
    warned = "select distinct jurisdiction, condition from marts.claims_rates where warning is not null order by 1"
    assert built.rows(warned) == [("West", "lacking"), ("all", "lacking")]
    assert "such as West, lacking, 2020, F, age 65+" in built.log


def test_a_life_table_can_start_at_any_age(built):
    # Chiang: q = 25m / (1 + 12.5m), and the open group lives 1 / m.
    table = "select case_status, life_expectancy, note from marts.claims_life_tables where condition = 'fatal'"
    found = built.rows(f"{table} and (jurisdiction, sex, age_from) = ('East', 'F', 40) order by 1")
    assert [row[1] for row in found] == pytest.approx([12.5 + 0.6 * 22.5, 12.5 + (1 - 0.1 / 1.05) * 32.5])
    assert all("age groups are too wide" in row[2] for row in found)


def test_only_the_measures_that_are_given_appear_and_every_row_is_accounted_for(built):
    measures = "select distinct measure from marts.claims_rates where condition = ? order by 1"
    assert built.rows(measures, "wide") == [("prevalence",)]
    assert built.rows(measures, "one_group") == [("incidence",), ("prevalence",)]
    set_aside = "select \"check\", rows from marts.data_quality where action = 'set aside'"
    assert built.rows(set_aside) == [("outside the period", 2)]


FAULTS = {
    "10,11,,,": "more prevalent_cases than population",
    "10,2,3,,": "more incident_cases than prevalent_cases",
    "10,2,,5,3": "more case_deaths than prevalent_cases",
    "10,5,,1,2": "more case_deaths than deaths",
    "10,5,,11,": "more deaths than population",
    "10,8,,4,1": "more deaths of people without the condition",
    "10,-1,,,": "a count below 0",
}


def test_contradictions_stop_the_build_and_name_the_row(build, tmp_path):
    text = "".join(rows(f"c{n}", {"20+": counts}, sexes="F") for n, counts in enumerate(FAULTS))
    text += rows("overlap", {"20-49": "10,1,,,", "45+": "10,1,,,"}, sexes="F")
    text += rows("blank", {"20-49": "10,1,1,,", "50+": "10,1,,,"}, sexes="F")
    text += rows("summed", {"20+": "100,10,,,"}, ("East", "West")) + rows("summed", {"20+": "200,20,,,"}, ("Land",))
    # The registry has the jurisdiction main, and the submission has alder.
    text += rows("asthma", {"20+": "100,10,,,"}, ("main",)) + rows("diabetes", {"20+": "100,10,,,"}, ("alder",))
    text += rows("copd", {"35+": "100,10,,,"})
    records = {
        "registry.csv": REGISTRY + "1,F,1950-01-20,2000-01-01\n",
        "physician_claims.csv": CLAIMS + "".join(f"1,{year}-06-01,J45\n" for year in range(2015, 2021)),
        "submissions/alder.parquet": (Path(__file__).parent / "fixtures/format_1.parquet").read_bytes(),
    }
    write_files(tmp_path, records | {"aggregate_counts.csv": HEADER + text})
    refused = build(tmp_path, select="+int_aggregate_checks", check=False)
    assert refused.returncode == 1
    for n, fault in enumerate(FAULTS.values()):
        assert f"aggregate_counts.csv: the row for East, c{n}, 2020, F, age 20+ has {fault}" in refused.log
    assert "East, overlap, 2020, F, age 45+ has ages that another row covers too" in refused.log
    assert "East, blank, 2020, F, age 50+ has no incident_cases" in refused.log
    assert "the rows of the jurisdiction Land add up to those of the others" in refused.log
    for counted_twice in ("asthma in main", "diabetes in alder"):
        assert f"aggregate_counts has {counted_twice}, which the registry or a submission has too" in refused.log
    assert "aggregate_counts has copd in other ages than the registry or the submissions" in refused.log
    assert "copd in East" not in refused.log


def test_check_prints_the_map_for_counts_under_other_names(tmp_path):
    (tmp_path / "asthma.csv").write_text("region,year,sex,age_group,cases,population\nEast,2020,F,20+,10,100\n")
    report, _ = check_folder(tmp_path, "{}", False)
    for source, name in [("region", "jurisdiction"), ("cases", "prevalent_cases")]:
        assert f"aggregate_counts,,{name},{source}" in report
    assert "asthma.csv does not give its condition" in report
