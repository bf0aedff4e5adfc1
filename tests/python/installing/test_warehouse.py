"""Who can read the warehouse and what lies beside it, and which names it cannot have."""

import os
import subprocess

import duckdb
import pytest
from dbt_common.exceptions import DbtRuntimeError

from epimart.operations.export import export_counts
from epimart.warehouse import prepare
from harness import BIN, clean_environment
from input_reading import REGISTRY, write_files


@pytest.fixture(autouse=True)
def open_umask():
    earlier = os.umask(0o022)
    yield
    os.umask(earlier)


def mode(path):
    return path.stat().st_mode & 0o777


def test_plain_dbt_creates_private_files(build, tmp_path):
    registry = (REGISTRY + "1,F,1950-01-01,2000-01-01\n").encode("utf-16")
    folder = build(write_files(tmp_path / "input", {"registry.csv": registry}), select="+input_files").folder
    private = [*folder.glob("epimart.duckdb*"), *folder.glob("epimart.duckdb.inputs/**/*"), folder / "logs" / "dbt.log"]
    assert any(path.suffix == ".parquet" for path in private)
    assert {mode(path) for path in private} == {0o600, 0o700}


@pytest.mark.parametrize(("before", "after"), [(0o644, 0o600), (0o640, 0o640)])
def test_an_earlier_warehouse_is_closed_unless_its_owner_chose_a_group(tmp_path, before, after):
    path = tmp_path / "epimart.duckdb"
    duckdb.connect(path).close()
    path.chmod(before)
    prepare(path, {})
    assert mode(path) == after


def test_an_export_is_private_and_reads_a_warehouse_of_any_name(tmp_path):
    with duckdb.connect(tmp_path / "built.duckdb") as connection:
        connection.execute(
            "create schema marts; create table marts.claims_counts as select 'ON' as jurisdiction; "
            "create schema epimart_inputs; create table epimart_inputs.last_build as select 'your data' as input_kind"
        )
    export_counts((tmp_path / "built.duckdb").rename(tmp_path / "marts.duckdb"), tmp_path / "counts.csv")
    assert mode(tmp_path / "counts.csv") == 0o600


@pytest.mark.parametrize("name", ["temp.duckdb", "System.v2.duckdb", "information_schema.db", "epimart_inputs.duckdb"])
def test_a_catalogs_name_is_refused_before_anything_is_written(tmp_path, name):
    with pytest.raises(DbtRuntimeError, match="Rename the file"):
        prepare(tmp_path / name, {})
    assert not list(tmp_path.iterdir())


def test_a_schemas_name_is_refused_before_any_model(tmp_path):
    environment = clean_environment(EPIMART_WAREHOUSE="Marts.duckdb")
    done = subprocess.run([BIN / "epimart", "build"], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode and "has the name of one of its schemas, marts" in done.stdout
    assert "OK created" not in done.stdout and "Binder Error" not in done.stdout
