"""The convergence of functions of time, which each run samples at its own times."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from . import richardson
from .run import Array

STENCIL = 10  # points of the interpolation, whose error must fall faster than the runs'
LEAST_OVERLAP = 0.7  # the cosine between two differences that count as having one shape


def interpolate(time: Array, values: Array, wanted: Array) -> Array:
    """Lagrange's polynomial through the samples around each wanted time."""
    points = min(STENCIL, len(time))
    first = np.clip(np.searchsorted(time, wanted) - points // 2, 0, len(time) - points)
    result = np.zeros(len(wanted))
    for i in range(points):
        term = values[first + i]
        for j in range(points):
            if j != i:
                term = term * (wanted - time[first + j]) / (time[first + i] - time[first + j])
        result += term
    return result


@dataclass(frozen=True)
class Curves:
    """One quantity from every run, at the same times."""

    time: Array
    values: Array  # run x time, the coarsest first

    @property
    def differences(self) -> Array:
        return self.values[:-1] - self.values[1:]

    def between(self, start: float, end: float) -> "Curves":
        inside = (start <= self.time) & (self.time <= end)
        return Curves(self.time[inside], self.values[:, inside])

    def rate(self, resolutions: Sequence[float], scheme: int) -> richardson.Rate:
        """From the L2 norms of the last two differences, which must also be alike in shape."""
        if len(resolutions) < 3:
            return richardson.Rate("two_resolutions")
        first, second = self.differences[-2:]
        sizes = float(np.linalg.norm(first)), float(np.linalg.norm(second))
        found = richardson.rate(resolutions, *sizes, scheme)
        if found.verdict == "converges" and first @ second < LEAST_OVERLAP * sizes[0] * sizes[1]:
            return replace(found, verdict="changes_shape")
        return found


def align(samples: Sequence[tuple[Array, Array]]) -> Curves:
    """Brings (time, values) pairs to the times of the last, as far as all of them reach."""
    end = min(time[-1] for time, _ in samples)
    finest = samples[-1][0]
    common = np.append(finest[finest < end], end)
    return Curves(common, np.array([interpolate(*sample, common) for sample in samples]))


def vanishing_order(coarse: tuple[Array, Array], fine: tuple[Array, Array],
                    ratio: float) -> float | None:
    """The median over time of the order at which a norm tends to 0, for a ratio of resolutions.

    Norms are sampled sparsely and span decades, so their logarithms are interpolated linearly.
    """
    (time, norm), (fine_time, fine_norm) = ((t[n > 0], n[n > 0]) for t, n in (coarse, fine))
    if len(fine_time) == 0:
        return None
    shared = (fine_time[0] <= time) & (time <= fine_time[-1])
    drop = np.log(norm[shared]) - np.interp(time[shared], fine_time, np.log(fine_norm))
    return float(np.median(drop) / np.log(ratio)) if shared.any() else None
