"""Whole builds: the demo, the example on raw BRFSS, and one core against all."""

import os
import shutil

import numpy as np
import pandas as pd
import pytest

from epimart.demo.small_area import write_small_area_demo
from epimart.small_area.fit import CELLS_FOR_THREADS, available_cores
from harness import PROJECT
from small_area_helpers import MARTS, STUDY_COLUMNS, population_rows, write_input


def test_the_demo_compares_three_models_and_selects_the_smallest_loss(demo):
    models = demo.frame("from marts.small_area_models where study = 'coast_diabetes'")
    assert sorted(models["model"]) == ["basic", "basic", "extended", "extended", "spatial", "spatial"]
    assert models["is_converged"].all()
    np.testing.assert_allclose(models["d"], models["g"] + models["p"])
    best = models.groupby("measure")["elpd_loo"].transform("max")
    np.testing.assert_allclose(models["elpd_difference"], models["elpd_loo"] - best, atol=1e-6)
    assert (models["is_selected"] == (models["d"] == models.groupby("measure")["d"].transform("min"))).all()
    selected = "select count(*) from marts.small_area_estimates where is_selected and year = 2009 group by measure"
    assert demo.rows(selected) == [((36 + 6 + 1) * 5,)] * 3


def test_the_demos_cases_add_up(demo):
    sums = demo.frame("""
        select model, measure, sum(cases) as cases from marts.small_area_estimates
        where not is_standardized and study = 'coast_diabetes' group by model, measure, level, age_group = '20+'
    """).groupby(["model", "measure"])["cases"]
    assert (sums.size() == 6).all()
    np.testing.assert_allclose(sums.min(), sums.max(), rtol=1e-5)


def test_the_demo_recovers_its_truth(demo, tmp_path):
    write_small_area_demo(tmp_path, 2009)
    truth = pd.read_csv(tmp_path / "truth" / "small_area_rates.csv").melt(
        "area", var_name="measure", value_name="truth"
    )
    rows = demo.frame("from marts.small_area_direct_estimates").merge(truth)
    assert len(rows) == 72
    assert rows["truth"].between(rows["modeled_ci_lower"], rows["modeled_ci_upper"]).mean() > 0.88
    new = rows.query("measure == 'incidence' and respondents > 0")
    assert (new["modeled_estimate"] - new["truth"]).abs().mean() < (new["estimate"] - new["truth"]).abs().mean()


def test_the_demos_respondents_reach_data_quality(demo):
    read = "select rows from marts.data_quality where input_table like '% in study coast_diabetes' and action = 'read'"
    assert demo.rows(read) == [(24_000,)]


def analysis(demo, name):
    sql = (PROJECT / "analyses" / f"{name}.sql").read_text()
    return demo.frame(sql.replace("{{ ref('", "marts.").replace("') }}", ""))


def test_the_areas_likely_above_the_overall_rate(demo):
    found = analysis(demo, "areas_likely_above_the_overall_rate").query("measure == 'prevalence'")
    # The generator's prevalence rises toward the southwest.
    assert found["area_name"].str.endswith("Downland").sum() >= 4
    assert not found["area_name"].str.endswith("Fenland").any()


def test_modeled_beside_direct_estimates(demo):
    found = (
        analysis(demo, "modeled_beside_direct_estimates")
        .query("study == 'coast_diabetes'")
        .set_index(["measure", "level"])
    )
    assert found.loc[("incidence", "area"), "interval_width_ratio"] < 1
    assert found.loc[("prevalence", "region"), "modeled_over_direct"] == pytest.approx(1, abs=0.05)


@pytest.mark.slow
def test_the_brfss_example_against_the_raw_file(build, public_data, tmp_path):
    raw = public_data / "data" / "brfss_2016" / "brfss2016_core.csv.gz"
    folder = shutil.copytree(PROJECT / "examples" / "small_area_brfss", tmp_path / "input")
    (folder / "surveys").mkdir()
    shutil.copy(raw, folder / "surveys" / "brfss.csv.gz")
    shutil.copy(public_data / "data" / "us_counties" / "county_pop12_circa2015.csv", folder)
    built = build(folder, select=MARTS)

    states = pd.read_csv(raw.with_name("state_coverage.csv")).query("status == 'complete'")["state_fips"]
    people = pd.read_csv(raw).rename(columns=lambda name: name.strip("_"))
    people = people[people["STATE"].isin(states)].query("AGE80 >= 20 and SEX < 9 and RACEGR3 < 9 and DIABETE3 <= 4")
    known = people.query("DIABETE3 == 1 and AGE80 < 80 and DIABAGE2 <= AGE80")
    years = known["AGE80"] - known["DIABAGE2"]
    counts = (
        "select sum(respondents), sum(cases), sum(known_cases), sum(new_cases) from intermediate.int_small_area_cells"
    )
    cases = people["DIABETE3"] == 1
    assert built.rows(counts) == [(len(people), cases.sum(), len(known), (years == 0).sum() + (years == 1).sum() / 2)]

    weighted = 100 * (people["LLCPWT"] * cases).groupby(people["STATE"]).sum() / people.groupby("STATE")["LLCPWT"].sum()
    rows = built.frame(
        "from marts.small_area_direct_estimates where level = 'area' and measure = 'prevalence' order by area"
    )
    assert len(rows) == 51
    surveyed = rows.dropna(subset="estimate")
    np.testing.assert_allclose(surveyed["estimate"], weighted, rtol=1e-6)
    np.testing.assert_allclose(surveyed["modeled_estimate"], weighted, rtol=0.15)
    assert built.rows("select bool_and(is_converged) from marts.small_area_estimates") == [(True,)]


@pytest.mark.long
@pytest.mark.skipif(available_cores() < 2 or not hasattr(os, "sched_setaffinity"), reason="needs Linux and two cores")
def test_the_marts_are_the_same_on_one_core_and_on_all(build, tmp_path):
    generator = np.random.default_rng(8)
    areas = [f"area {number}" for number in range(CELLS_FOR_THREADS // 6 + 1)]
    size = 150_000
    people = pd.DataFrame(
        {
            "area": generator.choice(areas, size),
            "age": generator.integers(20, 90, size),
            "sex": generator.choice(["F", "M"], size),
            "weight": generator.lognormal(3, 1, size),
            "diabetes": generator.binomial(1, 0.15, size),
        }
    ).assign(age_told=lambda people: people["age"] - generator.integers(0, 10, size))
    files = {
        "surveys/health.csv": people.to_csv(index=False),
        "areas.csv": "geography,area,region\n" + "".join(f"land,{area},r{n % 40}\n" for n, area in enumerate(areas)),
        "region_neighbors.csv": "geography,region,neighbor\n" + "".join(f"land,r{n},r{n + 1}\n" for n in range(38)),
        "area_population.csv": "geography,area,year,sex,age_from,age_to,population\n" + population_rows("land", areas),
        "small_area_studies.csv": f"{STUDY_COLUMNS}\ns,health,land,2009,diabetes,20;45;65,sex,age_told,basic;spatial\n",
    }
    folder, settings = write_input(tmp_path, files), {"small_area_max_iterations": 60, "small_area_warmup": 50}
    on_all = build(folder, select=MARTS, variables=settings)
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        on_one = build(folder, select=MARTS, variables=settings)
    finally:
        os.sched_setaffinity(0, cores)
    for mart in ["estimates", "models", "direct_estimates"]:
        one, other = (built.frame(f"from marts.small_area_{mart}") for built in (on_one, on_all))
        assert len(one) >= 4
        pd.testing.assert_frame_equal(one, other, check_exact=True)
