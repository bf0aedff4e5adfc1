"""Synthetic jurisdictions, each whole or damaged in one way. Years start in April: 2012 to 2019, reported from 2015."""

import itertools
from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest

from claims_submissions import write_tables
from epimart.operations.export import export_counts

SETTINGS = {"conditions": ["diabetes", "stroke_stay"]}
MONTHS = pd.date_range("2012-04-01", "2020-03-01", freq="MS") + pd.Timedelta(days=9)
DEFINITIONS = "condition,code_set,minimum_age,stays_needed,claims_needed\nstroke_stay,hypertension,22,1,"
PARTIAL = "the records cover only part of the year"
RUN_IN = "too few whole years of records come before, so old cases may be missed or pass for new"
JUMP = "incidence jumps where the coding changes, so earlier years are not comparable"
NO_CLAIMS = "the extract lacks physician claims, so cases are missed"
NO_STAYS = "the extract lacks hospital stays, so cases are missed"


def extract(rng, people=900, claims=150, stays=15, new_cases=3, bunch=1, shape=1):
    """Rates are by the month, times `shape`. Claims come `bunch` at a time, and each new case has one stay."""

    def records(rate, code, repeat=1):
        days = MONTHS.repeat(rng.poisson(rate * shape / repeat, len(MONTHS)))
        rows = pd.DataFrame({"person_id": rng.integers(people, size=len(days)), "day": days, "diagnosis_1": code})
        return rows.loc[rows.index.repeat(rng.geometric(1 / repeat, len(rows)))].reset_index(drop=True)

    cases = records(new_cases, "250")
    cases["person_id"] = cases.index % people
    return {
        "registry": pd.DataFrame({"person_id": range(people), "sex": rng.choice(["F", "M"], people)}),
        "physician_claims": records(claims, "780", bunch),
        "hospital_stays": pd.concat([records(stays, "780"), cases], ignore_index=True),
    }


def without(tables, first, last, names=("physician_claims", "hospital_stays"), share=1):
    for name in names:
        rows = tables[name]
        tables[name] = rows[~(rows["day"].between(first, last) & (rows.index % 5 < 5 * share))]
    return tables


def recoded(tables, year):
    stays = tables["hospital_stays"]
    stays.loc[stays["day"] >= f"{year}-04-01", "diagnosis_1"] = stays["diagnosis_1"].map({"250": "E11", "780": "R55"})
    return tables


def write_extracts(folder, extracts, **others):
    def stacked(name):
        return pd.concat(tables[name].assign(jurisdiction=place) for place, tables in extracts.items())

    tables = {
        "registry": stacked("registry").assign(birth_date="1960-03-03", coverage_start="2000-01-01"),
        "physician_claims": stacked("physician_claims").rename(columns={"day": "service_date"}),
        "hospital_stays": stacked("hospital_stays").rename(columns={"day": "admission_date"}),
    }
    # A death a month keeps the life tables and forecasts in being.
    dying = tables["registry"]["person_id"] - 800
    tables["registry"]["death_date"] = dying.map(dict(enumerate(MONTHS)))
    return write_tables(folder, tables | {"case_definitions": DEFINITIONS} | others)


def projections(places):
    rows = itertools.product(places, range(2018, 2026), "FM", range(91))
    return pd.DataFrame(rows, columns=["jurisdiction", "year", "sex", "age"]).assign(population=20)


def census():
    """Five-year groups to 90+, with a year to spare. Nobody in the registry is of sex X."""
    rows = [(sex, age, age + 4 if age < 90 else None, 1003, 10) for sex in "FM" for age in range(0, 95, 5)]
    rows = pd.DataFrame([*rows, ("X", 30, 34, 7, 0)], columns=["sex", "age_from", "age_to", "population", "deaths"])
    years = [rows.assign(jurisdiction="counted", year=year) for year in range(2012, 2021)]
    return pd.concat(years).astype({"age_to": "Int64"})


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    rng = np.random.default_rng(11)
    tripled = np.where(MONTHS >= "2018-04-01", 12, 3)
    claims, stays = ["physician_claims"], ["hospital_stays"]
    extracts = {
        "whole": recoded(extract(rng), 2017),
        "ends_early": without(extract(rng), "2020-01-01", "2021"),
        "starts_late": without(extract(rng), "2012", "2012-12-31"),
        "gap": without(extract(rng), "2017-06-01", "2017-07-31", claims),
        "thin": without(extract(rng, claims=600), "2016-04-01", "2017-03-31", claims, share=0.4),
        "no_claims": without(extract(rng), "2012", "2021", claims),
        "lost_stays": without(extract(rng), "2016-04-01", "2017-03-31", stays),
        "listed_change": extract(rng, new_cases=tripled),
        "seen_change": recoded(extract(rng, new_cases=tripled), 2018),
        "true_rise": extract(rng, new_cases=tripled),
        "counted": extract(rng),
    }
    folder = write_extracts(
        tmp_path_factory.mktemp("damaged"),
        extracts,
        jurisdictions="jurisdiction,icd10_start_year\nlisted_change,2018\nwhole,2017\nends_early,2019",
        census_population=census(),
        population_projections=projections(["whole", "ends_early", "gap"]),
    )
    return build(folder, variables=SETTINGS)


