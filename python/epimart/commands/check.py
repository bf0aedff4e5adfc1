"""Say how an input folder would be read, and list all its problems, without building."""

import argparse
import tempfile
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="the folder of input tables")
    parser.add_argument("--vars", default="{}", help="settings as for dbt, such as '{date_order: day_first}'")
    parser.add_argument("--all-rows", action="store_true", help="read large files to their end, as a build does")


def run(arguments: argparse.Namespace) -> int:
    import duckdb

    from epimart.inputs.folder import read_inputs
    from epimart.inputs.inspection import count_rows, describe, parse_settings
    from epimart.inputs.reading import Reading

    settings, max_unusable_share = parse_settings(arguments.vars)
    with (
        tempfile.TemporaryDirectory(prefix="epimart-check-") as scratch,
        duckdb.connect(config={"autoinstall_known_extensions": False, "temp_directory": scratch}) as connection,
    ):
        folder = arguments.input.expanduser().resolve()
        reading = Reading(connection, folder, Path(scratch), settings, is_preview=not arguments.all_rows)
        read_inputs(reading)
        counts = count_rows(reading, max_unusable_share)
    print(describe(reading, counts))
    return 1 if reading.errors else 0
