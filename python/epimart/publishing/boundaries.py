"""Reads the areas' outlines for the report's maps. Only geometry and the area's code are kept."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epimart.dbt_models import warn
from epimart.errors import EpimartError

COLUMNS = {"geography": "text", "area": "text", "geometry": "text"}
# About a meter, in degrees.
DECIMALS = 5

Polygon = list[list[list[float]]]
# A shape's layer, its id and properties, and its polygons.
Shape = tuple[str, dict[str, Any], list[Polygon]]


def read_boundaries(
    folder: Path | None,
    areas: pd.DataFrame,
    subgroups: pd.DataFrame | None = None,
    warn: Callable[[str], None] = warn,
) -> pd.DataFrame:
    """One row for each of `areas` and `subgroups` (geography, area) that has an outline."""
    rows = []
    paths = [path for path in (folder / "boundaries").glob("*") if path.is_file()] if folder else []
    paths = [path for path in paths if path.suffix.lower() in (".geojson", ".topojson")]
    # With one geography, its outlines may lie beside the table of areas, under that name.
    beside = list(folder.glob("areas.*json")) if folder and areas["geography"].nunique() == 1 else []
    beside = [path for path in beside if path.suffix in (".geojson", ".topojson")]
    places = pd.concat([areas, subgroups]).drop_duplicates()
    for geography, group in places.groupby("geography"):
        found = sorted(path for path in paths if path.stem.lower() == str(geography).lower())
        found = found or (sorted(beside) if geography in set(areas["geography"]) else [])
        if len(found) > 1:
            raise EpimartError(f"boundaries has both {found[0].name} and {found[1].name}. Keep one.")
        if found:
            outlines = _match(_read(found[0]), set(group["area"]))
            if missing := sorted(set(group["area"]) - set(outlines)):
                warn(
                    f"boundaries/{found[0].name} has no outline for {len(missing):,} of {len(group):,} areas, such as"
                    f" {missing[0]}. An outline's id, or one of its properties, has to be the area's code."
                )
            for area, polygons in sorted(outlines.items()):
                geometry = {"type": "MultiPolygon", "coordinates": polygons}
                rows.append((geography, area, json.dumps(geometry, separators=(",", ":"))))
    for path in paths:
        if path.stem.lower() not in set(places["geography"].str.lower()):
            warn(f"boundaries/{path.name} is not used, since no breakdown, and no geography in `areas`, has that name.")
    return pd.DataFrame(rows, columns=list(COLUMNS))


def _read(path: Path) -> list[Shape]:
    try:
        document = json.loads(path.read_bytes())
        return list(_topology(document) if document["type"] == "Topology" else _features(document))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise EpimartError(
            f"boundaries/{path.name} is not a GeoJSON feature collection or a TopoJSON topology"
            f" ({type(error).__name__}: {error}). Export it again, or remove it to do without the map."
        ) from None


def _features(document: dict[str, Any]) -> Iterator[Shape]:
    for feature in document["features"]:
        polygons = _polygons(feature["geometry"], "coordinates")
        yield "", _labels(feature), [[_rounded([point[:2] for point in ring]) for ring in rings] for rings in polygons]


def _topology(document: dict[str, Any]) -> Iterator[Shape]:
    arcs = [np.array([point[:2] for point in arc], dtype=float) for arc in document["arcs"]]
    if transform := document.get("transform"):
        arcs = [arc.cumsum(axis=0) * transform["scale"] + transform["translate"] for arc in arcs]

    def ring(numbers: list[int]) -> list[list[float]]:
        # A negative number names an arc backward. Each arc starts where the last one ends.
        parts = [arcs[number] if number >= 0 else arcs[~number][::-1] for number in numbers]
        return _rounded(np.concatenate([parts[0], *(part[1:] for part in parts[1:])]))

    for layer, content in document["objects"].items():
        for geometry in content.get("geometries", [content]):
            yield layer, _labels(geometry), [list(map(ring, rings)) for rings in _polygons(geometry, "arcs")]


def _polygons(geometry: Any, key: str) -> list[Any]:
    match geometry:
        case {"type": "Polygon"}:
            return [geometry[key]]
        case {"type": "MultiPolygon"}:
            return geometry[key]
        case {"type": "GeometryCollection"}:
            return [polygon for part in geometry["geometries"] for polygon in _polygons(part, key)]
    return []


def _labels(feature: dict[str, Any]) -> dict[str, Any]:
    return {"": feature.get("id"), **(feature.get("properties") or {})}


def _rounded(points: Any) -> list[list[float]]:
    return np.round(np.asarray_chkfinite(points, dtype=float), DECIMALS).tolist()


def _match(shapes: list[Shape], areas: set[str]) -> dict[str, list[Polygon]]:
    """Goes by the layer and the label that name the most areas; on a tie, the id or a label called `area`."""
    # A code kept as a number has lost its leading zeros.
    codes = {area.lstrip("0"): area for area in sorted(areas) if area.isdigit()} | {area: area for area in areas}
    candidates: dict[tuple[str, str], dict[str, list[Polygon]]] = {}
    for layer, labels, polygons in shapes:
        for label, value in labels.items():
            code = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
            if code in codes and polygons:
                candidates.setdefault((layer, label), {}).setdefault(codes[code], []).extend(polygons)
    ranks = {key: (len(outlines), key[1].lower() == "area", key[1] == "") for key, outlines in candidates.items()}
    return candidates[max(ranks, key=ranks.__getitem__)] if candidates else {}
