"""tests/spec/vague_dates.md has what the method makes of a date's precision."""

from input_reading import column, read, write_files

HEADER = "person_id,sex,birth_date,death_date,coverage_start\n"


def test_a_format_without_a_day_makes_its_own_files_dates_vague(tmp_path):
    files = {
        "registry/days.csv": HEADER + "a,F,1950-05-05,2012-06-03,2000-01-01\n",
        "registry/months.csv": HEADER + "b,F,1950-05-05,06/2012,2000-01-01\n",
        "registry/years.csv": HEADER + "c,F,1950,,2000-01-01\n",
        "column_map.csv": "input_table,file,column_name,format\n"
        "registry,registry/years.csv,birth_date,year\nregistry,registry/months.csv,death_date,%m/%Y\n",
    }
    precisions = "(person_id, _birth_date_precision, _death_date_precision)"
    assert sorted(column(read(write_files(tmp_path / "input", files)), "registry", precisions)) == [
        ("a", None, None),
        ("b", None, "month"),
        ("c", "year", None),
    ]
