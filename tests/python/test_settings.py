"""The catalog of settings, and all that is held to it."""

import re
from dataclasses import asdict
from types import SimpleNamespace

import jinja2
import pytest
import yaml

from claims_submissions import write_tables
from epimart.cli import main
from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError
from epimart.operations.build import read_invocation
from epimart.project import project_vars
from epimart.reader.base.reading import InputSettings
from epimart.risk_groups.settings import Settings
from epimart.settings import catalog, read_file, resolve
from epimart.small_area.study import FitSettings
from harness import PROJECT

VALUES = [
    None,
    True,
    "TRUE",
    "no",
    0,
    1,
    2.5,
    "7",
    0.05,
    60,
    2000,
    -1,
    1e9,
    "nan",
    "",
    "auto",
    [],
    ["a", 1],
    {"a": "b"},
]
EXTRACT = {
    "registry": "person_id,sex,birth_date,coverage_start\n1,F,1950-05-05,2000-01-01",
    "physician_claims": "person_id,service_date,diagnosis_1",
    "hospital_stays": "person_id,admission_date,diagnosis_1\n1,2010-02-01,E11",
}


def macros():
    """macros/settings outside dbt, whose `return` is an exception."""

    class Returned(Exception):
        pass

    def give(value):
        raise Returned(value)

    def refuse(message):
        raise EpimartError(message)

    def called(macro):
        def call(*arguments):
            try:
                return macro(*arguments)
            except Returned as returned:
                return returned.args[0]

        return call

    epimart = SimpleNamespace()
    names = {"return": give, "epimart": epimart, "exceptions": SimpleNamespace(raise_compiler_error=refuse)}
    text = "".join(path.read_text() for path in (PROJECT / "macros" / "settings").glob("*.sql"))
    module = jinja2.Environment(extensions=["jinja2.ext.do"]).from_string(text, names).module
    vars(epimart).update({name: called(macro) for name, macro in vars(module).items() if callable(macro)})
    return epimart


def outcome(judge, *arguments):
    try:
        return judge(*arguments)
    except EpimartError as error:
        return f"refused: {error}"


def test_a_check_judges_each_value_as_a_build_does():
    in_build = macros()
    for name, setting in catalog().items():
        entry = project_vars()["epimart_settings"][setting.group][name]
        assert setting.checked(setting.default) == setting.default
        for value in [*VALUES, *setting.choices]:
            assert outcome(setting.checked, value) == outcome(in_build.checked_setting, name, entry, value)
    for name in ["supress_below", "first-year", "years", "run_date", "condition", "x"]:
        similar = [setting for setting in sorted(catalog()) if in_build.is_spelled_alike(name, setting)]
        faults = [f"There is no setting {name}. Did you mean {' or '.join(similar)}?"] if similar else []
        assert resolve({name: 1}, {})[1] == faults


@pytest.mark.parametrize(
    ("settings", "prefix"),
    [(InputSettings(), ""), (Policy(), ""), (Settings(), "risk_group_"), (FitSettings(), "small_area_")],
)
def test_python_has_the_catalogs_defaults(settings, prefix):
    for name, value in asdict(settings).items():
        assert value == (catalog().get(prefix + name) or catalog()[name]).default, name


def test_the_page_lists_every_setting_with_its_default():
    page = (PROJECT / "docs" / "settings.md").read_text(encoding="utf-8")
    rows = {name: (default, rest) for name, default, rest in re.findall(r"(?m)^\| `([a-z]\w+)` \|([^|]*)\|(.+)", page)}
    assert rows.keys() == catalog().keys()
    for name, setting in catalog().items():
        default, rest = rows[name]
        assert yaml.safe_load(default.strip(" `")) == setting.default, name
        assert all(f"`{choice}`" in default + rest for choice in setting.choices), name
        bounds = setting.whole or setting.number
        assert not bounds or "{} to {}".format(*bounds) in rest.replace(",", "").replace("−", "-"), name


def test_a_var_outranks_the_file_and_a_policy_brings_its_own_default():
    from_file = {"release_policy": "random_rounding", "run_in_years": 1, "first_year": 2001}
    values, faults = resolve({"run_in_years": 2}, from_file)
    assert not faults
    assert [values[name] for name in ("run_in_years", "first_year", "suppress_below")] == [2, 2001, 10]
    assert resolve({}, from_file | {"suppress_below": 6})[0]["suppress_below"] == 6


