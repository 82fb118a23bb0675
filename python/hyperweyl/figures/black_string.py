"""A black string on one page."""

import numpy as np

from ..run import Array, Run
from . import style
from .style import COLOURS, GREY, Axes

PROFILES = 6


def embedded(distance: Array, radius: Array) -> tuple[Array, Array]:
    """The curve in a flat plane that has the horizon's radius at each proper distance, over a
    whole period. Where the radius changes faster than the distance, none has, and it is steep."""
    steps = np.diff(distance, prepend=0)**2 - np.diff(radius, prepend=radius[0])**2
    along = np.cumsum(np.sqrt(np.maximum(steps, 0)))
    end = along[-1] + (distance[-1] - distance[-2]) / 2
    return np.append(along - end, end - along[::-1]), np.append(radius, radius[::-1])


def some_times(run: Run) -> list[float]:
    """Of the searches: the last, and earlier ones at even steps in the logarithm of the neck."""
    time, values = run.string()
    thinning = np.maximum.accumulate(-np.log(values["min_radius"]))
    steps = np.linspace(thinning[0], thinning[-1], PROFILES)[:-1]
    return sorted({*time[np.searchsorted(thinning, steps)], time[-1]})


def horizon(axes: Axes, run: Run) -> None:
    time = some_times(run)[-1]
    shape = run.string_shape(time)
    along, radius = embedded(shape["distance"], shape["radius"])
    axes.fill_between(along, -radius, radius, color=style.INK, lw=0.5, label=f"$t$ = {time:.4g}")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="length in flat space", ylabel="areal radius")


def profiles(axes: Axes, run: Run) -> None:
    times = some_times(run)
    for time, colour in zip(times, style.shades(len(times))):
        shape = run.string_shape(time)
        axes.semilogy(shape["x"], shape["radius"], color=colour, label=f"$t$ = {time:.4g}")
    style.logarithmic(axes)
    axes.set(xlabel="$x$", ylabel="areal radius")


def neck(axes: Axes, run: Run) -> None:
    time, values = run.string()
    axes.plot(time, values["min_radius"], label="thinnest neck")
    axes.plot(time, values["max_radius"], label="largest bulge")
    axes.set(xlabel="$t$", ylabel="areal radius", ylim=(0, None))


def growth(axes: Axes, run: Run) -> None:
    time, values = run.string()
    size = np.abs(values["mode"])
    axes.semilogy(time[size > 0], size[size > 0], label="the seed's mode")
    if (rate := run.result("instability.growth_rate")) is not None:
        middle = run.result("string.mode.time")
        fitted = np.array([2, 4]) * middle / 3
        axes.plot(fitted, np.interp(middle, time, size) * np.exp(rate * (fitted - middle)), lw=4,
                  alpha=0.5, color=COLOURS[1],
                  label=rf"$\Omega$ = {rate:.5f} ± {run.result('instability.error'):.5f}")
    style.logarithmic(axes)
    axes.set(xlabel="$t$", ylabel=r"$|\delta R| / r_0$")


def area(axes: Axes, run: Run) -> None:
    time, values = run.string()
    axes.axhline(1, color=GREY, lw=0.7)
    axes.plot(time, values["area_ratio"])
    axes.set(xlabel="$t$", ylabel="area, over its first value")


PANELS = {"The horizon, embedded": horizon, "Radius along the string": profiles,
          "Neck and bulge": neck, "Growth": growth, "Area": area}
