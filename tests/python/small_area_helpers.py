"""Small studies as arrays, and input folders as text."""

import numpy as np
from scipy.special import expit

from epimart.small_area.part import Covariates, Layout, Part
from epimart.small_area.study import FitSettings, Study

MARTS = "+path:models/marts/small_area"
QUICK = FitSettings(chains=2, warmup=50, max_iterations=60, max_r_hat=1.2, min_ess=10)
# Each with its prior. All have covariates.
NEW_MODELS = [
    ("neighbors", "paper"),
    ("basic", "paper"),
    *((model, prior) for model in ("extended", "spatial") for prior in ("paper", "learned")),
]
STUDY_COLUMNS = "study,survey,geography,year,outcome,age_bands,class_variables,age_at_diagnosis,models"


def small_study(models=("extended",), prevalence=0.2, respondents=200):
    """Two age bands by two sexes, in six areas and three regions, of which the last is an island."""
    generator = np.random.default_rng(5)
    trials = np.full((4, 6), respondents)
    cases = generator.binomial(trials, prevalence)
    return Study(
        name="test",
        models=tuple(models),
        areas=list("abcdef"),
        regions=["north", "south", "island"],
        layout=Layout(
            np.array([0, 2, 5, 6]),
            np.array([[0, 1, 0], [1, 0, 0], [0, 0, 0]], bool),
            np.array([[0, 1], [1, 2], [3, 4]]),
        ),
        classes=["young women", "young men", "old women", "old men"],
        bands=[20, 65],
        band_starts=np.array([0, 2]),
        standard_weights=np.array([0.8, 0.2]),
        population=generator.integers(500, 5000, (4, 6)).astype(float),
        parts=(Part(trials, cases), Part(cases, generator.binomial(cases, 0.2))),
    )


def varied_study():
    """Three classes in 40 areas and five regions. There is a grid of 30, a chain of 8, two islands, an area without
    respondents, and an exact and a noisy covariate."""
    generator = np.random.default_rng(18)
    grid = np.arange(30).reshape(6, 5)
    sides = [(grid[1:], grid[:-1]), (grid[:, 1:], grid[:, :-1]), (np.arange(30, 37), np.arange(31, 38))]
    borders = np.concatenate([np.column_stack([one.ravel(), other.ravel()]) for one, other in sides])
    values, errors = generator.normal(size=(2, 40)), np.array([np.zeros(40), generator.uniform(0.2, 0.9, 40)])
    effects = [0.2, 0.3] @ generator.normal(values, errors) + 0.4 * np.sin(np.arange(40) / 5)
    trials = generator.poisson(generator.lognormal(3.3, 0.9, 40), (3, 40)) * (np.arange(40) != 12)
    cases = generator.binomial(trials, expit(np.c_[[-3, -2, -1.2]] + effects + generator.normal(0, 0.2, (3, 40))))
    chain = np.eye(5, k=1, dtype=bool) & (np.arange(5) < 4)
    return Study(
        name="varied",
        models=(),
        areas=[f"area {number}" for number in range(40)],
        regions=list("vwxyz"),
        layout=Layout(
            np.array([0, 10, 20, 30, 38, 40]), chain | chain.T, borders, Covariates(("exact", "noisy"), values, errors)
        ),
        classes=["young", "middle", "old"],
        bands=[20],
        band_starts=np.array([0]),
        standard_weights=np.ones(1),
        population=generator.integers(500, 5000, (3, 40)).astype(float),
        parts=(Part(trials, cases),),
    )


def population_rows(geography, areas, ages=("20,44", "45,64", "65,"), year=2009, people=1000):
    return "".join(
        f"{geography},{area},{year},{sex},{span},{people}\n" for area in areas for sex in "FM" for span in ages
    )


def write_input(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder
