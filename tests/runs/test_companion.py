"""A run and its companion are one run to the user, and the companion costs nothing but time."""

import errno
import json
import shutil

import pytest

from interrupted import Run, contents, edit_text
from program import ROOT, SMALL, command, hyperweyl, summary

TEXT = SMALL + "errors = { companion = 0.75; }; checkpoint = { every = 1.0; };"


class Pair(Run):
    def go(self, *flags, **options):
        return super().go(*flags, companion=True, **options)


def results(directory):
    """Of both runs, without what holds a path or a wall time."""
    files = {name: data for name, data in contents(directory).items()
             if "checkpoints" not in name and "parameters." not in name}
    for name in files:
        if name.endswith("summary.json"):
            files[name] = json.loads(files[name])
            for key in "wall_seconds", "ranks", "threads":
                del files[name]["performance"][key]
    return files


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    run = Pair(tmp_path_factory.mktemp("companion") / "unbroken", TEXT)
    run.go()
    return run.directory


def test_the_companion_is_the_run_at_its_resolution_and_changes_only_errors(tmp_path, unbroken):
    alone = Run(tmp_path / "alone", SMALL)
    coarse = Run(tmp_path / "coarse", SMALL, ["grid.resolution=7.5"])
    alone.go(), coarse.go()
    for one, other in (alone.directory, unbroken), (coarse.directory, unbroken / "companion"):
        for name in "waves.h5", "horizons.dat":
            assert (one / name).read_bytes() == (other / name).read_bytes()
    both, own, its = map(summary, (unbroken, alone.directory, coarse.directory))
    assert both["performance"]["point_steps"] == own["performance"]["point_steps"]
    assert both["performance"]["companion_point_steps"] == its["performance"]["point_steps"]
    assert min(both["waveform_errors"]["omega"]) > 0 and own["waveform_errors"] is None
    assert "estimate" in " ".join(own["notes"]) and "estimate" not in " ".join(both["notes"])
    assert not (alone.directory / "companion").exists()


def test_a_chain_of_stops_on_any_ranks_and_an_extension_lose_nothing(tmp_path, unbroken):
    run = Pair(tmp_path / "run", TEXT)
    run.go(sets=["time.end=2.72"], ranks=2)
    said = [run.go("--restart", sets=["checkpoint.wall_limit=1e-3"], status=4).stderr
            for _ in range(4)]
    assert "in the companion" in said[-1] and summary(run.directory)["status"] == "stopped"
    assert "Continue with --restart" in " ".join(summary(run.directory)["notes"])
    run.go("--restart", ranks=3)
    assert results(run.directory) == results(unbroken)
    assert "nothing left to do" in run.go("--restart").stdout


@pytest.mark.parametrize("damage", ["lost", "damaged", "other share"])
def test_a_companion_that_cannot_go_on_starts_again(tmp_path, unbroken, damage):
    run = Pair(tmp_path / "run", TEXT)
    run.go(sets=["time.end=1.5", f"errors.companion={0.875 if damage == 'other share' else 0.75}"])
    if damage == "lost":
        shutil.rmtree(run.directory / "companion")
    for path in run.directory.glob("companion/checkpoints/*") if damage == "damaged" else []:
        path.write_bytes(path.read_bytes()[:1000])
    run.go("--restart")
    assert results(run.directory) == results(unbroken)


@pytest.mark.parametrize("fault, status", [({"kill": 1}, -9), ({"errno": errno.ENOSPC}, 1)])
def test_a_kill_or_a_full_disk_in_the_companion_loses_nothing(tmp_path, unbroken, faulty, fault,
                                                              status):
    run = Pair(tmp_path / "run", TEXT)
    ended, _ = faulty(command(*run.arguments([]), companion=True), calls="fsync",
                      path="companion/waves.h5", **fault)
    assert ended == status
    assert "Continuing from" in run.go("--restart").stdout
    assert results(run.directory) == results(unbroken)


def test_a_finished_run_of_an_older_release_gets_a_companion_on_request(tmp_path, unbroken):
    run = Pair(tmp_path / "run", SMALL)
    run.go(sets=["errors.companion=0"])
    for name, old in (("parameters", "errors = {\n    companion = 0.0;\n};\n"),
                      ("given_keys", "errors.companion\n")):
        edit_text(run.checkpoints()[-1], name, lambda text: text.replace(old, ""))
    assert "nothing left to do" in run.go("--restart").stdout
    run.go("--restart", sets=["errors.companion=0.75"])
    assert results(run.directory) == results(unbroken)


def test_a_new_analysis_takes_both_and_a_new_run_clears_both(tmp_path, unbroken):
    run = Pair(tmp_path / "run", TEXT)
    shutil.copytree(unbroken, run.directory)
    hyperweyl("analyse", run.directory)
    assert contents(run.directory) == contents(unbroken)
    (run.directory / "companion" / "mine.txt").write_text("mine")
    run.go("--overwrite", sets=["errors.companion=0", "time.end=0"])
    assert list(contents(run.directory / "companion")) == ["mine.txt"]


def test_a_companion_that_fails_costs_only_the_error(tmp_path):
    """Its one level has the longer step, which this damping of the shift cannot bear."""
    run = Pair(tmp_path / "run", """spacetime = { dimensions = 5; }; black_holes = ( { mu = 1; } );
        grid = { resolution = 32; boxes = ( { upper = [16.0]; } ); }; time = { end = 5; };
        gauge = { shift_damping = 190; shift_driver = 0.75; };""")
    assert "warning: in the companion run" in run.go().stderr
    result = summary(run.directory)
    assert result["status"] == "complete" and result["horizon"]["mass"] > 0
    assert "The companion run failed" in " ".join(result["notes"])


def test_the_errors_of_kerr_s_mass_and_spin_cover_the_exact_values(tmp_path):
    run = Pair(tmp_path / "run", (ROOT / "params" / "kerr.cfg").read_text())
    run.go(sets=["time.end=4"])
    horizon = summary(run.directory)["horizon"]
    spin = json.loads((run.directory / "parameters.json").read_text())["black_holes"][0]["spin"]
    assert abs(horizon["mass"] - 1) < horizon["mass_error"] < 1e-3
    assert abs(horizon["spin"] - spin) < horizon["spin_error"] < 1e-3


@pytest.mark.parametrize("share, words", [(0.3, "no companion can be run"), (1, "0 to 0.9")])
def test_a_share_that_cannot_be_run_is_refused(tmp_path, share, words):
    said = Pair(tmp_path / "run", SMALL).go(sets=[f"errors.companion={share}"], status=2).stderr
    assert "errors.companion" in said and words in said and not (tmp_path / "run").exists()
