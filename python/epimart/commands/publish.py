"""Make the release again from the last whole build's marts, with other disclosure settings and without the inputs."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The build's --vars still hold, and its folder's settings.yml is read again. "
        "EPIMART_WAREHOUSE and EPIMART_RELEASE say where the marts are and where the release goes."
    )
    parser.add_argument("--vars", default="{}", help="disclosure settings, such as '{suppress_below: 11}'")
    parser.add_argument("--verbose", action="store_true", help="print dbt's line for every model and test")


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.publish import publish

    return publish(arguments.vars, arguments.verbose)
