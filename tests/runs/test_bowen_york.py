"""Bowen-York punctures, as a user meets them."""

import re

import numpy as np
import pytest

from interrupted import Run, assert_same_results
from program import ROOT, SMALL, hyperweyl, run, summary, table

FALLING = ["black_holes[0].momentum=[-0.1]", "black_holes[1].momentum=[0.1]"]


def check(tmp_path, dimensions, *holes, **options):
    groups = ", ".join(f"{{ {hole} }}" for hole in holes)
    file = tmp_path / "run.cfg"
    file.write_text(f"spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {groups} );")
    return hyperweyl("check", file, "--ranks", 64, **options)


def test_qc0_shows_its_published_masses_and_no_warning():
    result = hyperweyl("check", ROOT / "params" / "qc0.cfg", "--ranks", 64)
    line = re.search(r"residual (\S+), ADM mass (\S+), puncture masses (\S+) and (\S+)",
                     result.stdout)
    residual, *masses = map(float, line.groups())
    assert 0 < residual < 1e-6
    assert [f"{mass:.6g}" for mass in masses] == ["1.00788", "0.516817", "0.516817"]
    assert "Bowen-York" not in result.stderr


@pytest.mark.parametrize("momentum, warned", [(0.2, False), (1.2, True)])
def test_fast_holes_are_told_to_use_a_velocity(tmp_path, momentum, warned):
    result = check(tmp_path, 6, f"mu = 1.0; position = [6.0]; momentum = [{-momentum}];",
                   f"mu = 1.0; position = [-6.0]; momentum = [{momentum}];")
    assert ("a velocity in place of a momentum" in result.stderr) == warned


MOVING = "mu = 1.0; momentum = [0.1];"


@pytest.mark.parametrize("dimensions, holes, sets, cause", [
    (5, [MOVING, "mu = 1.0;"], [], "also the position of black_holes[0]"),
    (5, [MOVING, "mu = 1.0; position = [4.0]; velocity = [0.1];"], [], "cannot be mixed"),
    (6, ["mu = 1.0; momentum = [0.0, 0.0, 0.1];"], [], "off the symmetry axis"),
    (6, ["mu = 1.0; angular_momentum = [0.1];"], ["spacetime.grid_dimensions=2"],
     "needs spacetime.grid_dimensions = 3"),
    (4, ["mu = 1.0; angular_momentum = [0.1, 0.0, 0.0];"],
     ["spacetime.grid_dimensions=2", "spacetime.rotation=false"], "SO(2) symmetry with rotation"),
    (4, ["mu = 1.0; momentum = [1e200];"], [], "far too large for its hole's bare mass"),
    (4, ["mass = 1.0; position = [5.0];", "mass = 1e-9; momentum = [-1e-10];"], [],
     "too small for its distance"),
    (16, ["mass = 1.0; angular_momentum = [3.0];"], [], "too sharp in this many dimensions"),
])
def test_what_cannot_be_solved_is_refused(tmp_path, dimensions, holes, sets, cause):
    assert cause in check(tmp_path, dimensions, *holes, sets=sets, status=2).stderr


def test_no_momentum_gives_the_bits_of_holes_at_rest(tmp_path):
    sets = ["time.end=0.3"]
    zeros = ["black_holes[0].momentum=[0.0]", "black_holes[1].angular_momentum=[0.0]"]
    given = run(tmp_path / "given", SMALL, sets=sets + zeros)
    resting = run(tmp_path / "resting", SMALL, sets=sets)
    assert (given / "waves.h5").read_bytes() == (resting / "waves.h5").read_bytes()


def test_the_bits_are_the_same_on_three_ranks_and_across_a_restart(tmp_path):
    unbroken, broken = (Run(tmp_path / name, SMALL, FALLING) for name in ("unbroken", "broken"))
    unbroken.go(sets=["time.end=1.2"])
    broken.go(ranks=3, sets=["time.end=0.5"])
    broken.go("--restart", sets=["time.end=1.2"])
    assert_same_results(broken.directory, unbroken.directory)
    assert summary(unbroken.directory)["adm_mass"] > 1.001 * 3 * np.pi / 4  # of the bare holes


@pytest.mark.parametrize("order", [4, 6])
def test_the_grids_constraints_converge_at_its_order(tmp_path, order):
    text = """
    spacetime = { dimensions = 6; };
    black_holes = ( { mu = 1.0; position = [1.5]; momentum = [-1.0]; },
                    { mu = 0.5; position = [-1.5]; momentum = [0.5]; } );
    grid = { boxes = ( { upper = [8.0, 8.0]; }, { upper = [4.0, 3.0]; } ); };
    time = { end = 0.0; }; extraction = { radii = []; }; horizons = { every = 0.0; };"""
    norms = [table(run(tmp_path / f"run{n}", text,
                       sets=[f"grid.resolution={n}", f"grid.order={order}"]), "constraints")[0]
             for n in (20, 40)]
    hamiltonian, momentum = np.log2(norms[0][[-1, 2]] / norms[1][[-1, 2]])
    assert hamiltonian == pytest.approx(order, abs=0.3)
    assert momentum == pytest.approx(order, abs=0.3)
