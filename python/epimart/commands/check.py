"""Say how an input folder would be read, and list all its problems, without building."""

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

    from epimart.inputs.command_settings import parse_settings
    from epimart.inputs.folder import read_inputs
    from epimart.inputs.inspection import count_rows, describe
    from epimart.inputs.reading import Reading
    from epimart.inputs.study_names import check_study_names

    settings, max_unusable_share = parse_settings(arguments.vars)
    with (
        tempfile.TemporaryDirectory(prefix="epimart-check-") as scratch,
        duckdb.connect(config={"autoinstall_known_extensions": False, "temp_directory": scratch}) as connection,
    ):
        folder = arguments.input.expanduser().resolve()
        settings = replace(settings, inspect_all_rows=True) if arguments.all_rows else settings
        reading = Reading(connection, folder, Path(scratch), settings, is_preview=not arguments.all_rows)
        read_inputs(reading)
        counts = {}
        if reading.has_views:
            counts = count_rows(reading, max_unusable_share)
            with reading.collecting("A study"):
                check_study_names(reading)
    print(describe(reading, counts))
    return 1 if reading.errors else 0
