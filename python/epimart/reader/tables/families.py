"""Turns a family of columns into rows, where each header carries a sex, an age, a year or another category."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from epimart.errors import EpimartError
from epimart.reader.base.column_map import BRACES, LEAVE_OUT, Rule, for_column, header_named, value_map
from epimart.reader.base.names import is_total, listed, name_key, shown
from epimart.reader.base.reading import Reading
from epimart.reader.base.specs import AGE_LABEL_NAMES, TableSpec, spellings
from epimart.reader.parts.cells import Cell
from epimart.reader.parts.parts import Part
from epimart.reader.tables.columns import AGE_COLUMNS, OTHER_SEXES
from epimart.reader.tables.headers import our_names
from epimart.reader.values import ages, numbers
from epimart.sql import identifier, literal

TOTAL = "a total"
SEPARATOR = r"[\s_.:,/()-]"
YEAR = r"(?:18|19|20|21)\d\d"
LONGEST_HEADER = 200
ROWS_THAT_SHOW_NUMBERS = 1000


@dataclass(frozen=True)
class Piece:
    """What stands in a header in place of a placeholder."""

    name: str
    text: str = field(compare=False)
    # None if it is not understood.
    meaning: object


@dataclass
class Family:
    members: dict[str, tuple[Piece, ...]] = field(default_factory=dict)
    totals: list[str] = field(default_factory=list)
    # Headers that fit but for one piece. To pass over one could lose an age group.
    strays: dict[str, Piece] = field(default_factory=dict)


def turn_columns_into_rows(reading: Reading, spec: TableSpec, part: Part) -> None:
    """Gives the part a column for each placeholder, and one for the values of each family."""
    written = {cell.header.lower() for cell in part.columns}
    rules = [rule for rule in part.rules if rule.placeholders and str(rule.source_column).lower() not in written]
    if not rules:
        return
    part.rules = tuple(rule for rule in part.rules if rule not in rules)
    spare = _spare_columns(spec, part)
    families = {rule: find_family(rule, [cell.header for cell in spare], part.rules) for rule in rules}
    if not (families := {rule: family for rule, family in families.items() if family.members}):
        return
    reading.column_map.used.update(families)
    _check(spec, part, families)
    rows = _rows(part, families, spare)
    selected, added = ["*"], []
    for position, piece in enumerate(next(iter(rows))):
        texts = ", ".join(literal(pieces[position].text) for pieces in rows)
        added.append(Cell(f"{{{piece.name}}}", identifier(f"_piece_{position}")))
        selected.append(f"unnest([{texts}]) as {added[-1].sql}")
    for position, name in enumerate(dict.fromkeys(str(rule.column_name) for rule in families)):
        own = [rule for rule in families if rule.column_name == name]
        header = "the family " + " and ".join(str(rule.source_column) for rule in own)
        cell, values = _values(header, identifier(f"_family_{position}"), [row.get(name) for row in rows.values()])
        added.append(cell)
        selected.append(f"unnest([{', '.join(values)}]) as {cell.sql}")
        part.rules += tuple(replace(rule, source_column=header) for rule in own)
    members = {header for family in families.values() for header in family.members}
    others = [cell for cell in spare if cell.header not in members]
    unread = _counts(part, others) if spec.keep_other_columns else []
    reading.ignored.setdefault(spec.name, []).extend(unread)
    gone = {*members, *unread}
    part.columns = [*(cell for cell in part.columns if cell.header not in gone), *added]
    part.reshape(", ".join(selected))


def find_family(rule: Rule, headers: Sequence[str], rules: Sequence[Rule] = ()) -> Family:
    """`rules` may translate or leave out pieces that would not be understood."""
    literals = BRACES.split(str(rule.source_column))[::2]
    frame = [re.compile(_literal_pattern(text), re.IGNORECASE) for text in literals]
    names = rule.placeholders

    @cache
    def piece(name: str, text: str) -> Piece:
        return Piece(name, text, _meaning(name, text, rules))

    def splits(header: str, start: int, pieces: tuple[Piece, ...]) -> Iterator[tuple[Piece, ...]]:
        if len(pieces) == len(names):
            yield from [pieces] if frame[-1].fullmatch(header, start) else []
        elif found := frame[len(pieces)].match(header, start):
            for end in range(found.end() + 1, len(header) + 1):
                text = header[found.end() : end].strip(" _")
                longer = (*pieces, piece(names[len(pieces)], text))
                if text and sum(one.meaning is None for one in longer) < 2:
                    yield from splits(header, end, longer)

    family = Family()
    for header in (header for header in headers if len(header) <= LONGEST_HEADER):
        ways = list(dict.fromkeys(splits(header, 0, ())))
        known = [way for way in ways if all(one.meaning is not None for one in way)]
        counted = [way for way in ways if all(one.meaning != TOTAL for one in way)]
        if any(way not in counted for way in known):
            family.totals.append(header)
        elif len(known) > 1:
            raise EpimartError(
                f"column_map: {rule.source_column} fits {shown(header)} in two ways. Put what separates its pieces "
                "between the braces."
            )
        elif known:
            family.members[header] = tuple(sorted(known[0], key=lambda one: one.name))
        elif unknown := [one for way in counted for one in way if one.meaning is None]:
            stray = min(unknown, key=lambda one: len(one.text))
            if any(literals) or re.search(r"\d", stray.text):
                family.strays[header] = stray
    return family


@lru_cache(maxsize=4096)
def usual_meaning(name: str, text: str) -> object:
    """The sex, year or ages that a piece of a header stands for, or None. Any text is a category of another kind."""
    if name == "sex":
        words = {form: word for word, forms in spellings()["sex"].items() for form in forms}
        return words.get(text.lower(), text.lower() if text.lower() in OTHER_SEXES else None)
    if name == "year":
        return text if re.fullmatch(YEAR, text) else None
    return ages.parse_label(text) if name in (*AGE_LABEL_NAMES, *AGE_COLUMNS) else text.lower()


def _meaning(name: str, text: str, rules: Sequence[Rule]) -> object:
    names = (name, "age_group") if name in AGE_LABEL_NAMES else (name,)
    translations = value_map(rule for one in names for rule in for_column(rules, one))
    if text.lower() in translations:
        value = translations[text.lower()] or ""
        return usual_meaning(name, value) or value
    if is_total(text):
        return TOTAL
    is_left_out = any(
        rule.chooses_rows
        and rule.value == LEAVE_OUT
        and name_key(str(rule.source_column)) == name_key(name)
        and re.fullmatch(rule.value_pattern, text.lower())
        for rule in rules
    )
    return usual_meaning(name, text) or (text.lower() if is_left_out else None)


def _literal_pattern(text: str) -> str:
    """Spacing is as free as in any name, but a separator alone has to be there: FEMALE is not FE_MALE."""
    letters = re.sub(SEPARATOR, "", text)
    if not letters:
        return f"{SEPARATOR}+" if text else ""
    return f"{SEPARATOR}*".join(["", *map(re.escape, letters), ""])


def _spare_columns(spec: TableSpec, part: Part) -> list[Cell]:
    """Those that have no use yet, by their own names or by the map's."""
    headers = [cell.header for cell in part.columns]
    taken: set[str | None] = set(our_names(replace(spec, keep_other_columns=False), part))
    for rule in part.rules:
        taken |= {header_named(name, headers) for name in rule.quoted_columns}
        if rule.column_name:
            taken |= set(rule.renames(headers).values()) if rule.source_column else set()
            taken.add(header_named(rule.column_name, headers))
    return [cell for cell in part.columns if cell.header and cell.header not in taken]


