"""Write a folder of synthetic inputs, with the truth beside them."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder, or an earlier demo to replace")
    parser.add_argument("--people", type=int, metavar="N", help="people in the registry (default: 40000)")
    parser.add_argument("--claims-per-person", type=int, metavar="N", help="mean over the 11 years (default: 20)")
    parser.add_argument("--regions", type=int, metavar="N", help="regions in the registry (default: 18)")
    parser.add_argument("--seed", type=int, help="the same seed gives the same people and claims (default: 2009)")
    parser.add_argument("--format", choices=["parquet", "csv"], help="of the claims tables (default: parquet)")
    parser.add_argument("--claims-only", action="store_true", help="leave out the surveys and their areas")
    parser.add_argument(
        "--no-exceptions", action="store_true", help="leave out census denominators, missing measures and ICD-10 years"
    )


def run(arguments: argparse.Namespace) -> int:
    from epimart.demo import DemoSettings, write_demo
    from epimart.demo.folder import replacing_demo

    chosen = {
        "people": arguments.people,
        "claims_per_person": arguments.claims_per_person,
        "regions": arguments.regions,
        "seed": arguments.seed,
        "file_format": arguments.format,
        "exceptions": not arguments.no_exceptions,
    }
    settings = DemoSettings(**{name: value for name, value in chosen.items() if value is not None})
    with replacing_demo(arguments.folder):
        write_demo(arguments.folder, settings, claims_only=arguments.claims_only)
    print(f"Wrote a synthetic demo of {settings.people:,} people to {arguments.folder}.")
    return 0
