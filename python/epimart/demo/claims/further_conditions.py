"""Conditions of the library ccdss that the demo can show, and that its default build does not run.

They take over some visits that were for other diagnoses, and draw on a random stream of their own. So they change no
figure of the default conditions.
"""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from epimart.demo.claims.codes import EMPTY, other_icd9_codes, text_column
from epimart.demo.claims.exposure import PersonYears
from epimart.demo.claims.model import NEVER, by_age
from epimart.demo.claims.people import People


@dataclass(frozen=True)
class FurtherCondition:
    icd9: str
    incidence: np.ndarray
    past_share: float  # as for the other conditions
    visit_share: float


CONDITIONS = {
    "dementia": FurtherCondition("290", by_age({60: 1, 70: 6, 80: 25, 90: 60}, per=1000), 0.4, 0.45),
    "autism": FurtherCondition("299", by_age({1: 1, 4: 3, 12: 0.5, 20: 0}, per=1000), 0.5, 0.7),
    "epilepsy": FurtherCondition("345", by_age({0: 1, 20: 0.5, 60: 0.7, 85: 1.8}, per=1000), 0.3, 0.8),
    "rheumatoid_arthritis": FurtherCondition("714", by_age({16: 0.2, 45: 1.2, 70: 2.5}, per=1000), 0.4, 0.6),
}
# Some of what was taken for rheumatoid arthritis is billed as psoriatic arthritis from a year later.
REVISED_SHARE, REVISED_CODE = 0.12, "696"


def further_onsets(people: People, years: PersonYears, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """For each condition, each person's day of onset, or NEVER."""
    count = len(people.sex)
    entry_age = np.clip((people.entry - people.birth) // 366, 0, 110)
    onsets = {}
    for name, condition in CONDITIONS.items():
        has_it = rng.exponential(size=count) < condition.past_share * condition.incidence.cumsum()[entry_age]
        onsets[name] = np.where(has_it, people.entry - 1, NEVER)
        row, day = years.draw(condition.incidence[years.age], rng)
        np.minimum.at(onsets[name], years.person[row], day)
    return onsets


def with_further_conditions(claims: pa.Table, onsets: dict[str, np.ndarray], rng: np.random.Generator) -> pa.Table:
    first = claims["diagnosis_1"].chunk(0)
    texts, code = first.dictionary.to_pylist(), first.indices.fill_null(EMPTY).to_numpy().copy()
    others = {other.replace(".", "") for other in other_icd9_codes()}
    person = claims["person_id"].chunk(0).indices.to_numpy()
    day = claims["service_date"].chunk(0).cast(pa.int32()).to_numpy()
    # The last element is EMPTY's. Mistyped ids are numbered after the real ones.
    is_other = np.array([text in others for text in texts] + [False])
    free = np.flatnonzero(is_other[code] & (person < len(onsets["dementia"])))

    arthritis = onsets["rheumatoid_arthritis"]
    revised = np.where(rng.random(len(arthritis)) < REVISED_SHARE, arthritis + 365, NEVER)
    billed = [(onsets[name], one.icd9, one.visit_share) for name, one in CONDITIONS.items()]
    for onset, icd9, share in [*billed, (revised, REVISED_CODE, 0.8)]:
        since = free[onset[person[free]] <= day[free]]
        code[since[rng.random(len(since)) < share]] = len(texts)
        texts.append(icd9)
    return claims.set_column(claims.column_names.index("diagnosis_1"), "diagnosis_1", text_column(code, texts))
