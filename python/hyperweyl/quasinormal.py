"""Quasinormal frequencies of Tangherlini's hole, from perturbation theory.

They share no code with the program, and so are an outside check of its ringdown. The master
equation of scalar type (Kodama & Ishibashi, hep-th/0305147) is written for Phi = psi exp(-i omega
r*), where psi is regular on the horizon r = 1:

    f psi'' + f' psi' - (V / f) psi = 2 i omega psi'.

Along a ray from the horizon into the upper half of the complex r plane, an outgoing wave decays.
So psi = 0 at the ray's far end, and collocation gives omega as an eigenvalue.
"""

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]

RAY = 1 + 0.8j  # passes to the right of the equation's singular points for D = 4 to 12


def potential_over_f(dimensions: int, degree: int, r: Complex) -> Complex:
    n = dimensions - 2
    m = degree * (degree + n - 1) - n
    x = r**(1 - n)
    q = (n**4 * (n + 1)**2 * x**3
         + n * (n + 1) * (4 * (2 * n * n - 3 * n + 4) * m + n * (n - 2) * (n - 4) * (n + 1)) * x**2
         - 12 * n * ((n - 4) * m + n * (n + 1) * (n - 2)) * m * x
         + 16 * m**3 + 4 * n * (n + 2) * m * m)
    return np.asarray(q / (16 * r**2 * (m + n * (n + 1) * x / 2)**2))


def eigenvalues(dimensions: int, degree: int, points: int, length: float) -> Complex:
    nodes = -np.cos(np.pi * np.arange(points + 1) / points)
    weights = (-1.0)**np.arange(points + 1) * np.r_[2, np.ones(points - 1), 2]
    first = np.outer(weights, 1 / weights) / (np.subtract.outer(nodes, nodes) + np.eye(points + 1))
    first -= np.diag(first.sum(axis=1))

    stretch = np.log(1 + 4 * length) / 2  # crowds the nodes towards the horizon
    r = 1 + RAY * np.expm1(stretch * (nodes + 1)) / 4
    d_r = first / (stretch * (r - 1 + RAY / 4))[:, None]
    f = 1 - r**(3 - dimensions)
    left = (f[:, None] * (d_r @ d_r) + ((dimensions - 3) * (1 - f) / r)[:, None] * d_r
            - np.diag(potential_over_f(dimensions, degree, r)))
    return np.asarray(1 / np.linalg.eigvals(np.linalg.solve(left[:-1, :-1], 2j * d_r[:-1, :-1])))


def frequency(dimensions: int, degree: int = 2) -> complex:
    """omega r_h of the mode that rings for the most periods."""
    coarse = eigenvalues(dimensions, degree, 90, 20)
    fine = eigenvalues(dimensions, degree, 110, 25)
    # Most eigenvalues belong to the grid, and move with it.
    modes = [complex(omega) for omega in fine
             if omega.real > 0 and np.abs(coarse - omega).min() < 1e-6]
    return min(modes, key=lambda omega: -omega.imag / omega.real)
