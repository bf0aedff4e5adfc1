"""tables.xlsx, read back by another library than the one that wrote it."""

import shutil
import zipfile

import duckdb
import openpyxl
import pytest

from epimart.publishing.workbook import sheets, write_workbook
from installing_helpers import query

CLAIMS = ["Prevalence", "Incidence", "By age", "Trends", "Subgroups", "Inequality", "Person-years", "Deaths"]
CLAIMS += ["Life expectancy", "Lifetime risk", "Several conditions", "Use of care", "Forecasts", "Validation"]
CLAIMS += ["Definitions"]
SURVEYS = ["Risk groups", "Undiagnosed", "Small areas", "Direct estimates"]
ALL_AGES = "qualify age_from = min(age_from) over (partition by condition)"
TEXTS = ["01001", "=1+1", "+1", "@SUM(A1)", "{=A1}", "1e5", "2020-03", "http://a.example", "<r>a & b</r>", "Île <b>"]
SEXES = "case sex when 'all' then 'All sexes' when 'F' then 'Females' when 'M' then 'Males' end"


def rows_of(sheet):
    """Each row's cells by their heading."""
    headings, *rows = sheet.iter_rows(min_row=4)
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in rows]


def text_of(sheet):
    return "\n".join(str(value) for row in sheet.values for value in row if value is not None)


@pytest.fixture(scope="module")
def book(demo):
    return openpyxl.load_workbook(demo.release / "tables.xlsx")


@pytest.fixture(scope="module")
def small_release(demo, tmp_path_factory):
    """The demo's release with diabetes alone, and no risk groups."""
    database = shutil.copyfile(demo.release / "release.duckdb", tmp_path_factory.mktemp("small") / "release.duckdb")
    with duckdb.connect(database) as release:
        for (table,) in release.sql("show tables").fetchall():
            if table.startswith("risk_group"):
                release.execute(f"delete from {table}")
            elif table.startswith("claims") and "condition" in release.table(table).columns:
                release.execute(f"delete from {table} where condition <> 'diabetes'")
    return database


@pytest.fixture
def altered(small_release, tmp_path):
    def workbook(change, *parameters):
        database = shutil.copyfile(small_release, tmp_path / "release.duckdb")
        with duckdb.connect(database) as release:
            release.execute(change, parameters)
        write_workbook(database, tmp_path / "tables.xlsx")
        return openpyxl.load_workbook(tmp_path / "tables.xlsx")

    return workbook


def test_the_database_alone_gives_the_same_bytes_at_another_time(demo, tmp_path):
    write_workbook(shutil.copy(demo.release / "release.duckdb", tmp_path), tmp_path / "tables.xlsx")
    assert (tmp_path / "tables.xlsx").read_bytes() == (demo.release / "tables.xlsx").read_bytes()


def test_every_sheet_can_be_read_and_filtered_and_says_that_it_is_synthetic(book):
    assert book.sheetnames == ["Notes", *CLAIMS, *SURVEYS]
    assert "Synthetic demo" in text_of(book["Notes"])
    for sheet in book.worksheets[1:]:
        headings = [cell.value for cell in sheet[4]]
        assert len(set(headings)) == len(headings)
        assert not any("_" in heading for heading in headings)
        assert sheet.freeze_panes[1:] == "5"
        assert sheet.auto_filter.ref == f"A4:{sheet.cell(sheet.max_row, sheet.max_column).coordinate}"
        assert sheet["A3"].value.startswith("Synthetic demo")


@pytest.mark.parametrize(
    ("sheet", "heading", "short", "value", "limits", "rows"),
    [
        ("Prevalence", "Crude prevalence, %", "Crude", "estimate", "ci", "claims_rates where measure = 'prevalence'"),
        (
            "Incidence",
            "Age-standardized rate per 1,000",
            "Standardized",
            "estimate",
            "ci",
            "claims_standardized_rates where measure = 'incidence'",
        ),
        (
            "Deaths",
            "Rate ratio",
            "Ratio",
            "estimate",
            "ci",
            "claims_rate_ratios where measure = 'mortality' and is_standardized",
        ),
        (
            "Deaths",
            "Deaths per 1,000 people without it",
            "Without it",
            "estimate",
            "ci",
            "claims_standardized_rates where measure = 'mortality' and case_status = 'non_case'",
        ),
    ],
)
def test_a_yearly_sheet_has_the_released_figures_and_their_marks(
    demo, book, sheet, heading, short, value, limits, rows
):
    released = query(
        demo.release / "release.duckdb",
        f"""
        select replace(jurisdiction, 'all', 'All jurisdictions'), year, {SEXES},
            is_suppressed, is_unreliable, {value}, {limits}_lower, {limits}_upper
        from {rows} and condition = 'diabetes' and age_group = '{"20+" if sheet == "Deaths" else "1+"}'
        """,
    )
    shown = {
        (row["Jurisdiction"].value, int(row["Year"].value[:4]), row["Sex"].value): row
        for row in rows_of(book[sheet])
        if row["Condition"].value == "Diabetes"
    }
    assert len(shown) == len(released) > 50
    for place, year, sex, is_hidden, is_unreliable, *figure in released:
        row = shown[place, year, sex]
        cells = [row[name].value for name in (heading, f"{short}: lower 95% limit", f"{short}: upper 95% limit")]
        assert cells == (["Hidden", None, None] if is_hidden else pytest.approx(figure))
        assert ("Unreliable" in (row[f"{short}: mark"].value or "")) == bool(is_unreliable)
        assert ("†" in row[heading].number_format) == bool(is_unreliable)


