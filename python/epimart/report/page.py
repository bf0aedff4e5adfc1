"""Puts the page together: its text, styles, scripts and data, in one file."""

import base64
import hashlib
import json
from functools import cache
from importlib.resources import files
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import duckdb
import jinja2
import pandas as pd
import vl_convert

from epimart.errors import EpimartError
from epimart.rates.intervals import simultaneous_limits
from epimart.report import wording
from epimart.report.answer_extracts import read_answers
from epimart.report.area_extracts import read_areas
from epimart.report.extracts import CHARTED, OUTLINES, PRINTED, Row, read
from epimart.report.outlines import draw_map
from epimart.report.packing import pack

VEGA_LITE = "6.4"
# They share one scope, in this order.
SCRIPTS = [
    *("data", "wording", "page", "charts", "figures", "places", "subgroups", "sentences", "answers", "claims"),
    *("risk_groups", "small_areas", "main"),
]
# These are packed by condition, so that the page unpacks only the one that it shows.
BY_CONDITION = [
    *("trends", "ages", "ratios", "death_ratios", "life", "forecasts", "validation", "definitions", "fits"),
    *("lifetimes", "person_time", "care", "subgroup_rates", "comparisons", "inequality"),
]


def write_report(release_database: Path, output: Path) -> None:
    try:
        with duckdb.connect(release_database, read_only=True) as release:
            release.execute("set enable_progress_bar = false")
            charted = {name: read(release, query) for name, query in CHARTED.items()} | read_answers(release)
            printed = {name: read(release, query) for name, query in PRINTED.items()}
            charted |= read_areas(release)
            outlines = read(release, OUTLINES)
    except (duckdb.IOException, duckdb.CatalogException, duckdb.BinderException) as error:
        raise EpimartError(
            f"The report cannot be made from {release_database}: {str(error).splitlines()[0]}\n"
            "It needs a release.duckdb that this version of epimart wrote. Run `dbt build` again."
        ) from None

    settings = {row["name"]: row["value"] for row in printed["settings"]}
    names = {row[key] for rows in charted.values() for key in wording.NAMED if rows and key in rows[0] for row in rows}
    data = {
        "tables": {name: pack(rows) for name, rows in charted.items() if name not in BY_CONDITION},
        "conditions": _by_condition(charted),
        "jurisdictions": sorted({row["jurisdiction"] for row in charted["trends"]} - {"all"}),
        "jointZ": _joint_z(charted["comparisons"], float(settings.get("confidence_level") or 0.95)),
        "maps": _maps(outlines, charted),
        "settings": list(settings.items()),
        "labels": [(name, wording.label(name)) for name in sorted(names - {None})],
        "isSynthetic": printed["about"][0]["is_synthetic"],
    }
    scripts = [_chart_library(), "\n".join(_asset(f"scripts/{name}.js") for name in SCRIPTS)]
    page = _template().render(
        **printed,
        setting=settings,
        rounded_counts=wording.rounded_counts(settings),
        data=_script_json(data),
        style=_asset("assets/report.css"),
        scripts=scripts,
        script_hashes=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
    )
    output.write_text(page, encoding="utf-8", newline="\n")


def _by_condition(charted: dict[str, list[Row]]) -> list[tuple[str, dict[str, Any]]]:
    """Each extract is sorted by condition first."""
    packed = {
        name: {condition: pack(list(rows)) for condition, rows in groupby(charted[name], itemgetter("condition"))}
        for name in BY_CONDITION
    }
    return [(one, {name: packed[name].get(one, {}) for name in BY_CONDITION}) for one in packed["trends"]]


def _joint_z(comparisons: list[Row], level: float) -> list[tuple[int, float]]:
    """The normal quantile by which the release judges each number of subgroups together."""
    counts = sorted({row["subgroup_count"] for row in comparisons})
    limits = simultaneous_limits(pd.DataFrame({"observed": 0, "subgroup_count": counts}, dtype=int), level)
    return list(zip(counts, limits["z"].round(6), strict=True))


def _maps(outlines: list[Row], charted: dict[str, list[Row]]) -> list[dict[str, Any]]:
    studies = charted["risk_totals"] + charted["small_totals"]
    used = {row["geography"] for row in studies} | {row["breakdown"] for row in charted["subgroups"]} | {"jurisdiction"}
    geographies: dict[str, dict[str, Any]] = {}
    for row in outlines:
        if row["geography"] in used:
            geographies.setdefault(row["geography"], {})[row["area"]] = json.loads(row["geometry"])["coordinates"]
    maps = {geography: draw_map(areas) for geography, areas in geographies.items()}
    return [{"geography": geography, **drawn} for geography, drawn in maps.items() if drawn]


def _script_json(data: object) -> str:
    """Without a `<`, no text can end the script element or open a comment in it."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


@cache
def _chart_library() -> str:
    """Vega, Vega-Lite and Vega-Embed, from the copies inside vl-convert."""
    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;", vl_version=VEGA_LITE)


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(label=wording.label, count=wording.count, rate=wording.rate, sentence=wording.sentence)
    environment.globals.update(period=wording.period)
    return environment.from_string(_asset("assets/report.html"))


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
