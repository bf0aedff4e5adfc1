"""The sentences, trends and subgroups of a release of invented rows, as Chromium shows them."""

import json

import pandas as pd
import pytest

from epimart.report.answer_extracts import LATER_TABLES

pytestmark = pytest.mark.slow

ADULTS = {"jurisdiction": "all", "sex": "all", "age_from": 20, "age_group": "20+", "jurisdiction_count": 1}
SHOWN = {"case_status": "all", "measure": "prevalence", "per": 100, "is_suppressed": False, "is_unreliable": False}
YEARS = range(2015, 2021)
HIDDEN = {"is_suppressed": True, "estimate": None, "ci_lower": None, "ci_upper": None}
UNSETTLED = "Part of this fall may be old cases that passed for new in the first years of records."


def figure(estimate, margin):
    return {"estimate": estimate, "ci_lower": estimate - margin, "ci_upper": estimate + margin}


def invented_tables():
    tables = {}

    def add(table, condition, *parts, **values):
        row = ADULTS | SHOWN | {"condition": condition, "year": 2020, "standard_population": "canada_1991"}
        for part in (*parts, values):
            row |= part
        tables.setdefault(f"claims_{table}", []).append(row)

    def trend(condition, *segments, **common):
        for first, last, change, start in segments:
            ends = {"first_year": first, "last_year": last, "fitted_first_rate": start}
            ends["fitted_last_rate"] = start * (1 + change["estimate"] / 100) ** (last - first)
            add("trends", condition, change, ends, common, statistic="apc")
        average = figure(2, 1) | {"first_year": 2015, "last_year": 2020} if segments else {}
        add("trends", condition, average, common, statistic="aapc")

    def life(condition, lost, margin):
        limits = {f"years_of_life_lost_{name}": value for name, value in figure(lost, margin).items()}
        add("life_tables", condition, limits, years_of_life_lost=lost, life_expectancy=50, case_status="case")
        add("life_tables", condition, life_expectancy=50 + lost, case_status="non_case")

    def group(condition, breakdown, name, rate, people=1000, observed=None, verdict=None):
        own = {"breakdown": breakdown, "subgroup": name}
        for table in ("subgroup_rates", "subgroup_standardized_rates"):
            add(table, condition, own, figure(rate, 1), denominator=people)
        if verdict:
            counts = {"observed": observed, "expected": 100, "subgroup_count": 3, "comparison": verdict}
            add("subgroup_comparisons", condition, own, figure(observed / 100, 0.2), counts)

    for condition in ("rising", "flat", "hidden", "one_year", "warned"):
        for year in YEARS[-1:] if condition == "one_year" else YEARS:
            level = HIDDEN if condition == "hidden" else figure(5 * 1.1 ** ((year - 2015) * (condition == "rising")), 1)
            for table in ("rates", "standardized_rates"):
                add(table, condition, level, year=year)

    trend("rising", (2015, 2020, figure(10, 2), 5))
    turn = (2015, 2018, figure(-4, 1), 9), (2018, 2020, figure(3, 3.5), 8)
    trend("rising", *turn, measure="incidence", note=UNSETTLED)
    trend("flat", (2015, 2020, figure(2, 2.1), 5))
    trend("flat", (2015, 2018, figure(0, 9), 9), (2018, 2020, figure(5, 9), 9), measure="incidence")
    trend("warned", (2015, 2020, figure(10, 2), 5), warning="the coding jumps")
    for measure in ("prevalence", "incidence"):
        trend("hidden", measure=measure, is_suppressed=True)
        trend("one_year", measure=measure)
    life("rising", 6.1, 1)
    life("flat", 2, 2.5)
    add("health_expectancy", "rising", figure(38, 2), statistic="lifetime_risk")
    add("health_expectancy", "hidden", HIDDEN, statistic="lifetime_risk")
    add(
        "definitions", "rising", rule="One stay, or <b>two</b> claims", source="An agency", caveats="No drugs are read."
    )

    # On the line 12 - 8x, at the middles of shares of 1/2, 1/4 and 1/4: 0.25, 0.625 and 0.875.
    for rank, (name, rate, people) in enumerate([("poor", 10, 2000), ("middle", 7, 1000), ("rich", 5, 1000)], start=1):
        add("subgroups", None, breakdown="income", subgroup=name, name=name.title(), rank=rank)
        group("rising", "income", name, rate, people)
        group("flat", "income", name, rate, people)
    add("inequality", "rising", figure(-8, 3), breakdown="income", statistic="slope_index")
    add("inequality", "flat", figure(-8, 9), breakdown="income", statistic="slope_index")
    for place, (name, observed, verdict) in enumerate([("a", 130, "high"), ("b", 120, "neither"), ("c", 70, "low")]):
        add("subgroups", None, breakdown="region", subgroup=name, name=f"Port {name.upper()}")
        group("rising", "region", name, observed / 15, observed=observed, verdict=verdict)
        group("flat", "region", name, 5, observed=100 + place, verdict="neither")
        ring = [[place, 0], [place + 1, 0], [place + 1, 1], [place, 1], [place, 0]]
        outline = {"geography": "region", "area": name, "geometry": json.dumps({"coordinates": [[ring]]})}
        tables.setdefault("boundaries", []).append(outline)

    visits = {"measure": "gp_visits", "per": 1, "note": "interval too narrow: events cluster in people"}
    clustered = {"clustered_ci_lower": 6, "clustered_ci_upper": 10}
    add("standardized_rates", "rising", figure(8, 0.5), visits, clustered, case_status="case")
    add("standardized_rates", "rising", figure(4, 0.5), visits, case_status="non_case")
    return tables


