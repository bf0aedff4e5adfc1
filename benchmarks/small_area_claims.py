"""What claims add to the demo's survey of regions, and what becomes of that when they are biased by place.

    epimart demo input && epimart build input
    python benchmarks/small_area_claims.py input epimart.duckdb

All of it is SYNTHETIC. The survey is drawn again and again from the demo's people; the claims are the released ones.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from small_area_held_out import risk_draws

from epimart.demo.regions import RESPONDENTS, STUDIES, YEAR
from epimart.small_area.covariates import gather
from epimart.small_area.part import Part
from epimart.small_area.warehouse import load_study

SURVEYS = 20
# The deviation of the log of what each region's claims are multiplied by.
BIASES = {"claims": 0.0, "claims off by 15%": 0.15, "claims off by 40%": 0.4}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", type=Path)
    parser.add_argument("warehouse", type=Path)
    arguments = parser.parse_args()
    study, _ = load_study(arguments.warehouse, str(STUDIES["small_area_studies"]["study"]))
    with duckdb.connect(arguments.warehouse, read_only=True) as connection:
        claims = connection.sql("from intermediate.int_small_area_claims").df().set_index("area").loc[study.areas]
    counts = pd.read_csv(arguments.input / "truth" / "subgroup_counts.csv").query(f"year == {YEAR} and age_from >= 20")
    bands = np.digitize(counts["age_from"], study.bands)
    cases = counts.pivot_table("prevalent_cases", [bands, "sex"], "subgroup", "sum")[study.areas].to_numpy()
    people = study.population
    truth = 100 * cases.sum(axis=0) / people.sum(axis=0)

    generator, rows = np.random.default_rng(0), []
    for survey in range(SURVEYS):
        trials = generator.multinomial(RESPONDENTS, people.ravel() / people.sum()).reshape(people.shape)
        part = Part(trials, generator.binomial(trials, cases / people))
        is_halved = np.arange(len(truth)) == survey % len(truth)
        factors = {name: generator.lognormal(0, bias, len(truth)) for name, bias in BIASES.items()}
        for name, factor in ({"no claims": None} | factors | {"one region's halved": 1 - is_halved / 2}).items():
            biased = (
                claims.assign(rate=claims["rate"] * factor, se=claims["se"] * factor**0.5)
                if name != "no claims"
                else claims
            )
            names = [] if factor is None else ["claims:diabetes"]
            covariates, _ = gather(names, pd.Series(None, study.areas), pd.DataFrame(), biased.reset_index())
            risks = risk_draws("neighbors", "learned", part, replace(study.layout, covariates=covariates), survey, 300)
            rates = 100 * (risks * people).sum(axis=1) / people.sum(axis=0)
            error, (lower, upper) = rates.mean(axis=0) - truth, np.quantile(rates, [0.025, 0.975], axis=0)
            covers = (lower <= truth) & (truth <= upper)
            rows.append((name, (error**2).mean(), covers.mean(), error[is_halved][0], covers[is_halved][0]))
    columns = ["covariate", "rmse", "coverage", "bias in that region", "its coverage"]
    scores = pd.DataFrame(rows, columns=columns).groupby("covariate", sort=False).mean()
    print(f"Crude prevalence in points, over {SURVEYS} surveys. The truth averages {truth.mean():.1f}.")
    print(scores.assign(rmse=scores["rmse"] ** 0.5).round(3).to_string())


if __name__ == "__main__":
    main()
