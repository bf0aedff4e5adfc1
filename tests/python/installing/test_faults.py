import json
import resource
import signal
import subprocess
import sys

import duckdb
import pytest
from dbt_common.exceptions import DbtRuntimeError

from epimart.warehouse import prepare
from harness import BIN, clean_environment
from installing_helpers import SETTINGS, copy_of, query, run, snapshot, write_extract

CASES = "select person_id from marts.claims_cases order by 1"
TABLES = "select table_schema || '.' || table_name from information_schema.tables"
COMMAND = [BIN / "epimart", "build", "--vars", json.dumps(SETTINGS), "--exclude-resource-type=unit_test", "--verbose"]


def marts(folder):
    return {name for (name,) in query(folder / "epimart.duckdb", TABLES) if name.startswith(("marts.", "release."))}


def test_no_demo_table_outlives_a_build_on_a_users_input(build, demo, tmp_path):
    folder = copy_of(demo, tmp_path / "work")
    extract = write_extract(tmp_path / "extract", cases="ab")

    refused = build(extract, select="claims_rates", variables=SETTINGS, folder=folder, check=False)
    assert refused.returncode != 0
    assert "The warehouse holds the demo, and this selection would not read your data" in refused.log
    assert marts(folder) == marts(demo.folder)

    built = build(extract, select="+claims_cases", variables=SETTINGS, folder=folder)
    assert "The two never mix" in built.log
    assert marts(folder) == {"marts.claims_cases"}
    assert built.rows(CASES) == [("a",), ("b",)]
    assert not (folder / "epimart.duckdb.inputs" / "demo").exists()
    assert snapshot(built.release) == snapshot(demo.release)

    # The user's own tables are kept when a later build fails or leaves them out.
    write_extract(extract, cases="c")
    partial = build(extract, select="+stg_registry", variables=SETTINGS, folder=folder)
    assert "were not rebuilt, and hold an earlier build's figures: claims_cases." in partial.log
    assert "did not reach its end" not in partial.log
    assert partial.rows(CASES) == [("a",), ("b",)]


def test_a_failed_build_on_a_users_input_leaves_no_demo_marts(build, demo, tmp_path):
    folder = copy_of(demo, tmp_path / "work")
    extract = write_extract(tmp_path / "extract", cases="ab")
    (extract / "registry.csv").unlink()
    failed = build(extract, select="+claims_cases", variables=SETTINGS, folder=folder, check=False)
    assert "needs the table registry" in failed.log
    assert marts(folder) == set()


def test_a_locked_warehouse_is_explained_and_left_alone(build, tmp_path):
    duckdb.connect(tmp_path / "epimart.duckdb").execute("create table mine as select 1").close()
    with duckdb.connect(tmp_path / "epimart.duckdb", read_only=True):
        failed = build(None, variables=SETTINGS, folder=tmp_path, check=False)
    assert failed.returncode != 0
    assert f"The warehouse {failed.warehouse} is open in another program" in failed.log
    assert "Traceback" not in failed.log
    assert failed.rows(TABLES) == [("main.mine",)]


@pytest.mark.parametrize("size", [0, 4096, 8192])
def test_a_warehouse_cut_short_as_it_was_created_is_made_anew(tmp_path, size):
    path = tmp_path / "epimart.duckdb"
    duckdb.connect(path).close()
    path.write_bytes(path.read_bytes()[:size])
    prepare(path, {})
    assert query(path, TABLES) == []


def test_a_file_that_is_no_warehouse_is_kept(tmp_path):
    path = tmp_path / "notes.duckdb"
    path.write_text("Not a database.")
    with pytest.raises(DbtRuntimeError, match="cannot be opened"):
        prepare(path, {})
    assert path.read_text() == "Not a database."


def stop_build(folder, extract, at, how):
    """Sends a signal as soon as a line of the log has `at` in it."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    environment = clean_environment(PYTHONUNBUFFERED=1)
    with subprocess.Popen([*COMMAND[:2], extract, *COMMAND[2:]], cwd=folder, env=environment, **pipes) as process:
        assert any(at in line for line in process.stdout)
        process.send_signal(how)
        rest = process.stdout.read()
    return process.returncode, rest


@pytest.mark.long
def test_after_every_fault_the_release_is_whole_and_the_next_build_recovers(demo, tmp_path):
    # The demo's tables stand for a user's last build, so that only rebuilding can rid the warehouse of them.
    folder = copy_of(demo, tmp_path / "work")
    with duckdb.connect(folder / "epimart.duckdb") as connection:
        connection.execute("update epimart_inputs.last_build set input_kind = 'your data'")
    extract = write_extract(tmp_path / "extract", cases="ab")
    release = snapshot(folder / "release")

    code, _ = stop_build(folder, extract, "START sql table model marts.claims_counts", signal.SIGKILL)
    assert code == -signal.SIGKILL
    assert snapshot(folder / "release") == release

    code, log = stop_build(folder, extract, "did not reach its end", signal.SIGTERM)
    assert code == 130
    assert "The build was interrupted" in log
    assert snapshot(folder / "release") == release

    # A limit on the size of files stands for a full disk. dbt's own files are under it, and the warehouse is not.
    limit = (folder / "target" / "manifest.json").stat().st_size + 2**20
    limiter = f"import os, sys, resource; resource.setrlimit({resource.RLIMIT_FSIZE}, ({limit}, {limit})); "
    limiter += "os.execv(sys.argv[1], sys.argv[1:])"
    full = run([sys.executable, "-c", limiter, *COMMAND], folder, EPIMART_INPUT=extract)
    assert full.returncode != 0
    assert "The build failed because the disk is full" in full.log
    assert f"the last one in {full.release} is untouched" in full.log
    assert snapshot(full.release) == release

    write_extract(extract, cases="c")
    built = run(COMMAND, folder, EPIMART_INPUT=extract).checked()
    assert built.rows(CASES) == [("c",)]
    assert set(built.rows(TABLES)) <= set(query(demo.warehouse, TABLES))
    assert marts(folder) == marts(demo.folder)
    for table in marts(folder):
        if "risk_group" in table or "small_area" in table:
            assert built.rows(f"select count(*) from {table}") == [(0,)], table
    areas = "select distinct method, area from estimates order by all"
    assert query(built.release / "release.duckdb", areas) == [("claims", "all"), ("claims", "main")]
