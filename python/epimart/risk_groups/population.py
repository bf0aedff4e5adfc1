"""Step III: the people in each risk group."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epimart.errors import EpimartError
from epimart.risk_groups.logistic import Fit
from epimart.risk_groups.sample import Sample


@dataclass(frozen=True)
class Population:
    """`counts[period, area, class]`, a period being a scenario's year and a class a sex, band and breakdown.

    `periods` has scenario and year, `areas` area and region, and `classes` sex and age_from. `categories` has a row per
    class too, and a column for each survey variable that the population is broken down by, age and sex included.
    """

    periods: pd.DataFrame
    areas: pd.DataFrame
    classes: pd.DataFrame
    categories: pd.DataFrame
    counts: np.ndarray

    def base_period(self, scenario: str = "main") -> int:
        """The first year: in this scenario if it has that year, or else in `main`, or else in the first by name."""
        first = self.periods[self.periods["year"] == self.periods["year"].min()]
        return min(first.index, key=lambda row: ((name := first["scenario"][row]) != scenario, name != "main", name))


@dataclass(frozen=True)
class ClassRisks:
    """Each population class's risk, and its gradient in parameters that have this covariance."""

    risk: np.ndarray
    gradient: np.ndarray
    covariance: np.ndarray

    def cases(self, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Step IV: cases and their standard error among the people counted along the last axis."""
        gradient = counts @ self.gradient
        variance = ((gradient @ self.covariance) * gradient).sum(axis=-1)
        return counts @ self.risk, np.sqrt(np.maximum(variance, 0))


def class_risks(sample: Sample, fit: Fit, population: Population) -> tuple[ClassRisks, list[str]]:
    """Splits each class by the survey's shares of the model's other variables, and averages their risks.

    Also returns the classes that have no respondents, whose shares come from a wider group.
    """
    known = [variable for variable in fit.variables if variable in population.categories]
    class_codes = _class_codes(sample, population, known)
    survey_codes = (
        np.array([fit.groups.codes[variable] for variable in known]).reshape(len(known), len(fit.groups.weight)).T
    )
    risk, gradient = np.zeros(len(class_codes)), np.zeros((len(class_codes), len(fit.coefficients)))
    borrowed = []
    inhabited = population.counts.any(axis=(0, 1))
    for codes in np.unique(class_codes[inhabited], axis=0):
        # Give up the weakest variables first, until some respondents match.
        matched = np.cumprod(survey_codes == codes, axis=1).sum(axis=1)
        donors = matched == matched.max()
        groups = {variable: values[donors] for variable, values in fit.groups.codes.items()}
        groups |= {variable: np.full(donors.sum(), code) for variable, code in zip(known, codes, strict=True)}
        shares = fit.groups.weight[donors] / fit.groups.weight[donors].sum()
        group_risks, group_gradients = fit.risks(groups)
        if matched.max() < len(known):
            label = sample.labels({variable: groups[variable][:1] for variable in known})[0]
            if np.isnan(group_risks).any():
                raise EpimartError(
                    f"the population has people with {label}, whose risk the survey cannot tell, since the variables "
                    f"{', '.join(fit.variables)} repeat one another in it. Take one out of the candidates."
                )
            borrowed += [label] if len(known) < len(fit.variables) else []
        members = (class_codes == codes).all(axis=1)
        risk[members], gradient[members] = shares @ group_risks, shares @ group_gradients
    return ClassRisks(risk, gradient, fit.covariance), borrowed


def _class_codes(sample: Sample, population: Population, variables: Sequence[str]) -> np.ndarray:
    codes = np.zeros((len(population.classes), len(variables)), dtype=np.int64)
    inhabited = population.counts.any(axis=(0, 1))
    for column, variable in enumerate(variables):
        codes[:, column] = pd.Index(sample.categories[variable]).get_indexer(population.categories[variable])
        for category in population.categories[variable].to_numpy()[inhabited & (codes[:, column] < 0)]:
            if not category:
                raise EpimartError(f"area_population has {variable} on some of the geography's rows only. Fill it in.")
            raise EpimartError(
                f"the population has {variable} = {category}, but no respondent in the sample does "
                f"(it has {', '.join(sample.categories[variable])}). Use the same categories in both, or wider ones."
            )
    return codes
