"""`epimart publish`. test_demo_policies.py judges a release that it made."""

import sys

import duckdb
import pytest

from epimart.cli import main
from epimart.operations.publish import WholeBuild, changed_settings
from installing_helpers import publish_again, run, snapshot


@pytest.mark.long
def test_the_release_is_a_whole_builds_to_the_byte(build, demo, tmp_path):
    whole = build(None, variables={"release_policy": "suppression"})
    published = publish_again(demo, tmp_path, "--verbose", "--vars", "{release_policy: suppression}")
    files = [snapshot(built.release) | {"release.duckdb": ""} for built in (whole, published)]
    assert files[0] == files[1] and "OK created" in published.log

    build(None, select="claims_rates", folder=tmp_path)
    refused = run([sys.executable, "-m", "epimart", "publish"], tmp_path)
    assert refused.returncode == 1 and "not those of one whole build" in refused.log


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
