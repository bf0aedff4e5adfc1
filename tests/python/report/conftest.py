import shutil

import duckdb
import pytest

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
    columns += ["file", "check"]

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
        release.execute("update settings set value = ? where name = 'standard_population'", [hostile_text])

    return altered_report(rename)
