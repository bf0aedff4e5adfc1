"""Simulates hospital stays, coded in ICD-9 and CCP until a jurisdiction's year for ICD-10 and CCI."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from epimart.demo.claims import model
from epimart.demo.claims.codes import EMPTY, Vocabulary, other_icd9_codes, other_icd10_codes, text_column
from epimart.demo.claims.exposure import PersonYears
from epimart.demo.claims.model import CONDITION_NAMES, CONDITIONS, DIABETES, by_age
from epimart.demo.claims.people import People

DIAGNOSIS_FIELDS = 5
RECORDED_SHARE = 0.5  # how often a stay lists a condition that the patient has
REVERSED_DATES_SHARE = 0.002
VASCULAR = by_age({20: 0.02, 45: 0.15, 60: 0.6, 70: 1.4, 85: 3.5})

# Codes for the older system, then for the newer.
Codes = tuple[tuple[str, ...], tuple[str, ...]]


@dataclass(frozen=True)
class Reason:
    diagnoses: Codes
    yearly_rate: np.ndarray = field(default_factory=lambda: by_age({0: 0}))
    among: str | None = None
    diabetes_ratio: float = 1
    mean_days: float = 6
    procedures: Codes | None = None


AMPUTATIONS = (("96.11", "96.14", "96.15"), ("1.WL.93.LA", "1.VQ.93.LA", "1.VC.93.LA"))
DELIVERY = Reason((("650", "664.0", "669.7"), ("O80", "O70.0", "O82.0")), mean_days=2.5)
REASONS = (
    Reason((("250.1", "250.2"), ("E10.1", "E11.0")), by_age({0: 0.08, 30: 0.012}), among="diabetes"),
    Reason((("410.9", "410.1"), ("I21.9", "I21.0")), by_age({0: 0.025}), "ischemic_heart_disease", 1.4, 8),
    Reason(
        (("413.9", "414.0"), ("I20.0", "I25.1")),
        by_age({0: 0.06, 85: 0.03}),
        among="ischemic_heart_disease",
        procedures=(("48.02", "48.12"), ("1.IJ.50.GQ", "1.IJ.76.LA")),
    ),
    Reason((("428.0",), ("I50.0",)), by_age({0: 0.15}), "heart_failure", 1.4, 10),
    Reason((("491.2", "496"), ("J44.1", "J44.0")), by_age({35: 0.01, 75: 0.06}), among="copd", mean_days=8),
    Reason((("493.9",), ("J45.9",)), by_age({0: 0.06, 15: 0.008}), among="asthma", mean_days=3),
    Reason((("434.9", "431", "436"), ("I63.9", "I61.9", "I64")), 0.004 * VASCULAR, diabetes_ratio=2.4, mean_days=15),
    Reason((("427.3", "440.2"), ("I48.0", "I70.2")), 0.006 * VASCULAR, diabetes_ratio=1.6),
    Reason((("585", "586"), ("N18.9", "N19")), 0.002 * VASCULAR, diabetes_ratio=6, mean_days=11),
    Reason((("785.4", "707.1"), ("R02", "L97")), 0.0002 * VASCULAR**0.5, None, 20, 25, AMPUTATIONS),
    # After injury or cancer, so not counted as a comorbid amputation.
    Reason((("897.0", "170.7"), ("S88.1", "C40.2")), by_age({5: 0.00006}), mean_days=20, procedures=AMPUTATIONS),
)
OTHER_STAY_RATE = by_age({0: 0.08, 5: 0.02, 30: 0.035, 50: 0.05, 70: 0.12, 90: 0.24})


def hospital_stays(
    people: People, years: PersonYears, ids: pa.Array, rng: np.random.Generator
) -> tuple[pa.Table, dict[str, int]]:
    """The stays in order of admission, and how many bad ones of each kind are among them."""
    codes = Vocabulary()
    icd10_starts = model.YEAR_STARTS[[place.icd10_start_year - model.YEARS[0] for place in model.JURISDICTIONS]]

    def coded(choices: Codes | None, is_icd10: np.ndarray) -> np.ndarray:
        if choices is None:
            return np.full(len(is_icd10), EMPTY, np.int16)
        older, newer = (codes.draw(texts, len(is_icd10), rng) for texts in choices)
        return np.where(is_icd10, newer, older)

    parts = []
    for reason, person, day in _admissions(people, years, rng):
        home = people.home_on(person, day)
        is_icd10 = day >= icd10_starts[home]
        discharge = np.minimum(day + rng.exponential(reason.mean_days, len(day)).round(), people.death[person])
        main, procedure = coded(reason.diagnoses, is_icd10), coded(reason.procedures, is_icd10)
        parts.append(np.array([day, person, home, is_icd10, discharge, main, procedure], np.int32))
    stays = np.concatenate(parts, axis=1)
    day, person, home, system, discharge, main, procedure = stays[:, np.argsort(stays[0], kind="stable")]

    listed = [main]
    for onset, condition in zip(people.onset, CONDITIONS, strict=True):
        code = coded((condition.icd9, condition.icd10), system)
        is_recorded = (onset[person] <= day) & (rng.random(len(day)) < RECORDED_SHARE) & (code != main)
        listed.append(np.where(is_recorded, code, EMPTY))
    listed.append(np.where(rng.random(len(day)) < 0.4, coded((other_icd9_codes(), other_icd10_codes()), system), EMPTY))
    fields = np.array(listed)
    fields = np.take_along_axis(fields, np.argsort(fields == EMPTY, axis=0, kind="stable"), axis=0)[:DIAGNOSIS_FIELDS]

    reversed_dates = rng.random(len(day)) < REVERSED_DATES_SHARE
    discharge[reversed_dates] = day[reversed_dates] - rng.integers(1, 30, reversed_dates.sum())
    table = {
        "jurisdiction": text_column(home, model.JURISDICTION_NAMES),
        "person_id": text_column(person, ids),
        "admission_date": pa.array(day, pa.date32()),
        "discharge_date": pa.array(discharge, pa.date32()),
        **{f"diagnosis_{n}": text_column(numbers, codes.texts) for n, numbers in enumerate(fields, 1)},
        "procedure_1": text_column(procedure, codes.texts),
        "code_system": text_column(system, ["icd9", "icd10"]),
        "procedure_system": text_column(system, ["ccp", "cci"]),
    }
    return pa.table(table), {"discharge before admission": int(reversed_dates.sum())}


def _admissions(
    people: People, years: PersonYears, rng: np.random.Generator
) -> Iterator[tuple[Reason, np.ndarray, np.ndarray]]:
    has_diabetes = people.onset[DIABETES, years.person] <= years.first_day
    other = Reason((other_icd9_codes(), other_icd10_codes()), OTHER_STAY_RATE, diabetes_ratio=1.6)
    for reason in (*REASONS, other):
        since = people.onset[CONDITION_NAMES.index(reason.among), years.person] if reason.among else None
        row, day = years.draw(
            reason.yearly_rate[years.age] * np.where(has_diabetes, reason.diabetes_ratio, 1), rng, since
        )
        yield reason, years.person[row], day
    babies = people.mother >= 0
    yield DELIVERY, people.mother[babies], people.birth[babies]
