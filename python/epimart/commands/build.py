"""Build the marts and the release in the current folder, from your tables or from the synthetic demo."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "epimart build [INPUT] [--verbose] [DBT_OPTION ...]"
    parser.epilog = (
        "Every option of `dbt build` is passed on, such as --select +tag:claims or --vars '{conditions: [diabetes]}'. "
        "EPIMART_WAREHOUSE and EPIMART_RELEASE say where the results go (default: epimart.duckdb and release)."
    )
    parser.add_argument(
        "input", nargs="?", metavar="INPUT", help="the folder of input tables (default: EPIMART_INPUT, or the demo)"
    )
    parser.add_argument("--verbose", action="store_true", help="print dbt's line for every model and test")
    # Only dbt can tell an option's value from INPUT, so this command takes its words as they were typed.
    parser.set_defaults(words=[])


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.build import build

    return build(arguments.words)
