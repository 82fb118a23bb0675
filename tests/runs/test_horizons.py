"""The horizon finder against exact solutions, a shooting method and its own symmetries."""

from math import cos, gamma, hypot, pi, sin
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial.legendre import legval
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve, minimize_scalar
from scipy.special import factorial, lpmv

from program import run, summary, table

COLUMNS = "found x y z area mass J spin r_min r_max residual".split()

# The largest x0 / r_h at which two equal holes have a common horizon. A test below confirms
# each by shooting, without the program.
LARGEST_SEPARATION = {4: 0.19155, 5: 0.39309, 6: 0.50986}


def parameters(D, holes, end=0.0, spacetime="", spin=0.0):
    listed = ", ".join(f"{{ mu = {mu}; position = {[float(x) for x in position]}; "
                       f"spin = {spin}; }}" for mu, position in holes)
    return (f"spacetime = {{ dimensions = {D}; {spacetime} }};\n"
            f"black_holes = ( {listed} );\ntime = {{ end = {end}; }};\n")


def one_box(d, resolution, extent):
    return (f"grid = {{ resolution = {resolution}; boxes = ( {{ upper = {[extent] * d}; }} ); }};\n"
            "extraction = { radii = []; };\n")


def pair(x0):
    return [(1.0, [x0]), (1.0, [-x0])]


def horizons(directory, rows=0):
    """The common horizon, and then each hole's."""
    values = table(directory, "horizons")[rows, 1:].T
    return [SimpleNamespace(**dict(zip(COLUMNS, values[i:i + len(COLUMNS)])))
            for i in range(0, len(values), len(COLUMNS))]


def sphere_area(n):
    return 2 * pi ** ((n + 1) / 2) / gamma((n + 1) / 2)


def shoot(D, holes, pole, plane):
    """Follows a minimal surface of Brill-Lindquist data from the axis to x = plane. It is a
    geodesic of the metric (psi^(2(D-2)/(D-3)) z^(D-3))^2 (dx^2 + dz^2)."""
    power = 2 * (D - 2) / (D - 3)

    def slope(_, y):
        x, z, angle, _ = y.tolist()
        psi, turning = 1, 0
        for mu, (centre,) in holes:
            r = hypot(x - centre, z)
            term = mu / 4 / r ** (D - 3)
            psi += term
            turning -= (D - 3) * term * (z * cos(angle) - (x - centre) * sin(angle)) / r ** 2
        return (cos(angle), sin(angle), power * turning / psi + (D - 3) * cos(angle) / z,
                psi ** power * z ** (D - 3))

    def arrived(_, y):
        return y[0] - plane

    arrived.terminal = True
    _, z, angle, area = solve_ivp(slope, (0, 9), [pole, 1e-5, pi / 2, 0], method="DOP853",
                                  events=arrived, rtol=1e-9, atol=1e-11).y[:, -1]
    return z, angle, sphere_area(D - 3) * area


def minimal_surface(D, holes, poles, plane):
    """The poles and the area of the closed minimal surface near these poles."""
    def mismatch(x):
        right, left = (shoot(D, holes, pole, plane) for pole in x)
        return right[0] - left[0], right[1] - left[1] - pi

    poles = fsolve(mismatch, poles, xtol=1e-6)
    return poles, sum(shoot(D, holes, pole, plane)[2] for pole in poles)


def radius_in_3d(a, direction):
    """The formula of docs/horizons.md."""
    phi, total = np.arctan2(direction[2], direction[1]), 0
    for k, coefficient in enumerate(a):
        n = int(k ** 0.5)
        m = abs(k - n * n - n)
        norm = (-1) ** m * np.sqrt((2 - (m == 0)) * factorial(n - m) / factorial(n + m))
        turn = np.sin(m * phi) if k < n * n + n else np.cos(m * phi)
        total += coefficient * norm * lpmv(m, n, direction[0]) * turn
    return np.exp(total)


@pytest.mark.parametrize("D, d, rotation", [
    (4, 1, False), (16, 1, False), (7, 2, False), (4, 2, True), (4, 3, False), (5, 3, True),
    (6, 3, False)])
