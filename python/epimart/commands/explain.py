"""Show why a person is a case or is not: their coverage and records in date order. The output is private."""

import argparse
from pathlib import Path

from epimart.project import warehouse_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("person_id", metavar="PERSON_ID", help="as in the registry")
    parser.add_argument(
        "--condition", action="append", help="only this one; may be repeated (default: all that they have records for)"
    )
    parser.add_argument("--jurisdiction", help="only this one, where several have the id")
    parser.add_argument(
        "--warehouse",
        type=Path,
        default=warehouse_path(),
        help="the built warehouse (default: EPIMART_WAREHOUSE, or epimart.duckdb)",
    )


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.explain.histories import read_histories
    from epimart.operations.explain.wording import explanation

    histories = read_histories(arguments.warehouse, arguments.person_id, arguments.condition, arguments.jurisdiction)
    print("\n\n".join(map(explanation, histories)))
    return 0
