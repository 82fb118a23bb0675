"""Loading and drawing a run, and starting the scripts."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hyperweyl import Error, load, sweep
from hyperweyl.figures.overview import overview, ringing
from hyperweyl.figures.sweep import sweep_figure
from hyperweyl.points import Point
from made_up import ENERGY, made_up
from program import ENVIRONMENT, PROGRAM, ROOT, SMALL, run
from pytest import approx


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    return run(tmp_path_factory.mktemp("real") / "$a^^b$", SMALL, sets=["time.end=1.2"])


def test_tables_agree_with_the_summary_and_the_waves(real):
    loaded = load(real)
    assert (loaded.status, loaded.dimensions, loaded.radii) == ("complete", 5, [3, 6])
    assert loaded.parameters["black_holes"][1]["position"] == [-1, 0, 0]
    assert loaded.energy(3)[1][-1] == approx(loaded.summary["energy"][0], rel=1e-12, abs=0)
    assert loaded.energy()[1] == approx(loaded.waves("energy")[:, 1], rel=1e-12, abs=0)
    table = loaded.table("waveforms")
    assert np.array_equal(loaded.waveform(6, 4)[1], table.rows[:, table.legend.index("r=6:l=4")])
    for call, message in [(lambda: loaded.energy(4), "only 3, 6"),
                          (lambda: loaded.waveform(degree=40), "l = 40"),
                          (lambda: loaded.waves("omega/23"), "no dataset")]:
        with pytest.raises(Error, match=message):
            call()


def test_a_run_that_has_just_begun_gives_empty_panels(real, tmp_path):
    shutil.copy(real / "parameters.cfg", tmp_path)
    (tmp_path / "constraints.dat").write_text("# time hamiltonian_l2\n")
    assert [len(axes.texts) for axes in overview(load(tmp_path)).axes] == [1] * 9


def test_a_run_without_spheres_is_drawn(tmp_path):
    directory = run(tmp_path / "run", SMALL, sets=["time.end=0.2", "extraction.radii=[]"])
    assert [bool(axes.lines) for axes in overview(load(directory)).axes] == [1, *[0] * 7, 1]


def test_the_drawn_ringdown_has_the_runs_frequency(tmp_path):
    directory = made_up(tmp_path, 16, 0, ringdown={"omega_r_h": [1.1, -0.3], "start": 5})
    scale, time = (1 - ENERGY)**(1 / 3), np.arange(400) * 0.2

    def ring(age):
        return np.exp(-0.3 * age / scale) * np.cos(1.1 * age / scale + 1)
    np.savetxt(directory / "waveforms.dat", np.column_stack([time, 0 * time, ring(time - 40)]),
               header="time r=20:l=2 r=40:l=2")
    age, fit = ringing(load(directory), 40)
    assert age[0] == approx(5, abs=0.21) and fit == approx(ring(age), abs=1e-12)


def test_the_sweeps_figure_holds_the_energies(tmp_path):
    rows = [sweep.make_row(Point({"x": str(x)}), tmp_path, load(made_up(tmp_path, x, x)))
            for x in (2, 1)]
    x, energy = sweep_figure(rows).axes[0].lines[0].get_data()
    assert list(x) == [1, 2] and list(energy) == approx([2 * ENERGY, 3 * ENERGY])


@pytest.fixture
def installed(tmp_path):
    """Starts an installed script in a Python that sees no packages."""
    shutil.copytree(ROOT / "python", tmp_path / "share/hyperweyl/python")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/hyperweyl").symlink_to(PROGRAM)

    def start(name, *words, **environment):
        script = shutil.copy(ROOT / "scripts" / name, tmp_path / f"bin/hyperweyl-{name}")
        inherited = {key: value for key, value in ENVIRONMENT.items() if key != "HYPERWEYL"}
        return subprocess.run([sys.executable, "-S", script, *words], cwd=tmp_path, text=True,
                              capture_output=True, env={**inherited, **environment})
    return start


needs_system_python = pytest.mark.skipif(
    os.path.realpath(sys.executable) != os.path.realpath("/usr/bin/python3"),
    reason="the scripts hand over to /usr/bin/python3, which may lack their packages")


@needs_system_python
def test_plot_hands_over_and_draws_a_run_in_progress(installed, real, tmp_path):
    copy = shutil.copytree(real, tmp_path / real.name)
    for name in ("summary.json", "waveforms.dat", "news.dat"):
        (copy / name).unlink()
    before = sorted(copy.iterdir())
    result = installed("plot", copy, "--output", "page.svg")
    assert (result.returncode, result.stderr) == (0, "")
    page = (tmp_path / "page.svg").read_text()
    assert "unfinished" in page and "hole 2" in page and "Hamiltonian" in page
    assert "no waveforms" not in page and sorted(copy.iterdir()) == before


@needs_system_python
def test_an_installed_script_finds_the_program_beside_it(installed):
    result = installed("convergence", "absent.cfg", "--resolutions", "8", "16")
    assert result.returncode == 2
    assert result.stderr.startswith("hyperweyl-convergence: cannot run absent.cfg")


@needs_system_python
def test_an_installed_script_finds_its_parameter_files(installed, tmp_path):
    shutil.copytree(ROOT / "params", tmp_path / "share/hyperweyl/params")
    assert "point-steps" in installed("reproduce", "best", "--cost").stdout


def test_missing_packages_are_named_and_render_needs_none(installed):
    result = installed("sweep", HYPERWEYL_HANDED_OVER="1")
    assert result.returncode == 1 and "lacks numpy, h5py, matplotlib" in result.stderr
    assert installed("render", "--help").returncode == 0
