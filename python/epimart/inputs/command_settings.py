"""The reader's settings, from the --vars of a command that reads the inputs itself."""

import json
from dataclasses import fields

import yaml

from epimart.errors import EpimartError
from epimart.inputs.names import listed, shown
from epimart.inputs.presence import LAYOUTS
from epimart.inputs.reading import InputSettings

RANGES = {"two_digit_years_from": ((int,), 1850, 2100), "max_unusable_share": ((int, float), 0, 1)}
CHOICES = {
    "input_layout": ("epimart", *LAYOUTS),
    "date_order": ("auto", "day_first", "month_first", "year_first"),
    "decimal_mark": ("auto", "point", "comma"),
}


def parse_settings(text: str) -> tuple[InputSettings, float]:
    """The reader's settings and max_unusable_share. Other vars are left to the build."""
    try:
        given = yaml.safe_load(text)
    except yaml.YAMLError:
        given = None
    if not isinstance(given, dict):
        raise EpimartError(f"--vars cannot be {shown(text)}. Write it as '{{date_order: day_first}}'.")
    for name, choices in CHOICES.items():
        if given.get(name, choices[0]) not in choices:
            raise EpimartError(
                f"The setting {name} cannot be {shown(given[name])}. It must be one of {listed(choices)}."
            )
    for name, (kinds, low, high) in RANGES.items():
        value = given.get(name)
        if value is not None and not (type(value) in kinds and low <= value <= high):
            raise EpimartError(f"The setting {name} cannot be {shown(value)}. It must be from {low} to {high}.")
    if not isinstance(given.get("inspect_all_rows", False), bool):
        raise EpimartError("The setting inspect_all_rows must be true or false.")
    if given.get("input_encoding") is not None:
        given["input_encoding"] = str(given["input_encoding"])
    names = {field.name for field in fields(InputSettings)} - {"input_models"}
    settings = InputSettings(**{name: value for name, value in given.items() if name in names})
    return settings, given.get("max_unusable_share", 0.2)


def build_variables(text: str) -> str:
    """The vars as JSON, for a run of this project alone, which has no host's models to read."""
    given = {str(name): value for name, value in yaml.safe_load(text).items() if name != "input_models"}
    return json.dumps(given, default=str)
