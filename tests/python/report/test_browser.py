"""The report in headless Chromium with no network. Every test also fails on a console error or a request."""

import re
import shutil

import pytest

from epimart.publishing.boundaries import read_boundaries
from epimart.report.answer_extracts import LATER_TABLES

pytestmark = pytest.mark.slow

CLAIMS_FIGURES = {
    "prevalence-trend", "incidence-trend", "prevalence-ages", "incidence-ages", "prevalence-jurisdictions-ranking",
    "rate-ratios", "life-expectancy", "forecast",
}  # fmt: skip
SURVEY_FIGURES = {
    "risk-ranking", "risk-ages", "risk-projection", "risk-odds", "risk-residuals", "small-ranking",
    "small-convergence", "small-direct",
}  # fmt: skip


def test_the_demo_draws_its_charts_and_its_selectors_work(visit, demo, released):
    report = visit(demo.release / "report.html")
    assert report.page.locator("#synthetic").is_visible()
    assert [name for name in CLAIMS_FIGURES | SURVEY_FIGURES if not report.marks(name, "estimates")] == []
    assert report.marks("prevalence-trend", "bands") and report.marks("forecast", "bands")
    assert len(report.paths("small-map", "areas")) == 36
    assert report.page.locator("#risk-trail tbody tr").count() > 5

    [(jurisdiction,)] = released("select max(jurisdiction) from claims_rates")
    report.choose("claims-condition", "Hypertension")
    report.choose("claims-jurisdiction", jurisdiction)
    report.choose("claims-sex", "Females")
    report.choose("claims-is_standardized", "Crude")
    expected = released(
        """select year, estimate from claims_rates
        where condition = 'hypertension' and jurisdiction = ? and sex = 'F' and measure = 'prevalence'
            and age_from = 20 and age_to is null and not is_suppressed""",
        jurisdiction,
    )
    points = {
        mark["x"]: mark["estimate"]
        for mark in report.marks("prevalence-trend", "estimates")
        if not mark.get("isBackdrop")
    }
    assert expected
    assert points == pytest.approx(dict(expected), rel=1e-4)
    assert f"Hypertension, {jurisdiction}, females" in report.figure("forecast").text_content()

    report.choose("small-areas-measure", "Incidence")
    report.choose("small-areas-places", "Areas in Isles")
    expected = released(
        """select area_name from small_area_estimates
        where is_selected and is_standardized and measure = 'incidence' and level = 'area' and region = 'Isles'
        order by estimate desc"""
    )
    assert [(row[0],) for row in report.numbers("small-ranking")] == expected
    assert len(report.paths("small-map", "areas")) == 6
    assert "Isles: " in report.figure("small-ranking").locator(".legend").text_content()

    report.choose("small-areas-study", "Surveyed regions diabetes")
    report.choose("small-areas-measure", "Prevalence")
    shown = {row[0]: row[1:] for row in report.numbers("small-methods")}
    assert len(shown) == 18
    for place, (table, code, chosen) in enumerate(
        [
            ("small_area_estimates", "area", "not is_standardized and measure = 'prevalence'"),
            ("claims_subgroup_rates", "subgroup", "sex = 'all' and jurisdiction = 'all' and measure = 'prevalence'"),
            ("risk_group_estimates", "area", "sex = 'all'"),
        ]
    ):
        ((estimate,),) = released(
            f"""select estimate from {table}
            where {code} = 'A001' and condition = 'diabetes' and year = 2005 and age_group = '20+' and {chosen}"""
        )
        assert shown["Ashbourne"][place].startswith(f"{estimate:.1f}%")
    assert len(report.marks("small-methods", "estimates")) > 50
    assert [row[0] for row in report.numbers("small-odds")] == ["diabetes in claims"]

    report.choose("risk-groups-study", "North diabetes")
    report.choose("risk-groups-view", "2020")
    [(cases,)] = released(
        """select cases from risk_group_estimates
        where study = 'north_diabetes' and year = 2020 and level = 'total' and sex = 'all' and is_all_ages"""
    )
    assert report.page.locator("#risk-groups .value").first.text_content() == f"{cases:,.0f}"
    assert not report.figure("risk-map").count()


def test_a_phone_needs_no_sideways_scrolling_and_print_leaves_the_selectors_out(visit, demo):
    report = visit(demo.release / "report.html", width=360)
    assert report.overflow() == 0
    widths = report.page.locator(".chart svg").evaluate_all(
        "charts => charts.map(chart => chart.viewBox.baseVal.width)"
    )
    assert len(widths) > 15
    assert all(280 < width < 360 for width in widths)
    report.page.emulate_media(media="print")
    assert not report.page.locator("#claims-condition").is_visible()
    assert report.figure("forecast").locator(".chart svg").is_visible()