def test_plain_dbt_applies_the_file_below_its_vars(build, tmp_path):
    folder = write_tables(tmp_path / "l'extrait [1]", EXTRACT)
    text = "\ufeff# Année\r\nyear_start_month: 1\r\nrun_in_years: 2\r\nconditions: [diabetes]\r\n"
    text += "release_policy: random_rounding\r\n"
    (folder / "settings.yml").write_bytes(text.encode())
    built = build(folder, select="+claims_cases disclosure_settings", variables={"run_in_years": 0})
    assert built.rows("select condition, case_year, is_run_in from marts.claims_cases") == [("diabetes", 2010, False)]
    assert built.rows("select suppress_below from disclosure.disclosure_settings") == [(10,)]
    assert "settings.yml" not in built.log


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"supress_below: 10", "settings.yml: There is no setting supress_below. Did you mean suppress_below?"),
        (b"smallest_cell: 10", "settings.yml: There is no setting smallest_cell. Correct it, or remove it."),
        (b"forecast_years: 99", "The setting forecast_years cannot be '99'. It must be a whole number from 1 to 50."),
        (b"suppress_below: 10\nsuppress_below: 5", "settings.yml sets suppress_below twice. Keep one."),
        (b"suppress_below = 10", "settings.yml cannot be read."),
        ("suppress_below: 10".encode("utf-16"), "settings.yml is not in UTF-8."),
    ],
)
def test_a_faulty_file_stops_a_build_and_a_check_alike(build, tmp_path, text, message):
    (write_tables(tmp_path, EXTRACT) / "settings.yml").write_bytes(text)
    assert message in str(outcome(lambda: resolve({}, read_file(tmp_path))[1]))
    refused = build(tmp_path, select="settings", check=False)
    assert refused.returncode and message in refused.log


def test_a_setting_that_dbt_needs_early_is_passed_or_asked_for(build, tmp_path):
    (tmp_path / "settings.yml").write_text("input_layout: omop\n")
    refused = build(tmp_path, select="settings", check=False)
    assert refused.returncode and """dbt build --vars '{"input_layout": "omop"}'""" in refused.log
    options = read_invocation([str(tmp_path), "--vars", "{last_year: 2010}"]).options
    assert '--vars={"input_layout": "omop", "last_year": 2010}' in options
    assert (
        '--vars={"input_layout": "epimart"}'
        in read_invocation([str(tmp_path), "--vars", "{input_layout: epimart}"]).options
    )


@pytest.mark.slow
def test_check_applies_the_file_and_tells_all_its_faults(tmp_path, capsys):
    tables = EXTRACT | {"hospital_stays": "person_id,admission_date,diagnosis_1\n1,01/02/2010,E11"}
    settings = "date_order: day_first\nforecast_years: 0\nconditions: [diabetis]\nsuppress_below: ten"
    (write_tables(tmp_path, tables) / "settings.yml").write_text(settings)
    assert main(["check", str(tmp_path), "--vars", "{run_in_years: 0}"]) == 1
    problems = capsys.readouterr().out.split("Problems:")[1]
    assert all(name in problems for name in ("forecast_years", "diabetis", "suppress_below"))
    assert "date_order" not in problems


def test_the_starters_choices_hold_when_they_are_uncommented(tmp_path):
    assert main(["init", str(tmp_path), "--method", "claims", "--method", "small_area"]) == 0
    assert read_file(tmp_path) == {"release_policy": "rounding", "summary_figures": "precise"}
    as_written = resolve({}, read_file(tmp_path))
    path = tmp_path / "settings.yml"
    path.write_text(re.sub(r"(?m)^# (\w+:( \S+)?)$", r"\1", path.read_text()))
    assert read_file(tmp_path).keys() == {name for name, setting in catalog().items() if setting.ask}
    assert resolve({}, read_file(tmp_path)) == as_written
    assert not as_written[1]


def test_a_demo_folder_chooses_rounding_and_a_folder_without_settings_does_not(tmp_path):
    def policy():
        values, _ = resolve({}, read_file(tmp_path))
        return [values[name] for name in ("release_policy", "suppress_below", "round_to", "summary_figures")]

    assert policy() == ["suppression", 6, 1, "protected"]
    assert main(["demo", str(tmp_path), "--people", "100", "--claims-only"]) == 0
    assert policy() == ["rounding", 8, 5, "precise"]