def test_tangherlini_has_its_exact_area(tmp_path, D, d, rotation):
    mu = 1.5
    radius = (mu / 4) ** (1 / (D - 3))
    spacetime = f"grid_dimensions = {d}; rotation = {str(rotation).lower()};"
    grid = one_box(d, round((40 if D > 10 else 12) / radius), round(2 * radius, 1))
    both = horizons(run(tmp_path / "run", parameters(D, [(mu, [0])], 0.0, spacetime) + grid))
    assert both[0] == both[1]
    area = sphere_area(D - 2) * mu ** ((D - 2) / (D - 3))
    assert both[0].area == pytest.approx(area, rel=1e-6)
    assert both[0].mass == pytest.approx(1, abs=1e-6)
    assert (both[0].r_min, both[0].r_max) == pytest.approx((radius, radius), rel=1e-4)


@pytest.mark.parametrize("d, spin", [(2, 0.6), (2, -0.9), (3, -0.6)])
def test_kerr_has_its_mass_and_spin(tmp_path, d, spin):
    text = parameters(4, [(3.0, [0])], spin=spin)
    if d == 3:
        text = parameters(4, [(3.0, [0, 0.1, -0.05])], spin=spin) + one_box(3, 32, 1.0)
    directory = run(tmp_path / "run", text)
    horizon = horizons(directory)[0]
    result = summary(directory)["horizon"]
    assert result["angular_momentum"] == pytest.approx([spin * 1.5 ** 2, 0, 0], rel=3e-6)
    assert result["spin"] == horizon.spin
    assert horizon.mass == pytest.approx(1, abs=3e-6)
    assert horizon.spin == pytest.approx(spin, abs=3e-6)
    assert horizon.J == pytest.approx(spin * 1.5 ** 2, rel=3e-6)


def lone_hole(directory, D, hole, resolution, extent, spacetime=""):
    """The summary's horizon and ADM mass, for a hole on a grid with three axes."""
    text = (f"spacetime = {{ dimensions = {D}; grid_dimensions = 3; {spacetime} }};\n"
            f"black_holes = ( {{ mu = 1.0; position = [0.0]; {hole} }} );\n"
            "time = { end = 0.0; };\n")
    result = summary(run(directory, text + one_box(3, resolution, extent)))
    return result["horizon"], result["adm_mass"]


@pytest.mark.parametrize("D, a, velocity", [(4, 0.3, 0), (5, -0.6, 0), (6, 0.85, 0), (7, 1.1, 0),
                                            (10, 0.5, 0), (6, 0.5, 0.5)])
def test_myers_perry_has_its_area_and_spin(tmp_path, D, a, velocity):
    directory = tmp_path / "run"
    horizon, adm_mass = lone_hole(directory, D, f"a = {a}; velocity = [{velocity}];",
                                  *((64, 0.4) if D == 4 else (24, 1.2)))
    R = fsolve(lambda R: R * R + a * a - R ** (5 - D), 1.0)[0]
    mass = (D - 2) * sphere_area(D - 2) / (16 * pi)
    assert horizons(directory)[0].area == pytest.approx(sphere_area(D - 2) * R, rel=1e-5)
    bound = 6e-3 if velocity else 1e-4  # a boost distorts the coordinates: see docs/horizons.md
    assert horizon["mass"] * adm_mass == pytest.approx(mass, rel=bound / 10)
    assert horizon["angular_momentum"] == pytest.approx([0, 0, 2 * mass * a / (D - 2)], rel=bound)
    assert horizon["spin"] == pytest.approx(2 * a if D == 4 else a, rel=bound)


@pytest.mark.parametrize("D, resolution, extent", [(4, 64, 0.4), (6, 24, 1.0)])
def test_a_boosted_hole_has_its_rest_mass_and_no_spin(tmp_path, D, resolution, extent):
    horizon, _ = lone_hole(tmp_path / "run", D, "velocity = [0.48, 0.36];", resolution, extent)
    assert horizon["mass"] == pytest.approx(0.8, abs=3e-6)
    assert horizon["spin"] == pytest.approx(0, abs=3e-6)


@pytest.mark.parametrize("D, J, resolution, extent, spacetime", [
    (4, [0.012, -0.018, 0.036], 64, 0.4, ""), (5, [-0.15], 28, 0.8, ""),
    (5, [0.15], 28, 0.8, "rotation = true;"), (7, [0.15], 20, 1.1, "")])
