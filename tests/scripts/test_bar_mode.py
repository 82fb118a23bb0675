"""The study of the bar mode and of capture, on made-up results."""

from types import SimpleNamespace

import numpy as np
from hyperweyl import bar_mode, sweep
from pytest import approx


def test_the_threshold_lies_between_the_rates_that_exceed_their_errors():
    modes = [{"a": a, "growth_rate": 0.5 * (a - 0.74), "error": error}
             for a, error in ((0.85, 0.005), (0.6, 0.005), (0.745, 0.01), (0.7, 0.002))]
    assert bar_mode.threshold(modes) == approx((0.74, 0.01))
    assert bar_mode.threshold(modes[1:]) is None


def test_each_mode_carries_m_over_omega_of_its_energy():
    time = 0.3 * np.arange(400)
    packet = np.exp(-((time - 60) / 15)**2)
    modes = {(2, 0, "scalar"): packet * np.cos(time) + 0j,
             (2, 2, "scalar"): packet * np.exp(-1.1j * time),
             (4, 4, "scalar"): 0.5 * packet * np.exp(-2.5j * time)}
    run = SimpleNamespace(modes=lambda news: (time, modes), energy=lambda: (time, 0 * time),
                          result=lambda key: 1, radii=[12])
    energy = 2 * 15 * np.sqrt(np.pi / 2) / (8 * np.pi)  # of m = 2 and -2
    assert bar_mode.carried_by_waves(run).angular_momentum[-1] == approx(
        energy * (2 / 1.1 + 0.25 * 4 / 2.5), rel=1e-3)


def test_a_sweep_brackets_the_threshold_of_capture():
    rows = [{**sweep.make_row(SimpleNamespace(values={"b": b}), "b", None), "outcome": outcome}
            for b, outcome in (("4", "scattering"), ("3", "merger"), ("3.5", "undecided"),
                               ("2", "merger"), ("5", None))]
    assert sweep.capture_brackets(rows) == [{"merger": 3, "scattering": 4}]
    assert "between b = 3, which merges, and 4, which scatters" in sweep.screen_text(rows)
    assert sweep.capture_brackets(rows[1:]) == []
