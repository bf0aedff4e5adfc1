"""Scores the models, without and with four real covariates, against the true prevalence of the simulated counties.

    python benchmarks/small_area_accuracy.py [--keep FOLDER]

The respondents are SIMULATED (see small_area_counties.py). The error is that of crude prevalence, in points.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from small_area_build import count_counties

from epimart.small_area.fit import fit_model
from epimart.small_area.part import Covariates
from epimart.small_area.warehouse import load_study

CHOICES = [("basic", "paper"), ("extended", "paper"), ("extended", "learned"), ("neighbors", "paper")]


def score(folder: Path, choices: list[tuple[str, str]]) -> None:
    study, settings = load_study(folder / "epimart.duckdb")
    truth = pd.read_csv(folder / "input" / "truth" / "small_area_rates.csv", dtype={"area": str}).set_index("area")
    for model, prior in choices:
        for covariates in (Covariates(), study.layout.covariates):
            own = replace(
                study, parts=study.parts[:1], prior=prior, layout=replace(study.layout, covariates=covariates)
            )
            start = time.process_time()
            fit = fit_model(own, [model], settings, is_compared=True)
            rows = fit.estimates.query("level == 'area' and age_from == 20 and age_to.isna() and not is_standardized")
            true = truth["prevalence"][rows["area"]].to_numpy() / 100
            print(
                f"{model}, {prior} prior, {len(covariates.names)} covariates: "
                f"RMSE {100 * np.sqrt(((rows['estimate'] - true) ** 2).mean()):.3f}, "
                f"coverage {((rows['ci_lower'] <= true) & (true <= rows['ci_upper'])).mean():.1%}, "
                f"p-value {fit.checks[0]['bayesian_p_value']:.2f}, D {fit.checks[0]['d']:.0f}, "
                f"elpd {fit.leave_one_out[0].total:.0f}, {fit.iterations} iterations in "
                f"{time.process_time() - start:.0f} s of CPU",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="count there, or use the counts that are there")
    parser.add_argument("--model", choices=["basic", "extended", "neighbors"], help="(default: all)")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.keep or Path(temporary)).resolve()
        if not (folder / "epimart.duckdb").exists():
            count_counties(folder)
        score(folder, [choice for choice in CHOICES if arguments.model in (None, choice[0])])


if __name__ == "__main__":
    main()
