"""The claims method one person at a time, sharing nothing with the SQL."""

from collections import Counter, defaultdict, namedtuple
from datetime import date, timedelta

from claims_histories import DIAGNOSES, FIRST_YEAR, LAST_YEAR, PROCEDURES, TEXTS

Rule = namedtuple("Rule", "meaning minimum_age stays claims window first_field_only pregnancy", defaults=[None])
Pregnancy = namedtuple("Pregnancy", "meaning stays_only before after ages")
Record = namedtuple("Record", "day is_stay first anywhere rows last_day episode", defaults=[None, None])
RULES = {
    "diabetes": Rule("diabetes", 1, 1, 2, 730, True, Pregnancy("pregnancy", False, 120, 90, range(200))),
    "diabetes_2024": Rule(
        "diabetes_2024", 1, 1, 2, 730, False, Pregnancy("pregnancy_2024", True, 120, 180, range(10, 55))
    ),
    "hypertension": Rule(
        "hypertension", 20, 1, 2, 730, False, Pregnancy("pregnancy_2024", True, 120, 180, range(20, 55))
    ),
    "ischemic_heart_disease": Rule("ihd", 20, 1, 2, 365, False),
    "heart_failure": Rule("heart_failure", 40, 1, 2, 365, False),
    "copd": Rule("copd", 35, 1, 1, 0, True),
    "asthma": Rule("asthma", 1, 1, 2, 730, True),
    "gout": Rule("gout", 18, 2, 3, 365, True),
}
COMORBIDITIES = {
    "cardiovascular_disease",
    "ischemic_heart_disease",
    "hypertensive_disease",
    "acute_myocardial_infarction",
    "heart_failure",
    "stroke",
    "chronic_kidney_disease",
    "lower_limb_amputation",
}


class Person:
    def __init__(self, spans, start_month):
        self.start_month = start_month
        self.sex, self.birth, self.death = spans[0]["sex"], spans[0]["birth_date"], spans[0]["death_date"] or date.max
        self.years, self.spans = set(), []
        for span in spans if len({span["birth_date"] for span in spans}) == 1 else []:
            first, last = max(span["coverage_start"], self.birth), min(span["coverage_end"] or date.max, self.death)
            if first <= last:
                self.spans.append((first, last))
                self.years |= set(range(max(self.year(first), FIRST_YEAR), min(self.year(last), LAST_YEAR) + 1))

    def year(self, day):
        return day.year if day.month >= self.start_month else day.year - 1

    def age(self, year):
        middle = (date(year, self.start_month, 1) + timedelta(190)).replace(day=1)
        before_birthday = (middle.month, middle.day) < (self.birth.month, self.birth.day)
        return max(middle.year - self.birth.year - before_birthday, 0)

    def at_risk_from(self, washout_days):
        first = min((first for first, _ in self.spans), default=self.birth)
        return first + timedelta(washout_days) if washout_days and (first - self.birth).days > 365 else date.min

    def can_use(self, record):
        backward = record.is_stay and record.last_day < record.day
        return self.birth <= record.day <= self.death and self.year(record.day) in self.years and not backward

    def with_episodes(self, records):
        """Marks each night in hospital, and walks back from an admission while the night before it was one."""
        records = [r._replace(last_day=min(r.last_day, self.death)) if r.is_stay else r for r in records]
        nights = {r.day + timedelta(n) for r in records if r.is_stay for n in range((r.last_day - r.day).days)}
        for record in records:
            start = record.day
            while record.is_stay and start - timedelta(1) in nights:
                start -= timedelta(1)
            yield record._replace(episode=start)

    def case(self, records, rule):
        pregnancy = rule.pregnancy if self.sex == "F" else None
        pregnant = [
            record.day
            for record in records
            if pregnancy and pregnancy.meaning in record.anywhere and (record.is_stay or not pregnancy.stays_only)
            if self.age(self.year(record.day)) in pregnancy.ages
        ]
        met = []
        for source, is_stay, needed in [("hospital", True, rule.stays), ("physician", False, rule.claims)]:
            days = {
                record.day: record.episode
                for record in records
                if record.is_stay == is_stay and self.age(self.year(record.day)) >= rule.minimum_age
                if rule.meaning in (record.first if rule.first_field_only and not is_stay else record.anywhere)
                if not any(-pregnancy.before <= (record.day - day).days <= pregnancy.after for day in pregnant)
            }
            recent = {a: {days[b] for b in days if 0 <= (a - b).days <= rule.window} for a in days}
            met += [(day, source) for day, episodes in recent.items() if len(episodes) >= needed]
        return min(met, default=None)

    def events(self, records, year):
        events = Counter(population=1, deaths=int(self.year(self.death) == year))
        for start in {r.episode for r in records if r.is_stay and self.year(r.episode) == year}:
            end = max(r.last_day for r in records if r.is_stay and r.episode == start)
            events["hospital_days"] += max((end - start).days, 1)
        records = [record for record in records if self.year(record.day) == year]
        for provider in ["gp", "specialist"]:
            events[f"{provider}_visits"] = len({r.day for r in records if r.rows[0].get("provider_type") == provider})
        for stay in filter(lambda record: record.is_stay, records):
            excluded = {"lower_limb_amputation"} if "trauma_or_cancer" in stay.anywhere else set()
            for comorbidity in stay.anywhere & COMORBIDITIES - excluded:
                events[f"hospitalized_{comorbidity}"] = 1
        return events


