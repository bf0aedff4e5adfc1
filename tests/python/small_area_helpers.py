"""Small studies as arrays, and input folders as text."""

import numpy as np

from epimart.small_area.part import Layout, Part
from epimart.small_area.study import FitSettings, Study

MARTS = "+path:models/marts/small_area"
QUICK = FitSettings(chains=2, warmup=50, max_iterations=60, max_r_hat=1.2, min_ess=10)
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


def population_rows(geography, areas, ages=("20,44", "45,64", "65,"), year=2009, people=1000):
    return "".join(
        f"{geography},{area},{year},{sex},{span},{people}\n" for area in areas for sex in "FM" for span in ages
    )


def write_input(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder
