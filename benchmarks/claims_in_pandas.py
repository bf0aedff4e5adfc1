"""The diabetes counts of a generated extract in pandas, as an analyst who cares about speed would write them.

    python benchmarks/claims_in_pandas.py INPUT COUNTS.parquet

Text is read as categories, each distinct code is matched once, and all later work is on integers. It takes for granted
what the build has to find out or check: the collection period, clean values, and a code system on every record.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

SEEDS = Path(__file__).resolve().parents[1] / "seeds" / "claims"
CODE_SETS = pd.read_csv(SEEDS / "code_sets.csv", dtype=str)
YEARS = np.arange(1995, 2006)
FIRST_DAYS = np.array([f"{year}-04-01" for year in [*YEARS, YEARS[-1] + 1]], "datetime64[D]").astype(np.int32)
NEVER = 2**20
PLACEHOLDER_BIRTHS = np.array(["1899-12-30", "1899-12-31", "1900-01-01"], "datetime64[D]").astype(np.int32)
STRATUM = ["jurisdiction", "year", "sex", "age_from", "case_status"]


def read(folder: Path) -> pd.DataFrame:
    """Dates become days since 1970."""
    schema = pq.read_schema(next(folder.iterdir()))
    table = pq.read_table(folder, read_dictionary=[field.name for field in schema if pa.types.is_string(field.type)])
    for place, field in enumerate(schema):
        if pa.types.is_date(field.type):
            table = table.set_column(place, field.name, table[field.name].cast(pa.int32()).fill_null(NEVER))
    return table.to_pandas(self_destruct=True)


def year_of(days: pd.Series | np.ndarray) -> np.ndarray:
    """The place in YEARS, which is -1 before them and their length after."""
    return (np.searchsorted(FIRST_DAYS, days, "right") - 1).astype(np.int8)


def is_in(records: pd.DataFrame, code_set: str) -> dict[str, np.ndarray]:
    """For each field of codes, whether it has one of the set."""
    rules = CODE_SETS[CODE_SETS.code_set == code_set]
    found = {}
    for field in records.filter(regex=r"(diagnosis|procedure)_\d"):
        codes = records[field].cat.categories.str.replace(".", "").str.upper()
        systems = records["code_system" if field.startswith("diagnosis") else "procedure_system"].cat
        # The spare row and column are for missing values, whose number is -1.
        table = np.zeros((len(systems.categories) + 1, len(codes) + 1), bool)
        for system, first, last in zip(
            rules.code_system, rules.code_from, rules.code_to.fillna(rules.code_from), strict=True
        ):
            if system in systems.categories and len(codes):
                table[systems.categories.get_loc(system), :-1] |= (codes >= first) & (codes.str[: len(last)] <= last)
        found[field] = table[systems.codes, records[field].cat.codes]
    return found


def is_anywhere(records: pd.DataFrame, code_set: str) -> np.ndarray:
    return np.logical_or.reduce(list(is_in(records, code_set).values()))


class Population:
    def __init__(self, registry: pd.DataFrame) -> None:
        registry = registry[~registry.birth_date.isin(PLACEHOLDER_BIRTHS)]
        grouped = registry.groupby(["jurisdiction", "person_id"], observed=True)
        self.people = grouped.agg(sex=("sex", "first"), birth=("birth_date", "min"), death=("death_date", "min"))
        self.people = self.people.reset_index()
        person = grouped.ngroup().to_numpy()
        first = year_of(np.maximum(registry.coverage_start, self.people.birth.to_numpy()[person]))
        last = year_of(np.minimum(registry.coverage_end, self.people.death.to_numpy()[person]))
        # The spare column is for both ends outside the period.
        self.is_insured = np.zeros((len(self.people), len(YEARS) + 1), bool)
        for year in range(len(YEARS)):
            self.is_insured[person[(first <= year) & (year <= last)], year] = True
        born = pd.to_datetime(self.people.birth - 1, unit="D").dt
        self.age_zero = (born.year + (born.month >= 10) - YEARS[0]).to_numpy()

    def usable(self, records: pd.DataFrame, date: str) -> pd.DataFrame:
        jurisdictions, ids = records.jurisdiction.cat, records.person_id.cat
        numbers = np.full((len(jurisdictions.categories) + 1, len(ids.categories) + 1), -1, np.int32)
        place = jurisdictions.categories.get_indexer(self.people.jurisdiction)
        numbers[place, ids.categories.get_indexer(self.people.person_id)] = self.people.index
        person, day = numbers[jurisdictions.codes, ids.codes], records[date].to_numpy()
        year = year_of(day)
        is_alive = (day >= self.people.birth.to_numpy()[person]) & (day <= self.people.death.to_numpy()[person])
        records = records.drop(columns=["jurisdiction", "person_id", date]).assign(person=person, day=day, year=year)
        return records[(person >= 0) & is_alive & self.is_insured[person, year]]


def case_years(population: Population, claims: pd.DataFrame, stays: pd.DataFrame) -> np.ndarray:
    texts = CODE_SETS.query("code_set == 'diabetes' and code_system == 'text'").code_from
    in_words = claims.diagnosis_1.isna() & claims.diagnosis_text.isin(texts)
    first_field = is_in(claims[["diagnosis_1", "code_system"]], "diabetes")["diagnosis_1"]
    keys = ["person", "day", "year"]
    evidence = pd.concat(
        [
            claims.loc[first_field | in_words, keys].assign(is_stay=False),
            stays.loc[is_anywhere(stays, "diabetes"), keys].assign(is_stay=True),
        ]
    ).drop_duplicates()
    evidence = evidence[evidence.year - population.age_zero[evidence.person] >= 1].sort_values("day")
    pregnancies = pd.concat([table.loc[is_anywhere(table, "pregnancy"), keys[:2]] for table in (claims, stays)])
    pregnancies = pregnancies[population.people.sex.eq("F").to_numpy()[pregnancies.person]]
    windows = pregnancies.assign(day=pregnancies.day - 120, is_pregnant=True).sort_values("day")
    evidence = pd.merge_asof(evidence, windows, on="day", by="person", tolerance=210).query("is_pregnant.isna()")
    gap = evidence.groupby(["person", "is_stay"]).day.diff()
    met = evidence[evidence.is_stay | (gap <= 730)].groupby("person").year.min()
    return met.reindex(population.people.index, fill_value=99).to_numpy()


def episodes_of(stays: pd.DataFrame) -> pd.DataFrame:
    stays = stays[stays.discharge_date >= stays.day].sort_values(["person", "day"])
    earlier_end = stays.groupby("person").discharge_date.cummax().groupby(stays.person).shift()
    episodes = stays.groupby((~(stays.day <= earlier_end)).cumsum())
    return episodes[["person", "day", "year"]].first().assign(last_day=episodes.discharge_date.max())


def count(folder: Path) -> pd.DataFrame:
    population = Population(read(folder / "registry"))
    claims = population.usable(read(folder / "physician_claims"), "service_date")
    stays = population.usable(read(folder / "hospital_stays"), "admission_date")
    stays = stays.assign(stay=stays.groupby(["person", "day"]).ngroup())
    stays = stays[stays.groupby("stay").discharge_date.transform("max") >= stays.day]
    episodes = episodes_of(stays)
    person, year = np.nonzero(population.is_insured)
    case_year = case_years(population, claims, stays)[person]

    def by_person_year(records: pd.DataFrame, weights: pd.Series | None = None) -> np.ndarray:
        cell = records.person.to_numpy(np.int64) * len(YEARS) + records.year.to_numpy()
        return np.bincount(cell, weights, len(population.people) * len(YEARS))[person * len(YEARS) + year]

    age = np.clip(year - population.age_zero[person], 0, 85)
    rows = population.people[["jurisdiction", "sex"]].take(person).reset_index(drop=True)
    rows = rows.assign(
        year=YEARS[year],
        age_from=np.where(age < 5, np.minimum(age, 1), age // 5 * 5),
        case_status=pd.Categorical.from_codes((case_year <= year).astype(np.int8), ["non_case", "case"]),
        population=1,
        incident_cases=case_year == year,
        deaths=year_of(population.people.death)[person] == year,
        hospital_days=by_person_year(episodes, (episodes.last_day - episodes.day).clip(lower=1)),
    )
    for provider in ("gp", "specialist"):
        visits = claims.loc[claims.provider_type == provider, ["person", "day", "year"]]
        repeated = (visits.person.astype(np.int64) * NEVER + visits.day).duplicated()
        rows[f"{provider}_visits"] = by_person_year(visits[~repeated])
    for name, code_set, excluding in pd.read_csv(SEEDS / "comorbidities.csv").itertuples(index=False):
        is_excluded = stays.stay.isin(stays.stay[is_anywhere(stays, excluding)]).to_numpy()
        is_counted = is_anywhere(stays, code_set) & ~is_excluded
        rows[f"hospitalized_{name}"] = by_person_year(stays[is_counted]) > 0
    counts = rows.groupby(STRATUM, observed=True).sum().reset_index().melt(STRATUM, var_name="measure")
    return counts[counts.value > 0].astype({"value": "int64"})


if __name__ == "__main__":
    count(Path(sys.argv[1])).to_parquet(sys.argv[2])
