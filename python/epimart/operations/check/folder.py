"""Reads a folder as a build would, and runs the build's checks on it."""

import json
import tempfile
from dataclasses import fields
from pathlib import Path

import duckdb

from epimart import settings
from epimart.operations.check.inspection import count_rows, cut_tables, describe
from epimart.operations.check.runner import Request
from epimart.operations.check.suggestions import suggest
from epimart.operations.check.verdict import add_verdict
from epimart.operations.check.warehouse import WAREHOUSE, prepare_warehouse
from epimart.reader.base.reading import InputSettings, Reading
from epimart.reader.folder import read_inputs


def check_folder(folder: Path, variables: str, all_rows: bool) -> tuple[str, bool]:
    """The report, and whether it found nothing to mend."""
    given, from_file = settings.read_vars(variables), settings.read_file(folder)
    values, faults = settings.resolve(given, from_file)
    # This project is run alone, with no host's models to read.
    values |= {"input_models": {}, "inspect_all_rows": all_rows or values["inspect_all_rows"]}
    # A refused value gives way to its default, so that the other checks still have their say.
    passed = [*given, *(from_file if faults else settings.needed_to_parse(from_file))]
    as_vars = json.dumps({name: values[name] for name in passed if name in values}, default=str)

    counts: dict[str, str] = {}
    emptied, unread = set[str](), set[str]()
    with tempfile.TemporaryDirectory(prefix="epimart-check-") as name:
        scratch = Path(name)
        with duckdb.connect(scratch / WAREHOUSE, config={"autoinstall_known_extensions": False}) as connection:
            chosen = {field.name: values[field.name] for field in fields(InputSettings)}
            if chosen["input_encoding"] is not None:
                chosen["input_encoding"] = str(chosen["input_encoding"])
            reading = Reading(connection, folder, scratch, InputSettings(**chosen), is_preview=not all_rows)
            read_inputs(reading)
            suggestions = suggest(reading) if reading.has_views else []
            if can_run := reading.has_views and bool(reading.files):
                counts = count_rows(reading, values["max_unusable_share"])
                emptied, unread = prepare_warehouse(reading, cut_tables(counts))
        if can_run:
            request = Request(as_vars, bool(given or from_file), list(reading.files), sorted(unread))
            add_verdict(reading, request, emptied)
    for fault in faults:
        reading.error(fault)
    return describe(reading, counts, emptied | unread, suggestions), not reading.errors
