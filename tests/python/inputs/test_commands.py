"""`epimart check` and `epimart init`."""

import pytest

from epimart.cli import main
from epimart.operations.check import inspection
from epimart.reader.formats import delimited
from input_forms import Form, save_column_map, save_tables
from input_reading import CLAIMS, REGISTRY, write_files
from input_samples import sample_tables, write_study

pytestmark = pytest.mark.slow


@pytest.fixture
def epimart(capsys):
    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, "".join(capsys.readouterr())

    return run


def test_check_says_how_each_table_was_read_and_writes_nothing(tmp_path, epimart):
    form = Form(encoding="cp1252", delimiter=";", titles=True, dates="day_first", mapped=True, lost_zeros=True)
    save_column_map(tmp_path, save_tables(tmp_path, sample_tables(1), form))
    write_study(tmp_path)
    header = "study,survey,geography,outcome,age_bands,candidates,final_variables"
    (tmp_path / "risk_group_studies.csv").write_text(f"{header}\nd,health,counties,diabetes,20;65,age,age\n")
    before = sorted(tmp_path.rglob("*"))
    status, output = epimart("check", tmp_path, "--vars", "{run_in_years: 1}")
    assert status == 0, output
    for line in (
        "registry: 24 rows",
        "registry.csv: text with semicolons, Windows-1252",
        "person_id (from NAM)",
        "registry.csv: birth_date read day first (24 rows)",
        "physician_claims.csv: person_id given back its leading zeros",
        "surveys/health.csv: text with semicolons, Windows-1252, 48 rows",
        "No inputs for: small_area.",
    ):
        assert line in output
    assert sorted(tmp_path.rglob("*")) == before


def test_check_lists_all_problems_at_once(tmp_path, epimart):
    files = {
        "registry.csv": "person_id,sex,brith_date,coverage_start\n",
        "physician_claims.csv": CLAIMS[:-1] + ",fee\n1,01/02/2003,250,30\n",
        "hospital_stays.csv": None,
        "hospital_stay.csv": "person_id\n",
        "surveys/health.csv": "age,sex,diabetis,smoking\n50,F,1,never\n",
        "surveys/older.csv": 'age,sex\n50,"F\n',
        "area_population.csv": "geography,area,year,sex,age_from,age_to,population\ncounties,01001,2006,F,0,,many\n",
    }
    write_study(write_files(tmp_path, files), ["health", "helth"])
    status, output = epimart("check", tmp_path)
    assert status == 1
    for line in (
        "no column birth_date (is it 'brith_date'?)",
        "'01/02/2003' could be",
        "not read: fee",
        "\nregistry,,birth_date,brith_date,,,\n",
        "Is hospital_stay.csv meant to be hospital_stays?",
        "no variable diabetes. Add the column, derive it in survey_recodes or correct the name. Did you mean diabetis?",
        "no survey helth in surveys/, which has health.",
        "surveys/older.csv has a quotation mark on line 2",
        "'many'",
        "7 to mend before a build.",
    ):
        assert line in output


def test_check_finds_a_broken_join(tmp_path, epimart):
    claims = CLAIMS + "A1,2003-01-01,250\n" * 3 + "A-1,2003-01-01,250\n"
    write_files(tmp_path, {"registry.csv": REGISTRY + "A1,F,1950-01-01,2000-01-01\n", "physician_claims.csv": claims})
    status, output = epimart("check", tmp_path)
    assert status == 1
    assert "1 of 4 rows cannot be used (person_id or jurisdiction not in the registry: 1). That is over" in output
    assert epimart("check", tmp_path, "--vars", "{max_unusable_share: 0.25, run_in_years: 0}")[0] == 0


@pytest.mark.long
def test_check_reads_the_start_of_a_large_file_unless_asked(tmp_path, epimart, monkeypatch):
    monkeypatch.setattr(delimited, "PREVIEW_BLOCKS", 1)
    claims = CLAIMS + "1,2003-01-01,250\n" * 130_000 + "1,2003-01-01,250,401\n"
    write_files(tmp_path, {"registry.csv": REGISTRY + "1,F,1950-01-01,2000-01-01\n", "physician_claims.csv": claims})
    status, output = epimart("check", tmp_path)
    assert status == 0 and "physician_claims: the first " in output and "--all-rows runs them too" in output
    status, output = epimart("check", tmp_path, "--all-rows")
    assert status == 1 and "more cells on line 130002" in output


