import numpy as np
import pytest

from epimart.report import outlines
from epimart.report.outlines import draw_map


def box(west, south, width=1, height=1):
    east, north = west + width, south + height
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def drawn(areas):
    result = draw_map(areas)
    rings = {area: [np.reshape(ring, (-1, 2)).cumsum(axis=0) for ring in rings] for area, rings in result["areas"]}
    return rings, result["frames"]


def signed_size(ring):
    return (ring[:-1, 0] @ ring[1:, 1] - ring[1:, 0] @ ring[:-1, 1]) / 2


def test_areas_keep_their_true_sizes_with_north_up_and_east_right():
    rings, _ = drawn({"south": [[box(0, 30)]], "north": [[box(0, 60)]], "east": [[box(5, 30)]]})
    band = np.diff(np.sin(np.radians([30, 31, 60, 61])))
    assert signed_size(rings["north"][0]) / signed_size(rings["south"][0]) == pytest.approx(band[2] / band[0], rel=0.02)
    assert rings["north"][0][:, 1].max() < rings["south"][0][:, 1].min()
    assert rings["east"][0][:, 0].min() > rings["south"][0][:, 0].max()


@pytest.mark.parametrize("outer", [1, -1])
@pytest.mark.parametrize("inner", [1, -1])
def test_a_hole_is_a_hole_however_it_was_wound(outer, inner):
    rings, _ = drawn({"ring": [[box(0, 0, 2, 2)[::outer], box(0.5, 0.5)[::inner]]]})
    assert signed_size(rings["ring"][1]) / signed_size(rings["ring"][0]) == pytest.approx(-0.25, rel=0.01)


def test_neighbors_across_the_date_line_stay_neighbors():
    astride = [[179.5, 1], [-179.5, 1], [-179.5, 2], [179.5, 2], [179.5, 1]]
    rings, frames = drawn({"west": [[box(179, 0)]], "east": [[box(-180, 0)]], "astride": [[astride]]})
    assert rings["west"][0][:, 0].max() == rings["east"][0][:, 0].min()
    assert signed_size(rings["astride"][0]) / signed_size(rings["west"][0]) == pytest.approx(1, rel=0.01)
    assert not frames


def test_a_far_island_goes_in_an_inset_and_a_near_one_does_not():
    mainland = {f"m{number}": [[box(number % 3, 40 + number // 3)]] for number in range(9)}
    rings, [(left, top, right, bottom)] = drawn(mainland | {"near": [[box(5, 40)]], "far": [[box(-60, 15)]]})
    assert ((rings["far"][0] > [left, top]) & (rings["far"][0] < [right, bottom])).all()
    assert max(ring[:, 1].max() for area in [*mainland, "near"] for ring in rings[area]) < top


def test_projected_coordinates_are_taken_as_they_are():
    rings, _ = drawn({"only": [[box(500_000, 700_000, 20_000, 10_000)]]})
    assert np.ptp(rings["only"][0], axis=0).tolist() == [outlines.GRID, outlines.GRID / 2]


def test_a_tiny_area_stays_and_an_empty_one_does_not():
    rings, _ = drawn({"large": [[box(0, 0, 3, 3)]], "tiny": [[box(1, 1, 1e-6, 1e-6)]], "empty": [[[]]]})
    assert set(rings) == {"large", "tiny"}
    assert signed_size(rings["tiny"][0]) != 0
    assert draw_map({"empty": []}) is None


def test_detailed_outlines_are_thinned(monkeypatch):
    monkeypatch.setattr(outlines, "MAX_POINTS", 5_000)
    angles = np.linspace(0, 2 * np.pi, 100_000)
    rings, _ = drawn({"disc": [[np.column_stack([np.cos(angles), np.sin(angles)]).tolist()]]})
    [ring] = rings["disc"]
    assert 1_000 < len(ring) <= 5_000
    assert abs(signed_size(ring)) / np.ptp(ring, axis=0).prod() == pytest.approx(np.pi / 4, rel=0.01)
