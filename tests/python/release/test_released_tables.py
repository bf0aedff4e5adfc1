"""The release's SQL on small tables."""

import json

import numpy as np
import pandas as pd
import pytest

from disclosure_steps import connect, render, run_model
from epimart.disclosure.policy import Policy
from epimart.errors import EpimartError
from epimart.publishing.boundaries import read_boundaries

CELLS = ["true_positives", "false_positives", "false_negatives", "true_negatives"]
RANDOM = {"release_policy": "random_rounding", "rounding_base": 10}
SQUARE = [[0, 0], [2, 0], [2, 2], [0, 0]]


def test_a_blurred_value_reads_the_same_with_a_person_more_or_fewer():
    random = np.random.default_rng(1)
    estimate = 10 ** random.uniform(-1, 3, 3000)
    se = estimate * random.uniform(0.01, 0.4, 3000)
    reach = se * random.uniform(0.01, 1, 3000) * (np.arange(3000) >= 10)
    exact = pd.DataFrame({"estimate": estimate, "se": se, "reach": reach})
    exact = exact.assign(ci_lower=estimate - 1.9 * se, ci_upper=estimate + 2.1 * se, id=np.arange(3000))
    blurred = connect(exact=exact).sql(render("{{ epimart.blurred('exact') }}")).order("id").df()

    pd.testing.assert_frame_equal(blurred[list(exact)][:10], exact[:10])
    assert blurred.loc[blurred["is_too_coarse"], ["estimate", "se", "ci_lower", "ci_upper"]].isna().all(axis=None)
    is_rounded = blurred["rounded_to"].notna()
    assert 1000 < is_rounded.sum() == (~blurred["is_too_coarse"]).sum() - 10 < 2900
    shown, true = blurred[is_rounded], exact[is_rounded]
    assert ((shown["estimate"] - true["estimate"]).abs() + true["reach"] <= shown["rounded_to"] / 2).all()
    assert (shown["ci_lower"] <= true["ci_lower"]).all()
    assert (shown["ci_upper"] >= true["ci_upper"]).all()


@pytest.mark.parametrize(
    ("se", "step"), [(2, 1), (3.99, 1), (4, 2), (10, 5), (19.9, 5), (20, 10), (0.004, 0.002), (2000, 1000), (0, None)]
)
def test_a_precise_step_is_the_coarsest_within_half_a_standard_error(se, step):
    sql = render("select {{ epimart.precise_step('$1::double') }}")
    assert connect().execute(sql, [se]).fetchall() == [(step,)]


@pytest.mark.parametrize(
    ("step", "expected"),
    [(5, [0, 5, 10, 10, 15, 15, 25]), (10, [0, 10, 10, 10, 10, 20, 20]), (2, [0, 2, 8, 12, 14, 16, 24])],
)
def test_counts_are_rounded_to_the_nearest_multiple_and_never_to_zero(step, expected):
    counts = [0, 1, 8, 12, 13, 15, 23]
    sql = "select {{ epimart.rounded_count('n', 0) }} from unnest($1) as a(n), disclosure_settings as settings"
    shown = connect({"release_policy": "rounding", "rounding_base": step}).execute(
        render(sql) + " order by n", [counts]
    )
    assert [n for (n,) in shown.fetchall()] == expected == list(Policy(round_to=step).rounded(np.array(counts)))


def test_random_rounding_is_unbiased_and_repeatable():
    sql = "select n, key, {{ epimart.rounded_count('n', 'key') }} as shown"
    sql += " from range(10, 21) as a(n), range(4000) as b(key), disclosure_settings as settings order by all"
    first, second = (connect(RANDOM).sql(render(sql)).df() for _ in range(2))
    pd.testing.assert_frame_equal(first, second)
    assert set(first["shown"]) == {10, 20}
    # The standard error of each mean is at most 5 / √4000 = 0.08.
    assert first.groupby("n")["shown"].mean().to_numpy() == pytest.approx(range(10, 21), abs=0.3)


@pytest.mark.parametrize(
    ("false_positives", "expected"),
    [
        ([0, 6, 9], []),
        ([2, 6, 9], ["a", "b"]),
        ([2, 9, 4], ["a", "c"]),
        ([2, 9, 1], ["a", "b", "c"]),
        ([2, 0, 9], ["a", "b", "c"]),
        ([2, 0, 0], ["a", "all", "b", "c"]),
    ],
)
def test_subtraction_gives_back_no_small_count_of_a_validation(false_positives, expected):
    tables = pd.DataFrame([[50 + i, n, 20, 900] for i, n in enumerate(false_positives)], list("abc"), CELLS)
    tables.loc["all"] = tables.sum()
    mart = tables.rename_axis("jurisdiction").reset_index()
    mart = mart.assign(condition="c", statistic="ppv", estimate=0.9, ci_lower=0.8, ci_upper=1, jurisdiction_count=1)
    marts = dict.fromkeys(["claims_validation", "claims_rounded_validation"], mart.assign(note="n"))
    released = run_model("released_claims_validation", **marts)
    hidden = released[released["is_suppressed"]]
    assert list(hidden["jurisdiction"]) == expected
    assert hidden[[*CELLS, "estimate", "ci_lower", "ci_upper"]].isna().all(axis=None)


def test_data_quality_gives_no_small_count_answer_or_location():
    checks = {"read": 1003, "used": 1000, "after death": 3, "x is missing, as no recode covers id = P17": 1}
    mart = pd.DataFrame({"check": list(checks), "rows": list(checks.values())})
    released = run_model(
        "released_data_quality", data_quality=mart.assign(input_table="t", action="a", example_location="P17")
    )
    assert dict(zip(released["check"], released["rows"].fillna(-1), strict=True)) == {
        "read": 1010,
        "used": 1000,
        "after death": -1,
        "x is missing, as no recode covers the answer": -1,
    }
    assert "P17" not in released.to_csv()


def outlines(folder, name, document):
    (folder / "boundaries").mkdir()
    (folder / "boundaries" / name).write_text(json.dumps(document))
    found = read_boundaries(folder, pd.DataFrame({"geography": "county", "area": ["01001"]}))
    return {row.area: json.loads(row.geometry) for row in found.itertuples()}


def test_only_an_outline_and_its_code_leave_a_geojson_file(tmp_path):
    geometry = {"type": "Polygon", "coordinates": [SQUARE]}
    features = [{"properties": {"fips": code, "secret": "x"}, "geometry": geometry} for code in (1001, 1003)]
    found = outlines(tmp_path, "County.geojson", {"type": "FeatureCollection", "features": features})
    assert found == {"01001": {"type": "MultiPolygon", "coordinates": [[SQUARE]]}}


def test_a_topology_is_decoded(tmp_path):
    topology = {
        "type": "Topology",
        "transform": {"scale": [2, 2], "translate": [0, 0]},
        "arcs": [[[0, 0], [1, 0], [0, 1]], [[0, 0], [1, 1]]],
        "objects": {"counties": {"geometries": [{"type": "Polygon", "id": "01001", "arcs": [[0, -2]]}]}},
    }
    assert outlines(tmp_path, "county.topojson", topology)["01001"]["coordinates"] == [[SQUARE]]


def test_a_file_that_holds_no_outlines_is_named(tmp_path):
    with pytest.raises(EpimartError, match=r"boundaries/county\.geojson is not a GeoJSON"):
        outlines(tmp_path, "county.geojson", [1, 2])
