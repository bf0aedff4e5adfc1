"""Subgroups, the washout, person-time and multimorbidity, a person and a day at a time."""

import random
from collections import Counter, defaultdict
from datetime import date, timedelta

import numpy as np

from claims_by_hand import RULES, people_and_records
from claims_histories import FIRST_YEAR, LAST_YEAR

BREAKDOWNS = ["region", "income"]
STEPS = [-366, -184, -183, -182, -30, -2, -1, 0, 0, 1, 2, 30, 181, 182, 183, 365]
RATES = {"population": "prevalence", "incident_cases": "incidence", "deaths": "mortality"}


def add_subgroups(extract, start_month, washout_days, seed):
    """Adds regions and incomes, with spans that crowd the middle of a year, a case's washout, and a first birthday."""
    chance = random.Random(seed)

    def middle():
        return (date(chance.randint(FIRST_YEAR, LAST_YEAR), start_month, 1) + timedelta(190)).replace(day=1)

    def near(day):
        return day + timedelta(chance.choice(STEPS))

    spans = defaultdict(list)
    for row in extract["registry"]:
        spans[row["jurisdiction"], row["person_id"]].append(row)
    stays = {(row["jurisdiction"], row["person_id"]): row["admission_date"] for row in extract["hospital_stays"]}
    registry, groups = [], []
    for who, own in spans.items():
        kind, day, first = chance.random(), middle(), own[0]
        if kind < 0.15:
            # A gap around the middle, often as long on one side as on the other.
            gap = chance.choice([1, 2, 40])
            own = [
                first | {"coverage_start": date(1995, 1, 1), "coverage_end": day - timedelta(gap)},
                first | {"coverage_start": day + timedelta(gap + chance.choice([-1, 0, 0, 1])), "coverage_end": None},
            ]
        elif kind < 0.35 and who in stays:
            start = stays[who] - timedelta(washout_days + chance.choice([-1, 0, 1]))
            own = [first | {"coverage_start": start, "coverage_end": None}]
        elif kind < 0.6 and first["birth_date"].year > 1997:
            start = first["birth_date"] + timedelta(chance.choice([365, 366]))
            own = [first | {"coverage_start": start, "coverage_end": None}]
        elif kind < 0.8:
            start = near(day)
            own = [*own, *[first | {"coverage_start": start, "coverage_end": near(middle())}] * chance.choice([1, 2])]
        registry += [row | {"region": chance.choice(["01", "01", "l'île", "north", "Unknown", None])} for row in own]
        for _ in range(chance.choice([0, 1, 1, 2, 3])):
            days = {"from_date": chance.choice([None, near(middle())]), "to_date": chance.choice([None, near(day)])}
            income = chance.choice(["low", "high", "high", None])
            groups.append({"jurisdiction": who[0], "person_id": who[1], **days, "income": income})
    return extract | {"registry": registry, "person_groups": groups}


def subgroup_on(day, spans):
    """`spans` has the first day, the last and the value of each."""
    holding = [(first, value) for first, last, value in spans if first <= day <= (last or date.max)]
    latest = max((first for first, _ in holding), default=None)
    values = [value for first, value in holding if first == latest and value and value != "Unknown"]
    return min(values, default="unknown")


def work_out_further(extract, start_month, washout_days, first_reported_year):
    """Counts above zero by name: each a Counter over keys in the order of its mart."""
    found = defaultdict(Counter)
    incomes = defaultdict(list)
    for row in extract["person_groups"]:
        incomes[row["jurisdiction"], row["person_id"]].append(
            (row["from_date"] or date.min, row["to_date"], row["income"])
        )
    for who, spans, person, records in people_and_records(extract, start_month):
        values = {
            "region": [(s["coverage_start"], s["coverage_end"], s["region"]) for s in spans],
            "income": incomes[who],
        }
        cases = {name: case[0] for name, rule in RULES.items() if (case := person.case(records, rule))}
        at_risk_from = person.at_risk_from(washout_days).toordinal()
        for year in (year for year in person.years if year >= first_reported_year):
            days = np.arange(date(year, start_month, 1).toordinal(), date(year + 1, start_month, 1).toordinal())
            days = days[
                np.any([(first.toordinal() <= days) & (days <= last.toordinal()) for first, last in person.spans], 0)
            ]
            middle = (date(year, start_month, 1) + timedelta(190)).replace(day=1).toordinal()
            nearest = date.fromordinal(days[np.abs(days - middle).argmin()])
            groups = [("all", "all"), *((name, subgroup_on(nearest, values[name])) for name in BREAKDOWNS)]
            age, events = person.age(year), person.events(records, year)
            diseases = {name.removesuffix("_2024") for name, day in cases.items() if person.year(day) <= year}
            for at_least in (2, 3) if age >= 1 else ():
                found["several"][who[0], year, person.sex, max(age // 5 * 5 if age < 85 else 85, 1), at_least] += (
                    len(diseases) >= at_least
                )
            for condition, rule in ((name, rule) for name, rule in RULES.items() if age >= rule.minimum_age):
                age_from = max(first for first in [*range(0, 90, 5), rule.minimum_age] if first <= age)
                case_date, key = cases.get(condition, date.max), (who[0], condition, year, person.sex, age_from)
                case_day, status = case_date.toordinal(), "case" if person.year(case_date) <= year else "non_case"
                is_new = person.year(case_date) == year and case_day >= at_risk_from
                rates = {
                    (RATES.get(name, name), status): (events[name], 1) for name in [*events] if name != "population"
                }
                rates["prevalence", "all"] = (status == "case", 1)
                rates["incidence", "all"] = (is_new, status == "non_case" or is_new)
                for rate, (numerator, denominator) in rates.items():
                    for group in groups:
                        found["numerators"][*group, *key, *rate] += numerator
                        found["denominators"][*group, *key, *rate] += denominator * (rate[0] in RATES.values())
                        found["squares"][*group, *key, *rate] += numerator**2 * rate[0].endswith(("_visits", "_days"))
                for rate, at_risk, event in [
                    (("incidence", "all"), days[(days >= at_risk_from) & (days <= case_day)], case_day),
                    (("mortality", "non_case"), days[days < case_day], person.death.toordinal()),
                    (("mortality", "case"), days[days >= case_day], person.death.toordinal()),
                ]:
                    found["days"][*key, *rate] += len(at_risk)
                    found["events"][*key, *rate] += event in at_risk
    return {name: +counts for name, counts in found.items()}
