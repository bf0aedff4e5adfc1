"""Which areas adjoin: as area_neighbors lists them, or else as their outlines show."""

import json
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from epimart.errors import EpimartError

BORDER_COLUMNS = dict.fromkeys(["geography", "area", "neighbor"], "text")
# Outlines that were drawn or simplified apart leave slivers. A gap under this share of the smaller one's width is none.
GAP = 0.002


def find_borders(
    studies: pd.DataFrame,
    areas: pd.DataFrame,
    listed: pd.DataFrame,
    read_outlines: Callable[[], pd.DataFrame],
    log: Callable[[str], None],
    warn: Callable[[str], None],
) -> pd.DataFrame:
    """Each pair once, for the geographies of the studies that have the model `neighbors`."""
    wanted = sorted({row["geography"] for row in studies.to_dict("records") if "neighbors" in list(row["models"])})
    outlines = read_outlines() if set(wanted) - set(listed["geography"]) else None
    tables = []
    for geography in wanted:
        codes = set(areas.loc[areas["geography"] == geography, "area"])
        given = listed.loc[listed["geography"] == geography, ["area", "neighbor"]].to_numpy()
        source = "area_neighbors" if len(given) else "its boundaries"
        if unknown := sorted(set(given.ravel()) - codes):
            raise EpimartError(
                f"area_neighbors: {geography} has areas that the table areas lacks ({', '.join(unknown[:10])}). "
                "Correct or remove them."
            )
        if outlines is not None and not len(given):
            own = outlines[outlines["geography"] == geography]
            given = own["area"].to_numpy()[touching(own["geometry"].tolist())]
            if len(given) and (undrawn := sorted(codes - set(own["area"]))):
                warn(
                    f"The boundaries of {geography} have no outline for {len(undrawn):,} areas, such as {undrawn[0]}, "
                    "so the model neighbors takes them for islands. Add the outlines, or list area_neighbors."
                )
        pairs = sorted({(min(pair), max(pair)) for pair in given.tolist() if pair[0] != pair[1]})
        if not pairs:
            raise EpimartError(
                f"The model neighbors needs to know which areas of {geography} adjoin, and no two do. List the pairs "
                f"in area_neighbors, or add boundaries/{geography}.geojson with outlines that touch."
            )
        islands = sorted(codes.difference(*pairs))
        alone = f" Areas that adjoin none: {len(islands):,}, such as {islands[0]}." if islands else ""
        log(f"By {source}, {geography} has {len(pairs):,} pairs of neighboring areas.{alone}")
        tables.append(pd.DataFrame(pairs, columns=["area", "neighbor"]).assign(geography=geography))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


def touching(geometries: Sequence[str]) -> np.ndarray:
    """The pairs of positions of GeoJSON multipolygons that meet, if only at a corner."""
    import shapely

    shapes, reaches = [], []
    for geometry in geometries:
        polygons = [[ring for ring in rings if len(ring) > 2] for rings in json.loads(geometry)["coordinates"]]
        parts = [shapely.Polygon(rings[0], rings[1:]) for rings in polygons if rings]
        shapes.append(shapely.MultiPolygon(parts))
        reaches.append(GAP * np.sqrt(max((part.area for part in parts), default=0)))
    if not shapes:
        return np.empty((0, 2), int)
    near = shapely.STRtree(shapes).query(shapes, "dwithin", reaches).T
    pairs, counts = np.unique(np.sort(near, axis=1), axis=0, return_counts=True)
    return pairs[counts == 2]
