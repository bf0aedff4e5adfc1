import duckdb
import pandas as pd
import pytest

import epimart.demo.claims
from epimart.cli import main
from epimart.demo import DemoSettings
from epimart.demo.claims import write_claims_demo


@pytest.fixture(scope="module")
def query(tmp_path_factory):
    """Over a demo written in three chunks."""
    folder = tmp_path_factory.mktemp("generated")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(epimart.demo.claims, "CLAIMS_PER_CHUNK", 300_000)
        write_claims_demo(folder, DemoSettings(people=30_001))
    connection = duckdb.connect()
    for name in ["registry", "physician_claims", "hospital_stays", "truth/onsets"]:
        files = str(folder / name / "*.parquet")
        connection.read_parquet(files, filename=True, file_row_number=True).create_view(name.removeprefix("truth/"))
    connection.read_parquet(str(folder / "truth/counts.parquet")).create_view("counts")
    for name in ["truth/bad_records", "truth/rates", "jurisdictions"]:
        connection.read_csv(folder / f"{name}.csv").create_view(name.removeprefix("truth/"))
    return lambda sql: connection.sql(sql).fetchall()


def demo(folder, *options):
    return main(["demo", str(folder), "--people", "300", "--claims-only", *options])


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_sizes_are_as_asked(query):
    assert query("select count(distinct person_id), count(distinct filename) from registry") == [(30_001, 3)]
    ((claims, codes),) = query("select count(*), count(distinct diagnosis_1) from physician_claims")
    assert claims == pytest.approx(30_001 * 20, rel=0.01)
    assert codes > 1_900


def test_each_part_is_in_order_of_date(query):
    previous = "lag(service_date) over (partition by filename order by file_row_number)"
    assert query(f"select 1 from physician_claims qualify service_date < {previous}") == []


def test_the_only_bad_records_are_the_planted_ones(query):
    lives = """(select jurisdiction, person_id, min(coverage_start) as first, max(death_date) as death,
        max(coalesce(coverage_end, '2006-03-31')) as last from registry group by all)"""
    found = query(f"""
        select case when first is null then 'unknown person' when day > death then 'after death'
            when day not between first and last then 'not insured'
            when discharge < day then 'discharge before admission' end as fault, count(*)
        from (select jurisdiction, person_id, service_date as day, null as discharge from physician_claims
            union all select jurisdiction, person_id, admission_date, discharge_date from hospital_stays)
        left join {lives} using (jurisdiction, person_id) where fault is not null group by all""")
    assert dict(found) == dict(query("select fault, row_count from bad_records"))


def test_stays_change_codes_in_each_jurisdictions_year(query):
    assert query("""
        select distinct admission_date >= make_date(icd10_start_year, 4, 1), code_system,
            regexp_matches(diagnosis_1, '^[A-U]')
        from hospital_stays join jurisdictions using (jurisdiction) order by 1
    """) == [(False, "icd9", False), (True, "icd10", True)]


def test_true_counts_agree_with_the_registry_and_the_onsets(query):
    assert query("""
        select count(*), count(death_date), count(*) filter (onset_date <= last)
        from (select jurisdiction, person_id, death_date, max(coalesce(coverage_end, '2006-03-31')) as last
            from registry group by all having last >= '2005-04-01')
        left join (from onsets where condition = 'diabetes') using (person_id)
    """) == query("""
        select sum(population), sum(deaths), sum(prevalent_cases) from counts
        where year = 2005 and condition = 'diabetes'
    """)


def test_onsets_follow_the_stated_rates(query):
    # COPD does not depend on diabetes, and the jurisdictions' factors average 1.
    ((observed, expected),) = query("""
        select sum(incident_cases), sum((population - prevalent_cases) * incidence_rate * 1.025 ** (year - 2005))
        from counts join rates using (condition, sex, age) where condition = 'copd'""")
    assert abs(observed - expected) < 3 * expected**0.5


def test_the_seed_decides_every_byte_and_both_formats_agree(tmp_path):
    for name, options in {"a": [], "b": [], "seed": ["--seed", "0"], "csv": ["--format", "csv"]}.items():
        assert demo(tmp_path / name, *options) == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    part = "physician_claims/part-00000"
    assert contents(tmp_path / "a")[f"{part}.parquet"] != contents(tmp_path / "seed")[f"{part}.parquet"]
    text = pd.read_csv(tmp_path / "csv" / f"{part}.csv", dtype="str")
    pd.testing.assert_frame_equal(text, pd.read_parquet(tmp_path / "a" / f"{part}.parquet").astype("str"))


def test_replaces_an_earlier_demo_whole(tmp_path):
    assert demo(tmp_path / "used", "--format", "csv") == 0
    assert (tmp_path / "used/census_population.csv").exists()
    assert demo(tmp_path / "used", "--no-exceptions") == demo(tmp_path / "new", "--no-exceptions") == 0
    assert contents(tmp_path / "used") == contents(tmp_path / "new")
    assert not (tmp_path / "used/census_population.csv").exists()


@pytest.mark.parametrize(
    ("after_demo", "file"), [(False, "registry.csv"), (True, "registry/mine.csv"), (True, "missing_measures.csv")]
)
def test_leaves_a_folder_with_a_users_file_as_it_is(tmp_path, capsys, after_demo, file):
    if after_demo:
        demo(tmp_path)
    (tmp_path / file).write_text("mine")
    before = contents(tmp_path)
    assert demo(tmp_path) == 1
    assert file in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_refuses_a_file_for_a_folder_and_a_size_out_of_range(tmp_path, capsys):
    (tmp_path / "file").write_text("mine")
    assert demo(tmp_path / "file") == demo(tmp_path / "new", "--people", "0") == 1
    errors = capsys.readouterr().err
    assert "it is a file" in errors
    assert "number of people cannot be 0" in errors
    assert contents(tmp_path) == {"file": b"mine"}
