"""Say how an input folder would be read, and list all that a build would refuse, without building."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="the folder of input tables")
    parser.add_argument("--vars", default="{}", help="settings as for dbt, such as '{date_order: day_first}'")
    parser.add_argument(
        "--all-rows", action="store_true", help="inspect every row of large files, not only their start"
    )


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.check.folder import check_folder

    report, can_build = check_folder(arguments.input.expanduser().resolve(), arguments.vars, arguments.all_rows)
    print(report)
    return 0 if can_build else 1
