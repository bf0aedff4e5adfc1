"""Equations 2.7 to 2.11 for each draw, and their summaries."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from epimart.small_area.diagnostics import Diagnostics, diagnose, place_by_rank, quantiles
from epimart.small_area.study import Study

MEASURES = ("prevalence", "conditional_incidence", "incidence")
# Draws are worked through in pieces of about this many, which stay in the processor's cache.
PIECE = 120_000


class Rate(NamedTuple):
    """A rate that is published for every place. A band of None is all ages."""

    measure: str
    band: int | None = None
    is_standardized: bool = False


def published_rates(study: Study, parts: int) -> list[Rate]:
    bands = range(len(study.bands)) if len(study.bands) > 1 else []
    ages = [(None, False), (None, True), *((band, False) for band in bands)]
    return [Rate(measure, *age) for measure in MEASURES[: 1 if parts == 1 else 3] for age in ages]


class RateDraws:
    """One rate's draws for the places that have it, made on demand from the draws of cases."""

    def __init__(self, study: Study, cases: np.ndarray, rate: Rate) -> None:
        self.study, self.rate, self.chains = study, rate, cases.shape[3]
        bands = slice(None) if rate.band is None else slice(rate.band, rate.band + 1)
        self._cases, self._people = cases[:, bands], study.by_band_and_place(study.population)[bands]
        self.population = self._people.sum(axis=0)
        self.places = np.flatnonzero((self._people > 0).all(axis=0) if rate.is_standardized else self.population > 0)
        self._draws = cases.shape[3] * cases.shape[4]

    def pieces(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The rate and the number of cases, with a row per place and the chains end to end."""
        for places in np.array_split(self.places, min(-(-len(self.places) * self._draws // PIECE), len(self.places))):
            cases = self._cases[: 1 if self.rate.measure == "prevalence" else 2, :, places]
            cases = cases.reshape(*cases.shape[:3], -1)
            people = self._people[:, places, None].astype(np.float32)
            if self.rate.measure == "prevalence":
                at_risk = people
            elif self.rate.measure == "conditional_incidence":
                at_risk = cases[0]
            else:
                at_risk = np.maximum(people - cases[0], 0) + cases[1]
            total = cases[-1].sum(axis=0)
            if self.rate.is_standardized:
                weights = self.study.standard_weights.astype(np.float32)[:, None, None]
                yield (weights * (cases[-1] / at_risk)).sum(axis=0), total
            else:
                yield total / at_risk.sum(axis=0), total

    def diagnostics(self) -> Iterator[Diagnostics]:
        return (diagnose(rates, np.sort(rates), self.chains) for rates, _ in self.pieces())

    def summarize(self, confidence_level: float) -> dict[str, np.ndarray]:
        """One value per place in `places`. Rates are proportions."""
        limits = [(1 - confidence_level) / 2, (1 + confidence_level) / 2]
        draws = np.empty((len(self.places), self._draws), np.float32)
        done, summaries = 0, []
        for rates, cases in self.pieces():
            draws[done : done + len(rates)] = rates
            done += len(rates)
            moments = [rates.mean(axis=1, dtype=float), rates.std(axis=1, dtype=float, ddof=1)]
            intervals = [*quantiles(np.sort(rates), limits), *quantiles(np.sort(cases), limits)]
            summaries.append(np.array([*moments, cases.mean(axis=1, dtype=float), *intervals]))
        names = ["estimate", "se", "cases", "ci_lower", "ci_upper", "cases_ci_lower", "cases_ci_upper"]
        summary = dict(zip(names, np.hstack(summaries), strict=True))

        # The total is the last place, and has a rate whenever any other does.
        summary["probability_above_overall"] = np.append((draws[:-1] > draws[-1]).mean(axis=1), np.nan)
        levels = np.split(draws[:-1], [np.searchsorted(self.places, len(self.study.areas))])
        ranks = np.hstack([*(rank_intervals(level, limits) for level in levels), np.full((3, 1), np.nan)])
        return summary | dict(zip(["rank_ci_lower", "rank", "rank_ci_upper"], ranks, strict=True))


def rank_intervals(draws: np.ndarray, limits: list[float]) -> np.ndarray:
    """The lower limit, median and upper limit of each row's rank, 1 being the highest. Overwrites the draws."""
    if not len(draws):
        return np.empty((3, 0))
    descending = np.arange(len(draws), 0, -1, dtype=np.float32)
    width = max(PIECE // len(draws), 16)
    for start in range(0, draws.shape[1], width):
        piece = draws[:, start : start + width]
        piece[:] = place_by_rank(piece.T.copy(), descending).T
    draws.sort(axis=1)
    lower, median, upper = quantiles(draws, [limits[0], 0.5, limits[1]])
    return np.array([np.floor(lower), np.round(median), np.ceil(upper)])
