"""The ADM variables' projections in waves.h5, which the Kodama-Ishibashi extraction reads."""

import numpy as np
import pytest
from scipy.special import eval_chebyu

from program import datasets, run

HOLES = """
spacetime = {{ dimensions = 5; {symmetry} }};
black_holes = ( {{ mu = 1.0; position = [0.8]; }}, {{ mu = {mu}; position = [-0.8]; }} );
grid = {{ resolution = 7.5; boxes = ( {{ lower = [{lower}]; upper = [{upper}]; }} ); }};
time = {{ end = 0.16; courant = 0.2; }};
extraction = {{ radii = [2.8]; centre = [0.0]; points = 16; }};
"""


def projections(directory, mu, symmetry, lower, **options):
    upper = ", ".join(["4.8"] * len(lower))
    text = HOLES.format(mu=mu, symmetry=symmetry, lower=", ".join(map(str, lower)), upper=upper)
    found = datasets(run(directory, text, **options) / "waves.h5")
    return np.array([found[name] for name in sorted(found) if name.startswith("projections/")])


@pytest.fixture(scope="module")
def mirrored(tmp_path_factory):
    return projections(tmp_path_factory.mktemp("projections") / "run", 1.0, "", [0.0, 0.0])


def test_a_mirror_changes_nothing(mirrored, tmp_path):
    whole = projections(tmp_path / "run", 1.0, "reflect_x = false;", [-4.8, 0.0])
    assert abs(whole[:, -1, 0, 2]).min() > 1e-9
    np.testing.assert_allclose(mirrored, whole, rtol=0, atol=1e-12)


def test_three_axes_give_the_same(mirrored, tmp_path):
    found = projections(tmp_path / "run", 1.0, "grid_dimensions = 3;", [0.0, 0.0, 0.0])
    for expected, field in zip(mirrored[:, -1, 0, 2], found[:, -1, 0, 2]):
        np.testing.assert_allclose(field, expected, rtol=0, atol=0.02 * abs(expected).max())


def test_ranks_change_no_bit(mirrored, tmp_path):
    assert np.array_equal(projections(tmp_path / "run", 1.0, "", [0.0, 0.0], ranks=3), mirrored)


def test_unequal_holes_start_with_their_multipoles(tmp_path):
    projections(tmp_path / "run", 0.5, "", [-4.8, 0.0])
    found = datasets(tmp_path / "run" / "waves.h5")["projections/metric_mean"][0, 0, :, 0]
    # In D = 5 the harmonics are Chebyshev's U_l, and the sphere's measure is (2/pi) sin^2.
    angle = np.pi * (np.arange(64) + 0.5) / 64
    psi = 1 + sum(mu / 4 / (2.8 ** 2 + x ** 2 - 2 * 2.8 * x * np.cos(angle))
                  for mu, x in ((1.0, 0.8), (0.5, -0.8)))
    expected = [2 * np.mean(psi ** 2 * eval_chebyu(n, np.cos(angle)) * np.sin(angle) ** 2)
                for n in range(9)]
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)
