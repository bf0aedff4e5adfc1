"""Times the counts of both libraries' 49 conditions beside those of one, and then their whole build.

    python benchmarks/claims_libraries.py [--people 1000000] [--whole-build-people 100000] [--data DIR]

The extracts are those of claims.py, coded anew in ICD-10-CM. Each person is given diseases by their age, and some of
their visits are for those. About 31% of first diagnoses are then on a list, as in Tuva's sample of claims.
"""

import argparse
import shutil
import tempfile
from pathlib import Path

import duckdb
from claims import ONE_CONDITION, PROJECT, build, extract

from epimart.sql import literal

LIBRARIES = {"conditions": ["ccdss", "ccw"]}
# Invented, and of the order of Medicare's: a code of each disease, and the percent who have it at 72.
DISEASES = {
    "I10": 45, "E785": 55, "M170": 30, "E119": 15, "I2510": 10, "N1830": 18, "H2513": 20, "D649": 18, "F329": 17,
    "E039": 16, "N400": 8, "H4010X0": 10, "J449": 4, "I509": 5, "I480": 9, "M810": 8, "J45909": 3, "G309": 3,
    "F0390": 5, "I639": 4, "J189": 4, "M109": 5, "M069": 2, "G20": 1.5, "G40909": 2, "F209": 1, "G35": 0.4, "I214": 1,
    "S72001A": 1, "C50911": 4, "C61": 4, "C189": 1.5, "C3490": 1, "C541": 0.5, "C641": 0.5, "L4050": 1, "F840": 0.2,
}  # fmt: skip
VISITS_PER_DISEASE = 0.145
# The demo's own conditions and pregnancies. All its other codes become ones that no list has.
TRANSLATED = {
    "250": "E119", "40": "I10", "41": "I2510", "428": "I509", "491": "J449", "492": "J449", "496": "J449",
    "493": "J45909", "65": "O80", "66": "O80",
}  # fmt: skip


def in_icd10(column: str) -> str:
    known = " ".join(f"when {column} like '{old}%' then '{new}'" for old, new in TRANSLATED.items())
    return f"case {known} when {column} is not null then 'R' || (100 + hash({column}) % 900) end"


def recode(source: Path, folder: Path) -> None:
    unused = shutil.ignore_patterns("truth", "physician_claims", "person_groups", "subgroups.*", "boundaries")
    shutil.copytree(source, folder, ignore=unused)
    (folder / "physician_claims").mkdir()
    (folder / "settings.yml").write_text("release_policy: rounding\n", encoding="utf-8")
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false")
        connection.execute(
            f"""create table people as
            select person_id, list(code order by code) as codes
            from (select person_id, min(2003 - year(birth_date)) as age from {literal(source / "registry/*.parquet")} group by 1),
                (select unnest(?) as code, unnest(?) as percent)
            where hash(person_id || code) % 10000 < 100 * percent * least(pow(greatest(age, 0) / 72, 2), 1.3)
            group by person_id""",
            [list(DISEASES), [float(percent) for percent in DISEASES.values()]],
        )
        for part in sorted((source / "physician_claims").glob("*.parquet")):
            fields = ", ".join(
                f"""case
                    when field_{n} like 'R%' and hash(luck, {n}) % 1000 < 1000 * {VISITS_PER_DISEASE} * least(len(codes), 6)
                        then codes[cast(1 + hash(luck + {n}) % len(codes) as integer)]
                    else field_{n}
                end as diagnosis_{n}"""
                for n in (1, 2, 3)
            )
            connection.execute(f"""copy (
                select jurisdiction, person_id, service_date, {fields}, diagnosis_text, 'icd10' as code_system, provider_type,
                    case when luck % 100 < 85 then 'physician' when luck % 100 < 97 then 'outpatient'
                        when luck % 100 < 99 then 'home_health' else 'skilled_nursing' end as kind_of_claim
                from (
                    select *, hash(person_id, service_date) // 4 as luck,
                        {", ".join(f"{in_icd10(f'diagnosis_{n}')} as field_{n}" for n in (1, 2, 3))}
                    from {literal(part)}
                ) left join people using (person_id)
                order by service_date
            ) to {literal(folder / "physician_claims" / part.name)} (row_group_size 500000)""")
        for part in sorted((source / "hospital_stays").glob("*.parquet")):
            names = [name for name in connection.read_parquet(str(part)).columns if name.startswith("diagnosis")]
            fields = ", ".join(f"if(code_system = 'icd9', {in_icd10(name)}, {name}) as {name}" for name in names)
            connection.execute(
                f"copy (select * replace ({fields}, 'icd10' as code_system) from {literal(part)}) "
                f"to {literal(folder / 'hospital_stays' / part.name)}"
            )


def recoded_extract(data: Path, people: int) -> Path:
    folder = data / f"{people}_icd10"
    if not folder.exists():
        recode(extract(data, people), folder)
    return folder


def describe(work: Path) -> None:
    with duckdb.connect(work / "epimart.duckdb", read_only=True) as connection:
        ((listed, conditions, cases),) = connection.sql("""select
            (select count(*) from intermediate.int_noted_claims where diagnosis_1 in (
                select code from intermediate.int_code_matches where finds_cases
            )) / (select sum(records) from intermediate.int_claim_values where kind = 'day'),
            (select count(distinct condition) from marts.claims_counts where case_status = 'case' and value > 0),
            (select count(*) from intermediate.int_cases)""").fetchall()
    print(f"{listed:.0%} of first diagnoses are on a list. {conditions} conditions have cases, in {cases:,} spells.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=1_000_000, help="0 leaves out the counts")
    parser.add_argument("--whole-build-people", type=int, default=100_000, help="0 leaves out the whole build")
    parser.add_argument("--data", type=Path, help="keep the generated extracts and the release here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        data = (arguments.data or work).resolve()
        if people := arguments.people:
            folder = recoded_extract(data, people)
            one = build(f"Counts of diabetes, {people:,} people", folder, work, ONE_CONDITION)
            every = build("Counts of all 49 conditions", folder, work, LIBRARIES)
            describe(work)
            print(f"They take {every.cpu_seconds / one.cpu_seconds:.2f} times the CPU time of one,", end=" ")
            print(f"and {every.seconds / one.seconds:.2f} times the time.")
        if people := arguments.whole_build_people:
            release = data / "release"
            title = f"Whole build of 49, {people:,} people"
            build(title, recoded_extract(data, people), work, LIBRARIES, "fqn:*", EPIMART_RELEASE=str(release))
            size = sum(file.stat().st_size for file in release.rglob("*") if file.is_file())
            print(f"The release has {size / 1e6:.0f} MB. To time its report, run")
            print(f"python {PROJECT / 'benchmarks/report.py'} DEMO_RELEASE.duckdb {release / 'release.duckdb'}")


if __name__ == "__main__":
    main()
