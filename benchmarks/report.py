"""Measures report.html for a release, and for its claims tables copied out to more places, years and conditions.

Usage: python benchmarks/report.py release/release.duckdb [OTHER_RELEASE.duckdb ...]
The first should be the demo's, which has 7 conditions. Others are measured as they are. Needs `chromium` on the PATH.
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

import duckdb
from playwright.sync_api import Browser, sync_playwright

from epimart.report import write_report

JURISDICTIONS = 13
YEARS = 20
COPIES = 7
REGIONS = 100
OBSERVED = ["claims_rates", "claims_standardized_rates", "claims_rate_ratios", "claims_life_tables"]
VARIED = ["estimate", "life_expectancy", "ci_lower", "ci_upper"]


def enlarge(source: Path, target: Path) -> Path:
    """Every copy gets digits of its own and none is hidden, so that nothing packs better than real figures would."""
    with duckdb.connect(shutil.copyfile(source, target)) as release:
        for table in [*OBSERVED, "claims_forecasts"]:
            columns = release.table(table).columns
            changes = [f"coalesce({name}, 5) * (1 + noise) as {name}" for name in VARIED if name in columns]
            release.execute(f"""
                create or replace table {table} as
                select * exclude (place, back, noise) replace (
                    if(place = 0, 'all', 'jurisdiction ' || place) as jurisdiction, year - back as year,
                    false as is_suppressed, {", ".join(changes)}
                )
                from {table}, range({JURISDICTIONS + 1}) as places(place),
                    range({YEARS if table in OBSERVED else 1}) as years(back),
                    (select hash(place, back) % 997 / 9970 as noise)
                where jurisdiction = 'all'
                    and ({table not in OBSERVED} or year = (select max(year) from {table}))
            """)
    return target


def widen(source: Path, target: Path) -> Path:
    """Copies each condition, and the first region, which is in the total and in one jurisdiction."""
    with duckdb.connect(shutil.copyfile(source, target)) as release:
        for (table,) in release.sql("show tables").fetchall():
            columns = release.table(table).columns
            if table.startswith("claims") and "condition" in columns:
                release.execute(f"""
                    create or replace table {table} as
                    select * exclude (copy) replace (condition || repeat('_x', copy) as condition)
                    from {table}, range({COPIES}) as copies(copy)
                """)
            if "subgroup" in columns:
                changes = [f"{name} * (1 + hash(place) % 997 / 9970) as {name}" for name in VARIED if name in columns]
                release.execute(f"""
                    create or replace table {table} as
                    from {table} where breakdown <> 'region'
                    union all
                    select * exclude (place) replace ({", ".join(["place::text as subgroup", *changes])})
                    from {table}, range({REGIONS}) as places(place)
                    where breakdown = 'region'
                        and subgroup = (select min(subgroup) from {table} where breakdown = 'region')
                """)
        release.execute(f"""
            insert into boundaries
            select
                'region', place,
                json_object('coordinates', [[[[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]]])
            from (select range as place, range % 10 as x, range // 10 as y from range({REGIONS}))
        """)
    return target


def measure(name: str, database: Path, output: Path, browser: Browser) -> None:
    start = time.process_time()
    write_report(database, output)
    writing = time.process_time() - start

    page = browser.new_page()
    page.set_default_timeout(300_000)
    start = time.perf_counter()
    page.goto(output.as_uri())
    page.wait_for_selector(".chart svg")
    first = time.perf_counter() - start
    page.wait_for_selector("main[aria-busy=false]")
    drawing = time.perf_counter() - start
    page.close()
    print(f"| {name} | {output.stat().st_size / 1e6:.1f} | {writing:.1f} | {first:.1f} | {drawing:.1f} |")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    demo, *others = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        output = Path(folder) / "report.html"
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        print("| Release | MB | Writing, CPU s | First chart, s | All charts, s |\n|---|---|---|---|---|")
        measure("Demo, with the one-time bundling of Vega", demo, output, browser)
        measure("Demo", demo, output, browser)
        large = enlarge(demo, Path(folder) / "large.duckdb")
        measure(f"{JURISDICTIONS} jurisdictions × {YEARS} years × 7 conditions", large, output, browser)
        wide = widen(demo, Path(folder) / "wide.duckdb")
        measure(f"Demo with {7 * COPIES} conditions and {REGIONS} regions", wide, output, browser)
        measure("Both", widen(large, Path(folder) / "both.duckdb"), output, browser)
        for other in others:
            measure(str(other), other, output, browser)


if __name__ == "__main__":
    main()
