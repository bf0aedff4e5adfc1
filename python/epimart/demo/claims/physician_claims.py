"""Simulates what physicians bill: care for the conditions, false alarms, pregnancies and everything else."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from epimart.demo.claims import model
from epimart.demo.claims.codes import EMPTY, Vocabulary, other_icd9_codes, text_column
from epimart.demo.claims.exposure import PersonYears, is_insured
from epimart.demo.claims.model import CONDITIONS, DIABETES, LAST_DAY
from epimart.demo.claims.people import People

VISITS_BY_AGE = model.by_age({0: 1.5, 5: 0.6, 15: 0.55, 30: 0.8, 50: 1.05, 70: 1.8, 85: 2.3})
PROVIDER_TYPES = ("gp", "specialist", "other")
DIAGNOSIS_TEXTS = ("diabetes", "diabetes mellitus", "back pain", "sore throat", "annual exam")
DUPLICATE_SHARE = 0.02
FALSE_ALARMS_PER_ONSET = 0.2
AFTER_DEATH_SHARE = 0.02  # of those who die
UNKNOWN_PERSON_SHARE = 0.001

# The person, the day and the diagnosis of some claims.
Claims = tuple[np.ndarray, np.ndarray, np.ndarray]


def physician_claims(
    people: People, years: PersonYears, ids: pa.Array, claims_per_person: int, rng: np.random.Generator
) -> tuple[pa.Table, dict[str, int]]:
    """The claims in order of date, and how many bad ones of each kind are among them."""
    codes = Vocabulary()
    specific = [*_condition_claims(people, years, codes, rng), *_pregnancy_claims(people, codes, rng)]
    person, day, code = _joined(specific)
    insured = is_insured(people, person, day)
    specific = [(person[insured], day[insured], code[insured])]
    remaining = max(len(ids) * claims_per_person / (1 + DUPLICATE_SHARE) - insured.sum(), 0)
    person, day, code = _joined([*specific, _other_claims(people, years, remaining, codes, rng)])

    repeated = np.flatnonzero(rng.random(len(day)) < DUPLICATE_SHARE)
    dead = np.flatnonzero(people.death < np.minimum(people.move, LAST_DAY - 60))
    dead = dead[rng.random(len(dead)) < AFTER_DEATH_SHARE]
    late = (dead, people.death[dead] + rng.integers(1, 61, len(dead)), codes.draw(other_icd9_codes(), len(dead), rng))
    person, day, code = _joined([(person, day, code), (person[repeated], day[repeated], code[repeated]), late])
    home = people.home_on(person, day).astype(np.int8)

    # A mistyped number: the registry's ids are all digits.
    mistyped = rng.choice(len(day) - len(dead), round(len(day) * UNKNOWN_PERSON_SHARE), replace=False)
    person[mistyped] = len(ids) + np.arange(len(mistyped))
    ids = pa.concat_arrays([ids, pa.array([f"X{n:08}" for n in rng.integers(10**8, size=len(mistyped))], pa.string())])

    shuffled = rng.permutation(len(day))
    order = shuffled[np.argsort((day[shuffled] - model.FIRST_DAY).astype(np.int16), kind="stable")]
    table = {
        "jurisdiction": text_column(home[order], model.JURISDICTION_NAMES),
        "person_id": text_column(person[order], ids),
        "service_date": pa.array(day[order], pa.date32()),
        **_diagnosis_columns(code[order], codes, rng),
        "code_system": text_column(np.zeros(len(day), np.int8), ["icd9"]),
        "provider_type": text_column(np.digitize(rng.random(len(day)), [0.66, 0.96]).astype(np.int8), PROVIDER_TYPES),
    }
    return pa.table(table), {"unknown person": len(mistyped), "after death": len(dead)}


def _condition_claims(
    people: People, years: PersonYears, codes: Vocabulary, rng: np.random.Generator
) -> Iterator[Claims]:
    count = len(people.sex)
    for onset, condition in zip(people.onset, CONDITIONS, strict=True):
        is_billed = rng.random(count) >= condition.unbilled_share
        diagnosed = np.flatnonzero(is_billed & (onset <= LAST_DAY))
        yield diagnosed, onset[diagnosed], codes.draw(condition.icd9, len(diagnosed), rng)

        rate = condition.claims_per_year * rng.gamma(3, 1 / 3, count) * is_billed
        row, day = years.draw(rate[years.person], rng, since=onset[years.person])
        yield years.person[row], day, codes.draw(condition.icd9, len(row), rng)

        # A suspicion that tests rule out. One in four is billed twice, which makes a false positive.
        row, day = years.draw(FALSE_ALARMS_PER_ONSET * condition.incidence[years.age], rng)
        again = rng.random(len(row)) < 0.25
        row, day = np.append(row, row[again]), np.append(day, day[again] + rng.integers(7, 90, again.sum()))
        yield years.person[row], day, codes.draw(condition.icd9, len(row), rng)


def _pregnancy_claims(people: People, codes: Vocabulary, rng: np.random.Generator) -> Iterator[Claims]:
    babies = np.flatnonzero(people.mother >= 0)
    mother, delivery = people.mother[babies], people.birth[babies]
    for days_before in (200, 140, 80, 30):
        yield mother, delivery - days_before, codes.draw(("V22", "V22.1"), len(mother), rng)
    yield mother, delivery, codes.draw(("650", "664.0", "669.7", "660"), len(mother), rng)
    # Gestational diabetes billed as diabetes, which the case definition has to see through.
    affected = rng.random(len(mother)) < model.GESTATIONAL_DIABETES_SHARE
    for days_before in (85, 55, 20):
        yield mother[affected], delivery[affected] - days_before, codes.draw(("250", "648.8"), affected.sum(), rng)


def _other_claims(
    people: People, years: PersonYears, expected: float, codes: Vocabulary, rng: np.random.Generator
) -> Claims:
    count = len(people.sex)
    habit = rng.gamma(2, 0.5, count) * np.where(people.sex == model.FEMALE, 1.2, 0.8)
    conditions = sum(onset[years.person] <= years.last_day for onset in people.onset)
    rate = VISITS_BY_AGE[years.age] * habit[years.person] * (1 + 0.2 * conditions)
    row, day = years.draw(rate * expected / (rate * (years.last_day - years.first_day + 1) / 365.25).sum(), rng)
    return years.person[row], day, codes.draw(other_icd9_codes(), len(row), rng)


def _diagnosis_columns(first: np.ndarray, codes: Vocabulary, rng: np.random.Generator) -> dict[str, pa.Array]:
    second, third = np.full((2, len(first)), EMPTY, np.int16)
    text = np.full(len(first), EMPTY, np.int8)
    chance = rng.random(len(first))
    for field, filled in ((second, chance < 0.16), (third, chance < 0.04)):
        field[filled] = codes.draw(other_icd9_codes(), filled.sum(), rng)
    # The reason for the visit comes second, where a rule that reads only the first field misses it.
    swapped = chance < 0.08
    first[swapped], second[swapped] = second[swapped], first[swapped]

    uncoded = np.flatnonzero(chance > 0.98)
    is_diabetes = np.isin(first[uncoded], codes.numbers(CONDITIONS[DIABETES].icd9))
    is_other = np.isin(first[uncoded], codes.numbers(other_icd9_codes()))
    text[uncoded[is_diabetes]] = rng.integers(0, 2, is_diabetes.sum())
    text[uncoded[is_other]] = rng.integers(2, len(DIAGNOSIS_TEXTS), is_other.sum())
    first[text != EMPTY] = EMPTY

    billed = pa.array([code.replace(".", "") for code in codes.texts])
    columns = {f"diagnosis_{n}": text_column(field, billed) for n, field in enumerate((first, second, third), 1)}
    return columns | {"diagnosis_text": text_column(text, DIAGNOSIS_TEXTS)}


def _joined(parts: list[Claims]) -> Claims:
    person, day, code = (np.concatenate(column) for column in zip(*parts, strict=True))
    return person.astype(np.int32), day.astype(np.int32), code
