"""Sums the populations of places that a translation makes one."""

from collections.abc import Sequence

from epimart.reader.base.names import shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import TableSpec
from epimart.reader.parts.parts import Part
from epimart.reader.values.numbers import COUNTS

PLACES = {
    "area_population": "area",
    "region_population": "region",
    "census_population": "jurisdiction",
    "population_projections": "jurisdiction",
}
SOURCE = "_source_place"


def translated_place(spec: TableSpec, parts: Sequence[Part]) -> str | None:
    """The column of places, if the table is a population and column_map translates it."""
    place = PLACES.get(spec.name)
    return place if any(place in part.cells and part.cells[place].untranslated for part in parts) else None


def source_place(part: Part, place: str) -> str:
    cell = part.cells.get(place)
    return f"lower({cell.untranslated or cell.text})" if cell else "''"


def summed(reading: Reading, spec: TableSpec, query: str, place: str) -> str:
    """`query` has the place as its file has it in SOURCE."""
    keys = [column.name for column in spec.columns if column.name not in COUNTS]
    with reading.collecting(spec.name):
        _report(reading, spec, query, place, [key for key in keys if not key.startswith("age")])
    if spec.keep_other_columns:
        # stg_area_population sums these, once it has told the breakdowns from the labels.
        other = f"map_concat(_other, map {{'{SOURCE}': {SOURCE}}})"
        return f"select * exclude ({SOURCE}) replace ({other} as _other) from ({query})"
    # A row that one place repeats stays apart, and a count below 0 stands, for the models to refuse.
    repetition = f"row_number() over (partition by {', '.join(keys)}, {SOURCE}) as _repetition"
    total = "case when min({0}) < 0 then min({0}) when count({0}) = count(*) then sum({0} order by {1}) end as {0}"
    selected = [total.format(one.name, SOURCE) if one.name in COUNTS else one.name for one in spec.columns]
    return (
        f"select {', '.join(selected)}, min(_problem) as _problem, min(_file) as _file "
        f"from (select *, {repetition} from ({query})) group by {', '.join(keys)}, _repetition"
    )


def once_each(reading: Reading, spec: TableSpec, query: str) -> str:
    """Where the areas are read from the population's file or a survey's, each is on many rows."""
    others = {file for table, files in reading.files.items() if table != "areas" for file in files}
    is_shared = spec.name == "areas" and not others.isdisjoint(reading.files.get("areas", []))
    return f"select distinct * from ({query})" if is_shared else query


def _report(reading: Reading, spec: TableSpec, query: str, place: str, keys: Sequence[str]) -> None:
    ages = "[age_from, age_to]" if spec.has("age_from") else "[age]"
    sources = (
        f"select {', '.join(keys)}, {SOURCE}, list_sort(list(distinct {ages})) as ages, count(*) as row_count, "
        f"min(_file) as file from ({query}) group by all"
    )
    merged = (
        f"select {place} as place, sum(row_count) as row_count, min(file) as file, count(distinct ages) > 1 as differ "
        f"from ({sources}) group by {', '.join(keys)} having count(*) > 1"
    )
    count, file, uneven = reading.connection.execute(
        f"select sum(row_count), min(file), min(place) filter (differ) from ({merged})"
    ).fetchall()[0]
    reading.remark(spec.name, f"summed, since column_map gives them one {place}", count or 0, file)
    if uneven is not None:
        reading.error(
            f"{spec.name}: the places that column_map translates to {shown(uneven)} have different age groups, so "
            "they cannot be summed. Give them the same ones, with a population of 0 where there is nobody."
        )
