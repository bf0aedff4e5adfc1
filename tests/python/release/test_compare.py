"""`epimart compare` on small releases written by hand, and on the demo's."""

import csv
import shutil

import duckdb
import pytest

from epimart.cli import main
from epimart.operations.compare.layouts import LAYOUTS
from installing_helpers import query, snapshot

RELEASE = """
    create table about as select '0.1.0' as epimart_version, false as is_synthetic;
    create table settings as
    from (values ('release_policy', 'suppression'), ('suppress_below', '6'), ('pool_children', 'true'),
        ('last_year', null)) as given(name, value);
    create table input_files as
    from (values ('registry', 'registry.csv', 1000, 'sha256:a'), ('areas', 'areas.csv', 20, 'sha256:b'))
        as given(input_table, file, size_bytes, fingerprint);
    create table claims_rates as
    select
        'diabetes' as condition, 'prevalence' as measure, 'all' as jurisdiction, 'all' as sex, '20+' as age_group,
        'all' as case_status, null::text as note, *
    from (
        values
            (2001, 23, 1002, 10.0::double, 8.0::double, 14.0::double, false),
            (2002, 500, 5000, 50.0, 30.0, 70.0, false),
            (2003, 40, 1000, 2.0, 1.9, 2.1, false),
            (2004, null, 1000, null, null, null, true),
            (2005, 0, null, null, null, null, true)
    ) as given(year, numerator, denominator, estimate, ci_lower, ci_upper, is_suppressed);
    create table claims_standardized_rates as
    select * replace (null::int as numerator), 0.5::double as rounded_to from claims_rates where year = 2001;
"""


def setting(name, value):
    return f"delete from settings where name = '{name}'; insert into settings values ('{name}', '{value}');"


@pytest.fixture
def release(tmp_path):
    def write(name, change=""):
        (tmp_path / name).mkdir()
        with duckdb.connect(tmp_path / name / "release.duckdb") as connection:
            connection.execute(RELEASE + change)
        return tmp_path / name

    return write


@pytest.fixture
def compare(capsys):
    def run(*words, code=0):
        assert main(["compare", *map(str, words)]) == code
        printed = capsys.readouterr()
        return printed.err if code else printed.out

    return run


def section(text, start):
    (found,) = [part for part in text.split("\n\n") if part.startswith(start)]
    return [" ".join(line.split()) for line in found.splitlines()[1:]]


def test_the_same_figures_give_no_difference_and_nothing_is_written(release, compare, tmp_path, monkeypatch):
    old, new = release("it's old"), release("new", "update claims_rates set estimate = estimate * (1 + 1e-13)")
    before = snapshot(tmp_path)
    monkeypatch.chdir(old)
    for other in (new, old):
        assert compare(".", other).split("\n\n")[1:] == [
            "Settings: the same.",
            "Inputs: the same.",
            "No figure differs.\n",
        ]
    assert snapshot(tmp_path) == before


def test_settings_inputs_tables_and_rows_that_changed_are_listed(release, compare):
    change = f"""
        {setting("last_year", 2004)} {setting("round_to", 5)}
        update input_files set size_bytes = 1200, fingerprint = 'sha256:c' where input_table = 'registry';
        update input_files set file = 'areas' || chr(27) || '.xlsx' where input_table = 'areas';
        update claims_rates set year = 2006 where year = 2005;
        alter table claims_rates add column warning text;
        alter table claims_standardized_rates rename to later_table
    """
    text = compare(release("old"), release("new", change))
    assert section(text, "Settings") == ["last_year: not set -> 2004", "round_to: 5 (only in NEW)"]
    assert section(text, "Inputs") == [
        r"areas: areas\x1b.xlsx: only in NEW",
        "areas: areas.csv: only in OLD",
        "registry: registry.csv: changed, from 1,000 to 1,200 bytes",
    ]
    assert section(text, "Tables") == [
        "claims_standardized_rates: only in OLD (rows: 1)",
        "later_table: only in NEW (rows: 1)",
        "claims_rates: only NEW has warning",
    ]
    assert section(text, "Rows that") == [
        "came claims_rates: diabetes, prevalence, 2006, 20+",
        "went claims_rates: diabetes, prevalence, 2005, 20+",
    ]
    assert "WARNING" not in text


