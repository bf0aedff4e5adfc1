"""Whole builds: R's results on NHANES, the examples on raw public files, and the demo."""

import shutil

import pandas as pd
import pytest

from harness import PROJECT

MARTS = "+path:models/marts/risk_groups"


def test_the_results_of_r_are_reproduced(build, public_data):
    expected = public_data / "expected" / "risk_groups"
    built = build(expected / "input", select=MARTS)
    for mart, keys, where in [
        ("models", ["study", "size"], "study != 'diabetes_design'"),
        ("estimates", ["study", "area"], "sex = 'all' and is_all_ages"),
    ]:
        from_r = pd.read_csv(expected / f"{mart}.csv", dtype={"area": str}).sort_values(keys, ignore_index=True)
        ours = built.frame(f"from marts.risk_group_{mart} where {where} order by {', '.join(keys)}")
        pd.testing.assert_frame_equal(ours[from_r.columns], from_r, check_dtype=False, rtol=1e-5, atol=0)


def build_example(build, public_data, folder, survey, raw, name, year):
    shutil.copytree(PROJECT / "examples" / f"risk_groups_{survey}", folder)
    (folder / "surveys").mkdir()
    (folder / "surveys" / name).symlink_to(public_data / "data" / raw)
    shutil.copy(public_data / "data" / "us_counties" / f"county_pop12_circa{year}.csv", folder)
    built = build(folder, select=MARTS)
    assert built.rows("from intermediate.int_survey_data_quality where check_name like '%no recode covers%'") == []
    return built


def national(built, study, age_from):
    where = "level = 'total' and sex = 'all' and not is_all_ages and study = ? and age_from = ?"
    return built.rows(f"select estimate from marts.risk_group_estimates where {where}", study, age_from)[0][0]


def percent(is_case, weight):
    return 100 * (is_case * weight).sum() / weight.sum()


def test_nhanes_example_against_the_raw_files(build, public_data, tmp_path):
    import pyreadstat

    built = build_example(build, public_data, tmp_path / "input", "nhanes", "nhanes_2009", "nhanes", 2009)
    paths = [public_data / "data" / "nhanes_2009" / f"{name}_F.XPT" for name in ["DEMO", "DIQ", "MCQ", "GHB"]]
    raw = pd.concat([pyreadstat.read_xport(path, encoding="latin1")[0].set_index("SEQN") for path in paths], axis=1)
    raw = raw.query("RIDAGEYR >= 45 and DIQ010 <= 3 and DIQ050 <= 2 and DIQ070 != 9")
    told, weight = raw["DIQ010"] == 1, raw["WTMEC2YR"]
    diagnosed = told | (raw["DIQ050"] == 1) | (raw["DIQ070"] == 1)

    factor = built.rows("select value from marts.risk_group_decisions where criterion = 'medication'")
    assert factor == [(pytest.approx(percent(diagnosed, weight) / percent(told, weight), rel=1e-3),)]
    older_men = (raw["RIDAGEYR"] >= 65) & (raw["RIAGENDR"] == 1) & raw["LBXGH"].notna()
    total = "from marts.risk_group_total_prevalence where measure = 'total' and sex = 'M' and age_from = 65"
    expected = percent(diagnosed | (raw["LBXGH"] >= 6.5), weight * older_men)
    assert built.frame(total)["estimate"].item() == pytest.approx(expected, rel=0.01)
    for study, columns in [("chd", ["MCQ160D", "MCQ160E"]), ("airflow_obstruction", ["MCQ160G", "MCQ160K"])]:
        direct = percent((raw[columns] == 1).any(axis=1), weight * (raw["RIDAGEYR"] >= 65))
        assert national(built, f"nhanes_{study}", 65) == pytest.approx(direct, rel=0.05)


@pytest.mark.slow
def test_brfss_example(build, public_data, tmp_path):
    raw = "brfss_2016/brfss2016_core.csv.gz"
    built = build_example(build, public_data, tmp_path / "input", "brfss", raw, "brfss.csv.gz", 2015)
    states = pd.read_csv(public_data / "data" / "brfss_2016" / "state_coverage.csv").query("status == 'complete'")
    assert built.rows("select count(*) from intermediate.int_survey_respondents") == [(states["rows"].sum(),)]
    people = pd.read_csv(public_data / "data" / raw)
    people = people[people["_STATE"].isin(states["state_fips"]) & (people["_AGE80"] >= 65) & (people["DIABETE3"] <= 4)]
    direct = percent(people["DIABETE3"] == 1, people["_LLCPWT"])
    assert national(built, "brfss_diabetes", 65) == pytest.approx(direct, rel=0.03)


@pytest.mark.slow
def test_meps_example(build, public_data, tmp_path):
    raw = "meps_2021/meps2021_persons.csv"
    built = build_example(build, public_data, tmp_path / "input", "meps", raw, "meps.csv", 2015)
    people = pd.read_csv(public_data / "data" / raw).query("AGE >= 65 and DIABDX > 0")
    assert national(built, "meps_diabetes", 65) == pytest.approx(
        percent(people["DIABDX"] == 1, people["PERWT"]), rel=0.05
    )
    assert built.rows("select household_correlation > 0 from marts.risk_group_models where is_final") == [(True,)]


def test_the_demo_runs_its_studies(demo):
    shape = """
        select geography, count(distinct study), count(distinct area), count(distinct scenario) filter (year = 2020)
        from marts.risk_group_estimates where level = 'area' group by all order by all
    """
    assert demo.rows(shape) == [("north", 3, 26, 1), ("region", 1, 18, 0), ("republic", 3, 32, 3)]
    sizes = """
        select survey, count(*), count(distinct household_id) from intermediate.int_survey_respondents
        where survey in ('hswb', 'slan') group by all order by all
    """
    assert demo.rows(sizes) == [("hswb", 4245, 2905), ("slan", 10364, 0)]
    unrecoded = (
        "from intermediate.int_survey_data_quality "
        "where input_table ~ 'surveys/(slan|hswb)' and topic like 'variable %'"
    )
    assert demo.rows(unrecoded) == []
    # The generator makes each of these a strong cause.
    finals = dict(demo.rows("select study, variables from marts.risk_group_models where is_final"))
    for study, cause in [("republic_diabetes", "bmi"), ("republic_chd", "cholesterol"), ("north_chd", "deprivation")]:
        assert {"age", cause} <= set(finals[study].split(";"))
