"""Lays a geography's outlines out on a flat grid of whole numbers, ready to draw.

The browser then needs no spherical geometry, in which a ring wound the wrong way covers the globe.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

# Fine enough to zoom in on one state of a map of the United States.
GRID = 8_000
MAX_POINTS = 200_000
EARTH_RADIUS_KM = 6_371
# Areas this far from all the rest go in insets, if they are a small part of the whole.
INSET_GAP_KM = 500
MAX_INSETS = 6
MAINLAND_SHARE = 0.8

Rings = list[np.ndarray]
Shapes = dict[str, Rings]


def draw_map(areas: Mapping[str, list[Any]]) -> dict[str, Any] | None:
    """`areas` has each area's MultiPolygon coordinates. In the result y points down, and a ring is its first point and
    then its steps. Holes are wound against their outer rings."""
    shapes = {area: rings for area, polygons in areas.items() if (rings := _rings(polygons))}
    if not shapes:
        return None
    in_degrees = (np.abs(_points(shapes)) <= [360, 90.001]).all()
    groups = [_equal_area(group) for group in _land_masses(shapes)] if in_degrees else [shapes]
    placed, frames = _arrange(groups)

    scale = float(GRID)
    while True:
        snapped = {area: _snap(rings, scale) for area, rings in placed.items()}
        if scale <= GRID / 16 or sum(len(ring) for rings in snapped.values() for ring in rings) <= 2 * MAX_POINTS:
            return {"areas": list(snapped.items()), "frames": np.rint(np.array(frames) * scale).tolist()}
        scale /= 2


def _rings(polygons: list[Any]) -> Rings:
    rings = []
    for polygon in polygons:
        for number, points in enumerate(polygon):
            if len(points) >= 3:
                ring = np.array(points, dtype=float)
                steps = ring - ring[0]
                # A ring that steps over the date line is not a world wide.
                if np.abs(ring).max() <= 180 and np.abs(np.diff(ring[:, 0])).max() > 180:
                    steps[:, 0] = (steps[:, 0] + 180) % 360 - 180
                is_counterclockwise = steps[:-1, 0] @ steps[1:, 1] > steps[1:, 0] @ steps[:-1, 1]
                rings.append(ring if is_counterclockwise == (number == 0) else ring[::-1])
    return rings


def _points(shapes: Shapes) -> np.ndarray:
    return np.concatenate([ring for rings in shapes.values() for ring in rings])


def _on_sphere(degrees: np.ndarray) -> np.ndarray:
    longitude, latitude = np.radians(degrees).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )


def _land_masses(shapes: Shapes) -> list[Shapes]:
    """The mainland first, then what is far from it."""
    cell_km = INSET_GAP_KM / 5
    owners = np.repeat(np.arange(len(shapes)), [sum(map(len, rings)) for rings in shapes.values()])
    cells = np.rint(_on_sphere(_points(shapes)) * EARTH_RADIUS_KM / cell_km).astype(np.int64)
    _, first, cell_of_point = np.unique(cells @ [1, 1_000, 1_000_000], return_index=True, return_inverse=True)
    near = KDTree(cells[first]).query_pairs(INSET_GAP_KM / cell_km, output_type="ndarray")
    links = np.concatenate([np.column_stack([owners, cell_of_point + len(shapes)]), near + len(shapes)])
    graph = coo_array((np.ones(len(links)), links.T), shape=(len(shapes) + len(first),) * 2)
    groups: dict[int, Shapes] = {}
    for (area, rings), group in zip(shapes.items(), connected_components(graph, directed=False)[1], strict=False):
        groups.setdefault(group, {})[area] = rings
    mainland = max(groups.values(), key=len)
    if len(groups) - 1 > MAX_INSETS or len(mainland) < MAINLAND_SHARE * len(shapes):
        return [shapes]
    return [mainland, *(group for group in groups.values() if group is not mainland)]


def _equal_area(shapes: Shapes) -> Shapes:
    """Lambert's azimuthal projection about the shapes' middle, north up."""
    points = _on_sphere(_points(shapes))
    center = (points.min(axis=0) + points.max(axis=0)) / 2
    longitude, latitude = np.arctan2(center[1], center[0]), np.arctan2(center[2], np.hypot(*center[:2]))
    east = np.array([-np.sin(longitude), np.cos(longitude), 0])
    up = _on_sphere(np.degrees([[longitude, latitude]]))[0]
    stretch = np.sqrt(2 / np.maximum(1 + points @ up, 1e-6))
    flat = np.column_stack([points @ east, points @ np.cross(up, east)]) * stretch[:, None]
    parts = iter(np.split(flat, np.cumsum([len(ring) for rings in shapes.values() for ring in rings])))
    return {area: [next(parts) for _ in rings] for area, rings in shapes.items()}


def _arrange(groups: list[Shapes]) -> tuple[Shapes, list[list[float]]]:
    """Fits the mainland in a unit square, and the insets in framed boxes below it."""
    placed, (width, height) = _fit(groups[0], np.zeros(2), np.ones(2))
    frames, left, margin = [], 0.0, 0.01
    for group in groups[1:]:
        room = np.array([min(0.26, max(width, 0.6) / (len(groups) - 1) - 3 * margin), 0.13])
        inset, size = _fit(group, np.array([left + margin, height + 2 * margin]), room)
        placed |= inset
        frames.append([left, height + margin, left + size[0] + 2 * margin, height + size[1] + 3 * margin])
        left += size[0] + 3 * margin
    return placed, frames


def _fit(shapes: Shapes, corner: np.ndarray, room: np.ndarray) -> tuple[Shapes, np.ndarray]:
    points = _points(shapes)
    extent = np.maximum(np.ptp(points, axis=0), 1e-12)
    scale = (room / extent).min()
    top_left, flip = np.array([points[:, 0].min(), points[:, 1].max()]), np.array([scale, -scale])
    return {
        area: [(ring - top_left) * flip + corner for ring in rings] for area, rings in shapes.items()
    }, extent * scale


def _snap(rings: Rings, scale: float) -> list[list[int]]:
    """Neighbors' shared points snap alike, so no gap opens between them."""
    snapped = []
    for ring in rings:
        points = np.rint(ring * scale).astype(int)
        steps = points[1:] - points[:-1]
        steps = steps[steps.any(axis=1)]
        if len(steps) >= 3 or (len(steps) == 2 and steps.sum(axis=0).any()):
            snapped.append(points[0].tolist() + steps.ravel().tolist())
    # An area smaller than the grid stays on the map as a speck.
    return snapped or [[*np.rint(rings[0][0] * scale).astype(int).tolist(), 0, 1, 1, 0, 0, -1, -1, 0]]
