"""Simulates lives, a year at a time: birth, arrival, onset, moving and death."""

from dataclasses import dataclass

import numpy as np

from epimart.demo.claims import model
from epimart.demo.claims.model import CONDITIONS, DIABETES, FIRST_DAY, LAST_DAY, NEVER, YEAR_STARTS, YEARS

ABROAD = -1


@dataclass(frozen=True)
class People:
    """One element per person. A day that does not come within the period is NEVER."""

    sex: np.ndarray
    birth: np.ndarray
    entry: np.ndarray
    death: np.ndarray
    move: np.ndarray  # the first day in `destination`; nobody moves twice
    origin: np.ndarray
    destination: np.ndarray
    mother: np.ndarray  # -1 unless born in the period to a woman in the data
    onset: np.ndarray  # conditions × people; the day before entry for a condition that they came with
    age: np.ndarray  # years × people, on 1 October

    def home_on(self, person: np.ndarray, day: np.ndarray | int) -> np.ndarray:
        return np.where(self.move[person] <= day, self.destination[person], self.origin[person])


def simulate_people(count: int, rng: np.random.Generator) -> People:
    people = _arrivals(count, rng)
    for index in range(len(YEARS)):
        _find_mothers(people, index, rng)
        _live_year(people, index, rng)
    people.move[people.move > people.death] = NEVER
    people.onset[people.onset > people.death] = NEVER
    return people


def _arrivals(count: int, rng: np.random.Generator) -> People:
    newborns, immigrants = round(count * model.NEWBORN_SHARE), round(count * model.IMMIGRANT_SHARE)
    residents = count - newborns - immigrants
    entry = np.concatenate(
        [rng.integers(FIRST_DAY, LAST_DAY + 1, newborns + immigrants), np.full(residents, FIRST_DAY)]
    )
    entry_age = np.concatenate(
        [
            np.zeros(newborns, int),
            rng.choice(model.AGES, immigrants, p=model.IMMIGRANT_AGES / model.IMMIGRANT_AGES.sum()),
            rng.choice(model.AGES, residents, p=model.RESIDENT_AGES / model.RESIDENT_AGES.sum()),
        ]
    )
    is_newborn = np.arange(count) < newborns
    birth = np.where(is_newborn, entry, entry - 1 - ((entry_age + rng.random(count)) * 365.25).astype(int))
    sex = (rng.random(count) < model.MALE_SHARE[entry_age]).astype(np.int8)

    dies_in_infancy = is_newborn & (rng.random(count) < model.INFANT_DEATH_RISK[sex])
    death = np.where(dies_in_infancy, birth + rng.exponential(20, count).astype(int), NEVER)
    death[death > LAST_DAY] = NEVER

    onset = np.full((len(CONDITIONS), count), NEVER)
    for row, condition in enumerate(CONDITIONS):
        past_hazard = condition.past_share * model.incidence_by_sex(condition).cumsum(axis=1)[sex, entry_age]
        has_it = rng.exponential(size=count) < past_hazard
        onset[row, has_it] = entry[has_it] - 1

    # Whoever is born from 2 October has a birthday still to come on the next 1 October.
    months = (birth - 1).astype("datetime64[D]").astype("datetime64[M]").astype(int)
    age = np.clip(YEARS[:, None] - (1970 + (months + 3) // 12), 0, model.AGES[-1])
    origin = rng.choice(len(model.JURISDICTIONS), count, p=model.JURISDICTION_SHARES)
    move, destination, mother = np.full(count, NEVER), np.full(count, ABROAD), np.full(count, -1)
    return People(sex, birth, entry, death, move, origin, destination, mother, onset, age)


def _find_mothers(people: People, index: int, rng: np.random.Generator) -> None:
    start, stop = YEAR_STARTS[index : index + 2]
    babies = np.flatnonzero((people.birth >= start) & (people.birth < stop) & (people.birth == people.entry))
    fertility = model.FERTILITY[people.age[index]] * (people.sex == model.FEMALE)
    fertility[(people.entry > start) | (people.death < NEVER) | _has_emigrated(people)] = 0
    fertility[people.mother[(people.mother >= 0) & (people.birth > start - 330)]] = 0
    women = np.flatnonzero(fertility)
    babies = babies[: len(women)]
    if len(babies):
        mothers = rng.choice(women, len(babies), replace=False, p=fertility[women] / fertility.sum())
        people.mother[babies] = mothers
        people.origin[babies] = people.home_on(mothers, start)


def _live_year(people: People, index: int, rng: np.random.Generator) -> None:
    start, stop = YEAR_STARTS[index : index + 2]
    here = np.flatnonzero((people.entry < stop) & (people.death == NEVER) & ~_has_emigrated(people))
    since, age, sex = np.maximum(people.entry[here], start), people.age[index, here], people.sex[here]
    had = people.onset[:, here] < since
    home = people.home_on(here, start)

    def strike(days: np.ndarray, rate: np.ndarray) -> np.ndarray:
        """Dates the event for those it befalls this year, and says who they are."""
        wait = rng.exponential(365.25, len(here))
        struck = wait < rate * (stop - since)
        days[here[struck]] = since[struck] + (wait[struck] / rate[struck]).astype(int)
        return struck

    place = np.array([jurisdiction.relative_incidence for jurisdiction in model.JURISDICTIONS])[home]
    period = model.YEARLY_INCIDENCE_GROWTH ** (YEARS[index] - YEARS[-1])
    death_rate = model.DEATH_RATE[sex, age]
    for row, condition in enumerate(CONDITIONS):
        rate = model.incidence_by_sex(condition)[sex, age] * place * period
        strike(people.onset[row], rate * np.where(had[DIABETES], condition.diabetes_ratio, 1) * ~had[row])
        death_rate[had[row]] *= model.death_ratio_by_age(condition)[age[had[row]]]

    # A woman who gives birth this year lives and stays through it.
    is_free = ~np.isin(here, people.mother[people.birth >= start])
    strike(people.death, death_rate * is_free)
    # Only the settled move, so that no stay in a jurisdiction is empty.
    moved = strike(
        people.move, model.MOVE_RATE[age] * is_free * (people.move[here] == NEVER) * (people.entry[here] < start)
    )
    pull = model.JURISDICTION_SHARES * (np.arange(len(model.JURISDICTIONS)) != home[moved, None])
    destination = (rng.exponential(size=pull.shape) ** -1 * pull).argmax(axis=1)
    people.destination[here[moved]] = np.where(rng.random(len(destination)) < model.EMIGRANT_SHARE, ABROAD, destination)


def _has_emigrated(people: People) -> np.ndarray:
    return (people.move < NEVER) & (people.destination == ABROAD)
