"""The ensemble's truths, and its count of the errors that cover them."""

import json

import pytest
from hyperweyl import Error, load, quasinormal
from hyperweyl.commands import ensemble
from hyperweyl.ensemble import coverage
from hyperweyl.ensemble.cases import ALONE, Case, Member, draw, pair
from hyperweyl.study import Study
from made_up import ENERGY, made_up


@pytest.mark.parametrize("dimensions, known", [
    (4, 0.74734 - 0.17792j), (5, 0.94774 - 0.25609j), (6, 1.13690 - 0.30358j),
    (8, 1.5639 - 0.6031j)])
def test_the_quasinormal_frequencies(dimensions, known):
    """These are from a shooting method, and agree with Konoplya & Zhidenko, PRL 103, 161101."""
    assert quasinormal.frequency(dimensions) == pytest.approx(known, abs=5e-5)


def test_a_draw_spans_the_range_and_follows_its_seed():
    cases = draw(1)
    assert len({case.name for case in cases}) >= 40 and cases == draw(1) != draw(2)
    assert {case.dimensions for case in cases} == set(range(4, 13))
    assert sum(len(case.members) for case in cases) >= 150
    assert all(case.members[0].factor == 0.5 for case in cases)


def test_moving_holes_are_drawn_without_momentum():
    """Gamma v is 3/4 at v = 0.6, and 5/12 at v = 5/13."""
    first, second = pair(8, 5 / 9, speed=0.6)
    assert "[-0.384615384615]" in first and "[0.6]" in second


def test_misses_are_counted(tmp_path):
    """The energy errs by 1e-3 / factor^6, and each run claims 1%."""
    case, runs = Case("made_up", 6, pair(3, 0.5), [Member(x) for x in (0.5, 0.75, 1, 1.5)]), {}
    for member in case.members:
        energy = ENERGY * (1 + 1e-3 / member.factor**6)
        runs[member] = load(made_up(
            tmp_path, 16 * member.factor, 0, notes=["only an estimate"] * (member.factor == 0.75),
            energy_infinity={"value": energy, "error": 0.01 * ENERGY, "violation_error": 0,
                             "grid_error": 0.005 * ENERGY},
            multipoles={"2": energy}, multipole_errors={"2": 0.1 * ENERGY},
            kick_km_s=[-15, 0, 0], kick_error_km_s=[1, 0, 0],
            ringdown={"omega_r_h": [1.137, -0.31], "error": [1e-3, 1e-3]}))
    trials = coverage.trials(case, runs)
    counts = {quantity: (found["withheld"], found["measured"]["given"],
                         found["measured"]["covered"], found["estimated"]["covered"])
              for quantity in ("energy", "multipoles", "kodama_ishibashi", "kick", "ringdown")
              for found in [coverage.tally(trials, quantity)]}
    assert counts == {"energy": (0, 2, 1, 1), "multipoles": (0, 2, 2, 1), "kick": (0, 2, 2, 1),
                      "kodama_ishibashi": (3, 0, 0, 0), "ringdown": (0, 3, 0, 0)}
    assert "x0.5: the energy is 6.40 errors out" in "\n".join(coverage.table(trials))
    assert coverage.planned_ratio(trials) == pytest.approx(5)


def test_coarse_runs_that_agree_by_chance_keep_their_error(tmp_path):
    result = {"value": ENERGY, "error": 6e-5, "grid_error": 5e-5, "coarse_error": 4e-5}
    runs = [load(made_up(tmp_path, n, 0, energy_infinity=result)) for n in (8, 10)]
    assert Study(runs).budget()["resolution"] == 5e-5


def test_the_command_runs_judges_and_reuses_a_case(commands, monkeypatch, tmp_path, capfd):
    case = Case("lone", 5, ["mu = 1;"], [Member(0.75), Member(1, (ALONE,))],
                "time = { end = 10; };", {"mass": 1})
    monkeypatch.setattr(ensemble, "draw", lambda seed: [case])
    ensemble.main(["lone", "--seed", "3"])
    found = json.loads((tmp_path / "ensemble/seed_3/ensemble.json").read_text())["coverage"]["mass"]
    assert found["measured"]["covered"] == found["estimated"]["covered"] == 1
    assert "==>" in capfd.readouterr().out
    ensemble.main(["lone", "--seed", "3"])
    assert "==>" not in capfd.readouterr().out


def test_the_part_plans_runs_only_the_calibration_tests(commands, monkeypatch, tmp_path):
    tests = tmp_path / "test_made_up.py"
    monkeypatch.setattr(ensemble, "TESTS", tests)
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    text = "import pytest\ndef test_a(): assert 0\n@pytest.mark.calibration\ndef test_b(): assert "
    tests.write_text(text + "True")
    ensemble.main(["plans"])
    tests.write_text(text + "False")
    with pytest.raises(Error, match="did not pass"):
        ensemble.main(["plans"])