def warnings(built, jurisdiction, condition="diabetes", measure="incidence"):
    sql = """select distinct year, warning from marts.claims_rates
        where (jurisdiction, condition, measure) = (?, ?, ?) and warning is not null"""
    return dict(built.rows(sql, jurisdiction, condition, measure))


@pytest.mark.parametrize(
    ("jurisdiction", "expected"),
    [
        ("whole", {}),
        ("true_rise", {}),
        ("counted", {}),
        ("ends_early", {2019: PARTIAL}),
        ("starts_late", {2015: RUN_IN}),
        ("gap", {2017: "months of physician claims are missing"}),
        ("thin", {2016: "there are far fewer physician claims than in other years"}),
        ("no_claims", dict.fromkeys(range(2015, 2020), NO_CLAIMS)),
        ("lost_stays", {2016: NO_STAYS, 2017: "records of the year before are missing, so old cases may pass for new"}),
        ("listed_change", {2018: JUMP, 2019: JUMP}),
        ("seen_change", {2018: JUMP, 2019: JUMP}),
    ],
)
def test_each_fault_is_noted_on_its_own_years(built, jurisdiction, expected):
    assert warnings(built, jurisdiction) == expected


def test_a_definition_that_needs_no_claims_is_not_warned_of_them(built):
    assert warnings(built, "no_claims", "stroke_stay") == warnings(built, "gap", "stroke_stay") == {}
    assert warnings(built, "lost_stays", "stroke_stay", "prevalence") == {2016: NO_STAYS}


@pytest.mark.parametrize(
    "message",
    [
        "hospital_stays covers only part of 2019 in ends_early: it has few or no rows for 2020-01 to 2020-03",
        "choose whole years with year_start_month, first_year and last_year",
        "physician_claims has fewer whole years than run_in_years before 2015 in starts_late",
        "physician_claims has missing months in gap: few or no rows for 2017-06 to 2017-07",
        "for no_claims in 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019. The definitions of diabetes use them",
        "The incidence of diabetes in seen_change jumps where the coding changes, in 2018",
    ],
)
def test_the_log_says_what_and_where(built, message):
    assert message in built.log


def test_a_total_says_which_of_its_parts_is_amiss(built):
    assert warnings(built, "all")[2019] == (
        f"{JUMP} (listed_change, seen_change); {NO_CLAIMS} (no_claims); {PARTIAL} (ends_early)"
    )


def test_the_profile_has_every_month_and_every_row(built):
    sql = """select month, records from marts.data_profile
        where jurisdiction = 'gap' and input_table = 'physician_claims' order by month"""
    months = dict(built.rows(sql))
    assert len(months) == 96
    assert [month for month, records in months.items() if not records] == [date(2017, 6, 1), date(2017, 7, 1)]
    assert built.rows("select input_table, sum(records) from marts.data_profile group by 1 order by 1") == built.rows(
        """select input_table, "rows" from marts.data_quality
        where action = 'read' and input_table in ('physician_claims', 'hospital_stays') order by 1"""
    )
    assert not list(built.release.rglob("*profile*"))


def test_a_partial_year_feeds_no_life_table_forecast_or_trend(built):
    years = {"claims_life_tables": "year", "claims_forecasts": "base_year"}
    for mart, year in (years | {"claims_health_expectancy": "year", "claims_trends": "last_year"}).items():
        sql = f"""select jurisdiction, max({year}), max(warning) from marts.{mart}
            where jurisdiction in ('whole', 'ends_early') group by 1 order by 1"""
        assert built.rows(sql) == [("ends_early", 2018, None), ("whole", 2019, None)]


@pytest.mark.parametrize(
    "table", ["rates", "standardized_rates", "rate_ratios", "life_tables", "forecasts", "health_expectancy", "trends"]
)
def test_a_warning_is_a_note_and_makes_a_released_figure_unreliable(built, table):
    year = {"forecasts": "base_year - 2", "trends": "last_year - 2"}.get(table, "year")
    with duckdb.connect(built.release / "release.duckdb", read_only=True) as release:
        rows = release.sql(f"""select note, is_unreliable or is_suppressed from claims_{table}
            where jurisdiction = 'gap' and condition = 'diabetes' and {year} = 2017""").fetchall()
        assert release.sql(f"from claims_{table} where regexp_matches(warning, '[0-9]')").fetchall() == []
    assert rows
    assert all("months of physician claims are missing" in note and is_marked for note, is_marked in rows)