def _check(spec: TableSpec, part: Part, families: dict[Rule, Family]) -> None:
    first = next(iter(families))
    placed = {header for family in families.values() for header in [*family.members, *family.totals]}
    for rule, family in families.items():
        if sorted(rule.placeholders) != sorted(set(first.placeholders)):
            raise EpimartError(
                f"{part.name} is read by {listed(dict.fromkeys(str(one.source_column) for one in (first, rule)))} in "
                "column_map. Give every family of one file the same names in braces, each once."
            )
        if strays := [(header, piece) for header, piece in family.strays.items() if header not in placed]:
            piece = strays[0][1]
            cure = Rule(spec.name, rule.file, None, f"{{{piece.name}}}", piece.text, LEAVE_OUT)
            raise EpimartError(
                f"{part.name} has {listed((shown(header) for header, _ in strays), 4)}, which {rule.source_column} "
                f"would take, but {shown(piece.text)} is no {piece.name}. Translate it in column_map, or leave it out "
                f'with the row "{cure}".'
            )
    used = [name for rule in part.rules for name in [rule.source_column or "", *rule.quoted_columns]]
    used += [*(column.name for column in spec.columns), *(AGE_LABEL_NAMES if spec.has("age_from") else ())]
    for name in first.placeholders:
        if not spec.keep_other_columns and header_named(name, used) is None:
            raise EpimartError(
                f"{part.name} is read by {first.source_column} in column_map, but {spec.name} has no column {name}. "
                f"Correct it, or keep the rows of one {{{name}}}."
            )


def _rows(part: Part, families: dict[Rule, Family], spare: Sequence[Cell]) -> dict[tuple[Piece, ...], dict[str, Cell]]:
    """For each row that a stored one becomes, the stored column behind each of ours."""
    rows: dict[tuple[Piece, ...], dict[str, Cell]] = {}
    for rule, family in families.items():
        for cell in (cell for cell in spare if cell.header in family.members):
            first = rows.setdefault(family.members[cell.header], {}).setdefault(str(rule.column_name), cell)
            if first != cell:
                raise EpimartError(
                    f"{part.name} has both {shown(first.header)} and {shown(cell.header)} for one "
                    f"{' and '.join(rule.placeholders)}. Give each column a header that says all that it holds."
                )
    return rows


def _values(header: str, sql: str, members: Sequence[Cell | None]) -> tuple[Cell, list[str]]:
    cells = [cell for cell in members if cell]
    is_text = all(cell.sql_type == "VARCHAR" for cell in cells)
    is_clean = not is_text or all(cell.is_clean for cell in cells)
    values = [(cell.sql if is_text else cell.text) if cell else "null" for cell in members]
    return Cell(header, sql, is_clean=is_clean, was_numeric=all(cell.was_numeric for cell in cells)), values


def _counts(part: Part, cells: Sequence[Cell]) -> list[str]:
    """Beside a family, a column of numbers is another count and no breakdown. A census file has hundreds."""
    if not cells:
        return []
    texts = ", ".join(f"cast({cell.sql} as text)" for cell in cells)
    rows = part.rows(f"select {texts} from {part.scan} limit {ROWS_THAT_SHOW_NUMBERS}")
    return [cell.header for at, cell in enumerate(cells) if numbers.are_mostly_numbers(row[at] for row in rows)]
