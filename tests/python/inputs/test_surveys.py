"""A survey's columns are not declared, so the reader goes by their values."""

import duckdb
import pytest

from input_reading import column, read, write_files
from input_samples import write_study

POPULATION = "geography,area,year,sex,age_from,age_to,population\n"


def read_survey(tmp_path, text, **settings):
    folder = write_files(tmp_path / "input", {"surveys/health.csv": text, "area_population.csv": POPULATION})
    write_study(folder)
    return read(folder, **settings)


def test_an_ambiguous_weight_cannot_be_read_until_the_mark_is_set(tmp_path):
    text = "age;sex;weight\n40;F;1,234\n50;M;2,345\n"
    reading = read_survey(tmp_path, text)
    assert column(reading, "survey_file_0", "age") == ["40", "50"]
    with pytest.raises(duckdb.Error, match=r"surveys/health.csv, column weight: '1,234' could have .* decimal_mark"):
        column(reading, "survey_file_0", "weight")
    assert column(read_survey(tmp_path, text, decimal_mark="comma"), "survey_file_0", "weight") == ["1.234", "2.345"]


@pytest.mark.parametrize(
    ("written", "ages"), [(["40.0", "85+", ".d"], ["40", "85", None]), (["18-64", "65+"], ["18-64", "65+"])]
)
def test_only_among_single_years_is_an_open_group_an_age(tmp_path, written, ages):
    reading = read_survey(tmp_path, "age,sex\n" + "".join(f"{age},F\n" for age in written))
    assert column(reading, "survey_file_0", "age") == ages


def test_rounded_household_ids_are_refused(tmp_path):
    (message,) = read_survey(tmp_path, "age,sex,Household ID\n40,F,2.32001E+11\n").errors
    assert "column Household ID: '2.32001E+11' is an id that was rounded" in message