def test_the_reports_summary_gives_the_warnings_without_scripts(built):
    summary = (built.release / "report.html").read_text(encoding="utf-8").partition('<section id="claims"')[0]
    assert f"<li>{PARTIAL.capitalize()} (ends_early).</li>" in summary


def test_a_census_group_is_shared_by_years_and_every_row_is_accounted_for(built):
    sql = """select age_from, sum(value) from marts.claims_counts
        where (jurisdiction, condition, year, sex, measure) = ('counted', 'stroke_stay', 2018, ?, 'population')
        group by 1"""
    women = dict(built.rows(sql, "F"))
    # 1,003 in fifths is 200.6 and 802.4. The minimum age of 22 makes 401.2 and 601.8.
    assert [women[age] for age in (0, 1, 20, 22, 85)] == [201, 802, 401, 602, 2006]
    assert sum(women.values()) == 19 * 1003
    assert dict(built.rows(sql, "X"))[30] == 7
    assert built.rows("""select distinct age_group, note from marts.claims_rates where jurisdiction = 'counted'
        and condition = 'diabetes' and measure = 'prevalence' and sex = 'F' and note is not null""") == [
        ("1 to 4", "the population is a share of a wider census group")
    ]
    quality = built.rows("""select "check", rows from marts.data_quality where input_table = 'census_population'""")
    assert dict(quality) == {"read": 9 * 39, "used": 8 * 39, "outside the period": 39, "shared between age groups": 32}


def test_a_hub_gets_the_warnings_and_prints_no_sites_words(build, built, tmp_path):
    file = tmp_path / "submissions/site.csv"
    export_counts(built.warehouse, file, ["whole", "ends_early", "gap"])
    sent = pd.read_csv(file, dtype=str)
    sent.loc[(sent["jurisdiction"] == "whole") & (sent["year"] == "2016"), "note_codes"] = "<b>3 people</b>"
    # As an earlier version wrote it, and cut between the two conditions.
    stored = sent.query("jurisdiction == 'gap' and condition == 'diabetes'").assign(jurisdiction="stored")
    tables = {"submissions/site": sent, "submissions/stored": stored.loc[:, :"format_version"]}
    write_tables(tmp_path, tables | {"case_definitions": DEFINITIONS})
    hub = build(tmp_path, select="+claims_rates +claims_life_tables", variables=SETTINGS)
    for jurisdiction in ["ends_early", "gap"]:
        assert warnings(hub, jurisdiction) == warnings(built, jurisdiction)
    assert hub.rows("select max(year) from marts.claims_life_tables where jurisdiction = 'ends_early'") == [(2018,)]
    assert f"ends_early (submissions/site.csv) comes with a warning for 2019: {PARTIAL}" in hub.log
    assert warnings(hub, "whole") == {2016: "the site gave a warning that this version of epimart does not know"}
    assert "3 people" not in hub.log
    assert hub.log.count("It may be cut short") == 1
    assert "stored (submissions/stored.csv) has no condition after diabetes" in hub.log


def test_chance_seasons_and_growth_draw_no_warning_but_a_steady_trickle_that_stops_does(build, tmp_path):
    rng = np.random.default_rng(5)
    shapes = {
        "level": 1,
        "winter": 1 + 0.6 * np.cos(MONTHS.month.to_numpy() * np.pi / 6),
        "closed_in_march": np.where(MONTHS.month == 3, 0, 1),
        "quarterly": np.where(MONTHS.month % 3 == 1, 3, 0),
        "growing": 1.08 ** (np.arange(len(MONTHS)) / 12),
    }
    extracts = {
        f"{name}_{people}_{bunch}": recoded(
            extract(rng, people, people / 3, people / 100, people / 1000, bunch, shape), 2017
        )
        for name, shape in shapes.items()
        for people in [2, 5, 10, 20, 40, 80, 160, 320, 700]
        for bunch in [1, 3]
    }
    # One new case a month, in the calendar years 2014 to 2019.
    trickle = pd.DataFrame({"person_id": range(72), "day": MONTHS[21:93], "diagnosis_1": "250"})
    extracts["trickle"] = extract(rng, 100, claims=0) | {"hospital_stays": trickle}
    built = build(
        write_extracts(tmp_path, extracts), select="+int_count_warnings", variables=SETTINGS | {"last_year": 2019}
    )
    assert built.rows("""select distinct jurisdiction, year, code from intermediate.int_count_warnings
        where (jurisdiction, code) <> ('trickle', 'no_physician_claims') order by all""") == [
        ("trickle", 2012, "partial_year"),
        ("trickle", 2013, "partial_year"),
        ("trickle", 2015, "short_run_in"),
        ("trickle", 2016, "short_run_in"),
        ("trickle", 2019, "partial_year"),
    ]
