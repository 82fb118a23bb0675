"""What perturbed holes say of the bar mode: its threshold, and how it spins a hole down."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import Error
from .paper import Comparison
from .report import columns, number
from .run import Array, Run

PUBLISHED_THRESHOLD = 0.74  # in D = 6: Shibata & Yoshino, arXiv:1004.4970
Mode = dict[str, Any]


@dataclass(frozen=True)
class Losses:
    """The mass and the angular momentum that have gone by each time, with G = 1."""

    time: Array
    mass: Array
    angular_momentum: Array


@dataclass(frozen=True)
class Findings:
    seeded: Sequence[Run]  # weakly, so that their modes stay linear
    spin_down: Run


def mode_of(run: Run) -> Mode:
    keys = ("growth_rate", "frequency", "error", "horizon.growth_rate", "horizon.frequency")
    return {"a": run.parameters["black_holes"][0]["a"],
            "amplitude": run.parameters["perturbation.amplitude"],
            **{key.replace(".", "_"): run.result(f"instability.{key}") for key in keys}}


def threshold(modes: Sequence[Mode]) -> tuple[float, float] | None:
    """The spin at which the line between the fastest stable hole and the slowest unstable one
    crosses 0, and how far their errors can move it. A rate within its error of 0 is neither."""
    fitted = sorted((mode["a"], mode["growth_rate"], mode["error"]) for mode in modes
                    if mode["error"] is not None and abs(mode["growth_rate"]) > mode["error"])
    for (a, decay, error), (b, growth, other) in zip(fitted, fitted[1:]):
        if decay < 0 < growth:
            slope = (growth - decay) / (b - a)
            return a - decay / slope, max(error, other) / slope
    return None


def lost_by_horizon(run: Run) -> Losses:
    rows = run.table("horizons").rows
    time, mass, spin = rows[rows[:, 1] > 0][:, [0, 6, 7]].T
    return Losses(time, (mass[0] - mass) * run.result("adm_mass"), np.abs(spin[0]) - np.abs(spin))


def carried_by_waves(run: Run) -> Losses:
    """Against t - r on the outermost sphere. The angular momentum is the integral of (m / omega) dE
    over the modes, with omega the rate at which each one's phase turns."""
    time, modes = run.modes(news=True)
    step = time[1] - time[0]
    spin = np.zeros_like(time)
    for (_, m, _), news in modes.items():
        power = 2 * np.abs(news)**2 / (8 * np.pi)  # of m and -m
        # Where a weak mode passes through 0 its phase can stand still, so omega is its mean.
        turning = np.abs(np.sum((np.conj(news) * np.gradient(news, step, edge_order=2)).imag))
        if m > 0 and turning > 0:
            frequency = np.arcsin(min(step * turning / np.sum(np.abs(news)**2), 1)) / step
            spin += m / frequency * np.cumsum(power) * step
    when, energy = run.energy()
    return Losses(time - run.radii[-1], np.interp(time, when, energy) * run.result("adm_mass"),
                  spin)


def spin_down(run: Run) -> dict[str, Any]:
    """The horizon's losses and the waves', at the last t - r that both have reached."""
    if run.result("horizon.spin") is None:
        raise Error(f"{run.directory} has no horizon at its end")
    horizon, waves = lost_by_horizon(run), carried_by_waves(run)
    until = min(horizon.time[-1], waves.time[-1])
    return {"final_spin": run.result("horizon.spin"), "until": float(until), **{
        name: {"mass": float(np.interp(until, losses.time, losses.mass)),
               "angular_momentum": float(np.interp(until, losses.time, losses.angular_momentum))}
        for name, losses in (("horizon", horizon), ("waves", waves))}}


def compare(findings: Findings) -> Comparison:
    modes = [mode_of(run) for run in findings.seeded]
    lines = columns([[key.replace("_", " ") for key in modes[0]], *(
        [number(value, "g" if key in ("a", "amplitude") else ".4f") for key, value in mode.items()]
        for mode in modes)])
    spin, error = threshold(modes) or (None, None)
    lines += ["", "The runs do not bracket a threshold." if spin is None else
              f"The bar grows above a = {spin:.3f} +- {error:.3f}. "
              f"Shibata & Yoshino find {PUBLISHED_THRESHOLD}."]

    down = spin_down(findings.spin_down)
    lost, carried = down["horizon"], down["waves"]
    lines += ["", f"From a = {mode_of(findings.spin_down)['a']:g}, a hole spins down to "
                  f"{down['final_spin']:.3f}. By t - r = {down['until']:.0f}:",
              *columns([["", "the horizon lost", "the waves carried", "difference"], *(
                  [label, f"{lost[key]:.4f}", f"{carried[key]:.4f}",
                   f"{carried[key] / lost[key] - 1:+.1%}"]
                  for key, label in (("mass", "E"), ("angular_momentum", "J")))]),
              "The waves' J is the integral of (m / omega) dE."]
    return Comparison({"modes": modes, "threshold": spin, "threshold_error": error,
                       "published_threshold": PUBLISHED_THRESHOLD, "spin_down": down},
                      "\n".join(lines))