def test_hidden_and_missing_values_break_lines_and_unreliable_ones_are_marked(visit, altered_report, released):
    [(first, last)] = released("select min(year), max(year) from claims_rates")
    hide = "estimate = null, ci_lower = null, ci_upper = null, is_suppressed = true, is_unreliable = null"
    report = visit(
        altered_report(f"""
            delete from risk_group_estimates;
            update claims_standardized_rates set estimate = 5, ci_lower = 4, ci_upper = 6, rounded_to = null,
                is_suppressed = false, is_unreliable = (year = {first}), note = null;
            update claims_standardized_rates set {hide} where year = {first + 2} or measure = 'incidence';
            update claims_standardized_rates set estimate = 0, ci_lower = 0 where year = {first + 3} and per = 100;
            delete from claims_standardized_rates where year = {last - 1};
            update claims_rates set {hide}, numerator = null where year = {last};
            update small_area_estimates set is_unreliable = area in ('D02', 'D03');
            update small_area_estimates set {hide}, cases = null where area = 'D01';
            delete from boundaries where area = 'D36';
            insert into boundaries
            select 'jurisdiction', jurisdiction, geometry
            from (select distinct jurisdiction from claims_rates where jurisdiction <> 'all')
            positional join (select geometry from boundaries order by area limit 3)
        """)
    )
    # The lines run over two years, then from the zero to the missing year, and the last year stands alone.
    lines = report.paths("prevalence-trend", "lines")
    assert [len(re.findall("[ML]", path)) for path, _ in lines] == [2, last - first - 4, 1]
    assert [mark["x"] for mark in report.marks("prevalence-trend", "hidden0")] == [first + 2]
    assert [mark["x"] for mark in report.marks("prevalence-trend", "whiskers")] == [last]
    points = report.marks("prevalence-trend", "estimates")
    assert [mark["x"] for mark in points if mark["fill"] == "#fff"] == [first]
    assert [mark["x"] for mark in points if mark["estimate"] == 0] == [first + 3]
    values = [row[1] for row in report.numbers("prevalence-trend")]
    assert values[:4] == ["5.0%† (4.0 to 6.0)", "5.0% (4.0 to 6.0)", "Hidden", "0.0% (0.0 to 6.0)"]

    assert "hidden to protect privacy" in report.figure("incidence-trend").text_content()
    assert {mark["text"] for mark in report.marks("incidence-jurisdictions-ranking", "values")} == {"Hidden"}
    assert [fill for _, fill in report.paths("incidence-jurisdictions-map", "areas")] == ["#b4b9bf"] * 3
    assert report.page.locator("#claims .value").first.text_content() == "Hidden"
    # The fan does not open from a hidden count.
    assert report.marks("forecast", "forecast")[0]["x"] == last + 1

    assert [fill for _, fill in report.paths("small-map", "areas")].count("#b4b9bf") == 1
    assert len(report.paths("small-map", "unreliable")) == 2
    assert "for want of an outline: 1 area" in report.figure("small-map").text_content()
    assert report.numbers("small-map")[-1][:4] == ["Northwest Highland", "Hidden", "", "Hidden"]


def test_users_text_stays_text(visit, hostile_report, hostile_text):
    report = visit(hostile_report)
    report.choose("claims-condition", "__proto__")
    report.choose("claims-jurisdiction", index=1)
    report.choose("risk-groups-view", index=1)
    report.choose("small-areas-places", index=2)
    assert report.page.locator("#claims-jurisdiction option").nth(1).text_content().endswith(hostile_text)
    assert report.marks("prevalence-trend", "estimates")
    assert all(row[0].endswith(hostile_text) for row in report.numbers("small-ranking"))
    report.figure("small-map").locator("g.areas_marks > path").first.hover()
    assert hostile_text in report.page.locator("#tooltip").text_content()
    report.page.locator("details").evaluate_all("all => all.forEach(details => details.open = true)")
    report.figure("risk-residuals").locator("tbody tr").first.wait_for()
    assert report.page.locator("img").count() == 0
    assert report.page.locator("script").count() == 3
    assert report.overflow() == 0


def test_one_method_alone_without_boundaries_is_ranked(visit, report_without):
    report = visit(report_without("claims", "risk_group", "boundaries"))
    assert report.page.locator("nav a").all_text_contents() == ["At a glance", "Small areas", "About these figures"]
    assert not report.figure("small-map").count()
    assert len(report.marks("small-ranking", "whiskers")) == 36


