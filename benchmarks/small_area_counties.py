"""Writes the paper-size input folder: 1,255,029 SIMULATED respondents on the real populations of the US counties.

    python benchmarks/small_area_counties.py FOLDER

The true county rates follow the CDC's estimates for 2009, so maps look plausible, but no respondent is real.
EPIMART_PUBLIC_DATA names the folder that holds data/us_counties.
"""

import argparse
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from epimart.demo.small_area import draw_respondents, true_rates

RESPONDENTS = 1_255_029
KNOWN_ONSET = 0.73
AGES = pd.DataFrame(
    {
        "age_group": ["20-44", "45-64", "65+"],
        "age_from": [20, 45, 65],
        "age_to": pd.array([44, 64, None], dtype="Int64"),
        "response": [0.5, 1.2, 1.8],
        "prevalence_logit": [-3.6, -2.1, -1.55],
        "onset_logit": [-1.6, -2.15, -2.8],
    }
)
# Two counties changed their codes between the population and the boundaries.
OLD_CODES = {"02158": "02270", "46102": "46113"}
STUDIES = """\
study,survey,geography,year,outcome,age_bands,class_variables,age_at_diagnosis,models,covariates
simulated_counties,simulated,us_counties,2009,diabetes,20;45;65,sex;race,age_told,{models},{covariates}
"""
COVARIATES = [
    "poverty_percent_2009",
    "median_household_income_2009",
    "high_school_percent_2006_10",
    "bachelors_percent_2006_10",
]


def public_counties() -> Path:
    if not os.environ.get("EPIMART_PUBLIC_DATA"):
        raise SystemExit("Set EPIMART_PUBLIC_DATA to the folder that holds data/us_counties.")
    return Path(os.environ["EPIMART_PUBLIC_DATA"]) / "data" / "us_counties"


def write_counties(
    folder: Path, source: Path, models: str = "extended", seed: int = 2009, covariates: bool = False
) -> None:
    generator = np.random.default_rng(seed)
    codes = {"county_fips": str, "state_fips": str}
    published = pd.read_csv(source / "cdc_diabetes_prevalence_2009.csv", dtype=codes).set_index("county_fips")
    borders = pd.read_csv(source / "state_adjacency.csv", dtype=codes).query("shares_land_border == 1")
    cells = _cells(pd.read_csv(source / "county_pop12_circa2009.csv", dtype=codes), published, generator)
    areas = cells.drop_duplicates("area")
    areas = areas.assign(name=areas["area"].map(published["county_name"]))

    people = draw_respondents(cells, RESPONDENTS, generator)
    survey = people[["area", "age", "sex", "race", "weight"]].assign(
        stratum=people["state_fips"],
        diabetes=people["is_case"].astype(int),
        age_told=people["age_told"].where(generator.random(RESPONDENTS) < KNOWN_ONSET),
    )

    for name in ["surveys", "boundaries", "truth"]:
        (folder / name).mkdir(parents=True, exist_ok=True)
    (folder / "README.md").write_text("The respondents in this folder are SIMULATED. The populations are real.\n")
    (folder / "small_area_studies.csv").write_text(
        STUDIES.format(models=models, covariates=";".join(COVARIATES * covariates))
    )
    given = pd.read_csv(source / "county_covariates_2009.csv", dtype=codes).rename(columns={"county_fips": "area"})
    given.assign(geography="us_counties").to_csv(folder / "area_covariates.csv", index=False)
    survey.to_parquet(folder / "surveys" / "simulated.parquet")
    areas[["geography", "area", "name", "region"]].to_csv(folder / "areas.csv", index=False)
    columns = ["geography", "area", "year", "sex", "age_from", "age_to", "race", "population"]
    cells[columns].to_csv(folder / "area_population.csv", index=False)
    pairs = {"geography": "us_counties", "region": borders["state_name"], "neighbor": borders["neighbor_name"]}
    pd.DataFrame(pairs).to_csv(folder / "region_neighbors.csv", index=False)
    true_rates(cells).to_csv(folder / "truth" / "small_area_rates.csv", index=False)
    band_prevalence(cells).to_csv(folder / "truth" / "band_prevalence.csv")

    topology = json.loads((source / "counties-10m.json").read_text())
    topology["objects"] = {"counties": topology["objects"]["counties"]}
    for county in topology["objects"]["counties"]["geometries"]:
        county["id"] = OLD_CODES.get(county["id"], county["id"])
    (folder / "boundaries" / "us_counties.topojson").write_text(json.dumps(topology))


def band_prevalence(cells: pd.DataFrame) -> pd.DataFrame:
    """Per 100, with a row per county and a column per age band."""
    sums = cells.assign(cases=cells["population"] * cells["prevalence"]).groupby(["area", "age_from"])
    return (100 * sums["cases"].sum() / sums["population"].sum()).unstack()


def _cells(population: pd.DataFrame, published: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    cells = population.merge(AGES).rename(columns={"county_fips": "area"})
    states = published.groupby(published.index.str[:2])["state_name"].first()
    is_other, is_male = cells["race"] == "other", cells["sex"] == "male"
    adjusted = pd.to_numeric(cells["area"].map(published["age_adj_percent"]), errors="coerce")
    county_effect = (logit(adjusted / 100) - logit(0.088)).fillna(0)
    noise = generator.normal(0, 0.15, (2, len(cells)))

    # As in the BRFSS, small states and counties are oversampled, and so are the old, women and white people.
    county_size = cells.groupby("area")["population"].transform("sum")
    draw = county_size**0.85 * cells["population"] / county_size * cells["response"]
    draw *= np.where(is_other, 0.55, 1) * np.where(is_male, 0.65, 1)
    state_size = cells.groupby("state_fips")["population"].transform("sum")
    return cells.assign(
        geography="us_counties",
        year=2009,
        region=cells["state_fips"].map(states),
        chance=draw / draw.groupby(cells["state_fips"]).transform("sum") * state_size**0.3,
        prevalence=expit(cells["prevalence_logit"] + county_effect + 0.5 * is_other + 0.12 * is_male + noise[0]),
        onset=expit(cells["onset_logit"] + noise[1]),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--models", default="extended", help="such as 'basic;extended;spatial'")
    parser.add_argument("--covariates", action="store_true", help="name four real ones in the study")
    arguments = parser.parse_args()
    write_counties(arguments.folder, public_counties(), arguments.models, covariates=arguments.covariates)
