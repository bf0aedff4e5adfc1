"""Runs dbt as a user would, in a folder of its own."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb
import yaml

from epimart.operations.methods import studies_may_need_claims
from epimart.settings import needed_to_parse

PROJECT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent
# The `dbt` command, less the time that Python spends looking for garbage among dbt's many objects.
DBT = [sys.executable, "-c", "import gc; gc.set_threshold(100_000); from dbt.cli.main import cli; cli(prog_name='dbt')"]


@dataclass
class Build:
    folder: Path
    returncode: int
    log: str

    @classmethod
    def load(cls, folder):
        return cls(folder, **json.loads((folder / "outcome.json").read_text()))

    @property
    def warehouse(self):
        return self.folder / "epimart.duckdb"

    @property
    def release(self):
        return self.folder / "release"

    def checked(self):
        assert self.returncode == 0, self.log[-6000:]
        return self

    def frame(self, sql, *parameters):
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            return connection.execute(sql, parameters).df()

    def rows(self, sql, *parameters):
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            return connection.execute(sql, parameters).fetchall()


def clean_environment(**variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("EPIMART_", "DBT_"))}
    return inherited | {name: str(value) for name, value in variables.items() if value is not None}


@contextmanager
def settings_file(folder, values):
    if values:
        Path(folder, "settings.yml").write_text(yaml.safe_dump(values))
    try:
        yield
    finally:
        if values:
            Path(folder, "settings.yml").unlink()


class Builder:
    def __init__(self, tmp_path_factory, parse_cache):
        self.tmp_path_factory = tmp_path_factory
        self.parse_cache = parse_cache
        parse_cache.mkdir(exist_ok=True)

    def can_hold_settings(self, folder):
        is_ours = folder and Path(folder).is_dir() and Path(folder).is_relative_to(self.tmp_path_factory.getbasetemp())
        return is_ours and not list(Path(folder).glob("settings.*"))

    def __call__(self, input_folder, *, select=None, variables=None, folder=None, check=True, unit_tests=False):
        """Pass an earlier build's `folder` to build over its warehouse."""
        folder = folder or self.tmp_path_factory.mktemp("build")
        (folder / "target").mkdir(parents=True, exist_ok=True)
        # dbt parses anew whenever the vars change, so settings go in the folder where they can.
        from_file = variables if self.can_hold_settings(input_folder) and variables else {}
        from_file = {name: value for name, value in from_file.items() if name not in needed_to_parse(from_file)}
        settings = json.dumps({name: value for name, value in (variables or {}).items() if name not in from_file})
        command = [*DBT, "build", "--project-dir", PROJECT, "--profiles-dir", PROJECT, "--vars", settings]
        command += ["--target-path", folder / "target", "--log-path", folder / "logs", "--no-use-colors"]
        command += ["--select", select] if select else []
        command += [] if unit_tests else ["--exclude-resource-type", "unit_test"]
        command += [] if unit_tests else ["--no-write-json", "--log-level-file", "info"]

        # Parsing is half of a small build, and dbt can reuse it wherever the vars are the same.
        parsed = folder / "target" / "partial_parse.msgpack"
        cached = self.parse_cache / hashlib.sha256(settings.encode()).hexdigest()
        if cached.exists():
            shutil.copy(cached, parsed)
        # Much as `epimart build` does for a selection.
        has_studies = input_folder and "small_area" in (select or "")
        methods = "risk_groups,small_area" if has_studies and not studies_may_need_claims(Path(input_folder)) else None
        environment = clean_environment(EPIMART_INPUT=input_folder, EPIMART_METHODS=methods)
        with settings_file(input_folder, from_file):
            done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if parsed.exists() and not cached.exists() and not methods:
            Path(shutil.copy(parsed, f"{cached}.{os.getpid()}")).replace(cached)

        outcome = {"returncode": done.returncode, "log": done.stdout + done.stderr}
        (folder / "outcome.json").write_text(json.dumps(outcome))
        result = Build(folder, **outcome)
        return result.checked() if check else result
