"""One build of small inputs, which the tests of the SQL share."""

from pathlib import Path

import pandas as pd
import pytest
from filelock import FileLock

from harness import Build
from small_area_designs import design_files
from small_area_helpers import MARTS, STUDY_COLUMNS, population_rows, write_input

FILES = {
    "small_area_studies/plain.csv": f"""\
{STUDY_COLUMNS}
by_hand,by_hand,land,2009,diabetes,20;65,sex,age_at_diagnosis,basic
clustered,clustered,land,2009,diabetes,20,,age_told,spatial
unclustered,unclustered,land,2009,diabetes,20,,age_told,Basic; extended
no_onset,unclustered,flat,2009,diabetes,20;45;65,age;sex,,
""",
    # told is 1 yes, 2 only in pregnancy, 3 no, 9 refused. Ages are top-coded at 80.
    "surveys/by_hand.csv": """\
area,age,sex,told,age_told
a,20,F,1,20
a,64,Female,1,63
a,50,F,1,48
a,50,F,1,51
a,50,F,1,98
a,50,F,1,
a,30,F,2,30
a,30,F,3,
a,30,M,1,29
a,65,F,1,64
a,80,F,1,80
a,80,F,1,40
b,30,M,3,
b,30,M,1,0
b,70,M,3,
a,19,F,1,19
a,30,F,9,
,30,F,3,
a,30,unknown,3,
""",
    "survey_recodes.csv": """\
survey,variable,rule,source,answers,at_least,at_most,value
by_hand,diabetes,1,told,1,,,1
by_hand,diabetes,2,told,2;3,,,0
by_hand,diabetes,3,told,9,,,
by_hand,age_at_diagnosis,1,age,,80,,
by_hand,age_at_diagnosis,2,age_told,,0,97,(answer)
by_hand,age_at_diagnosis,3,age_told,98;(empty),,,
""",
    "areas/plain.csv": "geography,area,name,region\nland,a,Avon,north\nland,b,,north\nland,c,,south\nland,d,,south\n"
    + "land,unsampled,,isle\nland,empty,,south\n"
    + "".join(f"flat,{area},,\n" for area in "abcd"),
    "region_neighbors.csv": "geography,region,neighbor\nland,south,north\n",
    "area_population/plain.csv": "geography,area,year,sex,age_from,age_to,population\n"
    + population_rows("land", ["a", "b", "c", "d", "unsampled"], ["0,19", "20,44", "45,64", "65,84", "85,"])
    + population_rows("land", ["a"], year=2010, people=7)
    + population_rows("flat", "abcd").replace("flat,d,2009,M,65,,1000\n", ""),
}


@pytest.fixture(scope="session")
def built(build, run_directory, tmp_path_factory):
    target = run_directory / "small_area"
    with FileLock(run_directory / "small_area.lock"):
        if not target.exists():
            folder = write_input(tmp_path_factory.mktemp("input"), FILES | design_files())
            people = pd.read_csv(Path(__file__).with_name("fixtures") / "clustered.csv", dtype=str)
            people.to_csv(folder / "surveys" / "clustered.csv", index=False)
            people.drop(columns="psu").to_csv(folder / "surveys" / "unclustered.csv", index=False)
            settings = {"small_area_chains": 2, "small_area_warmup": 50, "small_area_max_iterations": 100}
            build(folder, select=f"{MARTS} +risk_group_coefficients", variables=settings, folder=target, check=False)
    return Build.load(target).checked()