def test_revisions_are_ranked_against_the_margin_on_their_side(release, compare):
    change = "update claims_rates set estimate = [7, 60, 2.3][year - 2000], numerator = numerator + 9 where year < 2004"
    text = compare(release("old"), release("new", change))
    # 0.3 / 0.1, 3 / 2 and 10 / 20.
    assert section(text, "Revised") == [
        "Moved by more than that margin: 2 of 3.",
        "3.00x claims_rates: diabetes, prevalence, 2003, 20+: estimate 2 (1.9 to 2.1) -> 2.3",
        "1.50x claims_rates: diabetes, prevalence, 2001, 20+: estimate 10 (8 to 14) -> 7",
        "0.50x claims_rates: diabetes, prevalence, 2002, 20+: estimate 50 (30 to 70) -> 60",
    ]
    assert section(text, "Differences")[1:] == ["claims_rates 3 3 0 0 0"]
    assert "WARNING" not in text


@pytest.mark.parametrize(
    ("change", "warning", "example"),
    [
        (
            "update claims_rates set numerator = 3 where year = 2004",
            "{0} shows values that {1} hides: 1. Small counts among them, from 1 to 5: 1.",
            "2004, 20+: numerator",
        ),
        (
            "update claims_rates set denominator = 90 where year = 2005",
            "{0} shows values that {1} hides: 1.",
            "2005, 20+: denominator",
        ),
        (
            "update claims_rates set estimate = 0.3, is_suppressed = false where year = 2004",
            "{0} shows values that {1} hides: 1.",
            "2004, 20+: estimate",
        ),
        (
            "update claims_standardized_rates set numerator = 23",
            "{0} shows values that {1} hides: 1.",
            "2001, 20+: numerator",
        ),
        (
            "update claims_standardized_rates set estimate = 10.123, rounded_to = null",
            "{0} gives values exactly that {1} rounds: 1.",
            "2001, 20+: estimate",
        ),
        (
            setting("summary_figures", "precise")
            + "update claims_standardized_rates set estimate = 10.1, rounded_to = 0.1",
            "{0} gives figures more finely than {1}: 1.",
            "2001, 20+: estimate",
        ),
        (setting("pool_children", "false"), "{0} shows the age groups under 20 that {1} pools.", ""),
    ],
)
def test_what_one_shows_and_the_other_protects_is_warned_of_either_way(release, compare, change, warning, example):
    guarded, open_ = release("guarded"), release("open", change)
    for folders, roles in [((guarded, open_), ("NEW", "OLD")), ((open_, guarded), ("OLD", "NEW"))]:
        lines = section(compare(*folders), "WARNING")
        assert lines[0] == warning.format(*roles)
        assert example in lines[-1]
        assert len(lines) == 1 + bool(example)


def test_exact_counts_beside_rounded_ones_and_two_roundings_are_warned_of(release, compare):
    def rounded(name, policy, numerator, more=""):
        counts = f"update claims_rates set numerator = {numerator}, denominator = 1000 where year = 2001;"
        return release(name, setting("release_policy", policy) + counts + more)

    nearest, drawn = rounded("nearest", "rounding", 25, setting("round_to", 5)), rounded("drawn", "random_rounding", 20)
    assert section(compare(release("exact"), nearest), "WARNING") == [
        "OLD has exact counts, and NEW rounds its own to 5.",
        "OLD gives values exactly that NEW rounds: 2.",
        "claims_rates: diabetes, prevalence, 2001, 20+: denominator 1,002 -> 1,000",
        "claims_rates: diabetes, prevalence, 2001, 20+: numerator 23 -> 25",
    ]
    for other in (nearest, rounded("redrawn", "random_rounding", 30)):
        assert "round the same counts differently" in section(compare(drawn, other), "WARNING")[0]
    assert "WARNING" not in compare(nearest, rounded("revised", "rounding", 30, setting("round_to", 5)))


def test_a_figure_that_was_only_missing_is_no_warning(release, compare):
    missing = release("old", "update claims_rates set estimate = null where year = 2001")
    text = compare(missing, release("new"))
    assert "WARNING" not in text
    assert section(text, "Counts and other") == ["claims_rates: diabetes, prevalence, 2001, 20+: estimate empty -> 10"]


