"""Studies of surveys as they come, of covariates and of neighbors. They join the build of small_area/conftest.py."""

import json
from io import StringIO
from pathlib import Path

import pandas as pd

from replicate_helpers import OPTIONS, with_replicates
from small_area_helpers import population_rows

TESTS = Path(__file__).parent
PLACES = ["01", "02", "03", "04", "05", "10"]
STUDIES = """\
study,survey,geography,year,outcome,age_bands,class_variables,models,age_at_diagnosis,covariates,prior,counts,select_by
{replicated}grouped,grouped,flat,2009,ill,20;45;65,,basic,,,,,
weighted,weighted,flat,2009,ill,20,,basic,,,,Effective,
drawn,placed,drawn,2009,ill,20;65,,extended;neighbors,,Poverty Rate;income,learned,,loo
listed,placed,listed,2009,ill,20;65,,neighbors,,,,,
"""
# Each area has 120 respondents, of whom more are ill where more are poor.
POVERTY, CASES = [5, 10, 15, 20, 25, 30], [6, 12, 20, 30, 42, 56]
COVARIATES = """\
Geography;Area;Year;Poverty Rate;Income;Remark
drawn;1;2008;5%;;low
drawn;2;2008;10%;;
drawn;3;2008;15%;;
drawn;4;2008;20%;;
drawn;5;2008;25%;;
drawn;10;2008;30%;;
drawn;1;2010;99;;
drawn;1;;77;1 000,5;
drawn;2;;;2 000,5;
drawn;4;;;1 000,5;
drawn;5;;;3 000,5;
drawn;10;;;2 000,5;
drawn;99;;;9;
"""
# Two years, in which a quarter and a half are ill. The second has twice the respondents and three times the weight.
POOLED = (
    "year,area,age,sex,ill,weight\n2008,a,30,F,1,25\n2008,a,30,M,0,75\n"
    "2009,a,30,F,1,100\n2009,a,30,F,1,50\n2009,a,30,M,0,100\n2009,a,30,M,0,50\n"
)


def square(area, left, bottom, right, top):
    ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
    return {"type": "Feature", "id": area, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def design_files():
    small = pd.read_csv(TESTS / "small_area" / "fixtures" / "clustered.csv", dtype=str)
    risk = pd.read_csv(TESTS / "risk_groups" / "fixtures" / "survey.csv", dtype=str)
    replicated = "".join(f"{name},{name},flat,2009,diabetes,20,,basic,age_told,,,,\n" for name in OPTIONS)
    options = "survey,replicate_weights,replicate_method,fay_factor,replicate_scale,replicate_center,pool_by,pooling\n"
    options += "".join(f"{name},{row},,\n" for name, row in OPTIONS.items() if row)
    options += f"risk,{OPTIONS['bsw']},,\n"
    options += "equal,,,,,,Year,\nrespondents,,,,,,year,respondents\nsame_total,,,,,,file,same_total\n"
    pooled = pd.read_csv(StringIO(POOLED))
    # As Statistics Canada does, the bootstrap weights come in a file of their own.
    apart = with_replicates(small, "bsw").rename_axis("respondent_id")
    outlines = [
        square("01", 0, 0, 1, 2), square("02", 1, 0.5, 2, 1), square("03", 1.0005, 1, 2, 1.5),
        square("04", 5, 0, 6, 1), square("05", 6, 1, 7, 2), square("10", 2.1, 0, 3, 1),
    ]  # fmt: skip
    return {
        "small_area_studies/designs.csv": STUDIES.format(replicated=replicated),
        "small_area_studies/pooled.csv": STUDIES.split("{")[0].replace("\n", ",population_from\n")
        + "".join(
            f"{name},{name},one,2009,ill,20,,basic,,,,,,survey\n" for name in ["equal", "respondents", "same_total"]
        ),
        "risk_group_studies.csv": "study,survey,geography,outcome,age_bands,candidates,final_variables\n"
        "risk,risk,adults,outcome,18;45;65,age;sex;smoking,age;sex;smoking\n",
        "survey_options.csv": options,
        **{
            f"surveys/{name}.csv": with_replicates(small, name).to_csv(index=False) for name in ["repwt", "jkn", "half"]
        },
        "surveys/fay.csv": with_replicates(small, "fay").to_csv(index=False, sep=";").replace(".", ","),
        "surveys/bsw/answers.csv": apart.filter(regex="^(?!bsw)").to_csv(),
        "surveys/bsw/bootstrap.csv": apart.filter(regex="^bsw")[::-1].to_csv(),
        "surveys/risk.csv": with_replicates(risk, "bsw").to_csv(index=False),
        "surveys/equal.csv": POOLED,
        "surveys/respondents.csv": POOLED,
        **{f"surveys/same_total/{year}.csv": rows.to_csv(index=False) for year, rows in pooled.groupby("year")},
        "surveys/grouped.csv": "area,age,sex,ill,weight,include\n"
        "a,Under 20,F,1,1,y\na,20-24,F,1,1,Y\na,40 to 44 years,F,0,1,oui\na,45 à 64 ans,F,0,1,Vrai\na,64,F,1,1,t\n"
        "a,65–79,F,0,1,1\na,80+,F,1,1,yes\na,Age 85 or older,F,0,1,o\na,40-49,F,1,1,non\na,30,F,1,1,n\n",
        "surveys/weighted.csv": "area,age,sex,ill,weight\na,30,F,1,1\na,30,F,0,1\na,30,F,0,4\nb,30,F,1,7\nb,30,F,1,0\n",
        "surveys/placed.csv": "area,age,sex,ill,weight\n"
        + "".join(
            f"{area},{30 + n % 2 * 40},{'FM'[n // 2 % 2]},{int(n < cases)},1\n"
            for area, cases in zip(PLACES, CASES, strict=True)
            for n in range(120)
        ),
        "areas/designs.csv": "geography,area,region\none,a,\nadults,a,\n"
        + "".join(
            f"{name},{area},{'01' if area < '04' else '02'}\n" for name in ["drawn", "listed"] for area in PLACES
        ),
        "area_population/designs.csv": "geography,area,year,sex,age_from,age_to,population\n"
        + population_rows("drawn", PLACES)
        + population_rows("listed", PLACES)
        + population_rows("adults", "a", ["18,44", "45,64", "65,"]),
        "area_covariates.csv": COVARIATES,
        "area_neighbors.csv": "geography,area,neighbor\nlisted,2,1\nlisted,1,2\nlisted,10,5\nlisted,3,3\nlisted,4,\n",
        "boundaries/drawn.geojson": json.dumps({"type": "FeatureCollection", "features": outlines}),
    }
