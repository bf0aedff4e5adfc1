"""Invented adults: their habits, their circumstances and, from invented odds, their diseases."""

import numpy as np
import pandas as pd
from scipy.special import expit

from epimart.demo.risk_groups.places import AGE_FROM, AGE_SHARES


def draw_ages(random: np.random.Generator, count: int, response: float) -> np.ndarray:
    """Ages from 18. Each year of age raises the chance of responding by the share `response`."""
    chances = AGE_SHARES[1:] * (1 + response) ** AGE_FROM[1:]
    group = 1 + random.choice(len(chances), count, p=chances / chances.sum())
    return AGE_FROM[group] + random.integers(0, np.diff(AGE_FROM, append=95)[group])


def simulate_people(
    random: np.random.Generator, age: np.ndarray, deprivation: np.ndarray, frailty: np.ndarray, excess: float
) -> pd.DataFrame:
    """Categories are numbered from 0. `frailty` is what a household shares, and `excess` raises every log odds."""
    count = len(age)
    decades = (age - 50) / 10

    def graded(shift: np.ndarray | float, *cuts: float) -> np.ndarray:
        return np.digitize(shift + random.logistic(size=count), cuts)

    def happens(log_odds: np.ndarray) -> np.ndarray:
        return random.random(count) < expit(log_odds)

    is_male = random.random(count) < 0.46
    bmi = random.lognormal(np.log(26.6) + 0.012 * decades - 0.005 * decades**2 + 0.01 * deprivation, 0.16)
    is_inactive = happens(np.interp(age, [18, 28, 50, 65, 75], [-0.3, -1.6, -1.1, 1.0, 2.6]) + 0.2 * deprivation)
    employment = np.where(is_inactive, 2, happens(-2.5 + 0.4 * deprivation))
    smoking = np.where(happens(-0.9 - 0.2 * decades + 0.3 * deprivation), 2, happens(-0.8 + 0.25 * decades))
    activity = graded(-0.25 * decades + 0.3 * is_male, -0.7, 1.1)
    cholesterol = happens(-1.7 + 0.4 * np.minimum(decades, 1.5))
    shared = frailty + excess
    sedentary, heaviness = activity == 0, np.digitize(bmi, [25, 30])
    diabetes = -4.1 + 0.38 * decades + 0.6 * heaviness + 0.45 * is_inactive + 0.3 * sedentary
    chd = -4.4 + 0.6 * decades + 1.0 * cholesterol + 0.6 * is_male + 0.3 * deprivation + 0.2 * smoking
    airflow = -4.0 + 0.3 * decades + 0.5 * smoking + 0.65 * sedentary + 0.15 * deprivation
    return pd.DataFrame(
        {
            "age": age,
            "is_male": is_male,
            "is_white": random.random(count) < 0.93,
            "bmi": bmi,
            "employment": employment,
            "smoking": smoking,
            "activity": activity,
            "alcohol": graded(0.5 * is_male - 0.1 * decades, 0.6, 2.4),
            "portions": random.gamma(4, 1.25, count).round(1),
            "education": graded(-0.5 * decades - 0.4 * deprivation, -1.3, 0.9),
            "social_class": graded(0.5 * deprivation, -0.6, 1.0, 2.0),
            "cholesterol": cholesterol,
            "diabetes": happens(diabetes + shared),
            "chd": happens(chd + shared),
            "airflow_obstruction": happens(airflow + shared),
        }
    )
