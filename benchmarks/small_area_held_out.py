"""Scores the models on real respondents who were held out of the fit: in King County, and in the BRFSS states.

    python benchmarks/small_area_held_out.py

EPIMART_PUBLIC_DATA names the folder that holds data/. A score is the log probability of the held-out answers on
prevalence, for each 10,000 respondents, above that of giving each class one rate everywhere. Larger is better.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import xlogy

from epimart.small_area.chains import new_sampler
from epimart.small_area.likelihood import class_rates
from epimart.small_area.part import Layout, Part, Priors
from epimart.small_area.predictive import PredictiveCheck, pool_checks
from epimart.small_area.warehouse import load_study

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
CHOICES = [("basic", "paper"), ("extended", "paper"), ("extended", "learned"), ("neighbors", "learned")]
SPLITS = 10


def risk_draws(model: str, prior: str, part: Part, layout: Layout, seed: int, draws: int = 400) -> np.ndarray:
    """One chain of every cell's risk."""
    priors = Priors.of(part).learned() if prior == "learned" else Priors.of(part)
    sampler = new_sampler(model, part, layout, priors, np.random.default_rng(seed))
    sampler.warm_up(100)
    risks = np.empty((draws, *part.trials.shape))
    for draw in risks:
        sampler.step()
        draw[:] = sampler.likelihood.risks()
    return risks


def counted(example: str, files: dict[str, Path | pd.DataFrame], work: Path) -> tuple[Part, Layout]:
    folder = shutil.copytree(EXAMPLES / example, work / example)
    studies = pd.read_csv(folder / "small_area_studies.csv", dtype=str)[:1].assign(models="neighbors")
    for name, content in (files | {"small_area_studies.csv": studies}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        if isinstance(content, Path):
            shutil.copy(content, folder / name)
        else:
            content.to_csv(folder / name, index=False)
    command = [
        Path(sys.executable).with_name("epimart"),
        "build",
        folder,
        "--quiet",
        "--select",
        "+int_small_area_fits",
    ]
    subprocess.run([*command, "--exclude", "int_small_area_*fits", "resource_type:unit_test"], cwd=work, check=True)
    study = load_study(work / "epimart.duckdb")[0]
    return study.parts[0], study.layout


def score(title: str, part: Part, layout: Layout, share: float) -> None:
    generator, scores = np.random.default_rng(0), []
    for split in range(SPLITS):
        cases, others = (generator.binomial(n.astype(int), share) for n in (part.cases, part.trials - part.cases))
        fitted, held_cases, held_others = (
            Part(cases + others, cases),
            part.cases - cases,
            part.trials - part.cases - others,
        )
        risks = [risk_draws(*choice, fitted, layout, split).mean(axis=0) for choice in CHOICES]
        totals = [
            (xlogy(held_cases, one) + xlogy(held_others, 1 - one)).sum()
            for one in [class_rates(fitted)[:, None], *risks]
        ]
        scores.append(10_000 * (np.array(totals[1:]) - totals[0]) / (held_cases + held_others).sum())
    print(f"{title}, fitted to {share:.0%} of {part.trials.sum():,.0f} respondents:")
    for choice, own, behind in zip(
        CHOICES, np.transpose(scores), np.transpose(scores) - np.array(scores)[:, -1], strict=True
    ):
        check = PredictiveCheck(fitted, generator)
        check.add(risk_draws(*choice, fitted, layout, 0, 800))
        print(
            f"  {choice[0]}, {choice[1]} prior: {own.mean():.1f}, better than neighbors in {(behind > 0).sum()} of "
            f"{SPLITS} splits; p-value in the last {pool_checks([check])['bayesian_p_value']:.2f}",
            flush=True,
        )


def main() -> None:
    if not os.environ.get("EPIMART_PUBLIC_DATA"):
        raise SystemExit("Set EPIMART_PUBLIC_DATA to the folder that holds data/king_county.")
    data = Path(os.environ["EPIMART_PUBLIC_DATA"]) / "data"
    borders = pd.read_csv(data / "us_counties" / "state_adjacency.csv", dtype=str).query("shares_land_border == '1'")
    states: dict[str, Path | pd.DataFrame] = {
        "surveys/brfss.csv.gz": data / "brfss_2016" / "brfss2016_core.csv.gz",
        "county_pop12_circa2015.csv": data / "us_counties" / "county_pop12_circa2015.csv",
        "area_neighbors.csv": pd.DataFrame(
            {"geography": "us_states", "area": borders["state_fips"], "neighbor": borders["neighbor_fips"]}
        ),
    }
    with tempfile.TemporaryDirectory() as work:
        files = {name: data / "king_county" / name for name in ["brfss.csv.gz", "areas.geojson"]}
        score("King County", *counted("small_area_king_county", {**files}, Path(work)), 0.8)
        counts = counted("small_area_brfss", states, Path(work))
        for share in (0.05, 0.8):
            score("BRFSS states", *counts, share)


if __name__ == "__main__":
    main()
