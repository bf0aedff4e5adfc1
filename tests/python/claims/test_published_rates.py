"""Published counts go in as submissions, and the marts must give the published rates."""

import pandas as pd
import pytest

from claims_submissions import stratum, submission, write_tables

CCDSS_AGES = {"1-19": (1, 19), "20-34": (20, 34), "35-49": (35, 49), "50-64": (50, 64), "65-79": (65, 79)}
CCDSS_AGES["80+"] = (80, None)
# Fay and Feuer's six maternal ages stand in as ages within the CCDSS's last group, so one standard serves both.
MATERNAL_AGES = [(80, 80), (81, 81), (82, 82), (83, 83), (84, 84), (85, None)]
PUBLISHED = ["rate_pct", "lower95", "upper95"]
OURS = ["estimate", "ci_lower", "ci_upper"]


def with_series(crude):
    """The published counts are rounded, so sexes and ages do not add up. Each total goes in as its own condition."""
    return crude.assign(series=crude["sex"].where(crude["age_group"] != "1+", crude["sex"] + " of all ages"))


@pytest.fixture(scope="module")
def expected(public_data):
    return lambda name: pd.read_csv(public_data / "expected" / f"{name}.csv")


@pytest.fixture(scope="module")
def built(build, expected, tmp_path_factory):
    sent = []
    crude = expected("ccdss_rates/mental_illness_crude").dropna(subset="cases")
    for (area, series), rows in with_series(crude).groupby(["area", "series"]):
        by_year = {}
        for row in rows.itertuples():
            ages, cases, people = CCDSS_AGES.get(row.age_group, (1, None)), int(row.cases), int(row.population)
            by_year.setdefault(row.fiscal_year, []).extend(stratum(*ages, cases, people - cases))
        sent.append(submission(area, series, by_year, minimum_age=1))

    births = expected("gamma_intervals/input")
    for order, rows in births.groupby("birth_order"):
        cells = zip(MATERNAL_AGES, rows["cases"], rows["births"], strict=True)
        counts = [row for ages, cases, born in cells for row in stratum(*ages, cases, born - cases)]
        sent.append(submission(f"birth order {order}", "down_syndrome", {1960: counts}))

    weights = expected("ccdss_rates/canada_2011_life_course_weights").set_index("age_group")["standard_population"]
    mothers = births.query("birth_order == 1")["standard"]
    standard = pd.DataFrame([*CCDSS_AGES.values()][:-1] + MATERNAL_AGES, columns=["age_from", "age_to"], dtype="Int64")
    standard["population"] = [*weights.drop("80+"), *(mothers / mothers.sum() * weights["80+"])]
    tables = {"submissions": pd.concat(sent), "standard_populations": standard.assign(standard_population="published")}
    return build(
        write_tables(tmp_path_factory.mktemp("published"), tables),
        select="+claims_rates +claims_standardized_rates",
        variables={"standard_population": "published", "interval_method": "fay_feuer"},
    )


def beside(built, mart, published):
    ours = built.frame(f"""
        select jurisdiction as area, condition as series, year as fiscal_year, estimate, ci_lower, ci_upper,
            replace(age_group, ' to ', '-') as age_group
        from marts.{mart} where sex = 'F' and measure = 'prevalence'""")
    return published.dropna(subset="rate_pct").merge(ours, how="left", validate="1:1")


def test_fay_and_feuers_example(built, expected):
    rates = built.frame("""select jurisdiction, 1000 * estimate, 1000 * ci_lower, 1000 * ci_upper
        from marts.claims_standardized_rates where condition = 'down_syndrome' and sex = 'F'""")
    printed = expected("gamma_intervals/expected").query("method == 'gamma'")
    assert len(printed) == 6
    for row in printed.itertuples():
        form = ".5f" if row.precision == "5 decimals" else ".3g"
        ours = rates.set_index("jurisdiction").loc[f"birth order {row.birth_order}"]
        assert [float(format(value, form)) for value in ours] == [row.dsr_per_100k, row.lower95, row.upper95]


def test_every_crude_rate_of_the_ccdss(built, expected):
    rates = beside(built, "claims_rates", with_series(expected("ccdss_rates/mental_illness_crude")))
    assert len(rates) > 4000
    assert rates[OURS].to_numpy() == pytest.approx(rates[PUBLISHED].to_numpy(), abs=0.00501)


def test_canadas_standardized_rates(built, expected):
    published = expected("ccdss_rates/mental_illness_age_standardised").query("area == 'Canada'")
    rates = beside(built, "claims_standardized_rates", published.rename(columns={"sex": "series"}))
    assert len(rates) == 48
    assert rates[OURS].to_numpy() == pytest.approx(rates[PUBLISHED].to_numpy(), abs=0.00501)


def test_the_shipped_standards_are_seers(demo, public_data):
    seer = pd.read_csv(public_data / "data/standard_populations.csv")
    shipped = demo.frame("from seeds.standard_populations").merge(
        seer, left_on=["standard_population", "age_from"], right_on=["standard", "age_start"], suffixes=["", "_seer"]
    )
    assert len(shipped) == 5 * 19
    shares = shipped.groupby("standard")[["population", "population_seer"]].transform(lambda own: own / own.sum())
    # The NDSS's Table 4 and SEER's copy of the 1991 census differ in the fourth decimal.
    allowed = shipped["standard"].eq("canada_1991") * 1e-4 + 1e-12
    assert ((shares["population"] - shares["population_seer"]).abs() < allowed).all()
