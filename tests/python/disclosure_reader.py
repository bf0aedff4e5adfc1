"""A reader who tries to work out hidden counts. It shares no code with the product."""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def recovered(frame, threshold=6, step=1, whole_numbers=True):
    """The counts from 1 to `threshold` less one that have one possible value, as (kind, row) pairs.

    A shown count is known only to the nearest `step`.
    """
    rows = list(frame.assign(last_age=frame["age_to"].fillna(999)).itertuples())
    size = len(rows)
    truth = np.append(frame["numerator"], frame["denominator"])

    def cell_of(row):
        return row.condition, row.breakdown, row.subgroup, row.jurisdiction, row.sex, row.age_from, row.last_age

    place = {(*cell_of(r), r.measure, r.case_status): r.Index for r in rows}
    finest = [r for r in rows if "all" not in (r.jurisdiction, r.sex) and not r.is_pooled_age]
    series = defaultdict(list)
    for row in finest:
        series[row.condition, row.breakdown, row.subgroup, row.measure, row.case_status].append(row)

    zeros, targets, at_least_zero, totals = [], [], [], defaultdict(list)
    for row in rows:
        events, people = row.Index, size + row.Index
        cell = cell_of(row)
        cases = place[*cell, "prevalence", "all"]
        differences = [[(people, 1), (events, -1)]] if row.counts_people else []
        differences += [[(cases, 1), (events, -1)]] if row.measure == "incidence" else []
        at_least_zero += differences
        targets += [("numerator", row.Index, [(events, 1)]), ("denominator", row.Index, [(people, 1)])]
        targets += [("difference", row.Index, terms) for terms in differences]
        if "all" in (row.jurisdiction, row.sex) or row.is_pooled_age:
            parts = [
                part.Index
                for part in series[row.condition, row.breakdown, row.subgroup, row.measure, row.case_status]
                if row.jurisdiction in ("all", part.jurisdiction)
                and row.sex in ("all", part.sex)
                and row.age_from <= part.age_from <= part.last_age <= row.last_age
            ]
            zeros += [[(start + row.Index, -1), *((start + part, 1) for part in parts)] for start in (0, size)]
        elif row.measure == "prevalence":
            totals[cell[1:], "population"].append([(people, 1)])
        elif row.measure == "incidence":
            zeros.append([(people, -1), (size + cases, 1), (cases, -1), (events, 1)])
        elif row.case_status == "case":
            zeros.append([(people, -1), (cases, 1)])
        else:
            zeros.append([(people, -1), (size + cases, 1), (cases, -1)])
            if (among_cases := place.get((*cell, row.measure, "case"))) is not None:
                totals[cell[1:], row.measure].append([(events, 1), (among_cases, 1)])
    zeros += [first + [(i, -1) for i, _ in other] for first, *others in totals.values() for other in others]

    subgroups = defaultdict(list)
    for row in (row for row in finest if row.breakdown != "all"):
        whole = place[row.condition, "all", "all", *cell_of(row)[3:], row.measure, row.case_status]
        subgroups[whole, row.breakdown].append(row.Index)
    for (whole, _), parts in subgroups.items():
        zeros += [[(start + whole, -1), *((start + part, 1) for part in parts)] for start in (0, size)]

    def matrix(sums):
        entries = np.array([(line, i, value) for line, terms in enumerate(sums) for i, value in terms])
        return sparse.csr_array((entries[:, 2], (entries[:, 0], entries[:, 1])), shape=(len(sums), 2 * size))

    assert not (matrix(zeros) @ truth).any()
    is_shown = np.append(frame["is_numerator_shown"], frame["is_denominator_shown"])
    alike = defaultdict(list)
    for count in range(threshold, truth.max() + step):
        alike[max(int(count / step + 0.5), 1)].append(count)
    ranges = {count: (counts[0], counts[-1]) for counts in alike.values() for count in counts} | {0: (0, 0)}
    least = np.minimum(truth, 1) * np.tile(frame["is_listed"], 2)
    each = zip(truth, is_shown, least, strict=True)
    bounds = Bounds(*np.array([ranges[n] if shown else (low, n + 20) for n, shown, low in each]).T)
    known = [LinearConstraint(matrix(zeros), 0, 0), LinearConstraint(matrix(at_least_zero), 0, np.inf)]
    sums = matrix([terms for _, _, terms in targets])
    values = sums @ truth
    is_open = (values > 0) & (values < threshold) & frame["is_listed"].to_numpy()[[row for _, row, _ in targets]]
    # Pushing many at once clears most of them in a few programs.
    for signs in [] if whole_numbers else np.random.default_rng(0).choice([-1, 1], (10, len(targets))):
        found = milp((signs * is_open) @ sums, constraints=known, bounds=bounds)
        is_open &= np.abs(sums @ found.x - values) < 0.99
    for target in np.flatnonzero(is_open):
        for sign in (-1, 1):
            if is_open[target]:
                objective = sign * sums[[target]].toarray()[0]
                found = milp(objective, constraints=known, bounds=bounds, integrality=int(whole_numbers))
                assert found.success
                is_open &= np.abs(sums @ found.x - values) < 0.99
    return [targets[target][:2] for target in np.flatnonzero(is_open)]
