"""`hyperweyl analyse` repeats a run's analysis, and the files hold what the manual says."""

import shutil

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from program import SMALL, datasets, hyperweyl, run, summary, table


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return run(tmp_path_factory.mktemp("analyse") / "run", SMALL, sets=["time.end=16.0"])


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original, tmp_path / "copy")


def files(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir() if path.is_file()}


def test_it_gives_the_same_bytes(original, copy):
    for name in "energy.dat", "waveforms.dat", "news.dat":
        (copy / name).unlink()
    assert "Energy radiated" in hyperweyl("analyse", copy).stdout
    assert files(copy) == files(original)


def test_settings_change_the_results_but_not_the_record(original, copy):
    hyperweyl("analyse", copy, sets=["extraction.cutoff=2", "extraction.max_multipole=3"])
    before, after = summary(original), summary(copy)
    assert after["integration"]["cutoff"] == [2, 2]
    assert after["energy"][1] < before["energy"][1]
    assert list(table(copy, "energy")[-1, 1:]) == after["energy"]
    assert table(copy, "waveforms").shape[1] == 1 + 2 * 2
    for key in "status", "time", "adm_mass", "horizon", "performance":
        assert after[key] == before[key]
    assert files(copy)["waves.h5"] == files(original)["waves.h5"]


def test_the_waves_alone_are_enough(original, tmp_path):
    shutil.copy(original / "waves.h5", tmp_path)
    hyperweyl("analyse", tmp_path)
    found = summary(tmp_path)
    assert found["energy"] == summary(original)["energy"]
    assert (found["status"], found["performance"]) == ("stopped", None)


@pytest.mark.parametrize("setting", ["extraction.radii=[4.0]", "extraction.cutoff=-1"])
def test_a_bad_setting_changes_nothing(original, copy, setting):
    assert setting.split("=")[0] in hyperweyl("analyse", copy, sets=[setting], status=2).stderr
    assert files(copy) == files(original)


@pytest.mark.parametrize("name, status", [("parameters.cfg", 2), ("summary.json", 1)])
def test_a_broken_link_is_not_taken_for_a_missing_file(copy, name, status):
    (copy / name).unlink()
    (copy / name).symlink_to("on_a_disk_that_is_not_mounted")
    before = files(copy)
    assert name in hyperweyl("analyse", copy, status=status).stderr
    assert files(copy) == before and (copy / name).is_symlink()


def test_the_plain_energy_is_the_papers_formula(original):
    waves = datasets(original / "waves.h5")
    time = waves["time"]
    fine = np.linspace(0, time[-1], 4001)
    news = {name: make_interp_spline(time, waves[f"omega/{name}"], k=7).antiderivative()(fine)
            for name in ("22", "ww")}
    squares = news["22"] ** 2 + 2 * news["ww"] ** 2
    power = waves["radius"] ** 3 / (8 * np.pi) * (squares @ waves["weights"])
    energy = (power[1:] + power[:-1]).sum(axis=0) * fine[1] / 2 / summary(original)["adm_mass"]
    assert waves["energy_plain"][-1] == pytest.approx(energy, rel=1e-2)
    assert np.array_equal(waves["energy"], table(original, "energy")[:, 1:])
