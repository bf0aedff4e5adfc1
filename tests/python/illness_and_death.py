"""A synthetic, steady population that is born, falls ill and dies, followed by single years of age.

People stay from one year to the next, so the counts are correlated as a registry's are. No rate changes with time.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

AGES = np.arange(111)
AGE_FROM = np.array([0, 1, *range(5, 90, 5)])
# Yearly chances, like those of diabetes.
ONSET = np.interp(AGES, [1, 20, 45, 70, 90], [0.0002, 0.0005, 0.005, 0.018, 0.01], left=0)
DYING = np.minimum(0.0003 + 0.014 * np.exp(0.105 * (AGES - 75)), 0.5)
DYING_ILL = 1.6 * DYING


@dataclass(frozen=True)
class Simulated:
    """Populations × years × age groups."""

    cases: np.ndarray
    non_cases: np.ndarray
    new_cases: np.ndarray
    case_deaths: np.ndarray
    non_case_deaths: np.ndarray

    def rates(self, measure):
        """Numerators and denominators."""
        return {
            "prevalence": (self.cases, self.cases + self.non_cases),
            "incidence": (self.new_cases, self.non_cases + self.new_cases),
            "mortality": (self.non_case_deaths, self.non_cases),
        }[measure]

    def standardized(self, measure):
        """Rates and their Poisson errors, with the same weight for each age group."""
        events, people = self.rates(measure)
        return (events / people).mean(axis=-1), np.sqrt((events / people**2).sum(axis=-1)) / len(AGE_FROM)

    def count_rows(self):
        """As claims_counts, with each population a jurisdiction."""
        names = ["jurisdiction", "year", "age_from"]
        axes = [[f"{number:05}" for number in range(len(self.cases))], range(self.cases.shape[1]), AGE_FROM]
        grid = pd.MultiIndex.from_product(axes, names=names).to_frame(index=False)
        parts = [
            grid.assign(measure=measure, case_status=status, value=values.ravel())
            for measure, status, values in [
                ("population", "case", self.cases),
                ("population", "non_case", self.non_cases),
                ("incident_cases", "case", self.new_cases),
                ("deaths", "case", self.case_deaths),
                ("deaths", "non_case", self.non_case_deaths),
            ]
        ]
        return pd.concat(parts).assign(condition="c", sex="F", minimum_age=1)


def steady_state(onset=ONSET):
    """Of one newborn, the chances of starting each age well and ill."""
    well, ill = np.ones(len(AGES)), np.zeros(len(AGES))
    for age in AGES[:-1]:
        well[age + 1] = well[age] * (1 - onset[age]) * (1 - DYING[age])
        ill[age + 1] = (ill[age] + well[age] * onset[age]) * (1 - DYING_ILL[age])
    return well, ill


def simulate(people, years, populations=1, seed=None, onset=ONSET):
    """Without a seed, the counts are the expected ones."""
    random = np.random.default_rng(seed)
    poisson, binomial = (np.asarray, np.multiply) if seed is None else (random.poisson, random.binomial)
    births = people / np.sum(steady_state(onset))
    well, ill = (poisson(np.tile(births * share, (populations, 1))) for share in steady_state(onset))
    counts = []
    for _ in range(years):
        new = binomial(well, onset)
        ill, well = ill + new, well - new
        ill_deaths, well_deaths = binomial(ill, DYING_ILL), binomial(well, DYING)
        counts.append([ill, well, new, ill_deaths, well_deaths])
        well = np.column_stack([poisson(np.full(populations, births)), (well - well_deaths)[:, :-1]])
        ill = np.pad((ill - ill_deaths)[:, :-1], [(0, 0), (1, 0)])
    return Simulated(*np.add.reduceat(np.array(counts), AGE_FROM, axis=-1).transpose(1, 2, 0, 3))
