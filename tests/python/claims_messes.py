"""Rewrites a tidy synthetic extract in the ways of real ones, without changing what it says."""

import gzip
import random
import zipfile
from collections import defaultdict
from datetime import timedelta

import pandas as pd

from claims_histories import write_extract

FIELDS = ["diagnosis_1", "diagnosis_2", "diagnosis_3"]


def in_lines(row):
    """A diagnosis a row, with what belongs to the whole record on its first."""
    bare = {name: value for name, value in row.items() if name not in FIELDS}
    once = {name: None for name in ("diagnosis_text", "procedure_1") if name in row}
    return [
        bare | ({} if position == 1 else once) | {"diagnosis_1": row[field], "diagnosis_position": position}
        for position, field in enumerate(FIELDS, 1)
        if position == 1 or row[field]
    ]


def messy_records(rows, chance):
    messy = []
    for number, row in enumerate(rows):
        lines = in_lines(row) if chance.random() < 0.5 else [row]
        lines *= chance.choice([1, 1, 1, 2])
        if (row.get("discharge_date") or row.get("admission_date")) != row.get("admission_date"):
            interim = min(row["admission_date"] + timedelta(1), row["discharge_date"])
            lines.append(lines[0] | {"discharge_date": chance.choice([interim, None, interim + timedelta(20000)])})
        messy += [line | {"claim_id": f"C{number}", "claim_status": chance.choice(["Paid", None])} for line in lines]
        if chance.random() < 0.2:
            mistake = row | {"diagnosis_1": "E11.9", "code_system": None, "claim_id": f"M{number}"}
            messy += [
                mistake | {"claim_status": status} for status in chance.choice([["denied"], ["paid", "reversal"]])
            ]
    chance.shuffle(messy)
    return pd.DataFrame(messy).astype({"diagnosis_position": "Int64"})


def blurred_registry(extract, start_month, chance):
    """Births and deaths by month, where the day decides nothing: no record is on its impossible side."""
    spans, days, births = defaultdict(list), defaultdict(set), defaultdict(set)
    for table, rows in extract.items():
        for row in rows:
            who = row["jurisdiction"], row["person_id"]
            days[who] |= {row.get(name) for name in ("service_date", "admission_date", "discharge_date")}
            days[who] |= {row.get(name) for name in ("coverage_start", "coverage_end")}
            if table == "registry":
                spans[who].append(row)
                births[who].add(row["birth_date"])

    blurred = []
    for who, rows in spans.items():
        birth, death = rows[0]["birth_date"], rows[0]["death_date"]
        known = days[who] - {None}
        vague = {}
        is_near = any(0 < (birth - day).days < 31 for day in known | {death or birth})
        if len(births[who]) == 1 and birth.month != (start_month + 5) % 12 + 1 and not is_near:
            vague["birth_date"] = birth.strftime(chance.choice(["%Y-%m", "%Y%m00"]))
        if death and death >= birth and not any(day > death for day in known):
            vague["death_date"] = death.strftime("%Y-%m-99")
        blurred += [row | vague for row in rows for _ in range(chance.choice([1, 1, 2]))]
    return pd.DataFrame(blurred)


def as_partitions(frame, folder):
    for number, (jurisdiction, rows) in enumerate(frame.groupby("jurisdiction")):
        (folder / f"jurisdiction={jurisdiction}").mkdir(parents=True)
        rows.drop(columns="jurisdiction").to_parquet(folder / f"jurisdiction={jurisdiction}" / f"{number}.parquet")


def as_archive(frame, folder):
    half = len(frame) // 2
    with zipfile.ZipFile(folder.with_suffix(".zip"), "w") as archive:
        archive.writestr("early.csv", frame[:half].to_csv(index=False))
        archive.writestr("more/late.csv.gz", gzip.compress(frame[half:].to_csv(index=False).encode()))


def write_messy(extract, start_month, seed, folder):
    chance = random.Random(seed)
    write_extract({"registry": blurred_registry(extract, start_month, chance)}, folder)
    containers = [as_partitions, as_archive][:: 1 if seed % 2 else -1]
    for table, write in zip(["physician_claims", "hospital_stays"], containers, strict=True):
        write(messy_records(extract[table], chance), folder / table)
    return folder
