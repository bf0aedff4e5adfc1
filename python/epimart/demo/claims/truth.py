"""What really happened in the simulation, to hold the marts against."""

import numpy as np
import pandas as pd
import pyarrow as pa

from epimart.demo.claims import model
from epimart.demo.claims.codes import text_column
from epimart.demo.claims.exposure import PersonYears
from epimart.demo.claims.model import AGES, CONDITION_NAMES, CONDITIONS, JURISDICTION_NAMES, SEXES, YEARS
from epimart.demo.claims.people import People
from epimart.demo.claims.registry import date_column

AXES = {"jurisdiction": JURISDICTION_NAMES, "year": YEARS, "sex": SEXES, "age": AGES}
SHAPE = tuple(len(values) for values in AXES.values())
# Each case definition and the condition that it looks for.
DEFINITIONS = {name: row for row, name in enumerate(CONDITION_NAMES)} | {"diabetes_2024": model.DIABETES}


def tally(people: People, years: PersonYears) -> dict[str, np.ndarray]:
    """Counts over AXES, which add up across chunks. Those of cases have a first axis for the condition."""
    cell = np.ravel_multi_index((years.jurisdiction, years.year_index, people.sex[years.person], years.age), SHAPE)

    def count(which: np.ndarray | slice) -> np.ndarray:
        return np.bincount(cell[which], minlength=np.prod(SHAPE)).reshape(SHAPE)

    died = people.death[years.person] == years.last_day
    onset = people.onset[:, years.person]
    prevalent = onset <= years.last_day
    return {
        "population": count(slice(None)),
        "deaths": count(died),
        "prevalent_cases": np.array([count(which) for which in prevalent]),
        "incident_cases": np.array([count(which) for which in prevalent & (onset >= years.first_day)]),
        "case_deaths": np.array([count(which) for which in prevalent & died]),
    }


def true_counts(counts: dict[str, np.ndarray]) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([CONDITION_NAMES, *AXES.values()], names=["condition", *AXES])
    columns = {name: np.broadcast_to(values, (len(CONDITIONS), *SHAPE)).ravel() for name, values in counts.items()}
    return pd.DataFrame(columns, index).query("population > 0").reset_index()


def true_rates() -> pd.DataFrame:
    index = pd.MultiIndex.from_product([CONDITION_NAMES, SEXES, AGES], names=["condition", "sex", "age"])
    columns = {
        "incidence_rate": np.ravel([model.incidence_by_sex(condition) for condition in CONDITIONS]),
        "healthy_death_rate": np.ravel([model.DEATH_RATE] * len(CONDITIONS)),
        "death_rate_ratio": np.ravel([[model.death_ratio_by_age(condition)] * len(SEXES) for condition in CONDITIONS]),
    }
    return pd.DataFrame(columns, index).round(8).reset_index()


def true_onsets(people: People, ids: pa.Array) -> pa.Table:
    condition, person = np.nonzero(people.onset < model.NEVER)
    onset = people.onset[condition, person]
    return pa.table(
        {
            "person_id": text_column(person, ids),
            "condition": text_column(condition, CONDITION_NAMES),
            "onset_date": date_column(onset),
            "is_before_entry": onset < people.entry[person],
        }
    )


def reference_standard(
    people: People, years: PersonYears, ids: pa.Array, share: float, rng: np.random.Generator
) -> pa.Table:
    """A faultless chart review of a random share of the people insured in the last year."""
    reviewed = np.flatnonzero((years.year_index == len(YEARS) - 1) & (rng.random(len(years.age)) < share))
    conditions = np.array(list(DEFINITIONS.values()))
    minimum_ages = np.array([CONDITIONS[row].minimum_age for row in conditions])
    definition, position = np.nonzero(years.age[reviewed] >= minimum_ages[:, None])
    row = reviewed[position]
    return pa.table(
        {
            "jurisdiction": text_column(years.jurisdiction[row], JURISDICTION_NAMES),
            "person_id": text_column(years.person[row], ids),
            "condition": text_column(definition, list(DEFINITIONS)),
            "has_condition": people.onset[conditions[definition], years.person[row]] <= years.last_day[row],
            "as_of_date": date_column(years.last_day[row]),
        }
    )
