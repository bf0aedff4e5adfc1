import pytest
import yaml

from harness import BIN, PROJECT
from installing_helpers import host_project, query, run

pytestmark = pytest.mark.slow


@pytest.fixture
def host(tmp_path):
    folder = host_project(tmp_path / "agency", {"local": str(PROJECT)})
    # What `dbt deps` does for a local package. test_clean_installs runs that command.
    (folder / "dbt_packages").mkdir()
    (folder / "dbt_packages" / "epimart").symlink_to(PROJECT)
    return folder


def test_a_host_feeds_epimart_from_its_own_models_despite_clashing_names(host):
    built = run([BIN / "dbt", "build", "--select", "+diabetes_by_year", "settings"], host).checked()
    database = host / "agency.duckdb"
    assert "PASS diabetes_is_as_counted_by_hand" in built.log
    assert "runs on the demo" not in built.log
    assert query(database, "from marts.settings") == [(7,)]
    staging = query(database, "select table_name from information_schema.tables where table_schema = 'staging'")
    assert sorted(staging) == [("stg_admissions",), ("stg_billings",), ("stg_registry",)]


def test_a_host_that_would_stand_in_for_our_models_or_macros_is_told_what_to_set(host):
    project = yaml.safe_load((host / "dbt_project.yml").read_text())
    del project["dispatch"], project["flags"]["require_ref_searches_node_package_before_root"]
    # With this name, dbt would stop at a cycle of its own accord.
    (host / "models" / "staging" / "stg_registry.sql").rename(host / "models" / "staging" / "stg_members.sql")
    project["vars"]["epimart"]["input_models"]["registry"] = "stg_members"
    (host / "dbt_project.yml").write_text(yaml.dump(project))

    built = run([BIN / "dbt", "build"], host)
    assert built.returncode != 0
    assert "model.agency.settings would stand in" in built.log
    assert "require_ref_searches_node_package_before_root: true" in built.log
    assert "macro.agency.default__day_number would stand in" in built.log
    assert query(host / "agency.duckdb", "from information_schema.tables") == []
