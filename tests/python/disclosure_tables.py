"""Small synthetic tables of rates, for the tests of hiding."""

import numpy as np
import pandas as pd

from epimart.demo.rate_tables import random_rates, with_totals

AGES = [(1, 9), (10, 19), (20, 59), (60, 84), (85, None)]


def sparse_table(seed):
    """From a handful of people to thousands, with a third sex, missing series, and groups in which everyone died."""
    random = np.random.default_rng(seed)
    populations = np.exp(random.uniform(np.log(8), np.log(3000), random.integers(1, 4))).astype(int)
    conditions = [(1, 0.3), (20, random.choice([0.03, 0.8])), (1, 0.1)][: random.integers(1, 4)]
    events = {"mortality": (random.choice([0.02, 0.3]), 0.05), "hospital_days": (0.3, 0.02)}
    options = {"other_sex_share": random.choice([0, 0.02]), "lacking_share": random.choice([0, 0.3])}
    return random_rates(seed, populations, conditions=conditions, events=events, ages=AGES, **options)


def by_hand(cases, deaths=None, of=50):
    """Women of one jurisdiction, 1,000 in each age group. Each condition has its cases and their deaths."""
    rows = []
    for condition, counts in cases.items():
        for group, ((age_from, age_to), count) in enumerate(zip(AGES[2:], counts, strict=True)):
            series = [("prevalence", "all", count, 1000), ("incidence", "all", 0, 1000 - count)]
            if deaths:
                died = deaths[condition][group]
                series += [("mortality", "case", died, count), ("mortality", "non_case", of - died, 1000 - count)]
            rows += [(condition, age_from, age_to, *values) for values in series]
    columns = ["condition", "age_from", "age_to", "measure", "case_status", "numerator", "denominator"]
    finest = pd.DataFrame(rows, columns=columns).astype({"age_to": "Int64"})
    return with_totals(finest.assign(jurisdiction="here", year=2000, sex="F", minimum_age=20, per=100))


def hidden(frame, measure):
    rows = frame.query("measure == @measure and not is_numerator_shown and jurisdiction == 'all' and sex == 'all'")
    return sorted(rows["numerator"])
