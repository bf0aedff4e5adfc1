"""Seeded random histories, crowded around every boundary of the rules. All are synthetic."""

import random
from datetime import date, timedelta

import pandas as pd

FIRST_YEAR, LAST_YEAR = 2000, 2005
CARDIOVASCULAR = "cardiovascular_disease"

# Each code with its system and what it means, read from the publications and not from the seeds.
DIAGNOSES = {
    "250": ("icd9", {"diabetes", "diabetes_2024"}),
    "250.10": ("icd9", {"diabetes", "diabetes_2024"}),
    "e11.9": ("icd10", {"diabetes", "diabetes_2024"}),
    "E12": ("icd10", {"diabetes"}),
    "E15": ("icd10", set()),
    "025.0": ("icd9", set()),
    "650": ("icd9", {"pregnancy", "pregnancy_2024"}),
    "641.1": ("icd9", {"pregnancy_2024"}),
    "O30.9": ("icd10", {"pregnancy", "pregnancy_2024"}),
    "O31.1": ("icd10", {"pregnancy_2024"}),
    "4019": ("icd9", {"hypertension", "hypertensive_disease", CARDIOVASCULAR}),
    "I14": ("icd10", {"hypertensive_disease", CARDIOVASCULAR}),
    "I21.4": ("icd10", {"ihd", "ischemic_heart_disease", "acute_myocardial_infarction", CARDIOVASCULAR}),
    "414 01": ("icd9", {"ihd", "ischemic_heart_disease", CARDIOVASCULAR}),
    "428.0": ("icd9", {"heart_failure", CARDIOVASCULAR}),
    "I64": ("icd10", {"stroke", CARDIOVASCULAR}),
    "I78.9": ("icd10", {CARDIOVASCULAR}),
    "I79": ("icd10", set()),
    "N18.3": ("icd10", {"chronic_kidney_disease"}),
    "J44": ("icd10", {"copd"}),
    "493.9": ("icd9", {"asthma"}),
    "274": ("icd9", {"gout"}),
    "S88.1": ("icd10", {"trauma_or_cancer"}),
    "170.7": ("icd9", {"trauma_or_cancer"}),
    "E83.0": ("icd10", {"trauma_or_cancer"}),
    "E830.1": ("icd9", set()),
}
TEXTS = {"Diabetes Mellitus": {"diabetes"}, "diabetes insipidus": set()}
PROCEDURES = {
    ("1.VQ.93.LA", None): {"lower_limb_amputation"},
    ("1.IJ.57.GQ", "cci"): {"ihd"},
    ("1.IJ.57.LA", None): set(),
    ("84.15", "icd9"): {"lower_limb_amputation"},
    ("84.15", "ccp"): set(),
    ("96.12", "ccp"): {"lower_limb_amputation"},
    ("39.95", "icd9"): {"chronic_kidney_disease"},
}
GAPS = [0, 1, 2, 30, 90, 91, 120, 121, 180, 181, 365, 366, 730, 731]
EDGE_DAYS = [(3, 31), (4, 1), (9, 30), (10, 1), (10, 2), (8, 31), (9, 1), (2, 28), (3, 1), (3, 2), (12, 31), (1, 1)]


def random_extract(seed, people=500):
    chance = random.Random(seed)

    def day(first_year, last_year):
        year = chance.randint(first_year, last_year)
        if chance.random() < 0.5:
            return date(year, *chance.choice(EDGE_DAYS))
        return date(year, 1, 1) + timedelta(chance.randrange(365))

    def maybe(probability, value):
        return value if chance.random() < probability else None

    registry, claims, stays = [], [], []
    for number in range(people):
        # Each id is in both jurisdictions, as two people.
        who = {"jurisdiction": ["east", "l'ouest"][number % 2], "person_id": f"{number // 2:05}"}
        birth = chance.choice([day(1910, 2005), day(1945, 1990), day(1945, 1990), day(1997, 2005), date(1984, 2, 29)])
        death, sex = maybe(0.2, day(1999, 2006)), chance.choice("FFFFMMMX")
        for _ in range(chance.choice([0] + [1, 2, 3] * 8)):
            start = chance.choice([day(1990, 2000), day(1998, 2005)])
            end = maybe(0.5, start + timedelta(chance.choice([-1, 0, 1, 365, 800, 3000, 5000])))
            born = birth + timedelta(chance.random() < 0.01)
            span = {"sex": sex, "birth_date": born, "death_date": death, "coverage_start": start, "coverage_end": end}
            registry.append(who | span)

        usual = [chance.choice(["250", "e11.9", "4019", "274"]), *chance.sample(sorted(DIAGNOSES), 3)]
        usual += chance.sample(["650", "641.1", "O30.9", "O31.1"], 1)
        when = day(2000, 2005)
        for _ in range(chance.randrange(30)):
            when += timedelta(chance.choice(GAPS) * chance.choice([-1, 1]))
            if chance.random() < 0.1 or not 1999 <= when.year <= 2006:
                when = chance.choice([day(2000, 2005), day(2000, 2005), death or birth])
            first = chance.choice(usual)
            same_system = [code for code in usual if DIAGNOSES[code][0] == DIAGNOSES[first][0]]
            codes = {
                "diagnosis_1": maybe(0.9, first),
                "diagnosis_2": maybe(0.4, chance.choice(same_system)),
                "diagnosis_3": maybe(0.2, chance.choice(same_system)),
                "code_system": maybe(0.5, DIAGNOSES[first][0]),
            }
            if chance.random() < 0.8:
                text = maybe(0.3, chance.choice(sorted(TEXTS)))
                provider = chance.choice(["gp", "gp", "specialist", "other", None])
                claims.append(who | codes | {"service_date": when, "diagnosis_text": text, "provider_type": provider})
            else:
                procedure, system = maybe(0.5, chance.choice(list(PROCEDURES))) or (None, None)
                discharge = maybe(0.95, when + timedelta(chance.choice([-1, 0, 0, 1, 2, 7, 40, 400])))
                stay = {"admission_date": when, "discharge_date": discharge}
                stays.append(who | codes | stay | {"procedure_1": procedure, "procedure_system": system})
    return {"registry": registry, "physician_claims": claims, "hospital_stays": stays}


def write_extract(extract, folder, file_format="csv"):
    """With a condition of the user's own: three claims or two stays in a year, from an age inside a group."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = extract | {
        "case_definitions": [
            {"condition": "gout", "minimum_age": 18, "stays_needed": 2, "claims_needed": 3, "window_days": 365}
        ],
        "code_sets": [{"code_set": "gout", "code_system": "icd9", "code_from": "274"}],
    }
    for name, rows in tables.items():
        getattr(pd.DataFrame(rows), f"to_{file_format}")(folder / f"{name}.{file_format}", index=False)
    return folder
