"""Where and when people are insured, and events drawn over that time."""

from dataclasses import dataclass

import numpy as np

from epimart.demo.claims.model import LAST_DAY, NEVER, YEAR_STARTS
from epimart.demo.claims.people import ABROAD, People


@dataclass(frozen=True)
class Residences:
    """One element per person and jurisdiction. Both days are inclusive."""

    person: np.ndarray
    jurisdiction: np.ndarray
    first_day: np.ndarray
    last_day: np.ndarray


@dataclass(frozen=True)
class PersonYears(Residences):
    """Residences cut at each year's start."""

    residence: np.ndarray
    year_index: np.ndarray
    age: np.ndarray

    def draw(
        self, yearly_rate: np.ndarray, rng: np.random.Generator, since: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The person-year and the day of each event of a Poisson process, which starts no earlier than `since`."""
        first = self.first_day if since is None else np.maximum(self.first_day, since)
        days = np.maximum(self.last_day - first + 1, 0)
        expected = np.cumsum(yearly_rate * days / 365.25)
        row = np.searchsorted(expected, np.sort(rng.random(rng.poisson(expected[-1]))) * expected[-1], side="right")
        return row, first[row] + (rng.random(len(row)) * days[row]).astype(np.int32)


def residences_of(people: People) -> Residences:
    movers = np.flatnonzero((people.move < NEVER) & (people.destination != ABROAD))
    end = np.minimum(people.death, LAST_DAY)
    return Residences(
        person=np.concatenate([np.arange(len(end)), movers]).astype(np.int32),
        jurisdiction=np.concatenate([people.origin, people.destination[movers]]).astype(np.int8),
        first_day=np.concatenate([people.entry, people.move[movers]]).astype(np.int32),
        last_day=np.concatenate([np.minimum(end, people.move - 1), end[movers]]).astype(np.int32),
    )


def person_years_of(people: People, residences: Residences) -> PersonYears:
    first = np.maximum(residences.first_day[:, None], YEAR_STARTS[:-1])
    last = np.minimum(residences.last_day[:, None], YEAR_STARTS[1:] - 1)
    insured = first <= last
    row, year_index = np.nonzero(insured)
    person = residences.person[row]
    age = people.age[year_index, person]
    return PersonYears(person, residences.jurisdiction[row], first[insured], last[insured], row, year_index, age)


def is_insured(people: People, person: np.ndarray, day: np.ndarray) -> np.ndarray:
    is_alive = (day >= people.entry[person]) & (day <= np.minimum(people.death[person], LAST_DAY))
    return is_alive & (people.home_on(person, day) != ABROAD)
