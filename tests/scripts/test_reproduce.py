"""The comparison with Cook & Sperhake, on made-up runs and on real ones of no length."""

import json
import os
import re
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest
from hyperweyl import Error, boosts, load, paper
from hyperweyl.commands import reproduce, table
from hyperweyl.parameters import value_text
from hyperweyl.study import Study
from made_up import ENERGY, made_up
from program import ROOT, hyperweyl
from pytest import approx

RADII = np.array([40, 50.4, 60, 80, 110])
PLAIN = 8.3e-4
NO_TIME = ["--set", "time.end=0", "--set", "horizons.every=0"]


def made_up_series(parent):
    """Fourth-order errors, of 0.2% at the finest. The plain energy is high by 0.3/r and drifts,
    and ours is low by 3.6/r^2. The runs end at different times, the first at t = 100."""
    runs = []
    for resolution, end in ((50.8, 100.2), (63.5, 100), (76.2, 100.1)):
        error = 0.002 * (76.2 / resolution)**4
        directory = made_up(parent, resolution, error)
        file = directory / "parameters.cfg"
        file.write_text(file.read_text().replace("[20.0, 40.0]", value_text(RADII.tolist())))
        (directory / "waveforms.dat").unlink()
        time = np.linspace(0, end, 50)
        np.savetxt(directory / "energy.dat", np.column_stack(
            [time, np.outer(time / 100, ENERGY * (1 + error) * (1 - 3.6 / RADII**2))]))
        with h5py.File(directory / "waves.h5", "w") as waves:
            waves["time"] = time
            waves["energy_plain"] = np.outer((time / 100)**3,
                                             PLAIN * (1 + error) * (1 + 0.3 / RADII))
        runs.append(load(directory))
    return Study(runs)


def test_both_methods_recover_what_was_put_in(tmp_path):
    comparison = paper.compare_series(made_up_series(tmp_path))
    theirs, ours = (comparison.results[key] for key in ("their_method", "our_method"))
    energy, grid = PLAIN * 1.002 * (1 + 0.3 / 50.4), 0.002 / 1.002
    assert theirs == approx({
        "energy_finest": energy, "quotient": 2.78422, "discretisation_error": grid,
        "energy_infinity": PLAIN * 1.002, "radius_error_60": 0.005, "radius_error_110": 0.3 / 110,
        "total_error": grid + 0.3 / 110, "energy": energy, "error": energy * (grid + 0.3 / 110),
        "difference": energy / 8.19e-4 - 1, "agrees": False}, rel=1e-4)
    error = 0.002 * ENERGY + 3e-7
    assert ours == approx({
        "energy_finest": ENERGY * 1.002 * (1 - 3.6 / 50.4**2), "quotient": 2.78422,
        "discretisation_error": grid, "energy_infinity": ENERGY * 1.002, "radius_error_60": 0.001,
        "radius_error_110": 3.6 / 110**2, "total_error": error / ENERGY, "energy": ENERGY,
        "error": error, "difference": 8 / 8.19 - 1, "agrees": False}, rel=1e-4)
    assert re.search(r"error of r = 60 +0\.4% +0\.500% +0\.100%", comparison.text)
    assert comparison.text.count("DISAGREE") == 2


def test_runs_that_end_before_the_waves_are_not_compared(tmp_path):
    runs = [load(made_up(tmp_path, r, 0, energy_infinity=None)) for r in (16, 24, 32)]
    with pytest.raises(Error, match="at_32 gives no energy"):
        paper.compare_series(Study(runs))


def test_energies_agree_if_their_error_bars_overlap():
    assert [paper.agreement(energy, 0.02e-4).results["agrees"]
            for energy in (8.11e-4, 8.13e-4, 8.25e-4, 8.27e-4, None)] == [
                False, True, True, False, None]


def test_separations_are_compared_with_the_first():
    rows = [{"values": {"x0": x0}, "energy": energy, "error": 2e-6, "verdict": None}
            for x0, energy in (("4", 8e-4), ("7.8", 7.96e-4), ("12.8", None))]
    comparison = paper.compare_separations(rows)
    assert [point["change"] for point in comparison.results["points"]] == [0, approx(-0.005), None]
    assert re.search(r"7\.8 +7\.96000e-04 +0\.251% +-0\.500%", comparison.text)


