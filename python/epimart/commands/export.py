"""Write this site's counts to a file for a hub's submissions folder."""

import argparse
from pathlib import Path

from epimart.project import warehouse_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .parquet or .csv file to write")
    parser.add_argument(
        "--warehouse",
        type=Path,
        default=warehouse_path(),
        help="the built warehouse (default: EPIMART_WAREHOUSE, or epimart.duckdb)",
    )
    parser.add_argument("--jurisdiction", action="append", help="only this one; may be repeated")
    parser.add_argument("--as", dest="new_name", metavar="NAME", help="send a single jurisdiction under this name")


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.export import export_counts

    export = export_counts(arguments.warehouse, arguments.file, arguments.jurisdiction, arguments.new_name)
    print(f"Wrote the counts of {', '.join(export.jurisdictions)} to {arguments.file}.")
    if export.is_synthetic:
        print("They are a demo's, and synthetic. For your own, build with EPIMART_INPUT set to your extracts.")
    if export.jurisdictions == ["main"]:
        print("Every site without a jurisdiction column is called main. Give yours its name with --as.")
    print("It holds no person, but small counts are not suppressed: send it by a secure channel.")
    return 0
