"""Every mart has a test of its key, which runs in a user's build."""

import json

import duckdb
import pytest

from harness import PROJECT

MARTS = sorted(path.stem for path in (PROJECT / "models" / "marts").rglob("*.sql"))


@pytest.fixture(scope="module")
def manifest(demo):
    return json.loads((demo.folder / "target" / "manifest.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("mart", MARTS)
def test_a_build_fails_on_a_repeated_row_of_any_mart(demo, manifest, mart):
    tests = [
        node["compiled_code"]
        for node in manifest["nodes"].values()
        if node.get("attached_node") == f"model.epimart.{mart}" and node["test_metadata"]["name"] == "one_row_per"
    ]
    assert len(tests) == 1, f"Give {mart} one epimart.one_row_per test in its YAML."
    with duckdb.connect() as connection:
        connection.execute(f"attach '{demo.warehouse}' as built (read_only); attach ':memory:' as epimart")
        connection.execute("create schema epimart.marts")
        copy = f"epimart.marts.{mart}"
        connection.execute(f"create table {copy} as from built.marts.{mart} limit 200")
        ((rows,),) = connection.sql(f"select count(*) from {copy}").fetchall()
        assert rows > 0
        assert connection.sql(tests[0]).fetchall() == []
        connection.execute(f"insert into {copy} from {copy}")
        assert len(connection.sql(tests[0]).fetchall()) == rows
