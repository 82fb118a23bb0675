"""Floats give what doubles give, to their rounding, and the same bits on any ranks."""

import re

import h5py
import numpy as np
import pytest

from interrupted import Run, assert_same_results, checksum, edit_text
from program import ROOT, SMALL, datasets, hyperweyl, run, table
from test_adapting import MERGING
from test_period import CROSSING
from test_symmetry import CCZ4, CLASSES, case, omega

SINGLE, DOUBLE = "grid.precision=single", "grid.precision=double"
EPSILON = np.finfo("f4").eps
ONE_IN_FLAT_SPACE = re.compile(r"W|alpha|g_(.)\1")


def both(tmp_path, text):
    return (run(tmp_path / name, text, sets=[f"grid.precision={name}"])
            for name in ("single", "double"))


def fields(checkpoint):
    """The values of the variables on all cells, read as docs/restarts.md describes."""
    stored = datasets(checkpoint)
    names = stored["variables"].tobytes().decode().split()
    boxes = [stored[name].reshape(len(names), -1) for name in stored if name.startswith("levels/")]
    values = np.concatenate(boxes, axis=1).astype("f8")
    if boxes[0].dtype == "f4":
        values[[bool(ONE_IN_FLAT_SPACE.fullmatch(name)) for name in names]] += 1
    return values


def last_fields(directory):
    return fields(max(directory.glob("checkpoints/*.h5")))


def last_snapshot(directory):
    last = max(directory.glob("fields/*"))
    return datasets(last) if last.suffix == ".h5" else {"table": np.loadtxt(last)}


@pytest.mark.parametrize("name", [
    "d1", "d2 in high D", "d2 with rows of several tiles", "d2 at order 8", "d3 with rotation",
    "d3 without symmetry", "d3 with CCZ4", "d2 with rotation and CCZ4"])
def test_a_few_steps_differ_by_rounding(tmp_path, name):
    """A second difference magnifies it by some 8 / spacing^2, which is 200."""
    single, double = both(tmp_path, CLASSES[name])
    assert 0 < abs(last_fields(single) - last_fields(double)).max() < 200 * EPSILON
    found = last_snapshot(single)
    for path, values in last_snapshot(double).items():
        assert found[path].dtype == values.dtype == "f8"
        in_constraint = path.endswith(("hamiltonian", "table"))
        np.testing.assert_allclose(found[path], values, rtol=EPSILON, err_msg=path,
                                   atol=(2000 if in_constraint else 200) * EPSILON)


@pytest.mark.parametrize("D, d, polarisation, more", [
    (4, 2, "cross", "gauge = { slow_start = 1.0; };"), (8, 2, "plus", CCZ4), (5, 3, "cross", "")])
def test_a_wave_below_the_rounding_of_1_is_kept(tmp_path, D, d, polarisation, more):
    wave = f'wave = {{ amplitude = 1e-7; width = 0.8; polarisation = "{polarisation}"; }};'
    single, double = both(tmp_path, case(D, d, wave + more))
    found, expected = omega(single), omega(double)
    largest = max(abs(values).max() for values in expected.values())
    assert largest > 1e-11
    assert max(abs(found[name] - expected[name]).max() for name in expected) < 1e-4 * largest
    assert abs(last_fields(single) - last_fields(double)).max() < 1e-4 * 1e-7


def test_the_unit_of_length_changes_nothing(tmp_path):
    """In D = 16, mu can then be 2^156 or its inverse, which no float holds."""
    def lapse(unit):
        text = f"""spacetime = {{ dimensions = 16; }}; time = {{ end = {unit / 4}; }};
            black_holes = ( {{ mu = {unit**13:e}; }} ); horizons = {{ every = 0; }};
            grid = {{ resolution = {96 / unit}; boxes = ( {{ upper = [{2 * unit}]; }} ); }};
            gauge = {{ shift_damping = {1 / unit}; slow_start = 0.0; }};
            output = {{ fields_every = {unit / 4}; fields = ["alpha"]; }};"""
        return last_snapshot(run(tmp_path / str(unit), text, sets=[SINGLE]))["table"][-8:, 1]
    expected = 1 - lapse(1.0)
    for unit in 2.0**-12, 2.0**12:
        np.testing.assert_allclose(1 - lapse(unit), expected, rtol=1e-4)


