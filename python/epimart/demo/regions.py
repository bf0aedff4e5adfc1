"""A synthetic survey of the claims demo's own people, so that all three methods estimate the same regions."""

from pathlib import Path

import numpy as np
import pandas as pd

GEOGRAPHY, SURVEY, YEAR = "region", "regional_health", 2005
RESPONDENTS = 3_000
# Fewer people have too few cases to sample from.
FEWEST_PEOPLE = 10_000
BMI = ["under 25", "25 to under 30", "30 or more"]
# The shares in each of those, without diabetes and with it.
BMI_SHARES = np.array([[0.47, 0.35, 0.18], [0.2, 0.35, 0.45]])
SHARED = {"survey": SURVEY, "geography": GEOGRAPHY, "outcome": "diabetes", "age_bands": "20;45;65"}
STUDIES: dict[str, dict[str, str | int]] = {
    "small_area_studies": {
        "study": "surveyed_regions_diabetes",
        "year": YEAR,
        "class_variables": "sex",
        "models": "neighbors",
        "covariates": "claims:diabetes",
    },
    "risk_group_studies": {"study": "surveyed_regions_risks", "candidates": "age;sex;bmi"},
}


def write_regions_demo(folder: Path, seed: int) -> None:
    """Adds to a folder that has the other demos, from the truth that the claims demo left in it."""
    counts = pd.read_csv(folder / "truth" / "subgroup_counts.csv")
    cells = counts[(counts["breakdown"] == GEOGRAPHY) & (counts["year"] == YEAR) & (counts["age_from"] >= 20)]
    if cells["population"].sum() < FEWEST_PEOPLE:
        return
    cells = cells.rename(columns={"subgroup": "area"}).assign(geography=GEOGRAPHY, scenario="main")
    cells["age_to"] = (cells["age_from"] + 4).astype("Int64").where(cells["age_from"] < cells["age_from"].max())
    names = pd.read_csv(folder / "subgroups.csv").query("breakdown == @GEOGRAPHY")
    totals = cells.groupby("area")[["prevalent_cases", "population"]].sum()
    tables = {
        "areas/regions": pd.DataFrame(
            {"geography": GEOGRAPHY, "area": names["subgroup"], "name": names["name"], "region": None}
        ),
        "area_population/regions": cells[
            ["geography", "area", "scenario", "year", "sex", "age_from", "age_to", "population"]
        ],
        f"surveys/{SURVEY}": survey(cells, np.random.default_rng([seed, YEAR])),
        "truth/region_rates": (100 * totals["prevalent_cases"] / totals["population"]).reset_index(name="prevalence"),
    }
    for table, study in STUDIES.items():
        earlier = pd.read_csv(folder / f"{table}.csv", dtype=str)
        tables[table] = pd.concat([earlier, pd.DataFrame([SHARED | study], dtype=str)])
    for name, frame in tables.items():
        frame.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")


def survey(cells: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    """A simple random sample, with ages in groups as public files give them."""
    people = cells["population"].sum()
    drawn = cells.iloc[generator.choice(len(cells), RESPONDENTS, p=cells["population"] / people)]
    is_case = (generator.random(RESPONDENTS) < drawn["prevalent_cases"] / drawn["population"]).astype(int)
    bmi = (BMI_SHARES.cumsum(axis=1)[is_case] < generator.random((RESPONDENTS, 1))).sum(axis=1)
    return drawn[["area", "sex"]].assign(
        age=drawn["age_from"].astype(str) + ("-" + drawn["age_to"].astype("string")).fillna("+"),
        weight=round(people / RESPONDENTS, 4),
        diabetes=is_case,
        bmi=np.array(BMI)[bmi],
    )
