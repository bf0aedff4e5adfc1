"""`epimart publish`, on a copy of the demo's warehouse from which no input can be read."""

import shutil
import sys

import duckdb
import pytest

from epimart.cli import main
from epimart.operations.publish import WholeBuild, changed_settings
from installing_helpers import copy_of, query, run, snapshot

PUBLISH = [sys.executable, "-m", "epimart", "publish"]


def cut_off_from_inputs(demo, folder):
    copy_of(demo, folder)
    (folder / "target").mkdir()
    shutil.copy(demo.folder / "target" / "partial_parse.msgpack", folder / "target")
    with duckdb.connect(folder / "epimart.duckdb") as connection:
        views = "select view_name from duckdb_views() where schema_name = 'epimart_inputs'"
        for (view,) in connection.sql(views).fetchall():
            connection.execute(f"drop view epimart_inputs.{view}")
    return folder


def test_a_setting_changes_the_release_and_the_output_is_short(demo, tmp_path):
    folder = cut_off_from_inputs(demo, tmp_path)
    published = run([*PUBLISH, "--vars", "{unreliable_below: 50}"], folder).checked()

    marked = "select count(*) from claims_rates where numerator between 20 and 40 and not is_unreliable"
    earlier, later = (built.release / "release.duckdb" for built in (demo, published))
    assert query(earlier, marked) > [(0,)] == query(later, marked)
    # That setting moves marks alone, so all else is as the whole build had it.
    for sql in ("select * exclude (is_unreliable) from claims_rates", "from boundaries", "from input_files"):
        assert query(later, sql) == query(earlier, sql)
    assert set(query(later, "from settings")) - set(query(earlier, "from settings")) == {("unreliable_below", "50")}
    assert snapshot(published.release).keys() == snapshot(demo.release).keys()
    for text in ("unreliable_below from 12 to 50", "The audit passed", "Release policy", " s  Disclosure control"):
        assert text in published.log
    assert "OK created" not in published.log


@pytest.mark.long
def test_the_release_is_a_whole_builds_to_the_byte(build, demo, tmp_path):
    whole = build(None, variables={"release_policy": "suppression", "suppress_below": 11})
    command = [*PUBLISH, "--verbose", "--vars", "{release_policy: suppression, suppress_below: 11}"]
    published = run(command, cut_off_from_inputs(demo, tmp_path)).checked()
    files = [
        snapshot(built.release) | {"release.duckdb": "", ".epimart-release.json": ""} for built in (whole, published)
    ]
    assert files[0] == files[1] and "OK created" in published.log


@pytest.mark.parametrize(
    ("fault", "variables", "message"),
    [
        ("update epimart_inputs.last_build set has_ended = false", "{}", "did not finish"),
        ("drop table epimart_inputs.whole_build", "{}", "not those of one whole build"),
        ("", "{run_in_years: 1}", "Changing run_in_years from 3 to 1 would change the marts"),
        ("", "{supress_below: 11}", "Did you mean suppress_below?"),
    ],
)
def test_what_would_not_be_a_whole_builds_release_is_refused(
    demo, tmp_path, monkeypatch, capsys, fault, variables, message
):
    monkeypatch.chdir(tmp_path)
    for name in ("EPIMART_INPUT", "EPIMART_WAREHOUSE", "EPIMART_RELEASE"):
        monkeypatch.delenv(name, raising=False)
    with duckdb.connect("epimart.duckdb") as connection:
        connection.execute(f"attach '{demo.warehouse}' as demo (read_only); create schema epimart_inputs")
        for table in ("last_build", "whole_build", "input_folder"):
            connection.execute(f"create table epimart_inputs.{table} as from demo.epimart_inputs.{table}")
        connection.execute(fault or "select 1")
    assert main(["publish", "--vars", variables]) == 1
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["epimart.duckdb"]


def test_the_builds_vars_still_hold_and_outrank_the_file():
    last = WholeBuild("", None, {"suppress_below": 11, "last_year": 2020}, {"round_to": 5})
    assert changed_settings(last, {}, {"round_to": 5}) == []
    warning, change = changed_settings(last, {}, {"round_to": 10, "suppress_below": 6})
    assert "--vars gave 11, which still holds" in warning and "round_to from 5 to 10" in change
