"""A synthetic health survey of an invented coast, for a study that compares the three small-area models."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

GEOGRAPHY = "coast_districts"
SURVEY = "coast_health"
REGIONS = ["Highland", "Moorland", "Fenland", "Downland", "Headland", "Isles"]
BORDERS = [(0, 1), (1, 2), (0, 3), (1, 4), (3, 4)]
COMPASS = ["Northwest", "Northeast", "West", "East", "Southwest", "Southeast"]
RESPONDENTS = 24_000
BANDS = pd.DataFrame(
    {
        "age_from": [20, 45, 65],
        "age_to": pd.array([44, 64, None], dtype="Int64"),
        "share": [0.44, 0.35, 0.21],
        "response": [0.7, 1.1, 1.4],
        "prevalence_logit": [-3.2, -1.9, -1.3],
        "onset_logit": [-1.6, -2.1, -2.8],
    }
)
# The answers are coded as a real survey's would be: 1 yes, 2 only in pregnancy, 3 no, 9 refused; 98 is "don't know".
RECODES = """\
survey,variable,rule,source,answers,at_least,at_most,value
{0},diabetes,1,told_diabetes,1,,,1
{0},diabetes,2,told_diabetes,2;3,,,0
{0},diabetes,3,told_diabetes,9,,,
{0},age_at_diagnosis,1,age_told,98,,,
{0},age_at_diagnosis,2,age_told,,0,97,(answer)
"""
STUDIES = f"""\
study,survey,geography,year,outcome,age_bands,class_variables,age_at_diagnosis,models
coast_diabetes,{SURVEY},{GEOGRAPHY},2009,diabetes,20;45;65,sex,age_at_diagnosis,basic;extended;spatial
"""


def write_small_area_demo(folder: Path, seed: int) -> None:
    generator = np.random.default_rng([seed, 2013])
    areas = _areas()
    cells = _cells(areas, generator)
    pairs = [(GEOGRAPHY, REGIONS[one], REGIONS[other]) for one, other in BORDERS]
    population = cells[["geography", "area", "year", "sex", "age_from", "age_to", "population"]]
    files = {
        "areas/coast.csv": areas[["geography", "area", "name", "region"]],
        "area_population/coast.csv": population,
        "region_neighbors.csv": pd.DataFrame(pairs, columns=["geography", "region", "neighbor"]),
        f"surveys/{SURVEY}.csv": _survey(cells, generator),
        "survey_recodes/coast.csv": RECODES.format(SURVEY),
        "small_area_studies.csv": STUDIES,
        f"boundaries/{GEOGRAPHY}.geojson": json.dumps(_boundaries(areas, generator)),
        "truth/small_area_rates.csv": true_rates(cells),
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        text = content if isinstance(content, str) else content.to_csv(index=False, lineterminator="\n")
        (folder / name).write_text(text, encoding="utf-8")


def draw_respondents(cells: pd.DataFrame, count: int, generator: np.random.Generator) -> pd.DataFrame:
    """Samples cells by their `chance`, and gives each respondent a weight, an age, a status and an age at diagnosis.

    A cell's `prevalence` is its share with the disease, and `onset` the share of those whose disease is new.
    """
    expected = count * cells["chance"].to_numpy() / cells["chance"].sum()
    drawn = generator.choice(len(cells), count, p=expected / count)
    people = cells.iloc[drawn].reset_index(drop=True)
    age = generator.integers(people["age_from"], people["age_to"].fillna(89).astype(int), endpoint=True)
    is_case = generator.random(count) < people["prevalence"].to_numpy()
    # With diagnoses spread evenly over time, half a year's show as 0 years ago and a whole year's as 1.
    elapsed = generator.random(count) / people["onset"].to_numpy()
    years = np.select([elapsed < 0.5, elapsed < 1.5], [0, 1], generator.integers(2, 16, count))
    weight = people["population"] / expected[drawn] * generator.gamma(8, 1 / 8, count)
    told = pd.Series(age - years, dtype="Int64").where(is_case)
    return people.assign(weight=weight.round(2), age=age, is_case=is_case, age_told=told)


def true_rates(cells: pd.DataFrame) -> pd.DataFrame:
    cases = cells["population"] * cells["prevalence"]
    sums = cells.assign(cases=cases, new=cases * cells["onset"]).groupby("area")[["population", "cases", "new"]].sum()
    incidence = 1000 * sums["new"] / (sums["population"] - sums["cases"] + sums["new"])
    return pd.DataFrame({"prevalence": 100 * sums["cases"] / sums["population"], "incidence": incidence}).reset_index()


def _areas() -> pd.DataFrame:
    """A grid of six regions, each two districts wide and three high."""
    region, place = np.divmod(np.arange(36), 6)
    return pd.DataFrame(
        {
            "geography": GEOGRAPHY,
            "area": [f"D{number:02}" for number in range(1, 37)],
            "name": [f"{COMPASS[where]} {REGIONS[which]}" for which, where in zip(region, place, strict=True)],
            "region": np.array(REGIONS)[region],
            "column": region % 3 * 2 + place % 2,
            "row": region // 3 * 3 + place // 2,
        }
    )


def _cells(areas: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    areas = areas.assign(
        size=generator.lognormal(10.3, 0.9, len(areas)),
        effect=0.1 * (areas["row"] - areas["column"]) + generator.normal(0, 0.2, len(areas)),
    )
    cells = areas.merge(BANDS, how="cross").merge(pd.DataFrame({"sex": ["F", "M"]}), how="cross")
    noise = generator.normal(0, 0.2, (3, len(cells)))
    population = (cells["size"] * cells["share"] / 2 * np.exp(noise[0] / 2)).round().astype(int)
    prevalence_logit = cells["prevalence_logit"] + cells["effect"] + 0.2 * (cells["sex"] == "M") + noise[1]
    return cells.assign(
        year=2009,
        population=population,
        # The survey never reached the last of the isles.
        chance=population**0.85 * cells["response"] * (cells["area"] != "D36"),
        prevalence=1 / (1 + np.exp(-prevalence_logit)),
        onset=1 / (1 + np.exp(-cells["onset_logit"] - noise[2])),
    )


def _survey(cells: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    people = draw_respondents(cells, RESPONDENTS, generator)
    refused, in_pregnancy, forgot = generator.random((3, RESPONDENTS)) < [[0.003], [0.02], [0.08]]
    answer = np.select([refused, people["is_case"], in_pregnancy & (people["sex"] == "F")], [9, 1, 2], 3)
    return people[["area", "age", "sex", "weight"]].assign(
        stratum=people["region"], told_diabetes=answer, age_told=people["age_told"].mask(forgot, 98).where(answer == 1)
    )


def _boundaries(areas: pd.DataFrame, generator: np.random.Generator) -> dict[str, object]:
    """Uneven quadrilaterals in the open Atlantic, so that they cover no real place."""
    corners = np.stack(np.meshgrid(np.arange(7), -np.arange(7), indexing="ij"), axis=-1) + generator.uniform(
        -0.25, 0.25, (7, 7, 2)
    )
    features = []
    for area in areas.to_dict("records"):
        ring = np.array(
            [corners[area["column"] + x, area["row"] + y] for x, y in [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]]
        )
        ring += [0.6, -0.6] if area["region"] == "Isles" else [0, 0]
        geometry = {"type": "Polygon", "coordinates": [(ring * [0.4, 0.25] + [-35, 46]).round(4).tolist()]}
        features.append(
            {"type": "Feature", "id": area["area"], "properties": {"name": area["name"]}, "geometry": geometry}
        )
    return {"type": "FeatureCollection", "features": features}
