"""Whole studies on counts small enough to work on paper, and the ways in which they fail."""

import math

import numpy as np
import pandas as pd
import pytest

from epimart.errors import EpimartError
from epimart.risk_groups import gee, logistic
from epimart.risk_groups.settings import Settings
from risk_group_helpers import from_counts, overall, population_rows, run

# The odds are 1/9, 1/4 and 1/2 by age, and three times that for smokers, so the additive model fits exactly.
SMOKERS = from_counts(
    ["age", "smoking"],
    *[(18, "no", 30, 300), (45, "no", 40, 200), (65, "no", 100, 300)],
    *[(18, "yes", 25, 100), (45, "yes", 60, 140), (65, "yes", 30, 50)],
)
BOTH = ["age", "smoking"]


def test_odds_ratios_risks_and_cases():
    tables, warnings = run(SMOKERS, BOTH, population_rows([500, 100, 0, 500, 100, 70], BOTH), variance="model")
    assert list(tables["coefficients"]["odds_ratio"]) == pytest.approx([1 / 9, 1, 9 / 4, 9 / 2, 1, 3])
    risks = tables["risks"].set_index("risk_group").loc["age = 45 to 64; smoking = yes"]
    assert list(risks[["estimate", "respondents", "respondent_cases"]]) == pytest.approx([300 / 7, 140, 60])
    assert overall(tables["estimates"])["cases"] == pytest.approx(1000 * 55 / 400 + 200 * 100 / 340 + 70 * 130 / 350)
    nobody = tables["estimates"].query("sex == 'F' and age_from == 65").iloc[0]
    assert nobody["cases"] == 0 and math.isnan(nobody["estimate"])
    assert not warnings


def test_residuals_of_a_model_that_lacks_a_variable():
    residuals = run(SMOKERS, BOTH, variance="model")[0]["residuals"].set_index(["size", "risk_group"])["residual"]
    young = 55 / 400
    assert residuals[1, "age = 18 to 44; smoking = yes"] == pytest.approx(
        (0.25 - young) / math.sqrt(young * (1 - young) / 100)
    )
    assert np.abs(residuals[2]).max() < 1e-6


def test_a_breakdown_of_the_population_replaces_the_survey_shares():
    population = population_rows([700, 0, 0, 0, 0, 0], BOTH, smoking="yes")
    assert overall(run(SMOKERS, BOTH, population)[0]["estimates"])["cases"] == pytest.approx(175)
    with pytest.raises(EpimartError, match="population has smoking = Yes, but no respondent"):
        run(SMOKERS, BOTH, population_rows(1, BOTH, smoking="Yes"))
    with pytest.raises(EpimartError, match="smoking on some of the geography's rows only"):
        run(SMOKERS, BOTH, pd.concat([population, population_rows(1, BOTH)]))


def test_a_population_group_without_respondents_borrows_shares():
    people = pd.concat([SMOKERS.assign(sex="F"), SMOKERS.query("age < 65").assign(sex="M")], ignore_index=True)
    names = ["age", "sex", "smoking"]
    tables, warnings = run(people, names, population_rows([0, 0, 0, 0, 0, 350], names), final_variables=tuple(names))
    assert overall(tables["estimates"])["cases"] == pytest.approx(130)
    assert "no respondents, such as age = 65+; sex = M" in warnings


def test_final_variables_override_on_the_record():
    tables, warnings = run(SMOKERS, BOTH, final_variables=("smoking",))
    models = tables["models"].sort_values("size")
    assert list(zip(models["variables"], models["is_final"], strict=True)) == [
        ("smoking", True),
        ("age;smoking", False),
    ]
    override = tables["decisions"].query("criterion == 'override'").iloc[0]
    assert (override["model"], override["alternative"]) == ("smoking", "age;smoking")
    assert "same prevalence" in warnings
    assert tables["estimates"]["estimate"].to_numpy() == pytest.approx(100 * 285 / 1090)


def test_a_lone_candidate_is_final():
    tables = run(SMOKERS, ["age"])[0]
    assert list(tables["models"]["is_final"]) == [True]
    assert "C.1" not in set(tables["decisions"]["criterion"])


