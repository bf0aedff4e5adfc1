"""Each folder may use only those before it, as docs/architecture.md draws them."""

import ast
import json
from pathlib import PurePosixPath

import pytest

from harness import PROJECT

CLAIMS = ["configuration", "profile", "people", "records", "periods", "cases", "counts", "warnings", "hub", "quality"]
# Folders on one line stand side by side, and never use each other.
MODELS = [
    ["settings"],
    ["staging"],
    ["intermediate"],
    *([f"intermediate/claims/{folder}"] for folder in CLAIMS),
    ["claims_counts"],
    ["intermediate/rates"],
    ["intermediate/demography", "intermediate/trends", "intermediate/inequality", "intermediate/surveys"],
    ["intermediate/risk_groups", "intermediate/small_area"],
    ["marts"],
    ["release/disclosure"],
    ["release/published"],
    ["release", "spark"],
]
AUDITED = ("/released_claims_rates", "/released_claims_subgroup_rates", "/released_claims_multimorbidity")
PYTHON = [
    ["errors", "sql", "project", "compiler", "privacy", "console", "scans"],
    ["settings"],
    *([f"reader/{folder}"] for folder in ("base", "formats", "parts", "values", "tables")),
    ["reader"],
    ["dbt_models"],
    ["warehouse"],
    ["rates"],
    ["demo", "report"],
    ["demography", "trends", "risk_groups", "small_area", "disclosure"],
    ["inputs"],
    ["publishing"],
    ["operations"],
    ["commands"],
    ["cli"],
    ["__init__", "__main__"],
]


def layer(path, layers):
    """The rank and name of the deepest listed folder that holds the path."""
    found = [(rank, name) for rank, names in enumerate(layers) for name in names if f"{path}/".startswith(f"{name}/")]
    assert found, f"{path} is in no layer"
    return max(found, key=lambda one: len(one[1]))


def runs_backward(user, used, layers):
    (rank, name), (used_rank, used_name) = layer(user, layers), layer(used, layers)
    return name != used_name and used_rank >= rank


def model_fault(user, used):
    if used == "source":
        return not user.startswith("staging")
    if user.startswith("release/disclosure") and used.endswith(AUDITED):
        return False
    if user.endswith("/int_small_area_claims") and used.endswith("/released_claims_subgroup_standardized_rates"):
        return False
    is_past_the_counts = user.startswith(("intermediate/", "release")) and not user.startswith("intermediate/claims")
    if is_past_the_counts and used.startswith("intermediate/claims"):
        return True
    if used == "staging/claims/stg_physician_claims":
        return not user.startswith(tuple(f"intermediate/claims/{folder}" for folder in CLAIMS[1:4]))
    if layer(user, MODELS)[1] == "intermediate" and "/" in user.removeprefix("intermediate/"):
        return True
    return runs_backward(user, used, MODELS)


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def python_fault(user, imported):
    package, _, used = imported.replace(".", "/").partition("/")
    if package in ("dbt", "dbt_common"):
        return layer(user, PYTHON) < layer("dbt_models", PYTHON)
    return package == "epimart" and bool(used) and runs_backward(user, used, PYTHON)


def test_models_depend_in_the_order_of_their_folders(demo):
    manifest = json.loads((demo.folder / "target" / "manifest.json").read_text(encoding="utf-8"))
    nodes = [*manifest["nodes"].values(), *(node for nodes in manifest["disabled"].values() for node in nodes)]
    models = {node["name"]: node for node in nodes if node["resource_type"] == "model"}
    places = {name: str(PurePosixPath(node["path"]).with_suffix("")) for name, node in models.items()}
    places["claims_counts"] = places["claims_subgroup_counts"] = "claims_counts"
    edges = [
        (places[name], used)
        for name, node in models.items()
        for used in [places[ref["name"]] for ref in node["refs"] if ref["name"] in places]
        + ["source"] * bool(node["sources"])
    ]
    assert len(edges) > 300
    assert [edge for edge in edges if model_fault(*edge)] == []
    assert [place for place in places.values() if place.startswith("intermediate") and "/int_" not in place] == []


def test_python_imports_in_the_order_of_its_folders():
    package = PROJECT / "python" / "epimart"
    edges = [
        (path.relative_to(package).with_suffix("").as_posix(), imported)
        for path in package.rglob("*.py")
        for imported in imports(path)
    ]
    assert len(edges) > 500
    assert [edge for edge in edges if python_fault(*edge)] == []


@pytest.mark.parametrize(
    ("fault", "user", "used"),
    [
        (model_fault, "intermediate/claims/people/int_a", "intermediate/claims/cases/int_b"),
        (model_fault, "intermediate/rates/int_a", "intermediate/claims/counts/int_b"),
        (model_fault, "intermediate/risk_groups/int_a", "intermediate/small_area/int_b"),
        (model_fault, "intermediate/claims/cases/int_a", "staging/claims/stg_physician_claims"),
        (model_fault, "intermediate/surveys/int_a", "source"),
        (model_fault, "release/disclosure/a", "release/published/released_claims_forecasts"),
        (python_fault, "reader/base/specs", "epimart.reader.tables.columns.Typed"),
        (python_fault, "reader/folder", "dbt.cli.main"),
        (python_fault, "reader/folder", "epimart.demo.write_demo"),
        (python_fault, "small_area/fit", "epimart.risk_groups.design"),
    ],
)
def test_a_dependency_against_the_layers_is_found(fault, user, used):
    assert fault(user, used)
