"""Secondary suppression: hides more cells until no count that primary suppression hid can be worked out.

It treats one year at a time, with all conditions together: first the people, then each measure's events.
"""

import numpy as np
import pandas as pd
import pyarrow as pa

from epimart.disclosure.events import protect_events
from epimart.disclosure.layer import Alternatives
from epimart.disclosure.people import People
from epimart.disclosure.policy import Policy
from epimart.disclosure.rows import Rows

# What it costs to lose a rate: more for each way in which it is a total, by jurisdiction, sex and age.
TOTAL_WEIGHTS = np.array([2.0, 2.0, 2.0])
# Where few children have a condition, either all ages or the adults must go. All ages is the headline.
ALL_AGES_WEIGHT = 5.0
# A row with no events loses only its interval, and one that is already hidden only its denominator.
MINOR_LOSS = 0.1


def suppress(frame: pd.DataFrame, policy: Policy) -> pa.Table:
    """For each row of one year, what to hide, and the alternative tables that change its counts.

    An alternative's number is listed as it is where the count is one higher, and negated where it is one lower. They
    are listed on the finest rows, and for denominators only on those of prevalence.
    """
    rows = Rows.read(frame)
    has_events = rows.numerator > 0
    weight = np.prod(np.where(rows.grid.is_total.T, TOTAL_WEIGHTS, 1), axis=1)
    is_all_ages = frame["age_to"].isna() & (
        frame["age_from"] == frame.groupby("condition")["age_from"].transform("min")
    )
    weight[is_all_ages] *= ALL_AGES_WEIGHT
    is_hidden = rows.is_primary
    alternatives = Alternatives()

    people = People(rows, weight * np.where(is_hidden | ~has_events, MINOR_LOSS, 1))
    alternatives.add(people, people.protect_sensitive())
    for measure in np.unique(rows.measure[rows.is_event]):
        index = np.flatnonzero(rows.measure == measure)
        is_lost = is_hidden[index] | (people.hidden()[people.denominators(index)] & policy.protect_small_groups)
        loss = np.where(is_lost, 0, weight[index])
        is_hidden[index] |= protect_events(people, index, loss, alternatives, policy.protect_across_conditions)
    alternatives.add(people, people.protect_sensitive())

    hidden_people = people.hidden()
    is_denominator_hidden = hidden_people[people.denominators(np.arange(len(frame)))]
    is_hidden[people.own_rows] |= hidden_people[people.numerators(people.own_rows)]
    # Events over any hidden denominator go too, or the pattern would tell small groups from their protectors.
    is_hidden |= is_denominator_hidden & has_events & policy.protect_small_groups
    listed = alternatives.by_slot(2 * len(frame))
    return pa.table(
        {
            "row_id": frame["row_id"].to_numpy(np.int64),
            "is_numerator_hidden": is_hidden,
            "is_denominator_hidden": is_denominator_hidden,
            "numerator_alternatives": listed[: len(frame)],
            "denominator_alternatives": listed[len(frame) :],
        }
    )