def test_each_form_recovers_its_own_limit():
    laws = {"exponential": lambda v: 0.07 * np.exp(7 * (v - 1)),
            "curved": lambda v: 0.07 * np.exp(7 * (v - 1) - 3 * (v - 1)**2),
            "lorentz": lambda v: 0.07 * (1 - np.sqrt(1 - v * v))**3}
    for name, law in laws.items():
        rows = [{"values": {"v": str(v)}, "energy": law(v) if v > 0.4 else 1, "error": 1e-5}
                for v in (0.3, 0.5, 0.6, 0.7, 0.8, 0.9)]
        found = boosts.compare({6: rows}).results["dimensions"]["6"]
        assert found["limits"][name] == approx(0.07) and found["misfits"][name] < 1e-9
        assert name in found["passing"] and abs(found["limit"] - 0.07) < found["error"] < 0.003
        assert ("exponential" in found["passing"]) == (name == "exponential")
    rows[1]["energy"] = None  # four fast runs cannot test a form with four constants
    assert boosts.limits(6, rows)["limits"]["lorentz"] is None


def test_the_boosts_are_swept_in_each_dimension(commands, monkeypatch):
    part = reproduce.PARTS["boosts"]
    monkeypatch.setitem(reproduce.PARTS, "boosts", replace(
        part, files=part.files[2:4], options=part.options.replace("0.1 0.3 0.5 0.6 0.7 ", "")
        .replace(" 0.95 0.97 0.99", "")))
    commands["reproduce"](["boosts", "--output", "out", *NO_TIME,
                           "--set", "initial_data.solve=false"])
    holes = load("out/boosts/boosted_d7/v=0.9").parameters["black_holes"]
    assert [hole["velocity"][0] for hole in holes] == [-0.9, 0.9]
    found = json.loads(Path("out/boosts/comparison.json").read_text())["dimensions"]
    assert {key: value["published"] for key, value in found.items()} == {"6": 0.077, "7": 0.055}
    assert found["6"]["limit"] is None and Path("out/boosts/boosts.png").is_file()


def test_the_table_holds_the_limit_and_the_error_of_each_series(commands, monkeypatch):
    def run_series(program, file, settings, resolutions, output):
        output.mkdir(parents=True)
        assert resolutions[0] == approx(0.8 * resolutions[1])
        return [load(made_up(output, r, error)) for r, error in zip(resolutions, (2e-3, 1e-3))]

    monkeypatch.setattr(table, "run_series", run_series)
    part = reproduce.PARTS["table"]
    monkeypatch.setitem(reproduce.PARTS, "table", replace(part, files=part.files[-1:]))
    commands["reproduce"](["table", "--output", "out"])
    _, speeds, _, energies, errors, *parts = np.loadtxt("out/table/energies.dat", unpack=True)
    assert list(speeds) == [0.1, 0.3, 0.5, 0.7, 0.9] and energies == approx(1.001 * ENERGY)
    assert errors == approx(sum(parts), rel=0.05) and all(errors > 1e-3 * ENERGY)


def test_the_cost_is_the_programs_and_nothing_runs(commands, capsys):
    commands["reproduce"](["--cost"])
    costs = dict(line.split() for line in capsys.readouterr().out.splitlines()[1:])
    assert list(costs) == ["paper", "separations", "best", "dimensions", "boosts", "table",
                           "bar-mode", "total"]
    plans = [hyperweyl("check", ROOT / "params" / f"headon_d{D}.cfg").stdout for D in range(4, 11)]
    cost = 1.42 * sum(float(plan.split("Cost:")[1].split()[0]) for plan in plans)
    assert costs["dimensions"] == f"{cost:.1e}" and os.listdir() == []


def test_the_parts_go_on_past_one_that_is_refused(commands):
    Path("out/best/resolution_20").mkdir(parents=True)
    Path("out/best/resolution_20/summary.json").write_text("{}")
    with pytest.raises(Error, match="resolution_20 was refused"):
        commands["reproduce"](["best", "separations", "--output", "out", *NO_TIME])
    holes = load("out/separations/x0=12.8").parameters["black_holes"]
    assert [hole["position"][0] for hole in holes] == [12.8, -12.8]
    points = json.loads(Path("out/separations/comparison.json").read_text())["points"]
    assert [point["x0"] for point in points] == [4, 7.8, 12.8]


def test_a_sweep_takes_a_file_for_each_value(commands):
    files = [str(ROOT / "params" / f"headon_d{D}.cfg") for D in (5, 6)]
    commands["sweep"]([*files, "--vary", "spacetime.dimensions", "5", "6", *NO_TIME])
    runs = [load(f"headon_d5_sweep/spacetime.dimensions={D}") for D in (5, 6)]
    assert [run.parameters["black_holes"][0]["position"][0] for run in runs] == [3, 4]