def fill(release):
    """Keeps only the columns of the release's tables."""
    for (table,) in release.sql("show tables").fetchall():
        if table not in ("about", "settings"):
            release.execute(f"delete from {table}")
    release.execute("update settings set value = '1' where name = 'year_start_month'")
    for table, rows in invented_tables().items():
        frame = pd.DataFrame(rows)
        release.register("invented", frame[frame.columns.intersection(release.table(table).columns)])
        release.execute(f"insert into {table} by name from invented")
    release.unregister("invented")


@pytest.fixture(scope="module")
def invented(altered_report):
    return altered_report(fill)


SENTENCES = {
    "Rising": [
        "In 2020, 8.1% of those aged 20+ had diagnosed rising. Allowing for age, prevalence rose by 10.0% a year from "
        "2015 to 2020. The rate of new cases fell by 4.0% a year from 2015 to 2018, and then showed no clear rise or "
        f"fall from 2018 to 2020. {UNSETTLED}",
        "By income, prevalence is 8.0 percentage points higher at the most disadvantaged end than at the best-off, "
        "allowing for age. By region, 3 areas can be compared. Allowing for age and sex, prevalence is clearly above "
        "the overall level in Port A, and below it in Port C.",
        "At the rates of 2018 to 2020, 38% of those who are free of it at age 20 would be diagnosed with it in their "
        "lifetime. At age 20, people with it can expect to live 6.1 years less than people without it.",
    ],
    "Flat": [
        "In 2020, 5.0% of those aged 20+ had diagnosed flat. Allowing for age, prevalence showed no clear rise or fall "
        "from 2015 to 2020. The rate of new cases rose by 2.0% a year on average from 2015 to 2020.",
        "By income, prevalence has no clear gradient from the most disadvantaged to the best-off. By region, 3 areas "
        "can be compared. Allowing for age and sex, none is clearly above or below the overall prevalence.",
        "At age 20, there is no clear difference in life expectancy between people with it and without it.",
    ],
    "Hidden": [
        "The prevalence of hidden in 2020 is hidden to protect privacy. No trend is given for prevalence or the rate "
        "of new cases, since some years are hidden to protect privacy."
    ],
    "One year": [
        "In 2020, 5.0% of those aged 20+ had diagnosed one year. No trend is given for prevalence or the rate of new "
        "cases, since there are too few years, or a year has no cases."
    ],
    "Warned": [
        "In 2020, 5.0% of those aged 20+ had diagnosed warned. No trend is given for prevalence, since the records "
        "have a warning."
    ],
}


