"""The invented adults' raw answers, in the original codings of the publication's Appendix 1."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from epimart.demo.risk_groups.people import draw_ages, simulate_people
from epimart.demo.risk_groups.places import Geography

YES_NO = ("No", "Yes")
SMOKING = ("Never smoked", "Former smoker", "Current smoker")
RESIDENCES = ("Open country", "Village", "Town", "City other than Dublin", "Dublin City or County")
SLAN_ANSWERS = {
    "ethnic_background": ("is_white", ("African;Chinese;Other", "Irish;Irish;Any other white background")),
    "physical_activity": ("activity", ("Low", "Moderate", "High")),
    "cigarette_smoking": ("smoking", SMOKING),
    "drinking_frequency": (
        "alcohol",
        ("Never;Monthly or less;2-4 times a month", "2-3 times a week", "4 or more times a week"),
    ),
    "highest_education": (
        "education",
        ("Some primary;Primary", "Intermediate/Junior/Group;Leaving Certificate", "Diploma/Certificate;Primary degree"),
    ),
    "employment_status": ("employment", ("Employee;Employee;Farmer", "Unemployed", "Home duties;Retired;Other")),
    "social_class_group": ("social_class", ("SC 1-2", "SC 3-4", "SC 5-6", "Unclassified")),
    "high_cholesterol_last_year": ("cholesterol", YES_NO),
    "diabetes_last_year": ("diabetes", YES_NO),
    "angina_last_year": ("angina", YES_NO),
    "heart_attack_last_year": ("heart_attack", YES_NO),
    "lung_disease_last_year": ("airflow_obstruction", YES_NO),
}
HSWB_ANSWERS = {
    "ethnic_background": ("is_white", ("Chinese;Indian;Mixed ethnic", "White")),
    "physical_activity": ("activity", ("Sedentary", "Intermediate", "Above recommended levels")),
    "cigarette_smoking": ("smoking", SMOKING),
    "drinking_frequency": (
        "alcohol",
        (
            "Never;1 or 2 times a year;1 or 2 times a month",
            "1 or 2 times a week;3 or 4 times a week",
            "Almost every day",
        ),
    ),
    "highest_education": (
        "education",
        ("No qualifications", "GCSE D-G;GCSE A-C;GCE A level", "Higher education;Degree"),
    ),
    "employment_status": (
        "employment",
        ("Worked last week", "Looking for work;Not looking sick", "Economically inactive"),
    ),
    "social_class_group": (
        "social_class",
        (
            "Professional/Managerial",
            "Skilled non-manual;Skilled manual",
            "Semi-skilled;Unskilled",
            "Economically inactive",
        ),
    ),
    "diabetes_ever": ("told_diabetes", YES_NO),
    "angina_ever": ("angina", YES_NO),
    "heart_attack_ever": ("heart_attack", YES_NO),
    "copd_ever": ("airflow_obstruction", YES_NO),
}


def slan(random: np.random.Generator, geography: Geography) -> pd.DataFrame:
    """10,364 adults, one to a household. 2,170 are measured, of whom 1,207 aged 45 or more give blood."""
    count = 10_364
    units = _draw_units(random, geography, count)
    age = draw_ages(random, count, response=0.006)
    people = simulate_people(random, age, units["score"].to_numpy(), np.zeros(count), excess=0)
    gives_blood = np.isin(np.arange(count), random.choice(np.flatnonzero(age >= 45), 1207, replace=False))
    is_measured = gives_blood | np.isin(np.arange(count), random.choice(np.flatnonzero(age < 45), 963, replace=False))
    is_medicated = random.random(count) < np.where(people["diabetes"], 0.8, 0.008)
    hba1c = random.normal(np.where(people["diabetes"], 7.2, 5.6 + 0.03 * (people["bmi"] - 27)), 0.45)
    understatement = random.normal(np.where(people["is_male"], 0.965, 0.95) - 0.0004 * (age - 45), 0.03)
    return _answers(random, people, SLAN_ANSWERS, response=0.006).assign(
        area=units["area"].to_numpy(),
        location_of_residence=np.array(RESIDENCES)[units.index % len(RESIDENCES)],
        reported_bmi=(people["bmi"] * understatement).round(1),
        measured_bmi=people["bmi"].round(1).where(is_measured),
        diabetes_medication=pd.Series(is_medicated, dtype="Int64").where(gives_blood),
        hba1c=pd.Series(hba1c).round(1).where(gives_blood),
    )


def hswb(random: np.random.Generator, geography: Geography) -> pd.DataFrame:
    """4,245 people aged 16 or more in 2,905 households."""
    households, count = 2905, 4245
    household = np.sort(np.append(np.arange(households), random.choice(2 * households, count - households, False) // 2))
    units = _draw_units(random, geography, households).iloc[household]
    age = np.clip(draw_ages(random, households, response=0.012)[household] + random.integers(-4, 5, count), 16, 99)
    frailty = random.normal(0, 0.6, households)[household]
    people = simulate_people(random, age, units["score"].to_numpy(), frailty, excess=0.35)
    in_pregnancy = ~people["is_male"] & ~people["diabetes"] & (random.random(count) < 0.008)
    people["told_diabetes"] = people["diabetes"] | in_pregnancy
    answers = _answers(random, people, HSWB_ANSWERS, response=0.012)
    return answers.assign(
        household_id=household + 1,
        area=units["area"].to_numpy(),
        unit=units["unit"].to_numpy(),
        measured_bmi=people["bmi"].round(1),
        highest_education=answers["highest_education"].where(age < 70),
        pregnant_at_diagnosis=in_pregnancy.map({True: "Yes", False: "No"}).where(people["told_diabetes"]),
    )


def _draw_units(random: np.random.Generator, geography: Geography, count: int) -> pd.DataFrame:
    return geography.units.sample(count, replace=True, weights="population", random_state=random)


def _answers(
    random: np.random.Generator,
    people: pd.DataFrame,
    questions: Mapping[str, tuple[str, Sequence[str]]],
    response: float,
) -> pd.DataFrame:
    count = len(people)
    form = random.random(count)
    people = people.assign(angina=people["chd"] & (form < 0.75), heart_attack=people["chd"] & (form > 0.55))
    weight = random.lognormal(0, 0.25, count) / (1 + response) ** people["age"] * np.where(people["is_male"], 1.15, 1)
    answers = {
        "age": people["age"],
        "sex": np.where(people["is_male"], "Male", "Female"),
        "weight": (weight / weight.mean()).round(4),
        "daily_portions": people["portions"],
    }
    for question, (trait, wordings) in questions.items():
        # Six slots hold one, two or three wordings evenly.
        choices = np.array([np.resize(wording.split(";"), 6) for wording in wordings], dtype=object)
        given = choices[people[trait].to_numpy(int), random.integers(0, 6, count)]
        answers[question] = np.where(random.random(count) < 0.003, "Refused", given)
    return pd.DataFrame(answers)