def test_check_gives_the_verdict_of_every_method_beside_a_large_extract(tmp_path, epimart, monkeypatch):
    monkeypatch.setattr(inspection, "PREVIEW_ROWS", 50)
    ages = ["20,64", "65,74", "75,", "65,"]
    files = {
        "registry.csv": REGISTRY + "1,F,1950-01-01,2000-01-01\n",
        "physician_claims.csv": CLAIMS + "1,2003-01-01,250\n" * 60,
        "missing_measures.csv": "jurisdiction,measure\nmain,visits\n",
        "population_projections.csv": "year,sex,age,population\n2003,F,0,500\n2003,M,0,500\n2003,X,0,70\n",
        "surveys/health.csv": "age,sex,diabetes,smoking,finalwt\n50,F,1,never,2\n",
        "survey_recodes.csv": "survey,variable,rule,source,value\nhealth,age,1,_AGE80,(answer)\n",
        "areas.csv": "geography,area,region\ng,a,north\n",
        "area_population.csv": "geography,area,year,sex,age_from,age_to,population,vector,is_broad\n"
        + "".join(f"g,a,{y},F,{span},9,v{n},{n == 3}\n" for y in (2020, 2021) for n, span in enumerate(ages)),
        "region_population.csv": "geography,region,year,sex,age_from,age_to,population\ng,nort,2020,F,0,,9\n",
        "risk_group_studies.csv": "study,survey,geography,outcome,age_bands,candidates,variance\n"
        "d,health,g,diabetes,20;65,age;smoking,exact\n",
    }
    status, output = epimart("check", write_files(tmp_path, files), "--vars", "{conditions: [diabetis]}")
    assert status == 1
    for line in (
        "diabetis",
        "visits is not allowed",
        "population_projections.csv: 1 cells",
        "derives age from the column _age80, which the survey health lacks",
        "not read: finalwt",
        "ages that another row covers too",
        "has regions that no area of the table areas is in (nort)",
        "variance cannot be exact",
    ):
        assert line in output
    assert "Error" not in output


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["nowhere"], "does not exist"),
        (["."], "`epimart init DIR` writes a starter folder"),
        ([".", "--vars", "{date_order: dmy}"], "must be one of auto, day_first"),
        ([".", "--vars", "date_order=day_first"], "Write it as"),
    ],
)
def test_check_explains_bad_arguments(tmp_path, epimart, monkeypatch, arguments, phrase):
    monkeypatch.chdir(tmp_path)
    status, output = epimart("check", *arguments)
    assert status == 1 and phrase in output


@pytest.mark.parametrize("methods", [[], ["--method", "risk_groups", "--method", "small_area"]])
def test_init_writes_a_folder_that_passes_the_check(tmp_path, epimart, methods):
    assert epimart("init", tmp_path / "new", *methods)[0] == 0
    assert (tmp_path / "new" / ("areas.csv" if methods else "registry.csv")).exists()
    assert "| birth_date | date | yes |" in (tmp_path / "new" / "README.md").read_text(encoding="utf-8")
    status, output = epimart("check", tmp_path / "new")
    assert status == 0 and "Warnings" not in output


@pytest.mark.long
def test_check_refuses_a_setting_as_the_build_does(tmp_path, epimart):
    status, output = epimart("check", write_files(tmp_path, {}), "--vars", "{forecast_years: 99}")
    assert status == 1 and "- The setting forecast_years cannot be '99'. It must be a whole number" in output
    assert "1 to mend" in output


def test_init_overwrites_nothing(tmp_path, epimart):
    (tmp_path / "registry.csv").write_text("mine")
    status, output = epimart("init", tmp_path)
    assert status == 1 and "already has something in it" in output
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
