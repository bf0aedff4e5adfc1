"""The known rates behind the demo. They are invented, and tuned to resemble Canada in 2006."""

from dataclasses import dataclass

import numpy as np

YEARS = np.arange(1995, 2006)
# Dates are days since 1970. Year i runs from YEAR_STARTS[i] to the day before YEAR_STARTS[i + 1].
YEAR_STARTS = np.array([f"{year}-04-01" for year in range(YEARS[0], YEARS[-1] + 2)], "datetime64[D]").astype(np.int32)
FIRST_DAY, LAST_DAY = int(YEAR_STARTS[0]), int(YEAR_STARTS[-1]) - 1
NEVER = 1_000_000
AGES = np.arange(111)
SEXES = ("F", "M")
FEMALE, MALE = 0, 1


def by_age(points: dict[int, float], per: float = 1) -> np.ndarray:
    """A value for each of AGES: straight between the points, 0 before the first and level after the last."""
    return np.interp(AGES, list(points), list(points.values()), left=0) / per


@dataclass(frozen=True)
class Jurisdiction:
    name: str
    share: float
    icd10_start_year: int
    relative_incidence: float


JURISDICTIONS = (
    Jurisdiction("alder", 0.58, 2002, 1.0),
    Jurisdiction("birch", 0.29, 2004, 0.9),
    Jurisdiction("cedar", 0.13, 2001, 1.25),
)
JURISDICTION_NAMES = tuple(jurisdiction.name for jurisdiction in JURISDICTIONS)
JURISDICTION_SHARES = np.array([jurisdiction.share for jurisdiction in JURISDICTIONS])


@dataclass(frozen=True)
class Condition:
    name: str
    minimum_age: int
    icd9: tuple[str, ...]
    icd10: tuple[str, ...]
    incidence: np.ndarray  # per person-year in the last year, before the factors for sex, jurisdiction and diabetes
    male_ratio: float
    diabetes_ratio: float
    past_share: float  # the share of a lifetime's hazard that people bring with them into the data
    death_ratio: float  # at age 70
    claims_per_year: float
    unbilled_share: float  # cases whose physicians never bill the diagnosis


# fmt: off
CONDITIONS = (
    Condition(
        "diabetes", 1, ("250", "250.0", "250.00", "250.01", "250.4", "250.6"), ("E11.9", "E11.2", "E10.9", "E14.9"),
        by_age({1: 0.3, 20: 0.6, 30: 1.9, 40: 4.4, 50: 9.4, 60: 17.5, 70: 22, 78: 20, 90: 11}, per=1000),
        male_ratio=1.2, diabetes_ratio=1, past_share=0.23, death_ratio=1.75, claims_per_year=2.6, unbilled_share=0.1,
    ),
    Condition(
        "hypertension", 20, ("401", "401.1", "401.9", "402.9"), ("I10", "I10.0", "I11"),
        by_age({20: 1.5, 30: 5, 40: 13, 50: 27, 60: 46, 70: 68, 80: 80, 90: 60}, per=1000),
        male_ratio=1.05, diabetes_ratio=1.8, past_share=0.4, death_ratio=1.15, claims_per_year=1.5, unbilled_share=0.12,
    ),
    Condition(
        "ischemic_heart_disease", 20, ("414", "414.0", "413.9", "412"), ("I25.1", "I25.9", "I25.2"),
        by_age({20: 0.1, 35: 0.9, 45: 3.5, 55: 8.5, 65: 16, 75: 26, 85: 36}, per=1000),
        male_ratio=1.6, diabetes_ratio=1.9, past_share=0.5, death_ratio=1.5, claims_per_year=1.6, unbilled_share=0.12,
    ),
    Condition(
        "heart_failure", 40, ("428", "428.0", "428.9"), ("I50.0", "I50.9"),
        by_age({40: 0.3, 55: 1.6, 65: 5, 75: 14, 85: 32, 95: 48}, per=1000),
        male_ratio=1.35, diabetes_ratio=2.1, past_share=0.3, death_ratio=2.8, claims_per_year=2.2, unbilled_share=0.12,
    ),
    Condition(
        "copd", 35, ("496", "491", "491.2", "492.8"), ("J44.9", "J44.1", "J43.9", "J42"),
        by_age({35: 2, 50: 5, 60: 9.5, 70: 16, 85: 23}, per=1000),
        male_ratio=1.2, diabetes_ratio=1, past_share=0.4, death_ratio=1.9, claims_per_year=0.9, unbilled_share=0.15,
    ),
    Condition(
        "asthma", 1, ("493", "493.0", "493.9"), ("J45.9", "J45.0"),
        by_age({1: 28, 5: 16, 10: 8, 20: 4, 50: 4, 80: 4.5}, per=1000),
        male_ratio=0.95, diabetes_ratio=1, past_share=0.17, death_ratio=1.1, claims_per_year=0.9, unbilled_share=0.15,
    ),
)
# fmt: on
CONDITION_NAMES = tuple(condition.name for condition in CONDITIONS)
DIABETES = CONDITION_NAMES.index("diabetes")
YEARLY_INCIDENCE_GROWTH = 1.025

# Who the people are: born during the period, immigrants, and the rest resident on its first day.
NEWBORN_SHARE, IMMIGRANT_SHARE = 0.105, 0.073
RESIDENT_AGES = by_age(
    {0: 1.33, 20: 1.37, 28: 1.5, 33: 1.8, 40: 1.65, 47: 1.45, 52: 1.08, 60: 0.85, 68: 0.78, 78: 0.42, 88: 0.12, 98: 0}
)
IMMIGRANT_AGES = by_age({0: 1, 18: 1.4, 30: 3.4, 45: 1, 60: 0.35, 85: 0})
MALE_SHARE = by_age({0: 0.512, 55: 0.497, 70: 0.455, 85: 0.32, 100: 0.2})
FERTILITY = by_age({15: 4, 22: 58, 28: 103, 32: 95, 37: 36, 42: 6, 46: 0}, per=1000)
GESTATIONAL_DIABETES_SHARE = 0.04
MOVE_RATE = by_age({0: 11, 15: 9, 25: 24, 40: 9, 60: 4, 85: 2}, per=1000)
EMIGRANT_SHARE = 0.2

# By sex and age, for people with none of the conditions. Infant deaths come on top, in the first weeks.
DEATH_RATE = np.array(
    [
        by_age({0: 0.15, 12: 0.1, 18: 0.25}, per=1000) + 0.0115 * np.exp(0.115 * (AGES - 75)),
        by_age({0: 0.2, 12: 0.13, 18: 0.65}, per=1000) + 0.018 * np.exp(0.106 * (AGES - 75)),
    ]
)
INFANT_DEATH_RISK = np.array([0.0048, 0.0057])
# A condition multiplies the death rate most in the young.
EXCESS_DEATH_SCALE = by_age({0: 3.5, 40: 3.5, 70: 1, 90: 0.35})


def incidence_by_sex(condition: Condition) -> np.ndarray:
    """Rows are sexes and columns ages."""
    return np.outer(np.array([1, condition.male_ratio]) * 2 / (1 + condition.male_ratio), condition.incidence)


def death_ratio_by_age(condition: Condition) -> np.ndarray:
    return 1 + (condition.death_ratio - 1) * EXCESS_DEATH_SCALE
