"""Adds what the build's checks say to what the reader said."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Collection
from dataclasses import asdict

import duckdb

from epimart.errors import EpimartError
from epimart.operations.check.runner import OUTCOMES, Outcome, Request
from epimart.operations.check.warehouse import WAREHOUSE
from epimart.reader.base.reading import Reading

# What dbt puts around a model's own message.
WRAPPING = re.compile(r"(Runtime|Compilation|Database|Parsing) Error.*|Python model failed:|> (in|called by) .*|")


def add_verdict(reading: Reading, request: Request, emptied: Collection[str]) -> None:
    """The reading's connection has to be closed, since dbt opens the warehouse."""
    outcomes = sorted(_run(reading, request), key=lambda outcome: (len(outcome.ancestors), outcome.model))
    could_read = not reading.errors
    refusing: set[str] = set()
    with duckdb.connect(reading.scratch / WAREHOUSE, read_only=True) as connection:
        for outcome in outcomes:
            follows = not refusing.isdisjoint(outcome.ancestors)
            query = f"select distinct severity, message from {outcome.relation} order by all"
            messages = connection.execute(query).fetchall() if outcome.relation else []
            if outcome.failure:
                # A build never gives a model what an earlier step has refused, so the model need not cope with it.
                is_engine_error = re.search(r"\w Error: |Traceback", outcome.failure)
                if not (is_engine_error and (follows or not could_read)):
                    messages = [("error", line) for line in _own_lines(outcome.failure)]
            is_partial = any(f"source.{table}" in outcome.ancestors for table in emptied)
            for severity, message in messages:
                if severity == "error":
                    reading.error(f"{message} (This may follow from a problem above.)" if follows else message)
                    refusing.add(outcome.model)
                elif severity == "warning" and message and not is_partial:
                    reading.warn(message)


def _run(reading: Reading, request: Request) -> list[Outcome]:
    # The user's warehouse and dbt options are not this run's.
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith("DBT_") and name != "EPIMART_WAREHOUSE"
    }
    done = subprocess.run(
        [sys.executable, "-m", "epimart.operations.check.runner"],
        input=json.dumps(asdict(request)),
        cwd=reading.scratch,
        env=environment | {"EPIMART_INPUT": str(reading.folder)},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        cause = (done.stderr.strip().splitlines() or ["dbt was stopped"])[-1]
        raise EpimartError(f"The build's checks could not be run: {cause}. See that TMPDIR has room, and check again.")
    return [Outcome(**fields) for fields in json.loads((reading.scratch / OUTCOMES).read_text(encoding="utf-8"))]


def _own_lines(failure: str) -> list[str]:
    lines = (re.sub(r"^[\w.]*EpimartError: ", "", line.strip()) for line in failure.splitlines())
    return [line for line in lines if not WRAPPING.fullmatch(line)] or [failure.strip()]
