import json
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from epimart.cli import main
from epimart.operations.build import read_invocation
from harness import PROJECT
from installing_helpers import DAY_OF_CASE, SETTINGS, run, snapshot, write_extract

pytestmark = pytest.mark.slow


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ["EPIMART_INPUT", "EPIMART_WAREHOUSE", "EPIMART_RELEASE", "DBT_TARGET_PATH", "DBT_LOG_PATH"]:
        monkeypatch.delenv(name, raising=False)
    (tmp_path / "extracts").mkdir()
    return tmp_path.resolve()


@pytest.fixture(scope="module")
def site(distributions, tmp_path_factory):
    """The wheel, unpacked as pip would, beside this environment's libraries."""
    folder = tmp_path_factory.mktemp("site")
    with zipfile.ZipFile(distributions[1]) as wheel:
        wheel.extractall(folder)
    return folder


def test_the_wheel_carries_the_whole_dbt_project_and_no_more(site):
    tests = yaml.safe_load((PROJECT / "dbt_project.yml").read_text(encoding="utf-8"))["test-paths"]
    expected = {"dbt_project.yml", "profiles.yml", "selectors.yml"} | {
        f"{folder}/{name}"
        for folder in ["analyses", "macros", "models", "seeds", *tests]
        for name, is_file in snapshot(PROJECT / folder).items()
        if is_file
    }
    assert {name for name, is_file in snapshot(site / "epimart" / "dbt").items() if is_file} == expected


def test_the_wheel_builds_in_any_folder_and_is_never_written_to(site, tmp_path):
    extract = write_extract(tmp_path / "Données d'été [1]", cases="ab")
    before = snapshot(site), snapshot(extract)
    command = [sys.executable, "-m", "epimart", "build", f"../{extract.name}", "--vars", json.dumps(SETTINGS)]
    command += ["--select", "+claims_cases", "--exclude-resource-type", "unit_test", "--target-path", "compiled"]
    folder = tmp_path / "my work"
    variables = {"EPIMART_WAREHOUSE": "new/epimart.duckdb", "DBT_PROFILES_DIR": tmp_path, "PYTHONPATH": site}
    built = run(command, folder, **variables).checked()

    assert (snapshot(site), snapshot(extract)) == before
    assert sorted(path.name for path in folder.iterdir()) == ["compiled", "logs", "new"]
    arguments = json.loads((folder / "compiled" / "run_results.json").read_text())["args"]
    assert Path(arguments["project_dir"]) == site / "epimart" / "dbt"
    built.folder = folder / "new"
    cases = built.rows("select person_id, case_date from marts.claims_cases order by 1")
    assert cases == [("a", DAY_OF_CASE), ("b", DAY_OF_CASE)]
    assert built.log.splitlines()[-2].startswith(f"Marts:    {built.warehouse}, schema marts")
    assert built.log.splitlines()[-1] == "Release:  none written"


@pytest.mark.parametrize(
    ("words", "folder", "passed"),
    [
        ([], None, []),
        (["extracts"], "extracts", []),
        (["extracts", "-s", "a", "b"], "extracts", ["-s", "a", "b"]),
        (["--threads", "1", "extracts"], "extracts", ["--threads", "1"]),
        (["--full-refresh", "extracts", "-x"], "extracts", ["--full-refresh", "-x"]),
        (["--select", "extracts"], None, ["--select", "extracts"]),
        (["--vars", "{first_year: 2010}"], None, ["--vars", "{first_year: 2010}"]),
    ],
)
def test_input_is_told_from_dbts_options(here, words, folder, passed):
    invocation = read_invocation(words)
    assert invocation.input_folder == (folder and here / folder)
    assert invocation.options[2 : len(passed) + 3] == [*passed, f"--target-path={here / 'target'}"]


def test_the_argument_outranks_the_environment(here, monkeypatch):
    monkeypatch.setenv("EPIMART_INPUT", "other")
    assert read_invocation([]).input_folder == here / "other"
    assert read_invocation(["extracts"]).input_folder == here / "extracts"


def test_dbts_relative_folders_are_taken_from_the_working_directory(here, monkeypatch):
    monkeypatch.setenv("DBT_TARGET_PATH", "compiled")
    options = read_invocation(["--state", "earlier"]).options
    assert {f"--target-path={here / 'compiled'}", f"--state={here / 'earlier'}"} <= set(options)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing"], "does not exist"),
        ([""], "INPUT is empty"),
        (["my", "extracts"], "one input folder"),
        (["."], "would be in the input folder"),
        (["--select", "+tag:claims", "extracts"], "Put it first: epimart build extracts"),
        (["--selct", "a"], "No such option"),
        (["--project-dir", "extracts"], "builds its own project"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(here, capsys, words, message):
    assert main(["build", *words]) == 1
    assert message in capsys.readouterr().err
    assert [path.name for path in here.rglob("*")] == ["extracts"]


def test_other_commands_still_refuse_unknown_options(capsys):
    with pytest.raises(SystemExit):
        main(["init", "folder", "--select", "a"])
    assert "unrecognized arguments: --select a" in capsys.readouterr().err
