"""The claims demo: simulated people, their records, and the truth about them."""

import math
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from epimart.demo.claims import places, statistics_office, truth
from epimart.demo.claims.codes import person_ids
from epimart.demo.claims.drug_claims import drug_claims
from epimart.demo.claims.exposure import person_years_of, residences_of
from epimart.demo.claims.further_conditions import further_onsets, with_further_conditions
from epimart.demo.claims.hospital_stays import hospital_stays
from epimart.demo.claims.people import simulate_people
from epimart.demo.claims.physician_claims import physician_claims
from epimart.demo.claims.registry import registry
from epimart.demo.settings import DemoSettings

# People are simulated a chunk at a time, so memory does not grow with their number.
CLAIMS_PER_CHUNK = 2_500_000
REVIEWED_PEOPLE = 6_000
BREAKDOWNS = ("region", "income")


def write_claims_demo(folder: Path, settings: DemoSettings, with_subgroups: bool = False) -> dict[str, int]:
    """Writes the claims method's inputs into a new or empty folder. Returns the rows in each table of records.

    `with_subgroups` adds the tables and the map that are of use only where the setting breakdowns has BREAKDOWNS.
    """
    rows: Counter[str] = Counter()
    planted: Counter[tuple[str, str]] = Counter()
    counts: dict[str, np.ndarray] = {}
    groups = places.subgroups(settings)
    group_counts = []
    chunks = math.ceil(settings.people * max(settings.claims_per_person, 25) / CLAIMS_PER_CHUNK)
    for chunk in range(chunks):
        first, stop = (settings.people * edge // chunks for edge in (chunk, chunk + 1))
        rng = np.random.default_rng([settings.seed, chunk])
        ids = person_ids(first, stop - first)
        people = simulate_people(stop - first, rng)
        residences = residences_of(people)
        years = person_years_of(people, residences)
        moving = np.random.default_rng([settings.seed, chunk, settings.regions])
        region, income = (places.memberships(groups, name, people, residences, moving) for name in BREAKDOWNS)
        group_counts.append(places.tally(groups, [region, income], people, years))
        tables = {
            "registry": registry(people, residences, ids, region.move, partial(places.codes_on, groups, region), rng),
            "reference_standard": truth.reference_standard(people, years, ids, REVIEWED_PEOPLE / settings.people, rng),
            "truth/onsets": truth.true_onsets(people, ids),
        }
        for name, (table, bad_records) in {
            "hospital_stays": hospital_stays(people, years, ids, rng),
            "physician_claims": physician_claims(people, years, ids, settings.claims_per_person, rng),
        }.items():
            tables[name] = table
            planted.update({(name, fault): count for fault, count in bad_records.items()})
        further_rng = np.random.default_rng([settings.seed, chunk, 2024])
        onsets = further_onsets(people, years, further_rng)
        tables["physician_claims"] = with_further_conditions(tables["physician_claims"], onsets, further_rng)
        tables["drug_claims"] = drug_claims(years, onsets["dementia"], ids, further_rng)
        if with_subgroups:
            tables["person_groups"] = places.person_groups(groups, income, residences, ids)
        for name, table in tables.items():
            _write(table, folder / name / f"part-{chunk:05}.{settings.file_format}")
            rows[name] += len(table)
        counts = {name: values + counts.get(name, 0) for name, values in truth.tally(people, years).items()}

    _write(statistics_office.population_projections(counts), folder / f"population_projections.{settings.file_format}")
    _write(truth.true_counts(counts), folder / "truth" / f"counts.{settings.file_format}")
    faults = [(*key, count) for key, count in planted.items()]
    small_tables = {
        "infant_death_rates": statistics_office.infant_death_rates(),
        "truth/rates": truth.true_rates(),
        "truth/bad_records": pd.DataFrame(faults, columns=["input_table", "fault", "row_count"]),
        **(statistics_office.exception_tables(counts) if settings.exceptions else {}),
    }
    if with_subgroups:
        small_tables["subgroups"] = groups[["breakdown", "subgroup", "name", "rank"]]
        small_tables["truth/subgroups"] = groups.round(6)
        small_tables["truth/subgroup_counts"] = places.true_counts(groups, sum(group_counts))
        (folder / "boundaries").mkdir(exist_ok=True)
        (folder / "boundaries" / "region.geojson").write_text(places.boundaries(groups), encoding="utf-8")
    for name, frame in small_tables.items():
        frame.to_csv(folder / f"{name}.csv", index=False)
    return dict(rows)


def _write(table: pa.Table | pd.DataFrame, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(table, pd.DataFrame):
        table = pa.Table.from_pandas(table, preserve_index=False)
    if path.suffix == ".csv":
        pyarrow.csv.write_csv(table, path, pyarrow.csv.WriteOptions(quoting_style="none"))
    else:
        # Without Arrow's own schema, every reader sees plain text where the simulation has dictionaries.
        pyarrow.parquet.write_table(table, path, row_group_size=500_000, store_schema=False)
