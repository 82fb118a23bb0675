"""The search for an accuracy, on made-up runs whose errors are known."""

import json
from pathlib import Path

import pytest
from hyperweyl import Error, load
from hyperweyl.commands import accuracy
from hyperweyl.parameters import value_text
from made_up import ENERGY, made_up
from program import ROOT

FILE = str(ROOT / "params" / "from_rest" / "headon_d6.cfg")  # its planned resolution is 20


@pytest.fixture
def search(commands, monkeypatch):
    """Gives convergence.json and the runs that were made. The grid errs by `grid` at resolution 20,
    and the planned spheres by `spheres`; each falls with the given power."""
    def go(goal, grid, spheres, grid_power=4, sphere_power=2):
        made = []

        def run_series(program, file, settings, resolutions, output):
            factor = int(output.name[-1]) if output.name.startswith("radii") else 1
            assert (factor > 1) == (f"extraction.radii={value_text([20.0 * factor, 40.0 * factor])}"
                                    in settings)
            output.mkdir(parents=True, exist_ok=True)
            for r in (r for r in resolutions if (factor, r) not in made):
                made.append((factor, r))
                error = grid * (20 / r)**grid_power
                made_up(output, r, error, energy_infinity={
                    "value": ENERGY * (1 + error),
                    "error": ENERGY * spheres / factor**sphere_power})
            return [load(output / f"at_{r}") for r in resolutions]

        monkeypatch.setattr(accuracy, "run_series", run_series)
        try:
            commands["convergence"]([FILE, "--accuracy", goal, "--output", "out"])
            status = 0
        except Error as problem:
            status = problem.status
        results = json.loads(Path("out/convergence.json").read_text())
        assert status == (0 if results["accuracy"]["reached"] else 1)
        return results, made
    return go


def test_it_tells_the_cost_and_stops_at_the_first_resolution_that_will_do(search, capsys):
    results, made = search("0.01%", 1e-3, 1e-5)  # 2.0e-4 at 30, and 6.3e-5 at 40
    assert made == [(1, 20), (1, 25), (1, 30), (1, 40)]
    assert abs(results["energy"] - ENERGY) < results["error"] < 1e-4 * ENERGY
    screen = capsys.readouterr().out
    assert screen.index("point-steps") < screen.index("finer grid") < screen.index("is reached")


def test_spheres_that_limit_it_are_made_larger(search):
    results, made = search("1e-4", 1e-5, 2e-4)
    assert made == [(factor, r) for factor in (1, 2) for r in (20, 25, 30)]
    assert results["accuracy"]["reached"] and results["error"] < 1e-4 * ENERGY


@pytest.mark.parametrize("errors, reason, runs", [
    ((1e-5, 2e-4, 4, 0), "neither a finer grid nor larger spheres", 6),
    ((1e-5, 5e-3, 4, 2), "4 times as large", 9),
    ((0.5, 1e-6, 2, 2), "times the first resolution would not do", 3),
    ((1e-5, 1e-6, -1, 2), "does not converge", 7)])
def test_it_says_why_an_accuracy_is_out_of_reach(search, errors, reason, runs):
    results, made = search("1e-4", *errors)
    assert not results["accuracy"]["reached"] and reason in results["accuracy"]["reason"]
    assert len(made) == runs


def test_holes_that_start_too_close_are_found_out_before_any_run(commands):
    with pytest.raises(Error, match="out of reach.*further apart"):
        commands["convergence"]([str(ROOT / "params/boosted/boosted_d6.cfg"), "--accuracy", "1e-4",
                                 "--set", "initial_data.solve=false"])
    assert not list(Path().iterdir())


def test_real_runs_without_an_energy_end_the_search(commands):
    with pytest.raises(Error, match="out of reach.*no energy"):
        commands["convergence"]([FILE, "--accuracy", "1e-3", "--set", "time.end=0"])
    assert load("headon_d6_convergence/resolution_30").status == "complete"
