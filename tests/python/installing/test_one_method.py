"""A selection of one method builds nothing of the others."""

import json
import sys

import pytest

from epimart.operations.methods import needed_methods
from installing_helpers import SETTINGS, run, write_extract

CLAIMS_ROWS = "select action, rows from marts.data_quality where input_table = 'physician_claims' and action != 'kept'"


@pytest.mark.parametrize(
    ("selection", "methods"),
    [
        ([], ""),
        (["+tag:claims"], "claims"),
        (["+tag:risk_groups +claims_rates"], "claims,risk_groups"),
        (["+path:models/marts/risk_groups", "+risk_group_models"], "risk_groups"),
        (["+tag:small_area"], "claims,small_area"),
        (["+claims_rates", "+data_quality"], ""),
        (["+claims_rates+"], ""),
        (["tag:claims"], ""),
    ],
)
def test_only_a_selection_that_is_plainly_of_some_methods_spares_the_others(selection, methods):
    assert needed_methods(selection, None) == methods


@pytest.fixture
def select(tmp_path):
    """Of four claims, one has no service date, and the column map leaves out another."""
    extract = write_extract(tmp_path / "extract", cases="")
    claims = ["person_id,service_date,diagnosis_1,payer", "a,2012-06-01,250,us", "a,2012-09-01,250,us", "b,,250,us"]
    (extract / "physician_claims.csv").write_text("\n".join([*claims, "c,2012-06-01,250,them", ""]))
    column_map = "input_table,column_name,source_column,source_value,value\nphysician_claims,,payer,us,keep\n"
    (extract / "column_map.csv").write_text(column_map)

    def build(tag, **variables):
        settings = json.dumps(SETTINGS | {"max_unusable_share": 1})
        command = [sys.executable, "-m", "epimart", "build", extract, "--vars", settings]
        return run([*command, "--select", f"+tag:{tag}", "--exclude-resource-type", "unit_test"], tmp_path, **variables)

    return build


def staged(built):
    tables = "select table_name from information_schema.tables where table_schema = 'staging'"
    return {name for (name,) in built.rows(tables)}


@pytest.mark.slow
def test_each_method_is_built_alone(select):
    built = select("risk_groups").checked()
    assert staged(built) & {"stg_survey_recodes", "stg_registry", "stg_region_neighbors"} == {"stg_survey_recodes"}
    assert built.rows(CLAIMS_ROWS) == []

    built.warehouse.unlink()
    built = select("claims").checked()
    assert staged(built) & {"stg_survey_recodes", "stg_registry", "stg_areas"} == {"stg_registry"}
    assert sorted(built.rows(CLAIMS_ROWS)) == [("read", 4), ("set aside", 1), ("set aside", 1), ("used", 2)]

    refused = select("claims", EPIMART_METHODS="small_area")
    assert refused.returncode and "EPIMART_METHODS leaves out claims" in refused.log
