import re
import shutil

import duckdb
import pytest
from playwright.sync_api import sync_playwright

from epimart.report import write_report


@pytest.fixture(scope="session")
def demo_release(demo):
    return demo.release / "release.duckdb"


@pytest.fixture(scope="session")
def released(demo_release):
    """released(sql) gives rows of the demo's release."""

    def rows(sql, *parameters):
        with duckdb.connect(demo_release, read_only=True) as release:
            return release.execute(sql, parameters).fetchall()

    return rows


@pytest.fixture(scope="session")
def altered_report(demo_release, tmp_path_factory):
    """altered_report(change) gives the report on a copy of the demo's release, after some SQL or a function."""

    def report(change):
        database = shutil.copyfile(demo_release, tmp_path_factory.mktemp("report") / "release.duckdb")
        with duckdb.connect(database) as release:
            change(release) if callable(change) else release.execute(change)
        write_report(database, database.with_name("report.html"))
        database.unlink()
        return database.with_name("report.html")

    return report


@pytest.fixture(scope="session")
def report_without(altered_report):
    """report_without("claims", ...) empties the tables whose names start so."""

    def report(*prefixes):
        def empty(release):
            for (table,) in release.sql("show tables").fetchall():
                if table.startswith(prefixes):
                    release.execute(f"delete from {table}")

        return altered_report(empty)

    return report


@pytest.fixture(scope="session")
def hostile_text():
    return "</script><img src=x onerror=alert(1)><!-- \"'` ${alert(2)} {{ 7*7 }} &amp; \\ \u2028 é"


@pytest.fixture(scope="session")
def hostile_report(altered_report, hostile_text):
    """Every name that a user chooses ends in markup, and some are words that JavaScript's objects already have."""
    columns = ["condition", "study", "jurisdiction", "geography", "area", "area_name", "region", "scenario", "note"]
    columns += ["standard_population", "variable", "variables", "category", "risk_group", "figures", "decision"]
    columns += ["file", "check", "breakdown", "rule", "caveats", "counted_conditions"]

    def rename(release):
        release.execute("drop table estimates")
        found = "select table_name, column_name from information_schema.columns where list_contains(?, column_name)"
        for table, column in release.execute(found, [columns]).fetchall():
            release.execute(
                f"""update {table} set "{column}" = case "{column}"
                    when 'all' then 'all' when 'asthma' then '__proto__' when 'D01' then 'constructor'
                    else "{column}" || ? end""",
                [hostile_text],
            )
        release.execute("update claims_subgroups set name = name || ?", [hostile_text])
        release.execute("update settings set value = ? where name = 'standard_population'", [hostile_text])

    return altered_report(rename)


class Report:
    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.wait_for_selector("main[aria-busy=false]")

    def choose(self, selector, label=None, index=None):
        self.page.select_option(f"#{selector}", label=label, index=index)
        self.settle()

    def figure(self, name):
        return self.page.locator(f"[data-figure={name}]").first

    def marks(self, name, layer):
        """The data behind each mark that a layer has drawn."""
        marks = self.figure(name).locator(f".chart g.{layer}_marks > *")
        return marks.evaluate_all("marks => marks.map(mark => mark.__data__.datum)")

    def paths(self, name, layer):
        marks = self.figure(name).locator(f".chart g.{layer}_marks > path")
        return marks.evaluate_all("marks => marks.map(mark => [mark.getAttribute('d'), mark.getAttribute('fill')])")

    def numbers(self, name):
        self.figure(name).locator("summary").click()
        rows = self.figure(name).locator("tbody tr")
        rows.first.wait_for()
        return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")

    def text(self):
        return self.page.locator("main").text_content()

    def overflow(self):
        return self.page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


@pytest.fixture(scope="module")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    assert executable, "These tests need Chromium on the PATH, such as from `apt-get install chromium`."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def visit(browser):
    context = browser.new_context(offline=True)
    context.set_default_timeout(180_000)
    faults = []

    def opened(path, width=1280):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
        page.goto(path.as_uri())
        assert not faults
        report = Report(page)
        report.settle()
        report_pages.append(report)
        return report

    report_pages = []
    yield opened
    for report in report_pages:
        assert not re.findall(r".{0,30}(?:undefined|NaN|Infinity|\bnull\b|\[object).{0,30}", report.text())
    context.close()
    assert not faults
