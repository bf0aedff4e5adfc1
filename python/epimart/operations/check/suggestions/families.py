"""Sees a population that has a column for each sex, age or year."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from epimart.operations.check.suggestions.drafts import Draft
from epimart.reader.base.column_map import Rule
from epimart.reader.tables.families import find_family, usual_meaning

WORD = re.compile(r"\d+|[A-Z]?[a-z]+|[^\W\d_]+|[+<≥]")
MOST_WORDS = 12
PATTERNS_TRIED = 8


def give_up_rival_sources(draft: Draft) -> None:
    """Several sources of one file's population are an attempt at a family."""
    headers = [cell.header for cell in draft.stored.columns]
    sources = [r for r in draft.rules if r.column_name == "population" and r.source_column and r.renames(headers)]
    if len({rule.source_column for rule in sources if rule.file == sources[0].file}) > 1:
        values = [rule for rule in draft.rules if rule.column_name and rule.value and rule.source_value is None]
        times = Counter(rule.column_name for rule in values)
        draft.replaced = sources + [rule for rule in values if times[rule.column_name] > 1]
        draft.rules = [rule for rule in draft.rules if rule not in draft.replaced]


def guess_family(draft: Draft) -> None:
    """Comes after the guesses at names, and replaces one at the population, which is then a total."""
    part = draft.mapped()
    guessed = [rule for rule in draft.guesses if rule.column_name == "population"]
    if "population" in part.cells and not guessed:
        return
    lacking = [name for name in ("sex", "year", "age") if draft.spec.has(name) and name not in part.cells]
    if draft.spec.has("age_from") and not {"age_from", "age_group"} & set(part.cells):
        lacking.append("age_group")
    if draft.spec.has("standard_population") and "standard_population" not in part.cells:
        lacking.append("year")
    headers = [cell.header for cell in draft.spare(part) if not set("{}*") & set(cell.header)]
    patterns = Counter(pattern for header in headers for pattern in dict.fromkeys(_patterns(header, lacking)))
    sizes = {pattern: _size(pattern, headers) for pattern, _ in patterns.most_common(PATTERNS_TRIED)}
    best = max(sizes, key=lambda one: (sizes[one], bool(re.search("tot|pop", one.lower())), -len(one)), default=None)
    if best and sizes[best][0]:
        draft.guesses = [rule for rule in draft.guesses if rule not in guessed]
        draft.guess("population", best)
        if "{year}" in best and draft.spec.has("standard_population"):
            draft.guess("standard_population", value="population_{year}")


def _patterns(header: str, names: Sequence[str]) -> Iterator[str]:
    """The header, with placeholders for any of its words that could be one of the names."""
    words = list(WORD.finditer(header))[:MOST_WORDS]
    for first, word in enumerate(words):
        for last in words[first:]:
            for name in (name for name in names if usual_meaning(name, header[word.start() : last.end()])):
                start, rest = f"{header[: word.start()]}{{{name}}}", header[last.end() :]
                yield start + rest
                yield from (start + ending for ending in _patterns(rest, [one for one in names if one != name]))


def _size(pattern: str, headers: Sequence[str]) -> tuple[int, int]:
    """How many columns the pattern takes, if each placeholder varies, and then how few it stumbles on."""
    rule = Rule("", None, "population", pattern)
    family = find_family(rule, headers)
    pieces = {piece for own in family.members.values() for piece in own}
    varies = all(sum(piece.name == name for piece in pieces) > 1 for name in rule.placeholders)
    is_distinct = len(set(family.members.values())) == len(family.members)
    return len(family.members) * (varies and is_distinct), -len(family.strays)
