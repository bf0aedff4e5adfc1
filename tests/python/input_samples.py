"""Random synthetic input tables as plain Python values, which are what a reading must give back."""

import random
from datetime import date, timedelta

CODES = ["250", "250.10", "250.00", "401", "042", "008.45", "V27.0", "E11.9", "428.0", "493"]
WHOLE_CODES = ["250", "401", "042", "428", "493"]
AGE_GROUPS = [(0, 0), (1, 4), (5, 9), (10, 14), (15, 19), (20, 24), (25, 64), (65, 84), (85, None)]
AREAS = ["01001", "01003", "09015", "48201"]
TEXTS = ["diabète sucré", 'said "fine", then; left | again', "l'œil", None, None]


def sample_tables(seed, people=24, jurisdiction="Québec", whole_codes=False):
    """One extract, and one survey with its population."""
    rng = random.Random(seed)
    codes = WHOLE_CODES if whole_codes else CODES

    def day(first_year, years):
        return date(first_year, 4, 1) + timedelta(rng.randrange(365 * years))

    registry, claims, stays = [], [], []
    for number in range(people):
        # The first person has a leading zero, and dates that no order or origin but the right one can read.
        person = {"jurisdiction": jurisdiction, "person_id": f"{number * 9973 + rng.randrange(1, 9000):06}"}
        end = date(2006, 5, 25) if number == 0 else rng.choice([None, None, date(2006, 5, rng.randint(1, 31))])
        registry.append(
            person
            | {
                "sex": "FM"[number % 2],
                "birth_date": [date(1931, 2, 28), date(1988, 11, 30)][number] if number < 2 else day(1930, 60),
                "death_date": end if number % 5 == 0 else None,
                "coverage_start": date(1995, 4, 13) if number == 0 else day(1995, 3),
                "coverage_end": None if number == 1 else end,
            }
        )
        for claim in range(rng.randint(2, 7)):
            claims.append(
                person
                | {
                    "service_date": date(2000, 4, 21) if claim == 0 else day(2000, 6),
                    "diagnosis_1": codes[len(claims) % len(codes)] if number < 5 or number % 2 else "250",
                    "diagnosis_2": codes[number % len(codes)] if claim == 0 else None,
                    "diagnosis_text": TEXTS[len(claims) % len(TEXTS)],
                    "provider_type": rng.choice(["gp", "specialist"]),
                }
            )
        if number < 5 or rng.random() < 0.3:
            admitted = date(2003, 1, 17) if number == 0 else day(2000, 5)
            dates = {"admission_date": admitted, "discharge_date": admitted + timedelta(rng.randrange(9))}
            stays.append(person | dates | {"diagnosis_1": codes[len(stays) % len(codes)]})
    survey = [
        {
            "area": AREAS[number % len(AREAS)],
            "age": rng.randint(20, 90),
            "sex": "FM"[number % 2],
            "weight": 1234.5 if number == 0 else rng.randrange(1, 400_000) / 100,
            "diabetes": [True, False, None][number] if number < 3 else rng.random() < 0.3,
            "smoking": rng.choice(["never", "déjà", None]),
        }
        for number in range(2 * people)
    ]
    population = [
        {"geography": "counties", "area": area, "year": 2006, "sex": sex, "age_from": first, "age_to": last}
        | {"population": 1_234_560 if first == 25 else rng.randrange(1, 20_000)}
        for area in AREAS
        for sex in "FM"
        for first, last in AGE_GROUPS
    ]
    return {
        "registry": registry,
        "physician_claims": claims,
        "hospital_stays": stays,
        "surveys/health": survey,
        "area_population": population,
    }


def write_study(folder, surveys=("health",)):
    areas = "".join(f"counties,{area}\n" for area in AREAS)
    (folder / "areas.csv").write_text(f"geography,area\n{areas}")
    studies = "".join(f"{name},{name},counties,diabetes,20;65,age;smoking\n" for name in surveys)
    (folder / "risk_group_studies.csv").write_text(f"study,survey,geography,outcome,age_bands,candidates\n{studies}")
