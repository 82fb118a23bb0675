"""The ensemble's truths, and its count of the errors that cover them."""

import json

import pytest
from hyperweyl import Error, load, quasinormal
from hyperweyl.commands import ensemble
from hyperweyl.ensemble import coverage
from hyperweyl.ensemble.cases import SETS, Case, Member, series
from hyperweyl.ensemble.truth import truth_of
from hyperweyl.study import Study
from made_up import ENERGY, made_up


@pytest.mark.parametrize("dimensions, known", [
    (4, 0.74734 - 0.17792j), (5, 0.94774 - 0.25609j), (6, 1.13690 - 0.30358j),
    (8, 1.5639 - 0.6031j)])
def test_the_quasinormal_frequencies(dimensions, known):
    """These are from a shooting method, and agree with Konoplya & Zhidenko, PRL 103, 161101."""
    assert quasinormal.frequency(dimensions) == pytest.approx(known, abs=5e-5)


def test_the_sets_share_no_collision_and_span_the_range():
    names = [case.name for cases in SETS.values() for case in cases]
    assert len(names) == len(set(names))
    for cases in (SETS["calibration"], SETS["holdout"]):
        members = [member for case in cases for member in case.members]
        assert {case.dimensions for case in cases} == set(range(4, 11))
        assert {0.5, 2} <= {member.factor for member in members}
        assert {member.order for member in members} == {4, 6, 8}


def made_up_case(tmp_path, factors):
    """The energy errs by 1e-3 / factor^6, and each run claims 1%."""
    case, runs = Case(6, 0.5, 3, series(*factors)), {}
    for factor in factors:
        energy = ENERGY * (1 + 1e-3 / factor**6)
        runs[Member(factor)] = load(made_up(
            tmp_path, 16 * factor, 0, energy_infinity={"value": energy, "error": 0.01 * ENERGY},
            multipoles={"2": energy}, multipole_errors={"2": 0.1 * ENERGY},
            kick_km_s=[-15, 0, 0], kick_error_km_s=[1, 0, 0],
            ringdown={"omega_r_h": [1.137, -0.31], "error": [1e-3, 1e-3]}))
    return case, runs


def test_misses_are_counted(tmp_path):
    case, runs = made_up_case(tmp_path, [0.5, 0.75, 1, 1.5, 2])
    truth = truth_of(case, runs)
    assert truth.energy.value == pytest.approx(ENERGY, rel=1e-9)
    trials = coverage.trials(truth, runs)
    counts = {quantity: tuple(coverage.tally(trials, quantity)[key]
                              for key in ("withheld", "given", "covered"))
              for quantity in coverage.QUANTITIES[:5]}
    assert counts == {"energy": (0, 4, 3), "multipoles": (0, 4, 4), "kodama_ishibashi": (4, 0, 0),
                      "kick": (0, 4, 4), "ringdown": (0, 5, 0)}
    assert "order6_x0.5: the energy is 6.40 errors out" in "\n".join(coverage.table(trials))


def test_superposed_holes_are_taken_to_an_infinite_distance(tmp_path):
    """In D = 6, twice the distance leaves an eighth of its effect."""
    case, runs = made_up_case(tmp_path, [1, 1.5, 2])
    (tmp_path / "apart").mkdir()
    energy = ENERGY * (1 + 1e-3 + 0.008 * 7 / 8)
    runs[Member(1, variant="apart")] = load(made_up(
        tmp_path / "apart", 16, 0, energy_infinity={"value": energy}, multipoles={"2": energy},
        kick_km_s=[-15, 0, 0]))
    assert truth_of(case, runs).energy.value == pytest.approx(1.008 * ENERGY, rel=1e-9)


def test_a_drift_adds_its_velocity_to_holes_without_momentum():
    """Gamma v is 3/4 at v = 0.6, and 5/12 at v = 5/13."""
    case = Case(6, 5 / 9, 8, (), speed=0.6)
    assert "[-0.384615384615]" in case.holes() and "[0.6]" in case.holes()
    assert f"[{0.7 / 1.06:.12f}]" in case.holes("drift_small")


def test_a_truth_needs_three_fine_runs(tmp_path):
    with pytest.raises(Error, match="no true values"):
        truth_of(*made_up_case(tmp_path, [0.5, 1, 2]))


def test_coarse_runs_that_agree_by_chance_keep_their_error(tmp_path):
    result = {"value": ENERGY, "error": 6e-5, "grid_error": 5e-5, "coarse_error": 4e-5}
    runs = [load(made_up(tmp_path, n, 0, energy_infinity=result)) for n in (8, 10)]
    assert Study(runs).budget()["resolution"] == 5e-5


class CoarseCase(Case):
    def settings(self, member, planned_resolution):
        return super().settings(member, 10)


@pytest.mark.long
def test_the_command_runs_judges_and_reuses_a_case(commands, monkeypatch, tmp_path, capfd):
    case = CoarseCase(5, 1, 2, series(1, 1.1, 1.2))
    monkeypatch.setattr(ensemble, "SETS", {"holdout": [case]})
    ensemble.main(["holdout"])
    found = json.loads((tmp_path / "ensemble/ensemble.json").read_text())["holdout"]["coverage"]
    assert found["energy"]["given"] == found["energy"]["covered"] == 2
    assert "==>" in capfd.readouterr().out
    ensemble.main(["D5_q1_d2"])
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
