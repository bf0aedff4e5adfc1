"""One extract and one survey, saved in each form, must read as the values that were saved."""

import random
import shutil
from pathlib import Path

import pytest

from input_forms import AGE_LABELS, DATES, HEADERS, TEXT, TYPED, Form, save_column_map, save_tables
from input_reading import assert_same_rows, read
from input_samples import sample_tables, write_study

SWITCHES = ("quote_all", "padded", "titles", "blank_rows", "footer", "open_end", "lost_zeros", "in_parts", "mapped")
CHOICES = {
    "container": (*TEXT, *TYPED),
    "encoding": ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"),
    "delimiter": (",", ";", "\t", "|"),
    "line_end": ("\n", "\r\n", "\r"),
    "headers": tuple(HEADERS),
    "dates": tuple(DATES),
    "missing": ("", "NA", "NULL", "."),
    "sexes": (("F", "M"), ("Female", "Male"), ("Femme", "Homme"), ("f", "h")),
    "yes_no": (("1", "0"), ("Yes", "No"), ("Oui", "Non")),
    "age_labels": (None, *AGE_LABELS),
    **dict.fromkeys((*SWITCHES, "point_zero"), (False, True)),
}
NUMBERS = [(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0"), (",", " "), (".", "'")]
FORMS = [
    {},
    *({name: choice} for name, choices in CHOICES.items() for choice in choices[1:] if name != "yes_no"),
    *({"decimal": decimal, "thousands": thousands, "delimiter": ";"} for decimal, thousands in NUMBERS[1:]),
    *({"container": container, "open_end": True, "point_zero": True, "in_parts": True} for container in TYPED),
    {"container": "xlsx", "as_text": True, "titles": True, "footer": True, "dates": "day_first"},
    {"container": "parquet", "as_text": True, "padded": True, "missing": "NULL", "dates": "packed"},
]


def round_trip(folder, seed, form, people=12):
    tables = sample_tables(seed, people, whole_codes=form.point_zero)
    save_column_map(folder, save_tables(folder, tables, form))
    write_study(folder)
    assert_same_rows(read(folder), tables, form.yes_no)


@pytest.mark.parametrize("form", FORMS, ids=lambda form: ",".join(f"{k}={v}" for k, v in form.items()) or "clean")
def test_each_form(tmp_path, form):
    round_trip(tmp_path / "input", 1, Form(**form))


def test_sas_data_sets(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "fixtures" / "sas7bdat", tmp_path / "input")
    write_study(folder)
    assert_same_rows(read(folder), sample_tables(1, 12))


@pytest.mark.parametrize("seed", [*range(12), *(pytest.param(n, marks=pytest.mark.long) for n in range(12, 60))])
def test_random_tables_in_random_forms(tmp_path, seed):
    rng = random.Random(seed)
    choices = {name: rng.choice(options) for name, options in CHOICES.items()}
    decimal, thousands = rng.choice(NUMBERS)
    form = Form(**choices, decimal=decimal, thousands=thousands, as_text=rng.random() < 0.4)
    round_trip(tmp_path / "input", seed, form, people=rng.randint(6, 40))
