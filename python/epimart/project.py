"""Where the dbt project's files are, and where a build puts its own."""

import os
from functools import cache
from pathlib import Path
from typing import Any

import yaml

INPUTS_SCHEMA = "epimart_inputs"


def project_directory() -> Path:
    """The checkout when the package runs from one, and otherwise the copy that the wheel carries."""
    package = Path(__file__).resolve().parent
    checkout = package.parent.parent
    return checkout if package.parent.name == "python" and (checkout / "dbt_project.yml").exists() else package / "dbt"


def warehouse_path() -> Path:
    return Path(os.environ.get("EPIMART_WAREHOUSE") or "epimart.duckdb").expanduser()


def release_path() -> Path:
    return Path(os.environ.get("EPIMART_RELEASE") or "release").expanduser()


@cache
def project_vars() -> dict[str, Any]:
    """What dbt_project.yml declares for the macros and for Python alike."""
    return load_yaml(project_directory() / "dbt_project.yml")["vars"]


def load_yaml(path: Path) -> dict[str, Any]:
    return yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