def test_the_lists_are_short_and_all_of_it_can_be_had(release, compare, tmp_path):
    places = """
        create or replace table claims_rates as
        select * exclude (range) replace ('=place ' || range as jurisdiction, estimate + {} * (range + 1) as estimate)
        from claims_rates, range(30) where year = 2001
    """
    old, new = release("old", places.format(0)), release("new", places.format(1))
    short = compare(old, new, "--csv", tmp_path / "all.csv")
    assert (len(section(short, "Revised")), "--all" in short) == (1 + 10, True)
    whole = compare(old, new, "--all")
    assert (len(section(whole, "Revised")), "--all" in whole) == (1 + 30, False)
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["jurisdiction"], float(row["shift"])) for row in rows] == [
        (f"'=place {number - 1}", number / 4) for number in range(30, 0, -1)
    ]

    before = snapshot(tmp_path)
    for place, fault in [
        ("all.csv", "already exists"),
        ("new/a.csv", "is in the release"),
        ("no/a.csv", "not a folder"),
    ]:
        assert fault in compare(old, new, "--csv", tmp_path / place, code=1)
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("insert into claims_rates from claims_rates", "NEW has rows that this version of epimart cannot tell apart"),
        ("alter table claims_rates drop column sex", "it lacks sex"),
    ],
)
def test_a_table_that_cannot_be_compared_is_named(release, compare, change, reason):
    text = compare(release("old"), release("new", change))
    assert f"claims_rates: NOT COMPARED, since {reason}" in section(text, "Tables")
    assert "No figure differs." not in text


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("nowhere", "does not exist"),
        ("empty", "has no release.duckdb"),
        ("release/release.duckdb", "is a file"),
        (".", "is not a release, but holds one"),
        ("text", "cannot be opened"),
        ("cut", "damaged"),
        ("other", "lacks a release's `settings` table"),
    ],
)
def test_a_folder_that_is_no_release_is_refused(release, compare, tmp_path, name, fault):
    good = release("release")
    release("other", "drop table settings")
    for folder, content in [("text", b"name,value"), ("cut", (good / "release.duckdb").read_bytes()[:20_000])]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "release.duckdb").write_bytes(content)
    (tmp_path / "empty").mkdir()
    before = snapshot(tmp_path)
    for folders in [(good, tmp_path / name), (tmp_path / name, good)]:
        message = compare(*folders, code=1)
        assert fault in message
        assert str(tmp_path / name) in message
    assert snapshot(tmp_path) == before


def test_every_table_of_a_real_release_is_compared(demo, compare, tmp_path):
    database = demo.release / "release.duckdb"
    tables = {name for (name,) in query(database, "show tables")}
    assert tables == LAYOUTS.keys()
    # As an earlier version wrote it, and with a change in the last row of every figure.
    with duckdb.connect(shutil.copy(database, tmp_path)) as old:
        old.execute("alter table claims_rates drop column warning")
        numbers = [
            (table, column)
            for table in sorted(tables - {"estimates"})
            for column in [*LAYOUTS[table].figures, *LAYOUTS[table].counts]
            if column != "figures"
        ]
        for table, column in numbers:
            last = f"(select max(rowid) from {table} where {column} is not null)"
            old.execute(f"update {table} set {column} = {column} + 1 where rowid = {last}")
        changed = [pair for pair in numbers if old.sql("select count({1}) from {0}".format(*pair)).fetchall()[0][0]]
    text = compare(tmp_path, demo.release, "--csv", tmp_path.with_suffix(".csv"))
    assert section(text, "Tables") == ["claims_rates: only NEW has warning"]
    listed = duckdb.read_csv(tmp_path.with_suffix(".csv")).select('"table", "column"').fetchall()
    assert sorted(listed) == sorted(changed)
    for table, layout in LAYOUTS.items():
        limits = {f"{start}_{side}" for start in layout.figures.values() if start for side in ("lower", "upper")}
        assert limits <= {name for name, *_ in query(database, f"describe {table}")}


def test_estimates_are_listed_only_where_the_tables_that_they_repeat_are_the_same(release, compare):
    repeated = """
        create table estimates as
        select *, 'claims' as method, null::text as scenario, null::text as study, 'total' as level, 'all' as area,
            false as is_standardized, false as is_forecast
        from claims_rates;
    """
    revision = "update {} set estimate = 11 where year = 2001;"
    old = release("old", repeated)
    both, alone = revision.format("claims_rates") + repeated, repeated + revision.format("estimates")
    for table, change in [("claims_rates", both), ("estimates", alone)]:
        assert section(compare(old, release(table, change)), "Differences")[1:] == [f"{table} 1 0 0 0 0"]
