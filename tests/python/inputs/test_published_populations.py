"""Population tables as their publishers give them. Each total is the one that the file itself states."""

import csv
import shutil

import pytest

from harness import PROJECT
from input_reading import follow_suggestions, read

FILES = {
    "ireland": "SAPS2016_CTY31.csv",
    "us_counties": "cc-est2020-autauga-excerpt.csv",
    "canada": "1710000501-eng.csv",
}
TOTALS = (
    "select area, sum(population) from {} group by 1 union all "
    "select right(standard_population, 4), sum(population) from epimart_inputs.standard_populations group by 1"
)


def stated_totals(folder, example):
    with (folder / FILES[example]).open(encoding="cp1252", newline="") as file:
        if example == "ireland":
            stated = {row["GEOGID"]: row["T1_1AGETT"] for row in csv.DictReader(file)}
        elif example == "us_counties":
            stated = {r["STATE"] + r["COUNTY"]: r["TOT_POP"] for r in csv.DictReader(file) if r["AGEGRP"] == "0"}
        else:
            rows = {row[0]: row[1:] for row in csv.reader(file) if row}
            stated = dict(zip(rows["Age group 3 6"], rows["All ages"], strict=True))
    assert stated
    return {name: int(total.replace(",", "")) for name, total in stated.items()}


def add_example(folder, public_data, example):
    shutil.copytree(PROJECT / "examples" / f"population_{example}", folder, dirs_exist_ok=True)
    shutil.copyfile(public_data / "data" / "published_populations" / FILES[example], folder / FILES[example])
    return folder


@pytest.mark.parametrize("example", FILES)
def test_the_example_reads_the_file_and_so_do_the_suggestions(public_data, tmp_path, example):
    folder = add_example(tmp_path / "input", public_data, example)
    from_example = read(folder)
    (tmp_path / "alone").mkdir()
    shutil.copy(folder / FILES[example], tmp_path / "alone")
    from_suggestions, runs = follow_suggestions(tmp_path / "alone", fill_in=["2010"])
    assert runs == 2
    for reading in (from_example, from_suggestions):
        assert not reading.errors and not reading.warnings
        totals = reading.connection.sql(TOTALS.format("epimart_inputs.area_population")).fetchall()
        assert dict(totals) == stated_totals(folder, example)


@pytest.mark.slow
def test_the_examples_pass_the_builds_checks(build, public_data, tmp_path):
    rules, stated = [], {}
    for example, name in FILES.items():
        with (add_example(tmp_path, public_data, example) / "column_map.csv").open(newline="") as file:
            rules += [row | {"file": name} for row in csv.DictReader(file)]
        stated |= stated_totals(tmp_path, example)
    with (tmp_path / "column_map.csv").open("w", newline="") as file:
        csv.writer(file).writerows([list(rules[0]), *(rule.values() for rule in rules)])
    built = build(tmp_path, select="+stg_areas +stg_standard_populations")
    assert dict(built.rows(TOTALS.format("staging.stg_area_population"))) == stated
