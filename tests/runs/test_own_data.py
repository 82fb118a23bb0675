"""initial_data.file, with Brill's waves, Schwarzschild's hole and flat space on a bent slice."""

import re
import subprocess
import sys

import h5py
import numpy as np
import pytest

from program import ENVIRONMENT, PROGRAM, ROOT, datasets, hyperweyl, run, summary, table

sys.path.insert(0, str(ROOT / "python"))
from hyperweyl import write_initial_data  # noqa: E402

AT_ONCE = ["time.end=0.0", "extraction.radii=[]"]
AXIS = np.linspace(0, 5, 101)
SMALL = "grid = { resolution = 12; boxes = ( { upper = [9.0, 9.0]; }, { upper = [4.0, 4.0]; } ); };"


def parameters(dimensions=4, name="data.h5", more=""):
    return (f'spacetime = {{ dimensions = {dimensions}; }}; initial_data = {{ file = "{name}"; }};'
            + more)


def write_brill(path, amplitude, x=AXIS, z=AXIS):
    def stretch(x, z):
        return np.exp(2 * amplitude * z**2 * np.exp(-x**2 - z**2))
    write_initial_data(path, x=x, z=z, gamma_xx=stretch, gamma_zz=stretch)


# From a separate, spectral solver.
@pytest.mark.parametrize("amplitude, mass", [(1, 0.0339295), (2, 0.1263409), (5, 0.699121),
                                             (10, 2.91320), (12, 4.66935)])
def test_brill_waves_have_their_masses_and_the_strongest_a_horizon(tmp_path, amplitude, mass):
    write_brill(tmp_path / "data.h5", amplitude, x=np.linspace(0, 5, 201), z=np.linspace(0, 5, 201))
    found = summary(run(tmp_path / "run", parameters(), sets=AT_ONCE))
    assert found["adm_mass"] == pytest.approx(mass, rel=1e-5)
    assert (found["horizon"] is not None) == (amplitude > 11.8)


def test_any_coordinates_and_any_storage_serve(tmp_path):
    """Both sides of x, unevenly, and a z that begins half a spacing from the axis."""
    write_brill(tmp_path / "plain.h5", 2, x=np.sinh(np.linspace(-2.3, 2.4, 120)), z=AXIS + 0.025)
    with h5py.File(tmp_path / "data.h5", "w", userblock_size=512) as file:
        for name, values in datasets(tmp_path / "plain.h5").items():
            file.create_dataset(name, data=values, dtype=">f4" if name == "gamma_xx" else ">f8",
                                chunks=True, compression="gzip", shuffle=True)
        file["comment"] = "anything else is left alone"
    directory = run(tmp_path / "run", parameters(more=SMALL), sets=AT_ONCE)
    assert summary(directory)["adm_mass"] == pytest.approx(0.1263409, rel=1e-4)
    assert "reflect_x = false" in (directory / "parameters.cfg").read_text()


def test_a_wave_of_no_solution_is_refused(tmp_path):
    write_brill(tmp_path / "data.h5", 25)
    (tmp_path / "run.cfg").write_text(parameters(more=SMALL))
    error = hyperweyl("run.cfg", sets=AT_ONCE, status=2, cwd=tmp_path).stderr
    assert "residual" in error and "too strong" in error
    assert not (tmp_path / "run" / "summary.json").exists()


@pytest.mark.parametrize("dimensions, mass", [(4, 0.5), (6, 2 * np.pi / 3)])
def test_a_hole_in_a_file_keeps_its_mass_and_is_found(tmp_path, dimensions, mass):
    def stretch(x, z):
        k = dimensions - 3
        return (1 + 0.25 / ((x - 0.5)**2 + z**2 + 1e-6)**(k / 2))**(4 / k)
    write_initial_data(tmp_path / "data.h5", x=np.linspace(-4, 5, 451), z=np.linspace(0, 4.5, 226),
                       gamma_xx=stretch, gamma_zz=stretch, gamma_ww=stretch)
    found = summary(run(tmp_path / "run", parameters(dimensions), sets=AT_ONCE))
    assert found["adm_mass"] == pytest.approx(mass, rel=1e-3)
    assert found["horizon"]["mass"] == pytest.approx(1, abs=1e-3)