def test_a_sentence_claims_only_what_its_interval_supports(visit, invented):
    report = visit(invented)
    for condition, paragraphs in SENTENCES.items():
        report.choose("claims-condition", condition)
        assert report.page.locator("#claims .finding").all_text_contents() == paragraphs


def test_the_trend_the_gradient_the_funnel_and_the_clustered_limits_are_drawn(visit, invented):
    report = visit(invented)
    report.choose("claims-condition", "Rising")

    def line(name, layer):
        paths = report.figure(name).locator(f".chart g.{layer}_marks > path")
        return paths.evaluate_all("paths => paths.flatMap(path => path.__data__.mark.items.map(item => item.datum))")

    fitted = {point["x"]: point["estimate"] for point in line("prevalence-trend", "fitted")}
    assert fitted == pytest.approx({year: 5 * 1.1 ** (year - 2015) for year in YEARS}, rel=1e-4)
    assert [point["fitted"] for point in line("groups0-gradient", "fitted")] == pytest.approx([10, 7, 5])
    assert "All jurisdictions: 8.1%" in report.figure("groups0-gradient").text_content()

    assert len(report.paths("groups1-map", "areas")) == 3
    assert [row[0] for row in report.numbers("groups1-ranking")] == ["Port A", "Port B", "Port C"]
    assert [(mark["x"], mark["y"]) for mark in report.marks("groups1-funnel", "estimates")] == [
        *[(100, 1.3), (100, 1.2), (100, 0.7)]
    ]
    # At 0.05 / 3, a Poisson count with a mean of 100 is high from 126 on, and low up to 76.
    for curve, count in [("high", 126), ("low", 76)]:
        points = [point for point in line("groups1-funnel", "curves") if point["curve"] == curve]
        assert min(points, key=lambda point: abs(point["x"] - 100))["y"] == pytest.approx(count / 100, abs=0.015)

    assert report.numbers("use-of-care") == [
        ["GP visits, with it", "8.00", "6.00 to 10.00", ""],
        ["GP visits, without it", "4.00", "3.50 to 4.50", "interval too narrow: events cluster in people"],
    ]
    assert report.page.locator(".definition p").all_text_contents() == [
        "Who counts. One stay, or <b>two</b> claims. Source: An agency.",
        "Caveats. No drugs are read.",
    ]
    report.choose("claims-is_standardized", "Crude")
    assert not line("prevalence-trend", "fitted") and not line("groups0-gradient", "fitted")


def test_an_earlier_release_still_gives_a_report(visit, altered_report):
    def earlier(release):
        fill(release)
        for table in LATER_TABLES:
            release.execute(f"drop table {table}")
        for table in ("claims_rates", "claims_standardized_rates"):
            release.execute(f"create or replace table {table} as select * not like 'clust%' from {table}")

    report = visit(altered_report(earlier))
    report.choose("claims-condition", "Rising")
    assert report.page.locator("#claims .finding").first.text_content().endswith("had diagnosed rising.")
    assert report.numbers("use-of-care")[0][:3] == ["GP visits, with it", "8.00", "7.50 to 8.50"]


def test_the_demos_subgroups_say_that_they_lack_a_jurisdiction(visit, demo, released):
    report = visit(demo.release / "report.html")
    assert "By income, in 2 of the 3 jurisdictions, prevalence" in report.text()
    report.choose("groups1-measure", "Incidence")
    assert "Only 2 of the 3 jurisdictions" in report.figure("groups1-map").text_content()
    assert "All jurisdictions:" not in report.figure("groups1-ranking").text_content()
    report.choose("claims-jurisdiction", "alder")
    [(places,)] = released(
        "select count(distinct subgroup) from claims_subgroup_rates "
        "where (jurisdiction, breakdown, year) = ('alder', 'region', 2005) and subgroup <> 'unknown'"
    )
    assert len(report.paths("groups1-map", "areas")) == places
    assert all(text in report.figure("groups1-ranking").text_content() for text in ("Incidence", "alder: "))
