"""Neither the number of ranks nor the choice of symmetry changes a result."""

import numpy as np
import pytest

from program import SMALL, datasets, run, table

PAIR = "black_holes = ( { mu = 1.0; position = [0.8]; }, { mu = 1.0; position = [-0.8]; } );"
TRIPLE = """black_holes = ( { mu = 1.0; position = [0.7, 0.2]; },
    { mu = 0.6; position = [-0.6, 0.4]; }, { mu = 0.4; position = [0.0, -0.7]; } );"""
KERR = "black_holes = ( { mu = 1.0; position = [0.0]; spin = 0.6; } );"
LONE = "black_holes = ( { mu = 1.0; position = [0.0]; } );"
CCZ4 = 'evolution = { formulation = "ccz4"; };'
CROSS = 'wave = { amplitude = 1e-3; width = 0.8; polarisation = "cross"; };'


def case(dimensions, grid_dimensions, contents, more=""):
    """Three steps on two levels, with a snapshot."""
    boxes = ", ".join(f"{{ upper = [{', '.join([size] * grid_dimensions)}]; }}"
                      for size in (("40.0", "20.0") if grid_dimensions == 1 else ("5.2", "2.6")))
    return f"""
        spacetime = {{ dimensions = {dimensions}; grid_dimensions = {grid_dimensions}; {more} }};
        {contents}
        grid = {{ resolution = 5; boxes = ( {boxes} ); }};
        time = {{ end = 0.3; courant = 0.25; subcycled_levels = 1; }};
        extraction = {{ radii = [3.1]; points = 6; }};
        constraints = {{ every = 0.1; }};
        horizons = {{ every = 0; }};
        output = {{ fields_every = 0.3;
                    fields = ["W", "K", "g_zz", "A_zz", "G_z", "hamiltonian"]; }};
    """


CLASSES = {
    "d1": case(7, 1, LONE),
    "d2": SMALL + "output = { fields_every = 3.2; };",
    "d2 in high D": case(9, 2, PAIR),
    "d2 with rows of several tiles": case(6, 2, PAIR).replace("[5.2,", "[110.0,"),
    "d2 with rotation": case(4, 2, KERR),
    "d3": case(6, 3, TRIPLE),
    "d3 with rotation": case(5, 3, CROSS),
    "d3 without symmetry": case(4, 3, TRIPLE),
    "d2 at order 8": (case(6, 2, PAIR).replace("grid = {", "grid = { order = 8;")
                      .replace("5.2", "6")),
    "d3 with CCZ4": case(6, 3, TRIPLE + CCZ4),
    "d2 with rotation and CCZ4": case(4, 2, KERR + CCZ4),
}


def outputs(directory):
    files = [directory / "waves.h5", *directory.glob("*.dat"), *directory.glob("fields/*")]
    return {str(file.relative_to(directory)):
            {name: data.tobytes() for name, data in datasets(file).items()}
            if file.suffix == ".h5" else file.read_bytes() for file in files}


@pytest.mark.parametrize("name", CLASSES)
def test_every_bit_is_the_same_on_any_number_of_ranks(tmp_path, name):
    alone = outputs(run(tmp_path / "1", CLASSES[name]))
    assert sum(file.startswith("fields/") for file in alone) == 2
    for ranks in (2, 3, 16) if name == "d2" else (2, 3):
        shared = outputs(run(tmp_path / str(ranks), CLASSES[name], ranks=ranks))
        assert shared.keys() == alone.keys()
        assert [file for file in alone if alone[file] != shared[file]] == []


def omega(directory):
    found = datasets(directory / "waves.h5")
    return {name: found[name] for name in found if name.startswith("omega/")}


@pytest.mark.parametrize("text, axes", [
    (SMALL, "x"), (case(4, 2, KERR), "x"), (case(6, 3, PAIR), "xy"), (case(4, 3, PAIR), "xyz"),
    (case(5, 3, CROSS), "y")], ids=["d2", "Kerr", "d3", "D4", "cross"])
def test_reflections_change_nothing_but_round_off(tmp_path, text, axes):
    mirrored = run(tmp_path / "mirrored", text, sets=[f"spacetime.reflect_{a}=true" for a in axes])
    whole = run(tmp_path / "whole", text, sets=[f"spacetime.reflect_{a}=false" for a in axes])
    expected = omega(whole)
    assert max(abs(values).max() for values in expected.values()) > 1e-6
    found = omega(mirrored)
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=0, atol=1e-12, err_msg=name)
    np.testing.assert_allclose(table(mirrored, "constraints"), table(whole, "constraints"),
                               rtol=1e-7, atol=1e-11)


def test_rotation_changes_nothing_in_data_that_have_none(tmp_path):
    reduced = omega(run(tmp_path / "reduced", case(4, 2, PAIR)))
    full = omega(run(tmp_path / "full", case(4, 2, PAIR, "rotation = true;")))
    assert "omega/2w" not in reduced
    np.testing.assert_allclose(full["omega/2w"], 0, atol=1e-14)
    np.testing.assert_allclose(full["omega/22"], reduced["omega/22"], rtol=0, atol=1e-12)