def read_record(row):
    fields = [DIAGNOSES[code][1] if (code := row[f"diagnosis_{n}"]) else set() for n in (1, 2, 3)]
    if not row["diagnosis_1"]:
        fields[0] = TEXTS.get(row.get("diagnosis_text"), set())
    anywhere = set().union(*fields, PROCEDURES.get((row.get("procedure_1"), row.get("procedure_system")), set()))
    return Record(row.get("service_date") or row["admission_date"], "admission_date" in row, fields[0], anywhere, [row])


def read_stay(rows):
    lines = list(map(read_record, rows))
    last_day = max((row["discharge_date"] for row in rows if row["discharge_date"]), default=lines[0].day)
    return lines[0]._replace(anywhere=set().union(*(line.anywhere for line in lines)), rows=rows, last_day=last_day)


def people_and_records(extract, start_month):
    spans, histories, stays = defaultdict(list), defaultdict(list), defaultdict(list)
    for row in extract["registry"]:
        spans[row["jurisdiction"], row["person_id"]].append(row)
    for row in extract["physician_claims"]:
        histories[row["jurisdiction"], row["person_id"]].append(read_record(row))
    for row in extract["hospital_stays"]:
        stays[row["jurisdiction"], row["person_id"], row["admission_date"]].append(row)
    for key, rows in stays.items():
        histories[key[:2]].append(read_stay(rows))

    for who, own_spans in spans.items():
        person = Person(own_spans, start_month)
        yield who, own_spans, person, list(person.with_episodes(filter(person.can_use, histories[who])))


def work_out(extract, start_month, washout_days=0):
    """The cases, the counts above zero, and the records used from each table."""
    cases, counts, used = {}, Counter(), Counter()
    for (jurisdiction, person_id), _, person, records in people_and_records(extract, start_month):
        used.update("hospital_stays" if r.is_stay else "physician_claims" for r in records for _ in r.rows)
        for condition, rule in RULES.items():
            if case := person.case(records, rule):
                cases[jurisdiction, condition, person_id] = case
            case_year = person.year(case[0]) if case else 9999
            for year in person.years:
                age_from = max(age for age in [0, 1, *range(5, 90, 5), rule.minimum_age] if age <= person.age(year))
                status = "case" if case_year <= year else "non_case"
                is_new = case_year == year and case[0] >= person.at_risk_from(washout_days)
                events = person.events(records, year) + Counter(incident_cases=int(is_new))
                for measure, value in events.items():
                    counts[jurisdiction, condition, year, person.sex, age_from, status, measure] += value
    return cases, counts, used
