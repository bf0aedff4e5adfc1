"""Makes the release again from the marts of the last whole build, with other settings of disclosure control."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import yaml

from epimart import settings
from epimart.errors import EpimartError
from epimart.inputs.attach import input_folder
from epimart.operations.build import read_invocation, run_build
from epimart.project import INPUTS_SCHEMA, warehouse_path

GROUP = "disclosure_settings"
# All but what the macro kept_by_publish has.
SELECTION = ["--select", "epimart.release+", GROUP, "--exclude", "released_boundaries"]
CURE = "Run `epimart build`."


@dataclass(frozen=True)
class WholeBuild:
    # EPIMART_INPUT as the build had it, and the folder that it named. Both are empty for the demo.
    named_input: str
    folder: Path | None
    variables: dict[str, Any]
    from_file: dict[str, Any]


def publish(variables: str, is_verbose: bool) -> int:
    """Returns the exit code, as a build does."""
    last, given = last_whole_build(warehouse_path()), settings.read_vars(variables)
    from_file = _settings_file(last)
    for line in changed_settings(last, given, from_file):
        print(line)
    # dbt parses the project anew if its vars change, so new values go the way of settings.yml.
    kept = {name: value for name, value in last.variables.items() if given.get(name, value) == value}
    new = {name: value for name, value in given.items() if name in settings.catalog()}
    os.environ.pop("EPIMART_INPUT", None)
    words = [*SELECTION, "--exclude-resource-type=unit_test", f"--vars={json.dumps(kept, default=str)}"]
    invocation = read_invocation(words + ["--verbose"] * is_verbose)
    os.environ["EPIMART_PUBLISH_SETTINGS"] = json.dumps(from_file | new, default=str)
    os.environ |= {"EPIMART_INPUT": last.named_input} if last.named_input else {}
    try:
        return run_build(invocation, success="Published from the marts of the last whole build.")
    finally:
        del os.environ["EPIMART_PUBLISH_SETTINGS"]


def last_whole_build(warehouse: Path) -> WholeBuild:
    if not warehouse.is_file():
        raise EpimartError(f"There is no warehouse {warehouse.resolve()}. Set EPIMART_WAREHOUSE, or build first.")
    try:
        with duckdb.connect(warehouse, read_only=True) as connection:
            if connection.sql(f"from {INPUTS_SCHEMA}.last_build where not has_ended").fetchall():
                raise EpimartError(f"The last build of {warehouse} did not finish, so its marts may be mixed. {CURE}")
            rows = connection.sql(f"select input, vars, settings_file from {INPUTS_SCHEMA}.whole_build").fetchall()
            folder = input_folder(connection)
    except duckdb.CatalogException:
        rows = []
    except duckdb.Error as error:
        raise EpimartError(
            f"The warehouse {warehouse} cannot be opened: {str(error).splitlines()[0]}\n"
            "Close any program that has it open."
        ) from None
    if not rows:
        raise EpimartError(
            f"The marts in {warehouse} are not those of one whole build: the last one failed, had a selection, or "
            f"was an earlier version's. {CURE}"
        )
    named, variables, from_file = rows[0]
    return WholeBuild(named, folder if named else None, yaml.safe_load(variables), yaml.safe_load(from_file))


def changed_settings(last: WholeBuild, given: dict[str, Any], from_file: dict[str, Any]) -> list[str]:
    """A line on each. The build's vars still hold, so that leaving one out cannot weaken the release."""
    before, _ = settings.resolve(last.variables, last.from_file)
    after, faults = settings.resolve(last.variables | given, from_file)
    changes = {name: f"{name} from {before[name]} to {after[name]}" for name in after if after[name] != before[name]}
    if faults:
        raise EpimartError("\n".join(faults))
    if of_marts := [text for name, text in changes.items() if settings.catalog()[name].group != GROUP]:
        raise EpimartError(
            f"Changing {' and '.join(of_marts)} would change the marts. Only the settings of disclosure control can "
            f"differ from the last build's. {CURE}"
        )
    outranked = [
        f"Warning: {settings.FILE} has {name}: {value}, but the build's --vars gave {last.variables[name]}, which "
        "still holds. Give it in --vars to change it."
        for name, value in from_file.items()
        if name not in given and last.variables.get(name, value) != value
    ]
    return outranked + [f"Changed since the build: {text}." for text in changes.values()]


def _settings_file(last: WholeBuild) -> dict[str, Any]:
    named = os.environ.get("EPIMART_INPUT")
    if named and Path(named).expanduser().resolve() != last.folder:
        raise EpimartError(f"EPIMART_INPUT is {named}, but the marts are from {last.folder or 'the demo'}. {CURE}")
    if last.folder and last.folder.is_dir():
        return settings.read_file(last.folder)
    if last.folder:
        print(f"{last.folder} is not there, so {settings.FILE} is taken as the build read it.")
    return last.from_file