def test_a_bowen_york_hole_has_its_angular_momentum(tmp_path, D, J, resolution, extent, spacetime):
    """Up to the order J^2 it is a Myers-Perry hole, whose horizon holds all of the mass."""
    horizon, mass = lone_hole(tmp_path / "run", D, f"angular_momentum = {J};", resolution, extent,
                              spacetime)
    assert horizon["angular_momentum"] == pytest.approx([0, 0, *J][-3:], rel=1e-5)
    mass *= horizon["mass"]
    mu = 16 * pi * mass / ((D - 2) * sphere_area(D - 2))
    a = (D - 2) * np.sign(J[-1]) * np.linalg.norm(J) / (2 * mass)
    assert horizon["spin"] == pytest.approx(a / mass if D == 4 else a / mu ** (1 / (D - 3)),
                                            rel=1e-5)
    area = horizons(tmp_path / "run")[0].area
    irreducible = (area / sphere_area(D - 2)) ** ((D - 3) / (D - 2)) / mu
    assert abs(1 - horizon["mass"]) < 0.02 * (1 - irreducible)


def test_a_mirror_image_spins_the_other_way(tmp_path):
    text = """spacetime = { dimensions = 5; reflect_x = true; }; time = { end = 0.0; };
        black_holes = ( { mu = 1.0; position = [1.5]; angular_momentum = [0.2]; },
                        { mu = 1.0; position = [-1.5]; angular_momentum = [-0.2]; } );
        grid = { resolution = 16; boxes = ( { upper = [2.5, 1.0, 1.0]; } ); };
        extraction = { radii = []; };"""
    directory = run(tmp_path / "run", text)
    assert table(directory, "horizon_spins")[0] == pytest.approx(
        [0, 0, 0, 0, 0, 0, 0.2, 0, 0, -0.2], rel=1e-3)
    assert [h.J for h in horizons(directory)] == pytest.approx([0, 0.2, -0.2], rel=1e-3)


@pytest.mark.parametrize("D, d, spin, resolution, end",
                         [(6, 1, 0.0, 48, 6.0), (4, 2, 0.6, 64, 0.75)])
def test_mass_and_spin_stay_as_the_slice_moves(tmp_path, D, d, spin, resolution, end):
    text = parameters(D, [(1.0, [0])], end, spin=spin) + one_box(d, resolution, 2 * end)
    horizon = horizons(run(tmp_path / "run", text, sets=["horizons.every=0.25"]), slice(None))[0]
    assert horizon.r_min[-1] > 1.1 * horizon.r_min[0]
    assert horizon.mass == pytest.approx(1, abs=3e-6)
    assert horizon.spin == pytest.approx(spin, abs=1e-5)


@pytest.mark.parametrize("D, poles", [(4, (0.62, 0.65)), (5, (1.04, 1.05)), (6, (1.2663, 1.268))])
def test_shooting_gives_the_largest_separation(D, poles):
    """A common horizon meets x = 0 at the angle pi. Beyond that separation, all fall short."""
    r_h = 2 ** (1 / (D - 3))

    def least_shortfall(x0):
        return minimize_scalar(lambda pole: pi - shoot(D, pair(x0), pole, 0)[1], bounds=poles,
                               method="bounded", options={"xatol": 1e-6}).fun

    near, far = (least_shortfall(r_h * (LARGEST_SEPARATION[D] + shift)) for shift in (-1e-5, 1e-5))
    assert near < 0 < far


@pytest.mark.parametrize("D", LARGEST_SEPARATION)
def test_the_common_horizon_ends_at_the_known_separation(tmp_path, D):
    x0 = LARGEST_SEPARATION[D] * 2 ** (1 / (D - 3))
    for factor, found in (0.995, [1, 1, 1]), (1.005, [0, 1, 1]):
        directory = run(tmp_path / f"run{factor}", parameters(D, pair(factor * x0)))
        assert [h.found for h in horizons(directory)] == found


def test_the_outer_of_two_marginal_surfaces_is_reported(tmp_path):
    """As the holes part, the outer one's waist shrinks and the inner one's grows to meet it."""
    x0 = LARGEST_SEPARATION[5] * 2 ** 0.5
    near, far = (horizons(run(tmp_path / f"run{factor}", parameters(5, pair(factor * x0))))[0]
                 for factor in (0.998, 0.9995))
    assert near.r_min > far.r_min > 0


