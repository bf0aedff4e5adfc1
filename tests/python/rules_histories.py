"""Seeded random case definitions and histories, crowded around the rules' boundaries. All are synthetic."""

import random
from datetime import date, timedelta

import pandas as pd

import specifications

FIRST_YEAR, LAST_YEAR = 2000, 2005
PLACES = ["east", "l'ouest"]
KINDS = ["physician", "outpatient", "skilled_nursing", "home_health", "other"]
# No shipped list has these.
DIAGNOSES = {"icd9": ["001", "0011", "0019", "002", "003"], "icd10": ["A00", "A001", "A02"]}
DRUGS = ["N06DA02", "N06DX01", "N05AH03"]
GAPS = [0, 1, 1, 2, 29, 30, 31, 57, 60, 90, 91, 180, 364, 365, 366]
SPAN = {"first_year": FIRST_YEAR, "last_year": LAST_YEAR}


def maybe(chance, probability, *choices):
    return chance.choice(choices) if chance.random() < probability else None


def random_code_set(chance, name, size):
    rows = [("icd9", code) for code in chance.sample(DIAGNOSES["icd9"], size)]
    rows += [("icd10", chance.choice(DIAGNOSES["icd10"])), ("atc", chance.choice(["N06", "N06DA", "N05AH03"]))]
    return [
        {
            "code_set": name,
            "code_system": system,
            "code_from": code,
            "only_whole": maybe(chance, 0.3, True),
            "only_from_year": maybe(chance, 0.1, 2001, 2002),
            "only_to_year": maybe(chance, 0.1, 2002, 2004),
            "only_from_age": maybe(chance, 0.1, 20, 40),
            "only_in_jurisdiction": maybe(chance, 0.1, *PLACES),
            "only_of_types": maybe(chance, 0.3, "M", "M;1"),
        }
        for system, code in rows
    ]


def random_definition(chance, name):
    def code_set(probability, size="wide"):
        return maybe(chance, probability, *(f"{size}_{number}" for number in range(4)))

    years = maybe(chance, 0.4, 1, 2, 3)
    stays = maybe(chance, 0.7, 1, 1, 2, 3)
    definition = {
        "condition": name,
        "code_set": code_set(1),
        "minimum_age": chance.choice([0, 0, 18, 20]),
        "maximum_age": maybe(chance, 0.3, 20, 42),
        "stays_needed": stays,
        "claims_needed": maybe(chance, 0.8 if stays else 1, 1, 2, 2, 2, 3, 3, 4),
        "drugs_needed": maybe(chance, 0.4, 1, 2, 3),
        "window_days": maybe(chance, 0.7, 180, 365, 730),
        "days_apart": maybe(chance, 0.5, 2, 30, 57),
        "stay_fields": chance.choice(["first", "all"]),
        "claim_fields": chance.choice(["first", "all", "all"]),
        "stay_code_set": code_set(0.3),
        "claim_code_set": code_set(0.3),
        "claim_kinds": maybe(chance, 0.4, "physician", "physician;outpatient;home_health"),
        "claims_as_stays": maybe(chance, 0.6 * (stays == 1), "skilled_nursing", "skilled_nursing;home_health"),
        "voiding_code_set": code_set(0.3, "narrow"),
        "reference_years": years,
        "undoing_code_set": code_set(0.4 * (not years), "narrow"),
        "delay_days": maybe(chance, 0.3 * (not years), 1, 365),
    }
    if chance.random() < 0.25:
        definition |= {
            "pregnancy_code_set": code_set(1, "narrow"),
            "pregnancy_records": chance.choice(["all", "stays", "claims"]),
            "pregnancy_days_before": 30,
            "pregnancy_days_after": 90,
        }
    return definition


def random_records(chance, who):
    """Each with its table. Stays are admitted on different days."""
    day, admitted = date(chance.randint(2000, 2004), *chance.choice([(3, 31), (4, 1), (9, 9)])), set()
    for _ in range(chance.randrange(22)):
        day += timedelta(chance.choice(GAPS) * chance.choice([1, 1, -1]))
        system = chance.choice(["icd9", "icd9", "icd9", "icd10"])
        codes = {"diagnosis_1": chance.choice(DIAGNOSES[system]), "diagnosis_2": maybe(chance, 0.4, *DIAGNOSES[system])}
        table = chance.choice(["physician_claims"] * 3 + ["hospital_stays", "drug_claims"])
        if table == "physician_claims":
            yield table, who | codes | {"service_date": day, "kind_of_claim": maybe(chance, 0.5, *KINDS)}
        elif table == "drug_claims":
            yield table, who | {"dispense_date": day, "drug_code": chance.choice(DRUGS)}
        elif day not in admitted:
            admitted.add(day)
            types = {f"diagnosis_type_{number}": chance.choice("M13") for number in (1, 2)}
            dates = {"admission_date": day, "discharge_date": day + timedelta(chance.choice([0, 1, 30, 60]))}
            yield table, who | codes | types | dates


def random_tables(seed=16, definitions=30, people=400):
    chance = random.Random(seed)
    tables = {name: [] for name in ["registry", "code_sets", *specifications.DATED]}
    for number in range(4):
        tables["code_sets"] += random_code_set(chance, f"wide_{number}", 3) + random_code_set(
            chance, f"narrow_{number}", 1
        )
    tables["case_definitions"] = [random_definition(chance, f"random_{number}") for number in range(definitions)]
    for number in range(people):
        who = {"jurisdiction": PLACES[number % 2], "person_id": f"{number // 2:04}"}
        person = {
            "sex": chance.choice("FM"),
            "birth_date": date(chance.choice([1935, 1960, 1962, 1982, 1984]), 10, chance.choice([1, 2])),
            "death_date": maybe(chance, 0.15, date(2003, 4, 1), date(2005, 3, 31)),
        }
        gap = [(date(1990, 1, 1), date(2002, 3, 31)), (date(2003, 4, 1), None)]
        spans = chance.choice([[(date(1990, 1, 1), None)]] * 4 + [gap, gap[:1], gap[1:]])
        tables["registry"] += [who | person | {"coverage_start": start, "coverage_end": end} for start, end in spans]
        for table, row in random_records(chance, who):
            tables[table].append(row)
    return tables


def with_specifications(tables):
    """Frames of text, with the rows of tests/spec/rules.md, and the settings that run every definition."""
    frames = specifications.extract(specifications.OF_RULES)
    lacking = frames["missing_measures"].measure.unique()
    tables = tables | {"missing_measures": [{"jurisdiction": at, "measure": one} for at in PLACES for one in lacking]}
    for name, rows in tables.items():
        texts = [{column: None if value is None else str(value) for column, value in row.items()} for row in rows]
        frames[name] = pd.concat([frames[name], pd.DataFrame(texts)], ignore_index=True)
    conditions = ["diabetes", "ccdss", "ccw", *frames["case_definitions"].condition]
    return frames, specifications.SETTINGS | SPAN | {"conditions": conditions}
