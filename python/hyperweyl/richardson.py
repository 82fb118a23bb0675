"""The order, limit and error of a number that was computed at several resolutions.

The model is f(h) = f(0) + c h^n, with h = 1 / resolution. Resolutions ascend, in any ratios.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

TIME_ORDER = 4  # Runge-Kutta's, which rules in the end whatever grid.order is
LOWEST_ORDER = 1.5  # below this a series does not count as converging
ORDER_MARGIN = 2.5  # nor this far above grid.order; transfers and dissipation are 2 above it
CAUTIOUS_ORDER = 2
ROUNDING = 1e-13

VERDICTS = {
    "converges": "converges",
    "two_resolutions": "has no measurable order: that takes three resolutions",
    "unchanged": "does not depend on the resolution",
    "changes_sign": "does not converge cleanly: its differences change sign",
    "changes_shape": "does not converge cleanly: its differences have unlike shapes",
    "diverges": "does not converge: its differences do not shrink as any power of h would",
    "too_slow": "does not converge cleanly: its differences shrink too slowly",
    "too_fast": "does not converge cleanly: its differences shrink faster than the scheme allows",
}


@dataclass(frozen=True)
class Rate:
    """How fast the differences of three runs shrink."""

    verdict: str  # a key of VERDICTS
    quotient: float | None = None  # (f1 - f2) / (f2 - f3)
    order: float | None = None


@dataclass(frozen=True)
class Estimate:
    """`value` is Richardson's if the series converges, and otherwise the finest run's."""

    value: float
    error: float
    rate: Rate  # of the three finest
    orders: list[float | None]  # of each three neighbours


def factor(resolutions: Sequence[float], order: float) -> float:
    """Q_n = ((h1/h2)^n - 1) / (1 - (h3/h2)^n), of the three finest."""
    coarse, medium, fine = resolutions[-3:]
    return (math.expm1(order * math.log(medium / coarse))
            / -math.expm1(order * math.log(medium / fine)))


def observed_order(resolutions: Sequence[float], quotient: float) -> float | None:
    """The n > 0 with Q_n = quotient, if there is one below 50. Q_n grows with n."""
    low, high = 1e-6, 50.0
    if not factor(resolutions, low) < quotient < factor(resolutions, high):
        return None
    while high - low > 1e-12:
        middle = (low + high) / 2
        low, high = (middle, high) if factor(resolutions, middle) < quotient else (low, middle)
    return low


def rate(resolutions: Sequence[float], first: float, second: float, scheme: int) -> Rate:
    """Judges the differences f1 - f2 and f2 - f3 of a scheme of that order."""
    if second == 0:
        return Rate("too_fast" if first else "unchanged")
    quotient = first / second
    order = observed_order(resolutions, quotient)
    if quotient < 0:
        verdict = "changes_sign"
    elif quotient > factor(resolutions, scheme + ORDER_MARGIN):
        verdict = "too_fast"
    elif order is None:
        verdict = "diverges"
    else:
        verdict = "too_slow" if order < LOWEST_ORDER else "converges"
    return Rate(verdict, quotient, order)


def gain(coarse: float, fine: float, order: float) -> float:
    """Richardson's (f(0) - f_fine) / (f_fine - f_coarse)."""
    return 1 / math.expm1(order * math.log(fine / coarse))


def spread(resolutions: Sequence[float], values: Sequence[float]) -> float:
    """The error of the finest run, from the two before it and no order.

    Close resolutions differ by far less than their error, which the gain makes up for.
    """
    return max(abs(values[-1] - value) * max(1, gain(resolution, resolutions[-1], CAUTIOUS_ORDER))
               for resolution, value in zip(resolutions[-3:-1], values[-3:-1]))


def estimate(resolutions: Sequence[float], values: Sequence[float], scheme: int) -> Estimate:
    if len(values) == 2:
        return Estimate(values[-1], spread(resolutions, values), Rate("two_resolutions"), [])
    first, second = (0.0 if math.isclose(a, b, rel_tol=ROUNDING) else a - b
                     for a, b in (values[-3:-1], values[-2:]))
    found = rate(resolutions, first, second, scheme)
    coarser = estimate(resolutions[:-1], values[:-1], scheme)
    orders = [*coarser.orders, found.order]
    if found.verdict != "converges" or found.order is None:
        return Estimate(values[-1], spread(resolutions, values), found, orders)

    shift, slow_shift = (-second * gain(resolutions[-2], resolutions[-1], order)
                         for order in (found.order, min(found.order, TIME_ORDER)))
    limit = values[-1] + shift
    drift = limit - coarser.value if coarser.rate.verdict == "converges" else 0
    return Estimate(limit, max(abs(shift), abs(slow_shift - shift), abs(drift)), found, orders)
