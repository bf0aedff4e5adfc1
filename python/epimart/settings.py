"""The catalog of settings, and their values for a command that needs them before dbt runs.

macros/settings/ judges them in the same words for a build, and a test holds the two together.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from epimart.errors import EpimartError
from epimart.project import project_vars

FILE = "settings.yml"
KINDS = {
    "flag": "true or false",
    "name": "a single name",
    "names": "a list of one or more names, such as [a, b]",
    "models": "a mapping such as {registry: my_model}",
}


@dataclass(frozen=True)
class Setting:
    """An entry of the var epimart_settings, where its fields are explained."""

    name: str
    group: str
    default: Any = None
    advised: Any = None
    whole: list[int] | None = None
    number: list[float] | None = None
    between: list[float] | None = None
    choices: Any = field(default_factory=list)
    kind: str | None = None
    at_parse: bool = False
    ask: str | None = None

    @property
    def allowed(self) -> str:
        if self.between:
            return "a number above {} and below {}".format(*self.between)
        if bounds := self.whole or self.number:
            return "a {}number from {} to {}".format("whole " if self.whole else "", *bounds)
        return KINDS[self.kind] if self.kind else f"one of {', '.join(self.choices)}"

    def checked(self, value: Any) -> Any:
        if value is None and (self.default is None or self.kind in ("name", "names")):
            return self.default if self.kind == "names" else None
        if (converted := self._converted(value)) is None:
            raise EpimartError(f"The setting {self.name} cannot be '{value}'. It must be {self.allowed}.")
        return converted

    def _converted(self, value: Any) -> Any:
        if bounds := self.whole or self.number or self.between:
            try:
                number = float(str(value))
            except ValueError:
                return None
            if not bounds[0] <= number <= bounds[1] or (self.between and number in bounds):
                return None
            return number if not self.whole else int(number) if number.is_integer() else None
        if self.kind == "flag":
            return {"true": True, "false": False}.get(str(value).lower())
        is_allowed = {
            None: value in list(self.choices),
            "name": isinstance(value, str | int | float),
            "names": isinstance(value, str) or (isinstance(value, list) and bool(value)),
            "models": isinstance(value, dict) and all(isinstance(model, str) for model in value.values()),
        }
        return value if is_allowed[self.kind] else None


@cache
def catalog() -> dict[str, Setting]:
    groups = project_vars()["epimart_settings"]
    return {name: Setting(name, group, **entry) for group in groups for name, entry in groups[group].items()}


def resolve(given: Mapping[str, Any], from_file: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Every setting's value, and all that a build would refuse. A refused setting has its default."""
    faults = [fault for name in {**given, **from_file} if (fault := _unknown(name, name in from_file))]
    values: dict[str, Any] = {}
    implied: dict[str, Any] = {}
    for name, setting in catalog().items():
        default = implied.get(name, setting.default)
        try:
            values[name] = setting.checked(given.get(name, from_file.get(name, default)))
        except EpimartError as error:
            faults.append(str(error))
            values[name] = default
        if isinstance(setting.choices, dict):
            implied |= setting.choices[values[name]]
    return values, faults


def needed_to_parse(from_file: Mapping[str, Any]) -> dict[str, Any]:
    """What has to reach dbt as vars."""
    return {name: value for name, value in from_file.items() if name in catalog() and catalog()[name].at_parse}


def read_vars(text: str) -> dict[str, Any]:
    if (given := _mapping(text)) is None:
        raise EpimartError(f"--vars cannot be {text!r}. Write it as '{{date_order: day_first}}'.")
    return given


def read_file(folder: Path | None) -> dict[str, Any]:
    paths = sorted(folder.glob("[Ss]ettings.y*ml")) if folder else []
    if len(paths) > 1:
        raise EpimartError(f"{FILE} is there twice, under two spellings. Keep one.")
    try:
        text = paths[0].read_text(encoding="utf-8-sig") if paths else ""
    except UnicodeDecodeError:
        raise EpimartError(f"{FILE} is not in UTF-8. Save it as that.") from None
    except OSError as error:
        raise EpimartError(f"{FILE} cannot be opened: {error.strerror}. See that you may read it.") from None
    if (values := _mapping(text)) is None:
        raise EpimartError(f"{FILE} cannot be read. Write a setting a line, as in `last_year: 2020`.")
    names = re.findall(r"(?m)^['\"]?(\w+)['\"]? *:", text)
    if repeated := [name for name in names if names.count(name) > 1]:
        raise EpimartError(f"{FILE} sets {repeated[0]} twice. Keep one.")
    return values


def _mapping(text: str) -> dict[str, Any] | None:
    try:
        values = yaml.safe_load(text)
    except (yaml.YAMLError, ValueError):
        return None
    if values is None:
        return {}
    return {str(name): value for name, value in values.items()} if isinstance(values, dict) else None


def _unknown(name: str, is_in_file: bool) -> str | None:
    similar = [setting for setting in sorted(catalog()) if _is_spelled_alike(name.lower(), setting)]
    if name in catalog() or not (similar or is_in_file):
        return None
    cure = f"Did you mean {' or '.join(similar)}?" if similar else "Correct it, or remove it."
    return f"{f'{FILE}: ' if is_in_file else ''}There is no setting {name}. {cure}"


def _is_spelled_alike(one: str, other: str) -> bool:
    """The same but for a stretch of up to two letters in each."""
    a, b = re.sub("[_-]", "", one), other.replace("_", "")
    longest = max(len(a), len(b))
    ends = ((start, max(longest - start - 2, 0)) for start in range(longest))
    return any(a[:start] == b[:start] and (end == 0 or a[-end:] == b[-end:]) for start, end in ends)
