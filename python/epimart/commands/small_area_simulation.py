"""Test a built small-area study: sample from its respondents again and again, and score the estimates."""

import argparse
import os
import sys
from dataclasses import replace
from pathlib import Path

from epimart.errors import EpimartError
from epimart.project import warehouse_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", nargs="?", metavar="STUDY", help="needed only where there are several")
    parser.add_argument(
        "--warehouse",
        type=Path,
        default=warehouse_path(),
        help="where the study was built (default: EPIMART_WAREHOUSE, or epimart.duckdb)",
    )
    parser.add_argument("--level", choices=["area", "region"], default="area", help="the small areas (default: area)")
    parser.add_argument(
        "--model", choices=["basic", "extended", "spatial", "neighbors"], default="extended", help="(default: extended)"
    )
    parser.add_argument("--samples", type=int, default=50, metavar="N", help="how many to draw (default: 50)")
    parser.add_argument(
        "--sample-size", type=int, metavar="N", help="(default: 392 per area, but at most a fifth of the respondents)"
    )
    parser.add_argument("--seed", type=int, help="(default: the build's random_seed)")
    parser.add_argument("--output", type=Path, metavar="FILE", help="a new CSV file for each area's scores")


def run(arguments: argparse.Namespace) -> int:
    from epimart.small_area.simulation import USEFUL_RELATIVE_RMSE, Population, simulate, summarize
    from epimart.small_area.warehouse import load_study

    if arguments.samples < 1 or (arguments.seed or 0) < 0:
        raise EpimartError("--samples must be 1 or more, and --seed 0 or more.")
    output = arguments.output
    if output and (output.exists() or not output.parent.is_dir() or not os.access(output.parent, os.W_OK)):
        raise EpimartError(f"{output} must be a new file in a folder that you can write to. Choose another --output.")
    study, settings = load_study(arguments.warehouse, arguments.study)
    settings = settings if arguments.seed is None else replace(settings, random_seed=arguments.seed)
    population = Population.of(study, arguments.level)
    size = population.default_sample_size if arguments.sample_size is None else arguments.sample_size

    scores = simulate(
        population, arguments.model, settings, arguments.samples, size, lambda line: print(line, file=sys.stderr)
    )

    print(
        f"Study {study.name}, {arguments.model} model: {arguments.samples} samples of {size:,} "
        f"from a test population of {population.size:,}.\n"
    )
    print(summarize(scores).to_string(index=False, float_format="{:.3f}".format))
    print(
        f"\nleast, median and most are of RMSE over truth, and useful counts the areas below {USEFUL_RELATIVE_RMSE}."
        f"\ncoverage is the share of {settings.confidence_level:.0%} intervals that hold the truth."
    )
    if unconverged := scores["unconverged"].sum():
        print(f"Warning: {unconverged} estimates did not converge. Build with a higher small_area_max_iterations.")
    if output:
        scores.to_csv(output, index=False)
        print(f"Wrote {output}. Its true rates can give away small counts of respondents, so keep it private.")
    return 0