@pytest.mark.parametrize(
    ("sheet", "heading", "released"),
    [
        (
            "By age",
            "Cases, or new cases",
            """numerator from claims_rates where year = 2005 and measure in ('prevalence', 'incidence')
            and (not is_pooled_age or age_to = 19)""",
        ),
        (
            "Life expectancy",
            "Years of life lost",
            """years_of_life_lost from claims_life_tables where year = 2005 and case_status = 'case' and age_from >=
            case condition when 'copd' then 35 when 'heart_failure' then 40 else 20 end""",
        ),
        (
            "Use of care",
            "Rate ratio",
            """estimate from claims_rate_ratios where year = 2005 and is_standardized and measure <> 'mortality'
            and age_from >= 20""",
        ),
        (
            "Forecasts",
            "New cases",
            """incident_cases from claims_forecasts where age_to is null
            qualify age_from = min(age_from) over (partition by condition)""",
        ),
        (
            "Subgroups",
            "Observed over expected",
            f"estimate from claims_subgroup_comparisons where year = 2005 and measure <> 'mortality' {ALL_AGES}",
        ),
        ("Inequality", "Value", f"estimate from claims_inequality where measure <> 'mortality' {ALL_AGES}"),
        (
            "Trends",
            "Change, % a year",
            """estimate from claims_trends where (statistic = 'apc' or joinpoints > 0)
            window own as (partition by condition)
            qualify age_from = if(measure = 'mortality', max(age_from) over own, min(age_from) over own)""",
        ),
        (
            "Several conditions",
            "Age-standardized prevalence, %",
            "standardized_estimate from claims_multimorbidity",
        ),
        (
            "Use of care",
            "With it: upper 95% limit",
            """coalesce(clustered_ci_upper, ci_upper) from claims_standardized_rates
            where year = 2005 and case_status = 'case' and measure <> 'mortality' and age_from >= 20""",
        ),
        ("Validation", "Value", "estimate from claims_validation"),
        ("Risk groups", "Estimated people with it", "cases from risk_group_estimates where is_all_ages"),
        ("Undiagnosed", "Prevalence, %", "estimate from risk_group_total_prevalence where is_all_ages"),
        (
            "Small areas",
            "Age-standardized rate",
            "estimate from small_area_estimates where is_selected and is_standardized and measure not like 'cond%'",
        ),
        ("Direct estimates", "Rate", "estimate from small_area_direct_estimates where measure not like 'cond%'"),
    ],
)
def test_another_sheet_has_each_released_figure_once(demo, book, sheet, heading, released):
    expected = [value for (value,) in query(demo.release / "release.duckdb", f"select {released}")]
    shown = [row[heading].value for row in rows_of(book[sheet])]
    assert len(expected) > 50
    numbers = sorted(value for value in shown if not isinstance(value, str | None))
    assert numbers == pytest.approx(sorted(value for value in expected if value is not None))


def test_users_text_stays_text(altered, tmp_path):
    book = altered(
        """
        create or replace table small_area_direct_estimates as
        select * exclude (name) replace (name as area, name as area_name, name as study, name as note)
        from (from small_area_direct_estimates where measure = 'prevalence' limit 1), unnest(?) as names(name)
        """,
        TEXTS,
    )
    rows = rows_of(book["Direct estimates"])
    for heading in ["Area code", "Area", "Study"]:
        cells = {(row[heading].value, row[heading].data_type, row[heading].number_format) for row in rows}
        assert cells == {(text, "s", "@") for text in TEXTS}
    with zipfile.ZipFile(tmp_path / "tables.xlsx") as archive:
        assert not [name for name in archive.namelist() if b"<f>" in archive.read(name) or b"<f " in archive.read(name)]


