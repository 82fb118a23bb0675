"""Initial data whose snapshots can be checked against a formula."""

import numpy as np

# The boxes are lopsided, and have edges half way through their parents' cells.
CASES = {
    1: dict(D=6, holes=[(1.0, [0.0])], lower=[0], upper=[8],
            boxes="{ upper = [8.0]; }, { upper = [4.25]; }, { upper = [2.125]; }"),
    2: dict(D=5, holes=[(1.0, [0.9]), (0.5, [-0.6])], lower=[-6, 0], upper=[7, 8],
            boxes="{ lower = [-6.0, 0.0]; upper = [7.0, 8.0]; },"
                  "{ lower = [-3.25, 0.0]; upper = [3.75, 3.25]; },"
                  "{ lower = [-1.875, 0.0]; upper = [2.125, 1.625]; }"),
    3: dict(D=5, holes=[(0.25, [0.4, 0.1]), (0.2, [-0.4, 0.0])], lower=[-2.5, -2.25, 0],
            upper=[2.75, 2.25, 2.5],
            boxes="{ lower = [-2.5, -2.25, 0.0]; upper = [2.75, 2.25, 2.5]; },"
                  "{ lower = [-1.125, -0.875, 0.0]; upper = [1.375, 0.875, 1.125]; }")}


def parameters(d):
    case = CASES[d]
    holes = ", ".join(f"{{ mu = {mu}; position = {x}; }}" for mu, x in case["holes"])
    return f"""
        spacetime = {{ dimensions = {case["D"]}; }};
        black_holes = ( {holes} );
        grid = {{ resolution = 8; order = 4; boxes = ( {case["boxes"]} ); }};
        time = {{ end = 0.1; courant = 0.2; subcycled_levels = 0; }};
        extraction = {{ radii = []; }};
        horizons = {{ every = 0.0; }};
        output = {{ fields_every = 0.05; fields = ["W", "K", "hamiltonian"]; }};"""


TIMES = [0, 0.05, 0.1]


def volume(d):
    return np.prod(np.subtract(CASES[d]["upper"], CASES[d]["lower"]))


def initial_W(d, points):
    """Brill-Lindquist data, at points whose last index runs along the grid's axes."""
    n = CASES[d]["D"] - 3
    psi = 1 + sum(mu / (4 * np.linalg.norm(points - (x + [0, 0])[:d], axis=-1) ** n)
                  for mu, x in CASES[d]["holes"])
    return psi ** (-2 / n)


def assert_tiles_cover_once(d, bounds):
    """Each of `bounds` is a tile's lower and upper corner."""
    lower, upper = np.array(bounds).transpose(1, 0, 2)
    assert list(lower.min(axis=0)) == CASES[d]["lower"]
    assert list(upper.max(axis=0)) == CASES[d]["upper"]
    widths = np.minimum(upper, upper[:, None]) - np.maximum(lower, lower[:, None])
    shared = widths.clip(0).prod(axis=-1)
    assert np.trace(shared) == shared.sum() == volume(d)
