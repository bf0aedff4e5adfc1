"""The wider rules by brute force: every combination of a person's records is tried. Years start in April."""

from collections import defaultdict, namedtuple
from datetime import date, timedelta
from itertools import combinations, pairwise

from rules_histories import FIRST_YEAR, KINDS, LAST_YEAR

Record = namedtuple("Record", "day kind codes episode")
Spell = namedtuple("Spell", "case_date last_year source")


def year_of(day):
    return day.year - (day.month < 4)


class Person:
    def __init__(self, spans, rows):
        self.place, self.sex, self.birth = (spans[0][name] for name in ["jurisdiction", "sex", "birth_date"])
        self.death = spans[0]["death_date"] or date.max
        self.years = {
            year
            for span in spans
            for year in range(FIRST_YEAR, LAST_YEAR + 1)
            if span["coverage_start"] <= self.death
            and year_of(span["coverage_start"]) <= year <= year_of(min(span["coverage_end"] or date.max, self.death))
        }
        rows = [(day, row) for day, row in rows if day <= self.death and year_of(day) in self.years]
        nights = {
            day + timedelta(night)
            for day, row in rows
            if "admission_date" in row
            for night in range((row["discharge_date"] - day).days)
        }
        self.records = sorted((self.record(day, row, nights) for day, row in rows), key=lambda record: record.day)

    @staticmethod
    def record(day, row, nights):
        if "drug_code" in row:
            return Record(day, "drug", [(row["drug_code"], None)], day)
        codes = [(row[f"diagnosis_{n}"], row.get(f"diagnosis_type_{n}")) for n in (1, 2) if row[f"diagnosis_{n}"]]
        if "service_date" in row:
            return Record(day, row["kind_of_claim"] or "physician", codes, day)
        episode = day
        while episode - timedelta(1) in nights:
            episode -= timedelta(1)
        return Record(day, "stay", codes, episode)

    def age(self, year):
        return year - self.birth.year - ((self.birth.month, self.birth.day) > (10, 1))

    def listed(self, record, code_set, fields="all"):
        """The rows of the set that cover the record."""
        year = year_of(record.day)
        return {
            row["code_from"]
            for row in code_set
            for code, kind in (record.codes if fields == "all" else record.codes[:1])
            if (code == row["code_from"] if row["only_whole"] else code.startswith(row["code_from"]))
            and (row["only_from_year"] or 0) <= year <= (row["only_to_year"] or 9999)
            and self.age(year) >= (row["only_from_age"] or 0)
            and row["only_in_jurisdiction"] in (None, self.place)
            and (not kind or not row["only_of_types"] or kind in row["only_of_types"].split(";"))
        }


def sources(rule):
    """Each with its kinds of record, how many it needs, its code set and its fields."""
    as_stays = (rule["claims_as_stays"] or "").split(";")
    claims = set((rule["claim_kinds"] or ";".join(KINDS)).split(";")) - set(as_stays)
    return {
        "hospital": (["stay", *as_stays], rule["stays_needed"], rule["stay_code_set"], rule["stay_fields"]),
        "physician": (claims, rule["claims_needed"], rule["claim_code_set"], rule["claim_fields"]),
        "drug": (["drug"], rule["drugs_needed"], None, "all"),
    }


def runs(person, rule, sets):
    """The first day, last day and source of every combination of records that meets the rule."""
    looked_in = {"stays": ["stay"], "claims": KINDS}.get(rule.get("pregnancy_records"), ["stay", *KINDS])
    pregnant = [
        record.day
        for record in person.records
        if person.sex == "F"
        and record.kind in looked_in
        and person.listed(record, sets[rule.get("pregnancy_code_set")])
    ]
    for source, (kinds, needed, own_set, fields) in sources(rule).items():
        evidence = [
            record
            for record in person.records
            if needed and record.kind in kinds
            if rule["minimum_age"] <= person.age(year_of(record.day)) <= (rule["maximum_age"] or 200)
            if person.listed(record, sets[own_set or rule["code_set"]], fields)
            if not person.listed(record, sets[rule["voiding_code_set"]])
            if not any(
                -rule["pregnancy_days_before"] <= (record.day - day).days <= rule["pregnancy_days_after"]
                for day in pregnant
            )
        ]
        for run in combinations(evidence, needed or 1):
            if (
                all((later.day - earlier.day).days >= (rule["days_apart"] or 1) for earlier, later in pairwise(run))
                and len({record.episode for record in run}) == needed
                and (run[-1].day - run[0].day).days <= (rule["window_days"] or 9999)
            ):
                yield run[0].day, run[-1].day, source


def earliest(found):
    return min(((last, source) for _, last, source in found), key=lambda one: (one[0], "hpd".index(one[1][0])))


def is_undone(person, rule, sets, met):
    claims = [record for record in person.records if record.kind in sources(rule)["physician"][0] and record.day >= met]
    others = [
        (record.day, person.listed(record, sets[rule["undoing_code_set"]], rule["claim_fields"])) for record in claims
    ]
    return any(
        codes & later_codes and 1 <= (later - day).days <= (rule["window_days"] or 9999)
        for (day, codes), (later, later_codes) in combinations(others, 2)
    )


def spells(person, rule, sets):
    found = list(runs(person, rule, sets))
    if not rule["reference_years"]:
        if not found:
            return []
        met, source = earliest(found)
        day = met + timedelta(rule["delay_days"] or 0)
        is_reached = day <= person.death and year_of(day) <= max(person.years)
        return [Spell(day, 9999, source)] if is_reached and not is_undone(person, rule, sets, met) else []
    result = []
    for year in range(FIRST_YEAR, LAST_YEAR + rule["reference_years"]):
        within = [run for run in found if year - rule["reference_years"] < year_of(run[0]) and year_of(run[1]) <= year]
        if within and result and result[-1].last_year == year - 1:
            result[-1] = result[-1]._replace(last_year=year)
        elif within:
            day, source = earliest(within)
            result.append(Spell(day, year, source))
    return result


def work_out(tables):
    """Each spell after its jurisdiction, condition and person_id; and the yearly counts of cases."""
    spans, rows, sets = defaultdict(list), defaultdict(list), defaultdict(list)
    for row in tables["code_sets"]:
        sets[row["code_set"]].append(row)
    for row in tables["registry"]:
        spans[row["jurisdiction"], row["person_id"]].append(row)
    for table in ["physician_claims", "hospital_stays", "drug_claims"]:
        for row in tables[table]:
            day = row.get("service_date") or row.get("admission_date") or row["dispense_date"]
            rows[row["jurisdiction"], row["person_id"]].append((day, row))

    found, counts = [], defaultdict(int)
    for (place, person_id), own_spans in spans.items():
        person = Person(own_spans, rows[place, person_id])
        for rule in tables["case_definitions"]:
            for spell in spells(person, rule, sets):
                found.append((place, rule["condition"], person_id, *spell))
                first_year = year_of(spell.case_date)
                for year in person.years:
                    if first_year <= year <= spell.last_year and person.age(year) <= (rule["maximum_age"] or 200):
                        counts[place, rule["condition"], year, "population"] += 1
                        counts[place, rule["condition"], year, "incident_cases"] += year == first_year
    return sorted(found), {key: count for key, count in counts.items() if count}
