"""The file itself, as it reads without scripts."""

import json
import re
from html.parser import HTMLParser

import pytest

from epimart.errors import EpimartError
from epimart.report import wording, write_report
from epimart.report.answer_extracts import ANSWERS
from epimart.report.area_extracts import AREAS
from epimart.report.extracts import CHARTED, OUTLINES, PRINTED
from epimart.report.packing import pack, shorten


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.scripts, self.rows, self.text, self.in_row = [], [], [], "", False
        self.feed(path.read_text(encoding="utf-8"))
        self.ids = {attributes.get("id") for _, attributes in self.tags}
        self.rows = [[" ".join(cell.split()) for cell in row] for row in self.rows]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "tr":
            self.rows.append([])
        if tag in ("th", "td"):
            self.rows[-1].append("")
            self.in_row = True

    def handle_endtag(self, tag):
        self.in_row = self.in_row and tag != "tr"

    def handle_data(self, text):
        if self.cdata_elem == "script":
            self.scripts.append(text)
        elif self.cdata_elem != "style":
            self.text += text
            if self.in_row:
                self.rows[-1][-1] += text


@pytest.fixture(scope="module")
def page(demo):
    return Page(demo.release / "report.html")


def test_the_release_alone_gives_the_same_bytes_as_the_build(demo, altered_report):
    assert altered_report("select 1").read_bytes() == (demo.release / "report.html").read_bytes()


def test_nothing_is_linked_from_outside(page):
    targets = [attributes[name] for _, attributes in page.tags for name in ("src", "href") if name in attributes]
    assert targets
    assert all(target == "data:," or (target[0] == "#" and target[1:] in page.ids) for target in targets)


def test_the_page_names_its_version_settings_and_inputs(page, released):
    assert f"epimart {released('select epimart_version from about')[0][0]}" in page.text
    for name, value in released("select name, value from settings where value is not null"):
        assert name + value in page.text
    assert {row[0] for row in released("select fingerprint from input_files")} <= {row[-1] for row in page.rows}


def test_the_summary_shows_figures_hidden_values_and_unreliable_ones(altered_report):
    total = "jurisdiction = 'all' and sex = 'all' and age_to is null"
    page = Page(
        altered_report(f"""
            update claims_rates set numerator = 12345, estimate = 6.25, ci_lower = 0.9549, ci_upper = 10.04,
                is_suppressed = false, is_unreliable = (measure = 'incidence')
            where {total} and condition = 'diabetes' and age_from = 1
                and year = (select max(year) from claims_rates);
            update claims_rates set numerator = null, estimate = null, is_suppressed = true
            where {total} and condition = 'copd';
            update claims_rate_ratios set estimate = null, is_suppressed = (condition = 'copd');
            update about set is_synthetic = false
        """)
    )
    rows = {row[0]: row[2:] for row in reversed(page.rows)}
    assert rows["Diabetes"] == ["12,345", "6.3% (1.0 to 10.0)", "6.3† (1.0 to 10.0)", "Not available"]
    assert rows["COPD"] == ["Hidden"] * 4
    assert "synthetic" not in page.ids


def test_the_demo_is_called_synthetic(page):
    assert "synthetic" in page.ids
    assert "(synthetic demo)" in page.text


def test_a_release_without_estimates_says_so(report_without):
    page = Page(report_without("claims", "risk_group", "small_area", "boundaries", "data_quality"))
    assert "This release holds no estimates." in page.text
    assert not page.ids & {"claims", "risk-groups", "small-areas"}


def test_users_text_adds_no_markup(page, hostile_report, hostile_text):
    hostile = Page(hostile_report)
    assert sorted(tag for tag, _ in hostile.tags if tag not in ("b", "span")) == sorted(
        tag for tag, _ in page.tags if tag not in ("b", "span")
    )
    assert "diabetes" + hostile_text in hostile.text
    assert "diabetes" + hostile_text in dict(json.loads(hostile.scripts[0])["labels"])
    assert hostile.scripts[1:] == page.scripts[1:]


def test_no_script_can_end_its_element_early(page):
    assert len(page.scripts) == 3
    assert not any(re.search("<!--|<script", script, re.IGNORECASE) for script in page.scripts)


@pytest.mark.parametrize("content", [None, b"not a database"])
def test_a_file_that_is_no_release_is_named(tmp_path, content):
    if content:
        (tmp_path / "other.duckdb").write_bytes(content)
    with pytest.raises(EpimartError, match=r"(?s)other\.duckdb.*dbt build"):
        write_report(tmp_path / "other.duckdb", tmp_path / "report.html")
    assert not (tmp_path / "report.html").exists()


def test_the_exposure_lists_the_tables_that_the_report_reads(demo, released):
    sql = " ".join([*CHARTED.values(), *ANSWERS.values(), *AREAS.values(), *PRINTED.values(), OUTLINES])
    read = set(re.findall(r"(?:from|join) (\w+)", sql)) & {name for (name,) in released("show tables")}
    manifest = json.loads((demo.folder / "target" / "manifest.json").read_text(encoding="utf-8"))
    declared = {reference["name"] for reference in manifest["exposures"]["exposure.epimart.report"]["refs"]}
    assert declared == {"publication", *(f"released_{name}" for name in read)}


@pytest.mark.parametrize(
    ("value", "text"),
    [(7.249996, "7.2"), (7.25, "7.3"), (0.1 + 0.2, "0.30"), (0.0456, "0.046"), (0, "0.0"), (1234.56, "1,234.6")],
)
def test_a_rate_is_rounded_once(value, text):
    assert wording.rate(value) == text


def test_shortening_keeps_what_rounding_needs():
    values = [7.249996, 7.3 - 1e-15, -2.718281, 1234567.499, 1.3883477e-14, float("inf"), float("nan")]
    assert [shorten(value) for value in values] == [7.2499, 7.3, -2.7182, 1234567.49, 1.3883e-14, None, None]


def test_a_column_that_repeats_is_packed_as_runs():
    rows = [{"flag": flag, "rate": rate} for flag, rate in [(True, 0.0), (True, None), (True, 1.5), (False, 2.0)]]
    assert pack(rows) == {"flag": {"values": [1, 0], "runs": [3, 1]}, "rate": {"values": [0, None, 1.5, 2]}}


def test_labels_and_periods():
    names = ["heart_failure", "north_chd", "ccw_copd", "Île-de-France", "MY_study", "__proto__"]
    assert [wording.label(name) for name in names] == ["Heart failure", "North CHD", "COPD (CCW)", *names[3:]]
    assert [wording.period(1999, "4"), wording.period(1999, "1")] == ["1999–00", "1999"]
