"""The `epimart` command."""

import argparse
import importlib
import pkgutil
import sys
from collections.abc import Sequence
from importlib.metadata import version

from epimart import commands
from epimart.console import tolerate_any_encoding
from epimart.errors import EpimartError


def main(argv: Sequence[str] | None = None) -> int:
    tolerate_any_encoding()
    parser = argparse.ArgumentParser(prog="epimart", description="Chronic-disease surveillance on dbt and DuckDB.")
    parser.add_argument("--version", action="version", version=version("epimart"))
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{found.name}")
        subparser = subparsers.add_parser(found.name.replace("_", "-"), help=command.__doc__)
        subparser.description = command.__doc__
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    words = list(sys.argv[1:] if argv is None else argv)
    arguments, unknown = parser.parse_known_args(words)
    if "words" in arguments:
        arguments.words = words[1:]
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        return arguments.run(arguments)
    except EpimartError as error:
        print(f"epimart: {error}", file=sys.stderr)
        return 1
