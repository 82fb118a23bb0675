"""Signs that a user compares with other codes, and the times of the horizons that are drawn."""

import json
import re
from pathlib import Path

import h5py
import numpy as np
from hyperweyl import load, sweep
from hyperweyl.figures.sweep import sweep_figure
from hyperweyl.outlines import outlines_of_snapshots
from hyperweyl.points import Point
from made_up import made_up
from program import ROOT, SMALL, run
from pytest import approx

QC0 = """
spacetime = { dimensions = 4; };
black_holes = ( { mass = 0.453; position = [1.168642873]; momentum = [0.0, 0.3331917498]; },
                { mass = 0.453; position = [-1.168642873]; momentum = [0.0, -0.3331917498]; } );
grid = { resolution = 0.25; boxes = ( { upper = [104, 104, 104]; } ); };
extraction = { radii = [70]; points = 10; max_multipole = 4; };
time = { end = 0.01; courant = 0.003; };
horizons = { every = 0; };
constraints = { every = 0; };
"""
# The mode l = m = 2 at r = 70 and t = 0, in the Einstein Toolkit's run qc0 in MayaWaves/mayawaves.
TOOLKIT = -1.85e-9 + 1.436e-7j


def test_psi4_has_the_sign_that_its_file_and_the_manual_state(tmp_path, monkeypatch):
    directory = run(tmp_path / "qc0", QC0)
    with h5py.File(directory / "mp_psi4.h5") as file:
        ours = complex(*file["l2_m2_r70.00"][0, 1:])
        assert file.attrs["sign_relative_to_einstein_toolkit"] * ours == approx(TOOLKIT, rel=2e-3)
        assert b"opposite of the Einstein Toolkit's" in file.attrs["convention"]

    recipes = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "migrating.md").read_text(), re.S)
    monkeypatch.chdir(tmp_path)
    exec(next(recipe for recipe in recipes if "Weyl4" in recipe), {})
    assert complex(*np.loadtxt("Weyl4_mode_22.dat")[0, 1:]) == approx(70 * TOOLKIT, rel=2e-3)


def test_a_sweep_keeps_the_kicks_sign(tmp_path):
    rows = [sweep.make_row(Point({"q": str(q)}), tmp_path, load(made_up(
        tmp_path, q, 0, kick_km_s=[x, 4, 0], kick_error_km_s=[0.1, 0.2, 0.3])))
        for q, x in ((10, -3), (20, 3))]
    lines = sweep.table_text(rows).splitlines()
    table = dict(zip(lines[1].split()[1:], np.loadtxt(lines).T.tolist()))
    assert list(table).index("kick_km_s") == 4 and list(table).index("horizon_mass") == 9
    assert (table["kick_km_s"], table["kick_x_km_s"]) == ([5, 5], [-3, 3])
    assert (table["kick_y_km_s"], table["kick_y_error_km_s"]) == ([4, 4], [0.2, 0.2])
    screen = sweep.screen_text(rows)
    assert "-3.000" in screen and "kick_z" not in screen
    assert list(sweep_figure(rows).axes[1].lines[0].get_ydata()) == [-3, 3]


def test_a_sweeps_cost_is_that_of_its_runs(commands, capfd):
    Path("small.cfg").write_text(SMALL)
    words = ["small.cfg", "--vary", "time.end", "0.64", "1.28"]
    commands["sweep"]([*words, "--cost"])
    costs = [float(line.split()[-1]) for line in capfd.readouterr().out.splitlines()[1:]]
    assert not Path("small_sweep").exists()
    commands["sweep"](words)
    points = json.loads(Path("small_sweep/sweep.json").read_text())["points"]
    spent = [sum(load(point["directory"]).result(f"performance.{key}")
                 for key in ("point_steps", "companion_point_steps")) for point in points]
    assert costs == approx([*spent, sum(spent)], rel=0.05)


def test_a_picture_has_the_horizons_of_its_time_or_says_that_it_has_not(tmp_path):
    sets = ["time.end=0.9", "output.fields_every=0.9"]
    rare, often = (run(tmp_path / str(every), SMALL, sets=[*sets, f"horizons.every={every}"])
                   for every in (100, 0.01))
    end = load(rare).result("time")
    (outlines, remark), = outlines_of_snapshots(rare, [end], 2)
    assert len(outlines) == 2 and not remark
    x, _, _, _, *a = load(often).table("horizon_shapes").rows[-2, 2:]
    points = np.array(outlines[0]) - [x, 0]
    r = np.hypot(*points.T)
    assert r == approx(np.exp(np.polynomial.legendre.legval(points[:, 0] / r, a)), rel=1e-4)
    assert (np.diff(np.unwrap(np.arctan2(points[:, 1], points[:, 0]))) > 0).all()

    (rare / "horizons.pvd").unlink()
    assert [remark for _, remark in outlines_of_snapshots(rare, [0, end], 2)] == \
        ["", "horizons seen at t = 0"]
