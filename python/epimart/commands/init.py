"""Write a starter input folder: the header of each table, and a page on its columns."""

import argparse
from pathlib import Path

METHODS = ("claims", "risk_groups", "small_area")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument(
        "--method", choices=METHODS, action="append", help="a method to write tables for; repeatable (default: claims)"
    )


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.starter import write_starter

    written = write_starter(arguments.folder, arguments.method or ["claims"])
    print(f"Wrote {', '.join(written)} in {arguments.folder}.")
    print(f"Fill in or replace the tables, then run: epimart check {arguments.folder}")
    return 0
