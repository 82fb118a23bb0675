"""The horizons that scripts/render draws."""

import numpy as np
import pytest
from hyperweyl.outlines import outlines_at, read_searches
from program import run, table
from pytest import approx


@pytest.mark.parametrize("axes, velocity", [(2, [0.6, 0]), (3, [0.36, -0.48])])
def test_a_boosted_holes_horizon_is_its_contracted_sphere(tmp_path, axes, velocity):
    box = ", ".join(["1.5"] * axes)
    directory = run(tmp_path / "run", f"""
        spacetime = {{ dimensions = 5; grid_dimensions = {axes}; }}; time = {{ end = 0; }};
        black_holes = ( {{ mu = 1.0; position = [0.25]; velocity = {velocity}; }} );
        grid = {{ resolution = 16; boxes = ( {{ upper = [{box}]; }} ); }};""")
    assert table(directory, "horizons")[0, 1] == 1
    points = np.array(outlines_at(read_searches(directory), 0, axes)[0]) - [0.25, 0]
    along = points @ velocity / 0.6
    at_rest = np.sqrt((points**2).sum(1) + along**2 * (1.25**2 - 1))
    assert at_rest == approx(0.5, abs=2e-4) and abs(points.mean(0)).max() < 1e-6


def test_a_horizon_moves_evenly_between_two_searches_that_found_it():
    circle = [0, 0, 0, 0, 0.0]
    searches = {0: {1: circle}, 2: {1: [4, 0, 0, 0, np.log(4)]}, 4: {}}
    assert outlines_at(searches, 1, 2)[0][0] == approx((2 + 2, 0))
    assert outlines_at(searches, 2.9, 2)[0][0] == approx((4 + 4, 0))
    assert outlines_at(searches, 3.1, 2) == outlines_at({}, 1, 2) == []
