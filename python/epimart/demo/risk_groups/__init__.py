"""The six IPH studies on synthetic surveys and places, shaped like those of the Republic and of Northern Ireland."""

from pathlib import Path

import numpy as np
import pandas as pd

from epimart.demo.risk_groups import places, questionnaires

SHARED = "age;sex;ethnicity;bmi;activity;smoking;alcohol;fruit_and_vegetables;education;employment;social_class"
SIX_BANDS, FIVE_BANDS = "18;35;45;55;65;75", "18;45;55;65;75"


def write_risk_group_demo(folder: Path, seed: int) -> None:
    random = np.random.default_rng([seed, 2012])
    republic = places.make_geography(random, "republic", "R", areas=32, regions=8, units=3409, people=4_240_000)
    north = places.make_geography(random, "north", "N", areas=26, regions=5, units=890, people=1_800_000)
    later = {"no_migration": (0.0, 0.0), "recent_moves": (0.0, 0.006), "immigration": (0.007, -0.003)}
    tables = {
        "surveys/slan": questionnaires.slan(random, republic),
        "surveys/hswb": questionnaires.hswb(random, north),
        "areas/irish": pd.concat([republic.areas, north.areas]),
        "area_population/irish": pd.concat([republic.census(2006), north.area_projections(2010, (2015, 2020))]),
        "region_population/irish": republic.region_projections(2006, (2010, 2015, 2020), later),
        "deprivation_scores": pd.concat([republic.units, north.units]),
        "risk_group_studies": _studies(),
        "survey_options/irish": pd.DataFrame(
            {"survey": ["slan", "hswb"], "recoding": ["iph_slan_2007", "iph_hswb_2005"]}
        ),
        "survey_bmi_corrections": pd.DataFrame(
            [("slan", "bmi", "measured_bmi", "reported_bmi", SIX_BANDS)],
            columns=["survey", "variable", "measured_bmi", "reported_bmi", "age_bands"],
        ),
        "survey_deprivation": pd.DataFrame(
            [("slan", "deprivation", "republic", "area", "area"), ("hswb", "deprivation", "north", "unit", "unit")],
            columns=["survey", "variable", "deprivation_index", "place", "place_level"],
        ),
    }
    for name, table in tables.items():
        path = folder / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(path, index=False, lineterminator="\n")
    (folder / "boundaries").mkdir(exist_ok=True)
    (folder / "boundaries" / "republic.geojson").write_text(republic.boundaries(), encoding="utf-8")


def _studies() -> pd.DataFrame:
    candidates = f"{SHARED};deprivation"
    studies = pd.DataFrame(
        [
            ("republic", "diabetes", SIX_BANDS, candidates, "diabetes_medication", "hba1c"),
            ("republic", "chd", FIVE_BANDS, f"{candidates};cholesterol", None, None),
            ("republic", "airflow_obstruction", SIX_BANDS, f"{candidates};residence", None, None),
            ("north", "diabetes", SIX_BANDS, candidates, None, None),
            ("north", "chd", FIVE_BANDS, candidates, None, None),
            ("north", "airflow_obstruction", "18;55;75", candidates, None, None),
        ],
        columns=["geography", "outcome", "age_bands", "candidates", "medication", "hba1c"],
    )
    return studies.assign(
        study=studies["geography"] + "_" + studies["outcome"],
        survey=studies["geography"].map({"republic": "slan", "north": "hswb"}),
        variance=studies["geography"].map({"republic": "model", "north": "gee"}),
        condition=studies["outcome"].replace(
            {"chd": "coronary_heart_disease", "airflow_obstruction": "chronic_airflow_obstruction"}
        ),
    )