def bent_slice(letters, height=0.3):
    """Flat spacetime at t = height exp(-r^2 / 2), which has a K and no mass."""
    def component(tensor, i, j):
        def values(*point):
            x = dict(zip(letters, point), w=0)
            r2 = sum(coordinate**2 for coordinate in point)
            h = height * np.exp(-r2 / 2)
            return ((i == j) - x[i] * x[j] * h * h if tensor == "gamma"
                    else ((i == j) - x[i] * x[j]) * h / np.sqrt(1 - r2 * h * h))
        return values
    pairs = [i + j for i in letters for j in letters if i <= j] + ["ww"]
    return {f"{tensor}_{ij}": component(tensor, *ij) for tensor in ("gamma", "K") for ij in pairs}


@pytest.mark.parametrize("letters, dimensions", [
    ("xz", 5), pytest.param("xyz", 4, marks=pytest.mark.long)])
def test_a_bent_slice_of_flat_spacetime_has_no_mass(tmp_path, letters, dimensions):
    components = bent_slice(letters)
    if dimensions == 4:
        del components["gamma_ww"], components["K_ww"]
    write_initial_data(tmp_path / "data.h5", **{name: np.linspace(0, 8, 49) for name in letters},
                       **components)
    boxes = ", ".join(f"{{ upper = {[size] * len(letters)}; }}" for size in (10.0, 4.0))
    file = parameters(dimensions, more=f"grid = {{ resolution = 4; boxes = ( {boxes} ); }};")
    given, solved = (run(tmp_path / solve, file, sets=[*AT_ONCE, f"initial_data.solve={solve}"])
                     for solve in ("false", "true"))
    assert summary(solved)["adm_mass"] < 1e-4
    before, after = (table(directory, "constraints")[0, 1:3] for directory in (given, solved))
    assert after == pytest.approx(before, rel=0.1)


def test_a_twist_is_solved_for(tmp_path):
    """A K that breaks the momentum constraint, and is made to satisfy it."""
    write_initial_data(tmp_path / "data.h5", x=np.linspace(-5, 5, 101), z=AXIS,
                       K_xw=lambda x, z: 0.5 * x * z * np.exp(-x**2 - z**2))
    solved, given = (table(run(tmp_path / solve, parameters(more=SMALL),
                               sets=[*AT_ONCE, f"initial_data.solve={solve}"]), "constraints")[0, 2]
                     for solve in ("true", "false"))
    assert solved < 1e-3 * given


def test_a_restart_and_its_companion_do_without_the_file(tmp_path):
    name = "my data; \\\"1\\\".h5"
    write_brill(tmp_path / name.replace("\\", ""), 2)
    file = parameters(name=name, more=SMALL.replace("12", "8")
                      + "extraction = { radii = [5.0]; points = 8; };")
    options = {"sets": ["time.end=1.0", "errors.companion=0.75"]}
    whole = run(tmp_path / "whole", file, **options)
    legs = run(tmp_path / "legs", file, sets=["time.end=0.5", "errors.companion=0"])
    (tmp_path / name.replace("\\", "")).unlink()
    run(legs, file, "--restart", **options)
    hyperweyl(whole / "parameters.cfg", "--output", tmp_path / "again", companion=True, ranks=2)
    hyperweyl("analyse", whole)
    for other in (legs, tmp_path / "again"):
        for part in ("waves.h5", "companion/waves.h5"):
            assert (other / part).read_bytes() == (whole / part).read_bytes()


@pytest.mark.long
def test_a_strong_wave_forms_a_horizon(tmp_path):
    write_brill(tmp_path / "data.h5", 6)
    directory = run(tmp_path / "run", parameters(),
                    sets=["time.end=9.0", "extraction.radii=[]", "grid.adapt=false"])
    horizon = summary(directory)["horizon"]
    assert horizon["time"] > 2 and 0.85 < horizon["mass"] < 1


def replace(name, **dataset):
    def change(file):
        file.pop(name, None)
        if dataset:
            file.create_dataset(name, **dataset)
    return change


def put(name, index, value):
    return lambda file: file[name].__setitem__(index, value)


def inflate(file):
    for name in ("x", "z"):
        replace(name, shape=(10**6,), dtype="f8", chunks=True)(file)
    for name in ("gamma_xx", "gamma_zz"):
        replace(name, shape=(10**6, 10**6), dtype="f8", chunks=True)(file)


