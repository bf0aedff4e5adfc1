"""Say what changed between two release folders, and where one shows what the other hides."""

import argparse
import os
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD", help="the earlier release folder")
    parser.add_argument("new", type=Path, metavar="NEW", help="the later release folder")
    parser.add_argument("--all", action="store_true", help="print the lists whole, not only their first lines")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write every difference to this new file")


def run(arguments: argparse.Namespace) -> int:
    from epimart.operations.compare.comparison import compare_releases

    csv = arguments.csv and arguments.csv.expanduser()
    try:
        for line in compare_releases(arguments.old.expanduser(), arguments.new.expanduser(), arguments.all, csv):
            print(line)
        sys.stdout.flush()
    except BrokenPipeError:
        # A pager was closed. Python would otherwise fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