def test_a_separated_candidate_is_left_out_with_a_warning():
    people = SMOKERS.assign(diet=np.where((SMOKERS["outcome"] == 0) & (SMOKERS.index % 9 == 0), "rare", "usual"))
    tables, warnings = run(people, [*BOTH, "diet"])
    assert "diet = rare has no cases" in warnings
    assert list(tables["models"]["variables"]) == ["age", "age;smoking"]
    with pytest.raises(EpimartError, match="final_variables cannot be fitted: separation"):
        run(people, [*BOTH, "diet"], final_variables=("age", "diet"))


def test_separation_by_a_combination():
    people = from_counts(["a", "b"], ("x", "x", 0, 50), ("x", "y", 20, 50), ("y", "x", 25, 50), ("y", "y", 50, 50))
    assert "separation, since a combination" in run(people, ["a", "b"])[1]


def test_a_repeated_category_has_no_coefficient():
    is_odd = SMOKERS.index % 2 == 1
    people = SMOKERS.assign(habit=np.where(SMOKERS["smoking"] == "yes", "z", np.where(is_odd, "x", "y")))
    tables = run(people, [*BOTH, "habit"], final_variables=(*BOTH, "habit"))[0]
    assert tables["coefficients"].set_index("category")["coefficient"].isna().loc[lambda s: s].index.tolist() == ["z"]
    risks = tables["risks"]
    assert risks["estimate"].isna().equals(risks["respondents"] == 0)
    assert overall(tables["estimates"])["cases"] == pytest.approx(2000 * (55 / 400 + 100 / 340 + 130 / 350))


@pytest.mark.parametrize(
    ("people", "definition", "message"),
    [
        (SMOKERS.assign(outcome=0.0), {}, "outcome has no cases"),
        (SMOKERS.assign(outcome=1.0), {}, "outcome has only cases"),
        (SMOKERS.assign(outcome=np.nan), {}, "no respondent is complete; most lack outcome"),
        (SMOKERS.query("age > 18 or outcome == 0"), {}, "separation, since age = 18 to 44 has no cases"),
        (SMOKERS.query("age < 65"), {}, r"population has age = 65\+, but no respondent"),
        (SMOKERS.assign(outcome=SMOKERS.index % 2), {}, "no candidate is significant"),
        (SMOKERS.assign(psu=1), {}, "one PSU"),
        (SMOKERS, {"medication": "pills"}, "nothing to correct by"),
        (SMOKERS.assign(sex="F", hba1c=5), {"hba1c": "hba1c"}, "no respondent of sex M aged 45 to 64"),
        (SMOKERS.assign(sex=["F", "M"] * 545, hba1c=40), {"hba1c": "hba1c"}, "mmol/mol"),
    ],
)
def test_refusals(people, definition, message):
    with pytest.raises(EpimartError, match=message):
        run(people, BOTH, **definition)


def test_no_model_passes():
    with pytest.raises(EpimartError, match=r"no model passes A.1 and A.2. The smallest, age, has 285 cases"):
        run(SMOKERS, BOTH, settings=Settings(min_outcomes=300))


def test_too_many_risk_groups():
    names = ["a", "b", "c"]
    people = SMOKERS.assign(**dict.fromkeys(names, SMOKERS.index % 50))
    with pytest.raises(EpimartError, match="125,000 risk groups, and the limit is 100,000"):
        run(people, names, final_variables=tuple(names))


@pytest.mark.parametrize(("module", "variance"), [(logistic, "model"), (gee, "gee")])
def test_a_fit_that_does_not_converge_gives_no_numbers(monkeypatch, module, variance):
    monkeypatch.setattr(module, "MAX_ITERATIONS", 1)
    with pytest.raises(EpimartError, match="does not converge"):
        run(SMOKERS.assign(household_id=SMOKERS.index % 500), BOTH, variance=variance)


def test_an_impossible_household_correlation():
    # Couples in which one is always a case, and one large household, which allows no correlation below -1/9.
    people = pd.DataFrame({"household_id": np.minimum(np.arange(210) // 2, 100), "outcome": np.arange(210) % 2.0})
    with pytest.raises(EpimartError, match=r"household correlation, -0.72, is not a possible one"):
        run(people, ["age"], variance="gee")
