"""Runs the project's check models on the warehouse in the current folder. dbt keeps global state, so this is a
process of its own: it reads a Request from its input, and leaves a list of Outcome in OUTCOMES."""

import contextlib
import gc
import hashlib
import json
import os
import shutil
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from epimart.project import project_directory

OUTCOMES = "outcomes.json"
HOOK = "report_messages"
# Python models that refuse input themselves, with the tables that give them something to refuse.
REFUSING_MODELS = {
    "int_risk_group_results": {"risk_group_studies"},
    "int_forecast_cases": {"population_projections"},
    "int_chiang_life_tables": {"infant_death_rates", "life_table_fractions"},
}


@dataclass(frozen=True)
class Request:
    # As JSON.
    variables: str
    has_settings: bool
    present_tables: list[str]
    # No model that depends on one of these is run.
    unread_tables: list[str]


@dataclass(frozen=True)
class Outcome:
    model: str
    # The models and input tables that it depends on.
    ancestors: list[str]
    failure: str | None = None
    # The table of a check model's messages.
    relation: str | None = None


def run_checks(request: Request) -> list[Outcome]:
    from dbt.cli.main import dbtRunner

    project, target = project_directory(), Path("target").resolve()
    options = [f"--project-dir={project}", f"--profiles-dir={project}", f"--target-path={target}"]
    options += [f"--log-path={target}", "--log-level-file=none", "--no-write-json", f"--vars={request.variables}"]
    options += ["--no-send-anonymous-usage-stats", "--no-use-colors"]
    parse, kept = target / "partial_parse.msgpack", _kept_parse(request.variables)
    target.mkdir()
    with contextlib.suppress(OSError):
        shutil.copy(kept, parse)
    parsed = dbtRunner().invoke(["parse", *options])
    if not parsed.success:
        return [Outcome("", [], str(parsed.exception))]
    with contextlib.suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.copy(parse, f"{kept}.{os.getpid()}")).replace(kept)

    manifest: Any = parsed.result
    nodes = {node.name: node for node in manifest.nodes.values() if node.resource_type in ("model", "seed")}
    ancestors = _ancestors(nodes)
    checks = {name for name, node in nodes.items() if any(HOOK in hook.sql for hook in node.config.post_hook)}
    for name in checks:
        # Without the hook an error stops nothing, so the later checks have their say too.
        nodes[name].config.post_hook = []
    present = {f"source.{table}" for table in request.present_tables}
    unread = {f"source.{table}" for table in request.unread_tables}
    wanted = {name for name in checks if request.has_settings or ancestors[name] & present}
    wanted |= {name for name, tables in REFUSING_MODELS.items() if tables.intersection(request.present_tables)}
    needed = wanted.union(*(ancestors[name] for name in wanted)) & set(nodes) - {"input_files"}
    selected = sorted(name for name in needed if not ancestors[name] & unread)
    selection = ["--select", "input_settings", *selected, "--resource-type", "model", "--resource-type", "seed"]
    built: Any = dbtRunner(manifest).invoke(["build", *selection, *options])
    if built.exception:
        return [Outcome("", [], str(built.exception))]
    return [
        Outcome(
            result.node.name,
            sorted(ancestors.get(result.node.name, ())),
            failure=result.message if result.status == "error" else None,
            relation=result.node.relation_name if result.status == "success" and result.node.name in checks else None,
        )
        for result in built.result.results
    ]


def _ancestors(nodes: dict[str, Any]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}

    def visit(name: str) -> set[str]:
        if name not in found:
            found[name] = set()
            for kind, *_, parent in (parent.split(".") for parent in nodes[name].depends_on_nodes):
                found[name] |= {f"source.{parent}"} if kind == "source" else {parent, *visit(parent)}
        return found[name]

    return {name: visit(name) for name in nodes}


def _kept_parse(variables: str) -> Path:
    """Parsing is most of a small check. dbt can reuse it where the vars are the same, and it holds no data."""
    user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    project = hashlib.sha256(bytes(project_directory())).hexdigest()[:16]
    # Path.expanduser raises where there is no home.
    folder = Path(os.path.expanduser(user))  # noqa: PTH111
    return folder / "epimart" / "parses" / f"{project}{'' if variables == '{}' else '-with-vars'}.msgpack"


if __name__ == "__main__":
    gc.set_threshold(100_000)
    outcomes = run_checks(Request(**json.load(sys.stdin)))
    Path(OUTCOMES).write_text(json.dumps([asdict(outcome) for outcome in outcomes]), encoding="utf-8")
