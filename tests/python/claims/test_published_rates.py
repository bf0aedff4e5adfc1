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

# Fay and Feuer (1997): births with Down syndrome and all births, by birth order and the mother's age. The standard is
# the births of all orders. The rates per 100,000 and their limits are as R's tidyrates and, for 5, dsrTest print them.
DOWN_SYNDROME = {
    1: ([107, 141, 60, 40, 39, 25], [230061, 329449, 114920, 39487, 14208, 3052], ".3g", [92.3, 80.4, 106]),
    2: ([25, 150, 110, 84, 82, 39], [72202, 326701, 208667, 83228, 28466, 5375], ".3g", [91.2, 82.4, 101]),
    3: ([3, 71, 114, 103, 108, 75], [15050, 175702, 207081, 117300, 45026, 8660], ".3g", [85.1, 77.2, 94.2]),
    4: ([1, 26, 64, 89, 137, 96], [2293, 68800, 132424, 98301, 46075, 9834], ".3g", [92.7, 80.0, 115]),
    5: ([0, 8, 63, 112, 262, 295], [327, 30666, 123419, 149919, 104088, 34392], ".5f", [75.52901, 67.70212, 188.30017]),
}

# The Public Health Agency of Canada's CCDSS (2017): women who used health services for mental illness.
# Each row has the ages, the cases, the people, and the percentage with its 95% limits.
WOMEN = {
    ("Canada", 2015): [
        ("1-19", 334250, 3632720, 9.2, 9.17, 9.23),
        ("20-34", 620380, 3631780, 17.08, 17.04, 17.12),
        ("35-49", 711520, 3682000, 19.32, 19.28, 19.37),
        ("50-64", 750370, 3873260, 19.37, 19.33, 19.42),
        ("65-79", 409350, 2298610, 17.81, 17.75, 17.86),
        ("80+", 273270, 991920, 27.55, 27.45, 27.65),
    ],
    ("Nunavut", 2005): [
        ("1-19", 230, 6340, 3.63, 3.17, 4.13),
        ("20-34", 580, 3930, 14.76, 13.58, 16.01),
        ("35-49", 540, 2870, 18.82, 17.26, 20.47),
        ("50-64", 250, 1410, 17.73, 15.6, 20.07),
        ("65-79", 70, 430, 16.28, 12.69, 20.57),
    ],
}
CANADAS_WOMEN_STANDARDIZED = [16.8, 16.78, 16.82]
# Its standard, the Canadian census of 2011.
CCDSS_WEIGHTS = [7490292, 7052150, 7378914, 7094793, 3606100, 1344210]


def excerpt():
    rows = [(*key, "women", *row) for key, rows in WOMEN.items() for row in rows]
    return pd.DataFrame(rows, columns=["area", "fiscal_year", "series", "age_group", "cases", "population", *PUBLISHED])


def whole_table(public_data):
    """The published counts are rounded, so sexes and ages do not add up. Each total goes in as its own condition."""
    crude = pd.read_csv(public_data / "expected/ccdss_rates/mental_illness_crude.csv")
    return crude.assign(series=crude["sex"].where(crude["age_group"] != "1+", crude["sex"] + " of all ages"))


@pytest.fixture(scope="module")
def built(build, public_data_if_any, tmp_path_factory):
    sent = []
    crude = pd.concat([excerpt(), whole_table(public_data_if_any) if public_data_if_any else None])
    for (area, series), rows in crude.dropna(subset="cases").groupby(["area", "series"]):
        by_year = {}
        for row in rows.itertuples():
            ages, cases, people = CCDSS_AGES.get(row.age_group, (1, None)), int(row.cases), int(row.population)
            by_year.setdefault(row.fiscal_year, []).extend(stratum(*ages, cases, people - cases))
        sent.append(submission(area, series, by_year, minimum_age=1))

    for order, (affected, births, _, _) in DOWN_SYNDROME.items():
        cells = zip(MATERNAL_AGES, affected, births, strict=True)
        counts = [row for ages, cases, born in cells for row in stratum(*ages, cases, born - cases)]
        sent.append(submission(f"birth order {order}", "down_syndrome", {1960: counts}))

    mothers = pd.DataFrame([births for _, births, _, _ in DOWN_SYNDROME.values()]).sum()
    standard = pd.DataFrame([*CCDSS_AGES.values()][:-1] + MATERNAL_AGES, columns=["age_from", "age_to"], dtype="Int64")
    standard["population"] = [*CCDSS_WEIGHTS[:-1], *(mothers / mothers.sum() * CCDSS_WEIGHTS[-1])]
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


@pytest.mark.parametrize("order", DOWN_SYNDROME)
def test_fay_and_feuers_example(built, order):
    *_, form, printed = DOWN_SYNDROME[order]
    query = """select 1000 * estimate, 1000 * ci_lower, 1000 * ci_upper from marts.claims_standardized_rates
        where jurisdiction = ? and sex = 'F'"""
    (ours,) = built.rows(query, f"birth order {order}")
    assert [float(format(value, form)) for value in ours] == printed


def test_an_excerpt_of_the_ccdss(built):
    rates = beside(built, "claims_rates", excerpt())
    assert rates[OURS].to_numpy() == pytest.approx(rates[PUBLISHED].to_numpy(), abs=0.00501)
    assert built.rows("""select estimate, ci_lower, ci_upper from marts.claims_standardized_rates
        where (jurisdiction, condition, sex, age_group) = ('Canada', 'women', 'F', '1+')
    """) == [pytest.approx(CANADAS_WOMEN_STANDARDIZED, abs=0.00501)]


def test_every_crude_rate_of_the_ccdss(built, public_data):
    rates = beside(built, "claims_rates", whole_table(public_data))
    assert len(rates) > 4000
    assert rates[OURS].to_numpy() == pytest.approx(rates[PUBLISHED].to_numpy(), abs=0.00501)


def test_canadas_standardized_rates(built, public_data):
    published = pd.read_csv(public_data / "expected/ccdss_rates/mental_illness_age_standardised.csv")
    published = published.query("area == 'Canada'")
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
