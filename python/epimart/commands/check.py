"""Say how an input folder would be read, and list all that a build would refuse, without building."""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="the folder of input tables")
    parser.add_argument("--vars", default="{}", help="settings as for dbt, such as '{date_order: day_first}'")
    parser.add_argument(
        "--all-rows", action="store_true", help="inspect every row of large files, not only their start"
    )


def run(arguments: argparse.Namespace) -> int:
    import duckdb

    from epimart.checking.runner import Request
    from epimart.checking.verdict import add_verdict
    from epimart.checking.warehouse import WAREHOUSE, prepare_warehouse
    from epimart.inputs.command_settings import build_variables, parse_settings
    from epimart.inputs.folder import read_inputs
    from epimart.inputs.inspection import count_rows, cut_tables, describe
    from epimart.inputs.reading import Reading

    settings, max_unusable_share = parse_settings(arguments.vars)
    settings = replace(settings, inspect_all_rows=True) if arguments.all_rows else settings
    folder = arguments.input.expanduser().resolve()
    counts: dict[str, str] = {}
    emptied, unread = set[str](), set[str]()
    with tempfile.TemporaryDirectory(prefix="epimart-check-") as name:
        scratch = Path(name)
        with duckdb.connect(scratch / WAREHOUSE, config={"autoinstall_known_extensions": False}) as connection:
            reading = Reading(connection, folder, scratch, settings, is_preview=not arguments.all_rows)
            read_inputs(reading)
            if can_run := reading.has_views and bool(reading.files):
                counts = count_rows(reading, max_unusable_share)
                emptied, unread = prepare_warehouse(reading, cut_tables(counts))
        if can_run:
            add_verdict(reading, Request(build_variables(arguments.vars), list(reading.files), sorted(unread)), emptied)
    print(describe(reading, counts, emptied | unread))
    return 1 if reading.errors else 0