def test_a_figure_shows_the_digits_of_its_step_and_its_marks(altered):
    book = altered("""
        create or replace table small_area_direct_estimates as
        select
            'study' as study, 'diabetes' as condition, 'prevalence' as measure, 2020 as year, 'area' as level,
            100 as per, area as area_name, *
        from (
            values
                ('a', 15.0::double, 7.5::double, 22.5::double, 5::double, false, true, 'few answers; old; few answers'),
                ('b', 12.4, 11.0, 13.8, 0.2, false, false, null),
                ('c', 12.3456, 11.1111, 13.5555, null, false, false, null),
                ('d', 0.00123, 0.0001, 0.004, null, false, false, null),
                ('e', null, null, null, null, true, null, 'a warning'),
                ('f', null, null, null, null, false, null, null),
                ('g', 0, 0, 'infinity'::double, null, false, true, null)
        ) as given(area, estimate, ci_lower, ci_upper, rounded_to, is_suppressed, is_unreliable, note)
    """)

    def decimals(cell):
        return cell.number_format.replace("_.", "").replace("_0", "").partition(".")[2].count("0")

    rows = rows_of(book["Direct estimates"])
    assert [[row[name].value for name in ("Rate", "Rate: mark", "Warnings and notes")] for row in rows] == [
        [15, "Unreliable, rounded to 5", "Few answers. Old."],
        [12.4, "Rounded to 0.2", None],
        [12.3456, None, None],
        [0.00123, None, None],
        ["Hidden", "Hidden", "A warning."],
        ["n/a", None, None],
        [0, "Unreliable", None],
    ]
    digits = [(decimals(row["Rate"]), decimals(row["Rate: lower 95% limit"])) for row in rows[:4]]
    assert digits == [(0, 1), (1, 1), (2, 2), (4, 4)]


def test_the_notes_and_warnings_follow_the_release(altered):
    book = altered("""
        update about set is_synthetic = false;
        update settings set value = case name
            when 'suppress_below' then '11' when 'confidence_level' then '0.9' when 'year_start_month' then '1'
            else value end;
        delete from settings where name in ('release_policy', 'round_to', 'summary_figures');
        insert into settings values ('release_policy', 'rounding'), ('round_to', '20'), ('summary_figures', 'precise');
        update claims_rates set note = 'a partial year', warning = 'a partial year' where year = 2005;
        delete from small_area_estimates;
        delete from small_area_direct_estimates
    """)
    assert book.sheetnames == ["Notes", *CLAIMS]
    assert not any("Synthetic" in text_of(sheet) for sheet in book)
    for words in ["1 to 10", "the nearest 20", "from exact counts", "90% interval", "Canada 1991"]:
        assert words in text_of(book["Notes"])
    rows = rows_of(book["Prevalence"])
    assert "Crude: lower 90% limit" in rows[0]
    assert {row["Year"].value for row in rows if "A partial year." in (row["Warnings and notes"].value or "")} == {2005}


def test_a_release_of_surveys_alone_has_no_sheet_or_term_for_claims(altered):
    tables = ["rates", "standardized_rates", "rate_ratios", "life_tables", "forecasts", "validation"]
    tables += ["multimorbidity", "definitions"]
    book = altered("; ".join(f"delete from claims_{table}" for table in tables))
    assert book.sheetnames == ["Notes", "Small areas", "Direct estimates"]
    assert "Rate ratio" not in text_of(book["Notes"])


def test_counts_that_end_at_an_age_have_their_overall_rates(altered):
    closed = "update claims_{} set age_to = 89, age_group = age_from || ' to 89' where age_to is null;"
    book = altered("".join(map(closed.format, ["rates", "standardized_rates", "rate_ratios"])))
    for sheet, ages in [("Prevalence", "1 to 89"), ("Incidence", "1 to 89"), ("Deaths", "20 to 89")]:
        # Three jurisdictions and their total, eight years, and two sexes and their total.
        assert [row["Ages"].value for row in rows_of(book[sheet])] == [ages] * 96


def test_a_long_sheet_is_narrowed_and_says_how(altered, monkeypatch):
    monkeypatch.setattr(sheets, "COMFORTABLE_ROWS", 40)
    monkeypatch.setattr(sheets, "MOST_ROWS", 50)
    book = altered("delete from claims_forecasts")
    # Three jurisdictions and their total, over eight years.
    assert [row["Sex"].value for row in rows_of(book["Prevalence"])] == ["All sexes"] * 32
    assert book["Prevalence"]["A3"].value.endswith("this sheet has only all sexes together.")
    assert {row["Jurisdiction"].value for row in rows_of(book["By age"])} == {"All jurisdictions"}
    assert len(rows_of(book["Small areas"])) == 50
    # The counties' study has 86 rows, and the regions' 19.
    assert all("only the first 50 of 105 rows" in text_of(book[name]) for name in ["Small areas", "Notes"])
    assert "this sheet has" not in text_of(book["Validation"])

    monkeypatch.setattr(sheets, "COMFORTABLE_ROWS", 10)
    assert [row["Year"].value for row in rows_of(altered("select 1")["Deaths"])] == ["2005–06"] * 4
