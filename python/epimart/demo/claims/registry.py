"""The insurance registry, with coverage in pieces as a real one has it."""

from collections.abc import Callable

import numpy as np
import pyarrow as pa

from epimart.demo.claims.codes import text_column
from epimart.demo.claims.exposure import Residences
from epimart.demo.claims.model import JURISDICTION_NAMES, LAST_DAY, SEXES
from epimart.demo.claims.people import People

RENEWED_SHARE = 0.15


def registry(
    people: People,
    residences: Residences,
    ids: pa.Array,
    moves: np.ndarray,
    region_on: Callable[[np.ndarray, np.ndarray], pa.Array],
    rng: np.random.Generator,
) -> pa.Table:
    """`moves` has the day on which each residence's region changes, and `region_on` a residence's region on a day."""
    person, first, last = residences.person, residences.first_day, residences.last_day
    # A jurisdiction does not hear of the deaths of those who have left it.
    death = np.where(people.death[person] == last, last, LAST_DAY + 1)
    end = np.where(last == LAST_DAY, LAST_DAY + 1, last)

    # A renewal overlaps the old card or leaves a gap, too short to cost anyone an insured year.
    renewed = np.flatnonzero((last - first > 800) & (rng.random(len(person)) < RENEWED_SHARE))
    expiry = rng.integers(first[renewed] + 100, last[renewed] - 100)
    # A move brings a new card, and nobody cancels the old one.
    moved = np.flatnonzero(moves <= last)
    row = np.concatenate([np.arange(len(person)), renewed, moved])
    start = np.concatenate([first, expiry + rng.integers(-60, 60, len(renewed)), moves[moved]])
    end = end[row]
    end[renewed] = expiry
    return pa.table(
        {
            "jurisdiction": text_column(residences.jurisdiction[row], JURISDICTION_NAMES),
            "person_id": text_column(person[row], ids),
            "sex": text_column(people.sex[person[row]], SEXES),
            "birth_date": date_column(people.birth[person[row]]),
            "death_date": date_column(death[row]),
            "coverage_start": date_column(start),
            "coverage_end": date_column(end),
            "region": region_on(row, start),
        }
    )


def date_column(days: np.ndarray) -> pa.Array:
    """Empty for a day after the period."""
    return pa.array(days.astype(np.int32), pa.date32(), mask=days > LAST_DAY)
