"""Scores the models, without and with four real covariates, against the true prevalence of the simulated counties.

    python benchmarks/small_area_accuracy.py [--keep FOLDER]

The respondents are SIMULATED (see small_area_counties.py). The error is that of prevalence, in points.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from small_area_build import count_counties

from epimart.small_area.fit import fit_model
from epimart.small_area.part import Covariates
from epimart.small_area.warehouse import load_study

CHOICES = [("basic", "paper"), ("extended", "paper"), ("extended", "learned"), ("neighbors", "learned")]
# Of each of four chains. More would not change a score over so many counties.
ITERATIONS = 300


def score(folder: Path, choices: list[tuple[str, str]]) -> None:
    study, settings = load_study(folder / "epimart.duckdb")
    crude, bands = (
        pd.read_csv(folder / "input" / "truth" / name, dtype={"area": str}).set_index("area")
        for name in ["small_area_rates.csv", "band_prevalence.csv"]
    )
    truths = {"age-adjusted": bands @ study.standard_weights, "crude": crude["prevalence"]}
    for model, prior in choices:
        for covariates in (Covariates(), study.layout.covariates):
            own = replace(
                study, parts=study.parts[:1], prior=prior, layout=replace(study.layout, covariates=covariates)
            )
            fit = fit_model(own, [model], replace(settings, max_iterations=ITERATIONS))
            scores = []
            for name, truth in truths.items():
                rows = fit.estimates.query("level == 'area' and age_from == 20 and age_to.isna()")
                rows = rows[rows["is_standardized"] == (name != "crude")].dropna(subset="estimate")
                true = truth[rows["area"]].to_numpy() / 100
                error = 100 * np.sqrt(((rows["estimate"] - true) ** 2).mean())
                coverage = ((rows["ci_lower"] <= true) & (true <= rows["ci_upper"])).mean()
                scores.append(f"{name} RMSE {error:.3f}, coverage {coverage:.1%}")
            print(
                f"{model}, {prior} prior, {len(covariates.names)} covariates: {'; '.join(scores)}; "
                f"p-value {fit.checks[0]['bayesian_p_value']:.2f}",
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
