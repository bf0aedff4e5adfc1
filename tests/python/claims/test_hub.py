"""The demo's three jurisdictions, built apart and put together again."""

import functools
import hashlib
import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from epimart.cli import main
from epimart.demo import DemoSettings
from epimart.demo.claims import write_claims_demo

MARTS = ["claims_counts", "claims_rates", "claims_standardized_rates", "claims_rate_ratios", "claims_life_tables"]
MARTS += ["claims_forecasts", "claims_forecast_backtest", "claims_validation", "claims_run_in"]
MARTS += ["claims_subgroups", "claims_subgroup_counts", "claims_subgroup_rates", "claims_subgroup_standardized_rates"]
MARTS += ["claims_subgroup_comparisons", "claims_person_time_rates", "claims_multimorbidity"]
MARTS += ["claims_trends", "claims_inequality", "claims_health_expectancy"]
SETTINGS = "breakdowns: [region, income]\nsubgroup_service_use: false\n"
EXTRACTS = ["registry", "physician_claims", "hospital_stays", "reference_standard", "person_groups"]


@pytest.fixture(scope="module")
def country(tmp_path_factory):
    folder = tmp_path_factory.mktemp("country")
    write_claims_demo(folder, DemoSettings(), with_subgroups=True)
    return folder


def add_extracts(country, folder, jurisdiction):
    (folder / "settings.yml").write_text(SETTINGS)
    for table in EXTRACTS:
        own = pd.read_parquet(country / table, filters=[("jurisdiction", "=", jurisdiction)])
        own.to_parquet(folder / f"{table}.parquet")
    for table in ["census_population", "missing_measures", "jurisdictions"]:
        rows = pd.read_csv(country / f"{table}.csv", dtype=str)
        if len(own := rows[rows["jurisdiction"] == jurisdiction]):
            own.to_csv(folder / f"{table}.csv", index=False)
    shutil.copy(country / "subgroups.csv", folder)
    return folder


def export(built, file, *options):
    return main(["export", str(file), "--warehouse", str(built.warehouse), *options])


def hub_folder(country, folder):
    (folder / "settings.yml").write_text("subgroup_service_use: false\n")
    for name in ["population_projections.parquet", "infant_death_rates.csv"]:
        shutil.copy(country / name, folder)
    return folder


def assert_same_marts(hub, whole):
    with duckdb.connect() as connection:
        for name, built in {"hub": hub, "whole": whole}.items():
            connection.execute(f"attach '{built.warehouse}' as {name} (read_only)")
        for mart in MARTS:
            ours, theirs = f"from hub.marts.{mart}", f"from whole.marts.{mart}"
            assert connection.sql(f"{theirs} limit 1").fetchall(), mart
            differences = f"({ours} except all {theirs}) union all ({theirs} except all {ours}) limit 4"
            assert connection.sql(differences).fetchall() == [], mart


@pytest.fixture(scope="module")
def site(build, country, tmp_path_factory):
    @functools.cache
    def built(jurisdiction):
        return build(add_extracts(country, tmp_path_factory.mktemp("site"), jurisdiction), select="+claims_counts")

    return built


def test_a_hub_with_its_own_extracts_gives_the_marts_of_one_build(build, country, site, demo, tmp_path):
    folder = add_extracts(country, hub_folder(country, tmp_path), "alder")
    assert export(site("birch"), folder / "submissions/birch.csv") == 0
    assert export(demo, folder / "submissions/cedar.parquet", "--jurisdiction", "cedar") == 0
    # birch has a census, and so no subgroups.
    formats = duckdb.sql(f"""select distinct format_version from '{folder}/submissions/birch.csv'
        union all select distinct format_version from '{folder}/submissions/cedar.parquet'""")
    assert sorted(formats.fetchall()) == [(1,), (2,)]
    hub = build(folder, select="+tag:claims")
    assert_same_marts(hub, demo)
    assert hub.rows("select distinct jurisdiction from marts.claims_cases") == [("alder",)]
    assert "Warning" not in hub.log


@pytest.mark.long
def test_a_hub_with_only_submissions_gives_the_marts_of_one_build(build, country, site, demo, tmp_path):
    folder = hub_folder(country, tmp_path)
    for file in map(Path, ["alder.parquet", "birch.csv", "cedar.parquet"]):
        assert export(site(file.stem), folder / "submissions" / file) == 0
    hub = build(folder)
    assert_same_marts(hub, demo)
    assert hub.rows("from marts.claims_cases") == []


def test_an_export_is_the_chosen_counts_under_the_chosen_name(demo, tmp_path, capsys):
    assert export(demo, tmp_path / "new/counts.CSV", "--jurisdiction", "cedar", "--as", "l'ouest, 1") == 0
    exported = pd.read_csv(tmp_path / "new/counts.CSV", low_memory=False)
    counts = demo.frame("from marts.claims_counts where jurisdiction = 'cedar' order by all")
    assert set(exported.columns) - set(counts.columns) == {"breakdown", "subgroup", "subgroup_name", "subgroup_rank"}
    assert list(exported.loc[exported["breakdown"].isna(), "value"]) == list(counts["value"])
    assert (
        exported["value"].sum() - counts["value"].sum()
        == demo.rows("select sum(value) from marts.claims_subgroup_counts where jurisdiction = 'cedar'")[0][0]
    )
    assert set(exported["jurisdiction"]) == {"l'ouest, 1"}
    assert "synthetic" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["out.xlsx"], "End the name in .parquet or .csv"),
        (["out.csv", "--warehouse", "absent.duckdb"], "There is no warehouse at absent.duckdb"),
        (["out.csv", "--warehouse", "empty.duckdb"], "empty.duckdb has no claims counts"),
        (["out.csv", "--warehouse", "notes.duckdb"], "Could not export notes.duckdb"),
        (["out.csv", "--jurisdiction", "oak"], "no counts for oak. It has alder, birch, cedar"),
        (["out.csv", "--as", "oak"], "Choose one with --jurisdiction"),
        (["out.csv", "--jurisdiction", "cedar", "--as", "All"], "cannot be named 'All'"),
        (["out.csv/inside.csv"], "Could not export"),
    ],
)
def test_a_failed_export_says_why_and_changes_nothing(demo, tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EPIMART_WAREHOUSE", str(demo.warehouse))
    duckdb.connect("empty.duckdb").close()
    for name in ["out.csv", "notes.duckdb"]:
        (tmp_path / name).write_text("earlier")
    assert main(["export", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.duckdb", "notes.duckdb", "out.csv"]
    assert (tmp_path / "out.csv").read_text() == "earlier"


def test_the_fingerprint_of_a_definition_stays_what_sites_have_sent(demo):
    """If this changes, a hub refuses every earlier export. That is right only when the rule itself has changed."""
    sql = "select distinct definition_hash from marts.claims_counts where condition = 'copd'"
    text = "icd10:J41:J44, icd9:491:491, icd9:492:492, icd9:496:496||35|1|1||all|first|all||||"
    assert demo.rows(sql) == [(f"md5:{hashlib.md5(text.encode()).hexdigest()}",)]