def test_one_year_of_one_jurisdiction_with_nothing_optional(visit, altered_report):
    rates = ["claims_rates", "claims_standardized_rates", "claims_rate_ratios"]
    absent = ["claims_life_tables", "claims_forecasts", "claims_validation"]
    absent += ["risk_group_estimates", "small_area_estimates", *LATER_TABLES]
    cut = """delete from {0} where year < (select max(year) from {0})
        or jurisdiction not in ('all', (select max(jurisdiction) from {0}))
        or measure not in ('prevalence', 'incidence');
        update {0} set jurisdiction = 'main' where jurisdiction <> 'all'"""
    report = visit(altered_report(";".join([*map(cut.format, rates), *(f"delete from {name}" for name in absent)])))
    assert len(report.marks("prevalence-trend", "estimates")) == 1
    assert report.page.locator("#claims h3").all_text_contents()[1:] == ["Over time", "By age"]
    assert report.page.locator("#claims-jurisdiction option").all_text_contents() == ["All jurisdictions"]


def test_every_county_of_the_united_states_is_mapped(visit, altered_report, public_data, tmp_path):
    (tmp_path / "boundaries").mkdir()
    shutil.copy(
        public_data / "data/us_counties/counties-10m.json", tmp_path / "boundaries" / "coast_districts.topojson"
    )

    def spread(release):
        counties = release.execute(
            """select 'coast_districts' as geography, id as area, properties.name as name
            from (select unnest(objects.counties.geometries, max_depth := 2) from read_json(?))
            where id < '57'""",
            [str(tmp_path / "boundaries" / "coast_districts.topojson")],
        ).df()
        release.register("counties", counties)
        release.register("outlines", read_boundaries(tmp_path, counties))
        release.execute("""
            delete from claims_rates; delete from claims_standardized_rates; delete from risk_group_estimates;
            create or replace table boundaries as from outlines;
            create or replace table small_area_estimates as
            select estimates.* replace (
                counties.area as area, counties.name as area_name, left(counties.area, 2) as region,
                estimate + hash(counties.area) % 100 / 100 as estimate
            )
            from small_area_estimates as estimates, counties
            where estimates.area = 'D01'
            union all
            from small_area_estimates where level = 'total'
        """)

    path = altered_report(spread)
    assert path.stat().st_size < 3_000_000
    report = visit(path)
    assert len(report.paths("small-map", "areas")) == len(report.marks("small-ranking", "estimates")) == 3142
    assert len(report.paths("small-map", "frames")) == 2
    assert len(report.marks("small-extremes", "estimates")) == 20
    report.numbers("small-map")
    report.figure("small-map").get_by_label("Find a row").fill("los angeles")
    assert report.figure("small-map").locator("tbody tr:not([hidden]) th").all_text_contents() == ["Los Angeles, 06"]


def test_every_choice_of_the_demo_can_be_shown(visit, demo):
    """Sparse strata lack figures in many ways. Drawing all of them would take minutes, so only the last is drawn."""
    report = visit(demo.release / "report.html")
    tried, faulty = report.page.evaluate("""() => {
        let tried = 0;
        const faulty = [];
        function walk(section, [select, ...rest]) {
            if (!select) {
                tried++;
                return faulty.push(...(section.textContent.match(/.{0,40}(undefined|NaN|Infinity|\\bnull\\b)/) ?? []));
            }
            for (let index = 0; index < select.length; index++) {
                select.selectedIndex = index;
                select.dispatchEvent(new Event("change"));
                walk(section, rest);
            }
        }
        const selectors = "select:not(#risk-groups-places, .part select)";
        for (const section of document.querySelectorAll(".method")) walk(section, section.querySelectorAll(selectors));
        return [tried, faulty];
    }""")
    report.settle()
    assert tried > 200
    assert faulty == []


def test_a_warning_stands_beside_the_figures_that_it_touches(visit, demo, altered_report):
    assert visit(demo.release / "report.html").page.locator(".warnings").count() == 0
    report = visit(
        altered_report("""
            update claims_standardized_rates set warning = 'a gap; <b>a jump</b>' where year = 2005;
            update claims_rates set warning = 'a gap' where year = 2005;
            update risk_group_estimates set note = 'No weights.', is_unreliable = true;
            update small_area_estimates set note = 'No design.', is_unreliable = true;
        """)
    )

    def lines(place):
        return set(report.page.locator(f"{place} .warnings li").all_text_contents())

    assert lines("[data-figure=incidence-trend]") == {"2005–06: A gap.", "2005–06: <b>a jump</b>."}
    assert lines("[data-figure=prevalence-ages]") == {"A gap."}
    assert lines("[data-figure=life-expectancy]") == set()
    assert lines("#summary") == {"A gap.", "No weights.", "No design."}
    assert lines("[data-figure=risk-ranking]") == lines("[data-figure=risk-ages]") == {"No weights."}
    assert lines("[data-figure=small-map]") == {"No design."}