@pytest.mark.parametrize("D, x0, resolution", [(4, 0.2, 192), (10, 0.65, 96)])
def test_unequal_holes_agree_with_shooting(tmp_path, D, x0, resolution):
    holes = [(1.0, [x0]), (0.25, [-x0])]
    directory = run(tmp_path / "run", parameters(D, holes) + one_box(2, resolution, 4 * x0))
    shapes = table(directory, "horizon_shapes")
    assert list(shapes[:, 1]) == [0, 1, 2]
    for horizon, shape in zip(horizons(directory), shapes):
        poles = shape[2] + np.exp(legval([1, -1], shape[6:])) * [1, -1]
        exact_poles, area = minimal_surface(D, holes, poles, shape[2])
        assert poles == pytest.approx(exact_poles, abs=3e-4)
        assert horizon.area == pytest.approx(area, rel=3e-6)


@pytest.mark.parametrize("D, x0, resolution, extent, axis", [
    (4, 0.3, 32, 0.85, [2 / 7, 3 / 7, 6 / 7]), (7, 0.5, 16, 1.6, [0.6, 0.8, 0])])
def test_a_turned_pair_has_the_same_horizons(tmp_path, D, x0, resolution, extent, axis):
    axis = np.array(axis)
    holes = [(1.0, x0 * axis), (1.0, -x0 * axis)]
    plane = run(tmp_path / "plane", parameters(D, pair(x0)) + one_box(2, 64, 2.0))
    space = run(tmp_path / "space", parameters(D, holes) + one_box(3, resolution, extent))
    for turned, straight in zip(horizons(space), horizons(plane)):
        assert turned.found and turned.mass == pytest.approx(straight.mass, abs=1e-5)
    for turned, straight in zip(table(space, "horizon_shapes"), table(plane, "horizon_shapes")):
        assert turned[2:5] == pytest.approx(straight[2] * axis)
        for direction in axis, -axis, np.array([0.36, -0.48, 0.8]):
            expected = np.exp(legval(direction @ axis, straight[6:]))
            assert radius_in_3d(turned[6:], direction) == pytest.approx(expected, rel=1e-3)


def test_three_holes_do_not_depend_on_the_reflection(tmp_path):
    holes = [(0.5, [0.8]), (1.0, [0]), (0.5, [-0.8])]
    half, whole = (
        horizons(run(tmp_path / mirror, parameters(6, holes, 0.0, f"reflect_x = {mirror};") +
                     one_box(2, 32, 2.0))) for mirror in ("true", "false"))
    for a, b in zip(half, whole):
        assert a.found and vars(a) == pytest.approx(vars(b), abs=1e-8)


def test_an_unresolved_horizon_is_not_reported(tmp_path):
    directory = run(tmp_path / "run", parameters(4, [(1.0, [0])]) + one_box(1, 10, 4.0))
    assert not table(directory, "horizons").any()
    assert summary(directory)["horizon"] is None


def test_a_merger_is_followed_alike_on_any_ranks_and_across_a_restart(tmp_path):
    text = parameters(6, pair(0.7), 2.0) + one_box(2, 12, 4.0) + "horizons = { every = 0.25; };"
    one, three = (run(tmp_path / f"run{ranks}", text, ranks=ranks) for ranks in (None, 3))
    resumed = run(tmp_path / "resumed", text, sets=["time.end=1.0"])
    run(resumed, text, "--restart")
    for name in "horizons.dat", "horizon_shapes.dat":
        assert (one / name).read_bytes() == (resumed / name).read_bytes()
        assert (one / name).read_bytes() == (three / name).read_bytes()

    common, first, _ = horizons(one, slice(None))
    merger = int(np.argmax(common.found))
    assert merger > 0 and common.found[merger:].all()
    assert first.found[:merger + 1].all() and not first.found[merger + 1:].any()
    assert (np.diff(common.area[merger:]) > 0).all() and common.mass[-1] < 1
    remnant = summary(one)["horizon"]
    assert remnant["time"] == pytest.approx(table(one, "horizons")[merger, 0], rel=1e-12)
    assert remnant["mass"] == pytest.approx(common.mass[-1], rel=1e-12)
    assert [remnant[key] for key in ("angular_momentum", "spin", "mode")] == [[0, 0, 0], 0, None]
