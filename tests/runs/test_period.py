"""A periodic x axis: waves and holes cross its seam as if it were not there."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import zeta

from interrupted import Run, assert_same_results
from program import datasets, hyperweyl, run, summary, table

# The packet leaves the finer level, crosses the seam, and comes back into that level.
WAVE = """
spacetime = { dimensions = 5; period = 8.0; reflect_x = false; };
wave = { amplitude = 1e-6; };
grid = { resolution = 8; boxes = ( { upper = [4.0, 14.0]; }, { upper = [2.0, 3.0]; } ); };
time = { end = 6.0; courant = 0.1; subcycled_levels = 1; };
extraction = { radii = [3.5]; points = 24; };
constraints = { every = 6.0; };
output = { fields_every = 6.0; fields = ["A_xx"]; };
checkpoint = { every = 0; };
"""

CROSSING = """
spacetime = { dimensions = 6; period = 6.0; };
black_holes = ( { mu = 1.0; position = [2.75]; velocity = [0.5]; } );
grid = { resolution = 16; follow_reach = [1.5];
         boxes = ( { upper = [3.0, 4.0]; }, { upper = [3.0, 2.0]; } ); };
time = { end = 2.0; subcycled_levels = 1; };
horizons = { every = 1.0; };
constraints = { every = 1.0; };
checkpoint = { every = 0; };
"""


def field(directory, name, snapshot=-1):
    """Its values by (x, z) of the cells' centres."""
    stored = datasets(sorted(directory.glob("fields/*.h5"))[snapshot])
    found = {}
    for tile in {path.split("/")[0] for path in stored}:
        x, z = ((stored[f"{tile}/{axis}"][1:] + stored[f"{tile}/{axis}"][:-1]) / 2 for axis in "xz")
        for (j, i), value in np.ndenumerate(stored[f"{tile}/{name}"]):
            found[round(x[i], 9), round(z[j], 9)] = value
    return found


def order(coarse, medium, fine, resolutions):
    """For which the differences between three results have the ratio that they have."""
    quotient = np.linalg.norm(coarse - medium) / np.linalg.norm(medium - fine)
    orders = np.linspace(0.5, 12, 1000)
    a, b, c = (resolution**-orders for resolution in resolutions)
    return np.interp(quotient, (a - b) / (b - c), orders)


def test_a_weak_wave_is_the_sum_of_its_copies_in_endless_space(tmp_path):
    uniform = ["grid.resolution=4", "time.subcycled_levels=0", "time.courant=0.25"]
    periodic = field(run(tmp_path / "periodic", WAVE,
                         sets=[*uniform, "grid.boxes=({ upper = [4.0, 20.0]; })"]), "A_xx")
    endless = field(run(tmp_path / "endless", WAVE.replace("period = 8.0;", ""),
                        sets=[*uniform, "grid.boxes=({ upper = [24.0, 20.0]; })"]), "A_xx")
    cells = [(x, z) for x, z in periodic if z < 10]
    own = np.array([endless[cell] for cell in cells])
    summed = np.array([sum(endless[x + 8 * n, z] for n in range(-2, 3)) for x, z in cells])
    assert abs(summed - own).max() > 0.3 * abs(summed).max()
    assert [periodic[cell] for cell in cells] == approx(summed, abs=2e-5 * abs(summed).max())


@pytest.mark.parametrize("scheme", [4, 6])
def test_a_wave_converges_at_the_order_of_the_scheme(tmp_path, scheme):
    resolutions, waves = [8.0, 12.0, 16.0], []
    for resolution in resolutions:
        directory = run(tmp_path / f"run{resolution}", WAVE,
                        sets=[f"grid.resolution={resolution}", f"grid.order={scheme}",
                              "spacetime.reflect_x=true"])
        waves.append(datasets(directory / "waves.h5")["omega/22"][::int(resolution)])
    assert order(*waves, resolutions) > scheme - 0.3
    assert summary(directory)["energy_infinity"] is None
    assert any("With a period" in note for note in summary(directory)["notes"])


@pytest.mark.parametrize("turn", ["spacetime.reflect_x=true", "spacetime.half_turn=true"])
def test_a_mirror_or_a_half_turn_with_a_period_changes_only_rounding(tmp_path, turn):
    sets = ["spacetime.grid_dimensions=3", "spacetime.reflect_y=false", "grid.resolution=4",
            "grid.boxes=({ upper = [4.0, 5.0, 5.0]; }, { upper = [4.0, 2.0, 2.0]; })",
            "grid.order=4", "time.end=0.8", "time.courant=0.4", "output.fields_every=0",
            "extraction.radii=[3.3]", "extraction.points=6", "wave.amplitude=0.01"]
    half, whole = (datasets(run(tmp_path / f"run{len(more)}", WAVE, sets=sets + more) / "waves.h5")
                   for more in ([turn], []))
    assert half["omega/22"] == approx(whole["omega/22"], abs=1e-10 * abs(whole["omega/22"]).max())