# The tails of this packet pass through the floats' subnormal range.
NARROW = case(6, 2, "wave = { amplitude = 1e-3; width = 0.5; };").replace("[5.2,", "[12.0,")
FOLLOWING = SMALL.replace("resolution = 10;", "resolution = 10; follow = 1; follow_reach = [1.2];")
PERIODIC = CROSSING.replace("horizons = { every = 1.0; };", """horizons = { every = 0; };
    extraction = { radii = [2.0]; points = 6; };""")


@pytest.mark.parametrize("text, ends", [
    (NARROW, [0.1, 0.3]), (CLASSES["d3 with CCZ4"], [0.1, 0.2]), (FOLLOWING, [1.1, 2.2]),
    (MERGING, [0.8, 1.2]), (PERIODIC, [0.1, 0.3])],
    ids=["fixed", "d3", "following", "adapting", "period"])
def test_ranks_and_restarts_change_no_bit(tmp_path, text, ends):
    whole, broken = (Run(tmp_path / name, text, [SINGLE]) for name in ("whole", "broken"))
    whole.go(sets=[f"time.end={ends[-1]}"])
    for ranks, end in zip((3, None), ends):
        broken.go("--restart", ranks=ranks, sets=[f"time.end={end}"])
    assert_same_results(broken.directory, whole.directory)
    assert last_fields(broken.directory).tobytes() == last_fields(whole.directory).tobytes()


def test_a_run_goes_on_in_the_other_precision(tmp_path):
    expected = run(tmp_path / "double", SMALL, sets=["time.end=1.0"])
    mixed = Run(tmp_path / "mixed", SMALL)
    for setting, end, version, kind in ((DOUBLE, 0.3, 1, "f8"), (SINGLE, 0.6, 2, "f4"),
                                        (DOUBLE, 1.0, 1, "f8")):
        mixed.go("--restart", sets=[setting, f"time.end={end}"])
        with h5py.File(mixed.checkpoints()[-1]) as file:
            box = file["levels/2"]
            assert (file.attrs["format_version"], box.dtype) == (version, kind)
            assert box.attrs["checksum"] == checksum(box[()])
    assert 0 < abs(last_fields(mixed.directory) - last_fields(expected)).max() < 800 * EPSILON
    np.testing.assert_allclose(table(mixed.directory, "punctures"), table(expected, "punctures"),
                               rtol=0, atol=10 * EPSILON)


def plan(name, *sets):
    return hyperweyl("check", ROOT / "params" / f"{name}.cfg", sets=sets).stdout


def test_floats_take_about_half_the_memory():
    single, double = (float(re.search(r"Memory: (\S+) MB", plan("headon_d6", setting))[1])
                      for setting in (SINGLE, DOUBLE))
    assert 0.5 <= single / double < 0.55


@pytest.mark.parametrize("name, sets, single", [
    ("headon_d6", [], True), ("headon_d6", ["grid.resolution=15"], True), ("boosted_d7", [], True),
    ("headon_d6", [DOUBLE], False), ("headon_d6", ["grid.resolution=25"], False),
    ("headon_d6", ["time.courant=0.1"], False), ("headon_d6_far", [], False),
    ("headon_d4", [], False), ("boosted_d8", [], False), ("paper_d6", [], False),
    ("spinning_d6", [], False)])
def test_single_is_planned_only_where_it_was_measured_to_do(name, sets, single):
    assert ("single precision" in plan(name, *sets)) == single


def test_single_on_a_finer_grid_gets_a_warning():
    file = ROOT / "params" / "headon_d6.cfg"
    assert hyperweyl("check", file, sets=[SINGLE]).stderr == ""
    assert "grid.precision: on a grid that is finer" in \
        hyperweyl("check", file, sets=[SINGLE, "grid.resolution=30"]).stderr


def test_a_checkpoint_without_the_key_stays_double(tmp_path):
    """As one of an earlier release does."""
    older = Run(tmp_path / "run", (ROOT / "params" / "headon_d6.cfg").read_text())
    older.go(sets=[DOUBLE, "time.end=0.3"])
    for name in "parameters", "given_keys":
        edit_text(older.checkpoints()[-1], name, lambda text: re.sub(r".*precision.*\n", "", text))
    older.go("--restart", sets=["time.end=0.6"])
    assert datasets(older.checkpoints()[-1])["levels/0"].dtype == "f8"
