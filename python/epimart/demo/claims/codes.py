"""The text behind the simulation's numbers: diagnosis codes and person ids."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pyarrow as pa

EMPTY = -1


class Vocabulary:
    """Numbers each text, so that records are arrays of integers until they are written."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def numbers(self, texts: Sequence[str]) -> np.ndarray:
        return np.array([self._numbers.setdefault(text, len(self._numbers)) for text in texts], np.int16)

    def draw(self, texts: Sequence[str], count: int, rng: np.random.Generator) -> np.ndarray:
        """As in real billing, a few codes are common and most are rare: the nth is about 1/n as likely as the first."""
        return self.numbers(texts)[((len(texts) + 1.0) ** rng.random(count)).astype(np.int32) - 1]

    @property
    def texts(self) -> list[str]:
        return list(self._numbers)


def text_column(numbers: np.ndarray, texts: Sequence[str] | pa.Array) -> pa.Array:
    # Given a dictionary that repeats a text, Arrow writes stray bytes of memory into a Parquet file.
    distinct = pa.array(texts, pa.string()).dictionary_encode()
    indices = distinct.indices.take(pa.array(numbers, mask=numbers == EMPTY))
    return pa.DictionaryArray.from_arrays(indices, distinct.dictionary)


def person_ids(first: int, count: int) -> pa.Array:
    """Nine digits, leading zeros included, in no order. The multiplier is prime to 10⁹, so none repeats."""
    scrambled = (np.arange(first, first + count) * 387_420_489 + 104_729) % 10**9
    return pa.array(np.strings.zfill(scrambled.astype("U9"), 9), pa.string())


@cache
def other_icd9_codes() -> tuple[str, ...]:
    """Codes of the right shape that no default definition, comorbidity or pregnancy list covers."""
    taken = {250, *range(390, 449), *range(490, 497), 585, 586, *range(630, 680)}
    stems = [f"{number:03}" for number in range(1, 1000) if number not in taken] + ["V04", "V20", "V58", "V70", "V72"]
    return _shuffled([stem + ending for stem in stems for ending in ("", ".0", ".1", ".9")])[:2000]


@cache
def other_icd10_codes() -> tuple[str, ...]:
    stems = [f"{letter}{number:02}" for letter in "ACDFGHKLMRS" for number in range(80)]
    return _shuffled([stem + ending for stem in stems for ending in (".0", ".9")])[:1000]


def _shuffled(codes: list[str]) -> tuple[str, ...]:
    return tuple(codes[index] for index in np.random.default_rng(0).permutation(len(codes)))