@pytest.fixture(scope="module")
def crossing(tmp_path_factory):
    return run(tmp_path_factory.mktemp("period") / "crossing", CROSSING)


def test_a_hole_that_crosses_the_seam_is_one_that_does_not(tmp_path, crossing):
    inside = run(tmp_path / "inside", CROSSING, sets=["black_holes[0].position=[-0.25]"])
    track, other = table(crossing, "punctures"), table(inside, "punctures")
    assert track[0, 1] < 3 < track[-1, 1] - 0.2
    assert track[:, 1] - 3 == approx(other[:, 1], abs=1e-9)
    assert table(crossing, "horizons")[:, 1].all()
    assert table(crossing, "horizons")[:, 5] == approx(table(inside, "horizons")[:, 5], rel=1e-9)
    assert table(crossing, "constraints") == approx(table(inside, "constraints"), rel=1e-6)
    assert summary(crossing)["escape_time"] is None


def test_ranks_and_restarts_change_no_bit_at_the_seam(tmp_path, crossing):
    broken = Run(tmp_path / "broken", CROSSING)
    broken.go(ranks=3, sets=["time.end=0.7"])
    broken.go("--restart", ranks=2)
    assert_same_results(broken.directory, crossing)


@pytest.mark.long
def test_a_hole_that_crosses_the_seam_converges_at_the_order_of_the_scheme(tmp_path, crossing):
    resolutions = [16.0, 20.0, 24.0]
    runs = [crossing] + [run(tmp_path / f"run{resolution}", CROSSING,
                             sets=[f"grid.resolution={resolution}",
                                   f"grid.replay={crossing / 'boxes.dat'}"])
                         for resolution in resolutions[1:]]
    areas = [table(directory, "horizons")[1:, 5] for directory in runs]
    assert order(*areas, resolutions) > 6 - 0.3


def test_a_row_of_holes_has_the_exact_field_which_the_outer_boundary_keeps(tmp_path):
    """In D = 5, the sum of 1 / (z^2 + (x + n L)^2) is known in closed form."""
    text = """spacetime = { dimensions = 5; period = 4.0; }; black_holes = ( { mu = 1.0; } );
              grid = { resolution = 8; boxes = ( { upper = [2.0, 12.0]; } ); };
              time = { end = 0.5; }; output = { fields_every = 0.5; fields = ["W"]; };"""
    directory = run(tmp_path / "row", text)
    first, last = field(directory, "W", 0), field(directory, "W")
    (x, z), k = np.array(list(first)).T, 2 * np.pi / 4
    psi = 1 + k / (8 * z) * np.sinh(k * z) / (np.cosh(k * z) - np.cos(k * x))
    assert list(first.values()) == approx(1 / psi, rel=1e-7)
    outermost = max(first, key=lambda cell: cell[1])
    slope = (1 - first[outermost]) / outermost[1]
    assert abs(last[outermost] - first[outermost]) < 0.03 * slope * 0.5


def test_a_hole_is_heavier_by_the_potential_of_its_copies(tmp_path):
    """To first order, as for Brill and Lindquist's holes. That is no fault of the run."""
    text = """spacetime = { dimensions = 6; period = 8.0; }; black_holes = ( { mu = 1.0; } );
              time = { end = 0; };"""
    found = summary(run(tmp_path / "row", text))
    assert found["horizon"]["mass"] - 1 == approx(2 * zeta(3) / (4 * 8**3), rel=0.01)
    assert not any("balance" in note for note in found["notes"])


@pytest.mark.parametrize("sets, message", [
    (["spacetime.dimensions=4"], "spacetime.period: in D = 4"),
    (["spacetime.period=1.0"], "nearly touch their own copies"),
    (["black_holes=({ mu = 1; momentum = [0.1]; })"], "only a string or a wave packet can"),
    (["grid.resolution=17.3"], "grid.resolution = 17.3333333333333 would give that"),
    (["spacetime.period=3.0", "grid.resolution=4"], "holds 6 cells"),
    (["black_holes=({ mu = 1; })", "spacetime.grid_dimensions=1"], "a period needs an x axis")])
def test_what_cannot_have_a_period_is_refused(tmp_path, sets, message):
    (tmp_path / "run.cfg").write_text(CROSSING)
    assert message in hyperweyl("check", tmp_path / "run.cfg", sets=sets, status=2).stderr


@pytest.mark.parametrize("period", [3.0, 7.3, 10.0, 100.0])
def test_any_period_has_a_plan_which_a_series_can_refine(tmp_path, period):
    (tmp_path / "run.cfg").write_text(f"spacetime = {{ dimensions = 6; period = {period}; }};"
                                      "black_holes = ( { mu = 1.0; } ); time = { end = 0; };")
    hyperweyl("run", tmp_path / "run.cfg", "--output", tmp_path / "planned")
    planned = tmp_path / "planned" / "parameters.cfg"
    resolution = float(planned.read_text().split("resolution = ")[1].split(";")[0])
    for ratio in 0.75, 1.25, 1.5:
        hyperweyl("check", planned, sets=[f"grid.resolution={ratio * resolution}"])
