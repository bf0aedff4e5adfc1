"""Simulates a drug plan's dispensings: treatment for dementia, and a few of other drugs."""

import numpy as np
import pyarrow as pa

from epimart.demo.claims import model
from epimart.demo.claims.codes import Vocabulary, text_column
from epimart.demo.claims.exposure import PersonYears

DEMENTIA_DINS = ("02232043", "02232044", "02242115")
INVENTED_DINS = tuple(f"99{number:06}" for number in range(200))
TREATED_SHARE = 0.4
REFILLS_PER_YEAR = 4
OTHER_DISPENSINGS = model.by_age({0: 0.05, 60: 0.2, 85: 0.5})


def drug_claims(years: PersonYears, dementia_onset: np.ndarray, ids: pa.Array, rng: np.random.Generator) -> pa.Table:
    """In order of date."""
    codes = Vocabulary()
    is_treated = rng.random(len(ids)) < TREATED_SHARE
    refills = years.draw(REFILLS_PER_YEAR * is_treated[years.person], rng, since=dementia_onset[years.person])
    others = years.draw(OTHER_DISPENSINGS[years.age], rng)
    row, day = np.concatenate([refills, others], axis=1)
    code = np.append(codes.draw(DEMENTIA_DINS, len(refills[0]), rng), codes.draw(INVENTED_DINS, len(others[0]), rng))
    order = np.argsort(day, kind="stable")
    return pa.table(
        {
            "jurisdiction": text_column(years.jurisdiction[row[order]], model.JURISDICTION_NAMES),
            "person_id": text_column(years.person[row[order]], ids),
            "dispense_date": pa.array(day[order].astype(np.int32), pa.date32()),
            "drug_code": text_column(code[order], codes.texts),
            "drug_system": text_column(np.zeros(len(day), np.int8), ["din"]),
        }
    )
