"""A person's history as text."""

import textwrap
from collections.abc import Iterator
from datetime import date, timedelta
from enum import IntEnum

from epimart.operations.explain.histories import ConditionHistory, History, Row

WIDTH = 110
FOR_LIFE = 9999
NOUNS = {"hospital": "stay", "physician": "claim", "drug": "dispensing"}
KINDS = {"stay": "stay", "drug": "dispensing", "physician": "claim"}
ROLES = {
    "evidence": ("counts", "does not count"),
    "pregnancy": ("shows a pregnancy", "shows no pregnancy"),
    "voiding": ("voids its record", "voids nothing"),
    "undoing": ("another diagnosis, which can undo a case", "cannot undo a case"),
}


class Turn(IntEnum):
    """The order of one day's lines."""

    START, RECORD, VERDICT, END = range(4)


Line = tuple[date | None, Turn, str]


def explanation(history: History) -> str:
    person = history.person
    death = f", died {person['death_date']}" if person["death_date"] else ""
    lines = [
        f"{person['person_id']} in {person['jurisdiction']}: sex {person['sex']}, born {person['birth_date']}{death}."
        + " This person is synthetic." * history.is_synthetic
    ]
    if person["last_year"] is not None:
        first, last = history.first_day_of(person["first_year"]), history.first_day_of(person["last_year"] + 1)
        lines.append(
            f"Records are used from {first} to {last - timedelta(1)}. An age is that in the middle of its year."
        )
    if person["problem"]:
        lines.append(f"This person is set aside, with all their records: {person['problem']}.")
    for condition in history.conditions:
        lines += ["", f"{condition.name}: {_verdict(condition)}"]
        if condition.definition:
            lines += textwrap.wrap(condition.definition["rule"], WIDTH, initial_indent="  ", subsequent_indent="  ")
        lines += ["", *_timeline([*_coverage(history), *_records(condition), *_spells(history, condition)])]
    if not history.conditions:
        lines += ["", *_timeline(list(_coverage(history))), "", "No record has a code of a condition that was run."]
    return "\n".join(lines)


def _timeline(lines: list[Line]) -> list[str]:
    ordered = sorted(dict.fromkeys(lines), key=lambda line: (line[0] or date.max, line[1]))
    return [f"  {day or 'no date'!s:<10}  {text}" for day, _, text in ordered]


def _verdict(condition: ConditionHistory) -> str:
    if cases := [spell for spell in condition.spells if not spell["problem"]]:
        if cases[0]["last_year"] == FOR_LIFE:
            return f"a case since {cases[0]['case_date']}."
        years = (dict.fromkeys(map(str, (spell["case_year"], spell["last_year"]))) for spell in cases)
        return f"a case in {', '.join(' to '.join(span) for span in years)}, first on {cases[0]['case_date']}."
    if condition.spells:
        return f"not a case: {condition.spells[0]['problem']}."
    shortfalls = []
    for rule in {rule["rule_key"]: rule for rule in condition.rules if rule["needed"]}.values():
        if count := len({record["episode_start"] for record in _counted(condition, rule)}):
            lack = "too few" if count < rule["needed"] else "not spaced as it asks"
            shortfalls.append(
                f"it needs {_run(rule)}, and the {count} that count{'s' * (count == 1)} "
                f"{'is' if count == 1 else 'are'} {lack}"
            )
    return f"not a case: {'; '.join(shortfalls) or 'no record counts'}."


def _counted(condition: ConditionHistory, rule: Row) -> list[Row]:
    return [one for one in condition.records if one["rule_key"] == rule["rule_key"] and not one["problem"]]


def _run(rule: Row) -> str:
    words = f"{rule['needed']} {NOUNS[rule['source']]}"
    if rule["needed"] == 1:
        return words
    words += "s on different days" if rule["days_apart"] == 1 else f"s at least {rule['days_apart']} days apart"
    words += f" within {rule['window_days']} days" if rule["window_days"] else ""
    years = rule["reference_years"]
    return words + (f" in {years} reporting year{'s' * (years > 1)}" if years else "")


def _coverage(history: History) -> Iterator[Line]:
    spans = history.coverage
    for earlier, span, later in zip([None, *spans], spans, [*spans[1:], None], strict=False):
        if not earlier or (span["first_day"] - earlier["last_day"]).days > 1:
            yield span["first_day"], Turn.START, "coverage starts"
        if span["last_day"] < date.max and (not later or (later["first_day"] - span["last_day"]).days > 1):
            yield span["last_day"], Turn.END, "coverage ends"
        if span["at_risk_from"]:
            yield span["at_risk_from"], Turn.START, "the washout is over: a case from here on is a new one"


def _records(condition: ConditionHistory) -> Iterator[Line]:
    latest: dict[int, date] = {}
    for record in condition.records:
        day, (used, unused) = record["record_date"], ROLES[record["role"]]
        outcome = f"{unused}: {record['problem']}" if record["problem"] else used
        if record["role"] == "evidence" and not record["problem"]:
            before = latest.get(record["rule_key"])
            if record["episode_start"] < day:
                outcome += f", once for the episode that began on {record['episode_start']}"
            elif before:
                days = (day - before).days
                outcome += f", {days} day{'s' * (days > 1)} after the last" if days else ", once for this day"
            latest[record["rule_key"]] = day
        kind = KINDS.get(record["kind"]) or f"{record['kind'].replace('_', ' ')} claim"
        age = "" if record["age"] is None else f"age {record['age']}"
        yield day, Turn.RECORD, f"{kind:<21}  {record['code']:<11}  {age:<7}  {outcome}"


def _spells(history: History, condition: ConditionHistory) -> Iterator[Line]:
    for spell in condition.spells:
        rule = next(rule for rule in condition.rules if rule["source"] == spell["case_source"] and rule["needed"])
        days = ", ".join(map(str, _chain(condition, rule, spell["met_date"])))
        yield spell["met_date"], Turn.VERDICT, f"THE RULE IS MET, by {_run(rule)}: {days}"
        if spell["undone_date"]:
            yield spell["undone_date"], Turn.VERDICT, "THE CASE IS UNDONE, by a second claim for one other diagnosis"
        elif spell["case_date"] > spell["met_date"]:
            outcome = f"NO CASE: {spell['problem']}" if spell["problem"] else "THE CASE DATE"
            yield spell["case_date"], Turn.VERDICT, f"{outcome} ({rule['delay_days']} days later)"
        if spell["last_year"] < history.person["last_year"]:
            year = spell["last_year"] + 1
            yield history.first_day_of(year), Turn.START, f"THE CASE LAPSES: the rule is not met for {year}"


def _chain(condition: ConditionHistory, rule: Row, last_day: date) -> list[date]:
    """The days of the shortest run that ends on `last_day`."""
    days: list[date] = []
    bound = last_day
    for record in reversed(_counted(condition, rule)):
        if record["record_date"] <= bound and len(days) < rule["needed"]:
            days.insert(0, record["record_date"])
            bound = min(days[0] - timedelta(rule["days_apart"]), record["episode_start"] - timedelta(1))
    return days