@pytest.mark.parametrize("change, cause", [
    (replace("gamma_xx", data=np.ones((101, 100))), "has the shape (101, 100)"),
    (replace("gamma_xx", data=1.0), "has the shape ()"),
    (replace("gamma_xx", data="text"), "gamma_xx must be a dataset of real numbers"),
    (replace("z"), "no dataset z"),
    (replace("z", data=AXIS + 1), "z is the distance from the axis"),
    (replace("gamma_yy", data=np.ones((101, 101))), "gamma_yy is no component"),
    (replace("Kxx", data=np.ones((101, 101))), "Kxx is no component"),
    (put("x", 7, 0.1), "must be increasing"),
    (put("x", 7, np.nan), "x[7] is nan"),
    (put("gamma_zz", (2, 4), np.nan), "gamma_zz is NaN at x = 0.2, z = 0.1"),
    (put("gamma_zz", (2, 4), -1), "not positive definite at x = 0.2, z = 0.1"),
    (replace("gamma_xz", data=np.full((101, 101), 2.0)), "not positive definite"),
    (inflate, "too many"),
])
def test_a_bad_file_is_refused(tmp_path, change, cause):
    write_brill(tmp_path / "data.h5", 1)
    with h5py.File(tmp_path / "data.h5", "r+") as file:
        change(file)
    (tmp_path / "run.cfg").write_text(parameters())
    error = hyperweyl("check", tmp_path / "run.cfg", status=2).stderr
    assert cause in error and "initial_data.file" in error


@pytest.mark.parametrize("name, more, cause", [
    ("absent.h5", "", "No such file"),
    ("run.cfg", "", "not a whole HDF5 file"),
    ("data.h5", "black_holes = ( { mu = 1.0; } );", "holds all of the data"),
])
def test_a_run_is_refused_before_it_writes(tmp_path, name, more, cause):
    write_brill(tmp_path / "data.h5", 1)
    (tmp_path / "run.cfg").write_text(parameters(name=name, more=more))
    assert cause in hyperweyl("run.cfg", status=2, cwd=tmp_path).stderr
    assert not (tmp_path / "run").exists()


def test_data_that_are_cut_off_get_a_warning(tmp_path):
    write_brill(tmp_path / "data.h5", 1, x=AXIS[:30])
    (tmp_path / "run.cfg").write_text(parameters())
    assert "at the edge of the file" in hyperweyl("check", tmp_path / "run.cfg").stderr


def test_a_convergence_study_reads_the_users_file(tmp_path):
    write_brill(tmp_path / "data.h5", 1)
    (tmp_path / "run.cfg").write_text(parameters(more=SMALL + "time = { end = 0.0; };"))
    result = subprocess.run([ROOT / "scripts/convergence", "run.cfg", "--resolutions", "6", "8"],
                            cwd=tmp_path, env={**ENVIRONMENT, "HYPERWEYL": str(PROGRAM)},
                            capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert summary(tmp_path / "run_convergence" / "resolution_8")["status"] == "complete"


def test_a_singular_axis_gets_a_warning(tmp_path):
    write_initial_data(tmp_path / "data.h5", x=AXIS, z=AXIS,
                       gamma_zz=lambda x, z: 1 + 0.1 * np.exp(-x**2 - z**2))
    (tmp_path / "run.cfg").write_text(parameters())
    assert "differs from gamma_zz on the axis" in hyperweyl("check", tmp_path / "run.cfg").stderr


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "own_data.md").read_text()
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    (tmp_path / "brill.cfg").write_text(re.search(r"(    spacetime .*?)\n\n", page, re.DOTALL)[1])
    result = hyperweyl("run", "brill.cfg", sets=AT_ONCE)
    assert "ADM mass 0.12634" in result.stdout and "initial_data" not in result.stderr


@pytest.mark.parametrize("arguments, cause", [
    ({"gamma_xy": 1.0}, "no component"), ({"K_xx": np.ones(3)}, "shape"), ({}, "at least one"),
    ({"K_xx": lambda x, z: np.where(x > 1, np.inf, 0)}, "not finite at x = 1.05, z = 0"),
])
def test_the_writer_refuses_what_the_program_would(tmp_path, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        write_initial_data(tmp_path / "data.h5", x=AXIS, z=AXIS, **arguments)
    assert not list(tmp_path.iterdir())
