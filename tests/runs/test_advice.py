"""What `check` says is true of the run, and names what the user wrote."""

import json
import re

import pytest

from interrupted import edit_text
from program import SMALL, hyperweyl, run, table


def holes(dimensions, *each):
    groups = ", ".join(f"{{ {hole} }}" for hole in each)
    return f"spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {groups} );\n"


def pair(dimensions, first, second):
    return holes(dimensions, f"mu = 1; {first}", f"mu = 1; {second}")


PAIR = pair(6, "position = [3];", "position = [-3];")


@pytest.fixture
def check(tmp_path):
    def said(text, *sets, status=0):
        (tmp_path / "run.cfg").write_text(text)
        return hyperweyl("check", "run.cfg", "--ranks", 1, sets=sets, status=status, cwd=tmp_path)
    return said


def keys_of(result):
    return re.findall(r"(?:warning|error): ([^ :]+):", result.stderr)


def planned(directory):
    return json.loads((directory / "parameters.json").read_text())


def test_a_lapse_of_one_keeps_the_constraints_as_the_default_does(tmp_path):
    """A slow start would make them over ten times worse."""
    text = pair(4, "position = [3];", "position = [-3];") + """
        time = { end = 6; }; constraints = { every = 6; }; horizons = { every = 0; };
        extraction = { radii = []; }; grid = { resolution = 22.5; };"""
    default, one = (table(run(tmp_path / lapse, text, sets=[f"gauge.initial_lapse={lapse}"]),
                          "constraints")[-1, 1] for lapse in ("collapsed", "one"))
    assert one < 3 * default


@pytest.mark.parametrize("sets, expected", [
    (["preset=paper", "slow_start=1"], {"initial_lapse": "collapsed"}),
    (["slow_start=4.8"], {"slow_start_time": 2.5}),
    (["shift_driver=0.375"], {"shift_damping": 1.4}),
    (["shift_damping=5.6"], {"shift_driver": 1.5}),
    (["shift_damping=1.12"], {"shift_driver": 0.3})])
def test_a_gauge_key_is_followed_by_its_partner(tmp_path, sets, expected):
    """The default has the rates 1.2 and 2.8, a time of 10 and a driver of 0.75."""
    values = planned(run(tmp_path / "run", PAIR,
                         sets=["time.end=0", "horizons.every=0", *(f"gauge.{s}" for s in sets)]))
    assert {key: values[f"gauge.{key}"] for key in expected} == expected


@pytest.mark.parametrize("setting", [
    "initial_lapse=one", "slicing=1", "shift_driver=0", "shift_driver=0.1",
    "shift_damping=0", "slow_start=0.1", "slow_start=20",
    "slow_start_time=0.5", "slow_start_time=100", "shift_limiter=false"])
def test_a_gauge_key_that_nothing_suits_is_named(check, setting):
    said = check(pair(8, "position = [2];", "position = [-2];"), f"gauge.{setting}")
    assert keys_of(said) == ["gauge." + setting.split("=")[0]]


@pytest.mark.parametrize("sets", [["initial_lapse=one", "slow_start=1.2"],
                                  ["shift_driver=0.25", "shift_damping=2.8"],
                                  ["shift_damping=1", "shift_driver=0.75"]])
def test_gauge_keys_that_clash_are_flagged(check, sets):
    assert keys_of(check(PAIR, *(f"gauge.{s}" for s in sets))) == ["gauge." + sets[0].split("=")[0]]


def test_a_strong_driver_gets_a_time_step_that_it_cannot_outrun(check, tmp_path):
    text = holes(8, "mu = 1;") + "time = { end = 0; }; horizons = { every = 0; };"
    assert keys_of(check(text, "gauge.shift_driver=3", "time.courant=0.3")) == ["time.courant"]
    values = planned(run(tmp_path / "run", text, sets=["gauge.shift_driver=3"]))
    usual = planned(run(tmp_path / "usual", text))
    assert values["time.courant"] == pytest.approx(usual["time.courant"] / 2, abs=0.01)


@pytest.mark.parametrize("dimensions, first, second, key, exact, rough", [
    (6, "position = [3];", "", "position", "[-3]", "[-3, 3.6739403974420594e-16]"),
    (6, "position = [3];", "", "position", "[-3]", "[-3.0000000000000004, 0, 1e-15]"),
    (6, "position = [3e9]; mu = 1e27;", "mu = 1e27;", "position", "[-3e9]", "[-3e9, 4e-7]"),
    (6, "position = [3];", "position = [-3];", "mu", "1", "0.9999999999999999"),
    (6, "position = [3];", "position = [-3];", "a", "0", "1e-17"),
    (6, "position = [8, 1]; velocity = [-0.3];", "position = [-8, -1];", "velocity", "[0.3]",
     "[0.30000000000000004, 6e-17]"),
    (4, "position = [3]; momentum = [-0.1];", "position = [-3];", "momentum", "[0.1]",
     "[0.1, 1e-17]")])
def test_rounding_costs_nothing(check, dimensions, first, second, key, exact, rough):
    text = holes(dimensions, *(h + "mu = 1;" * ("mu" not in h) for h in (first, second)))
    said, unrounded = (check(text, f"black_holes[1].{key}={value}") for value in (exact, rough))
    assert unrounded.stdout == said.stdout
    assert "within rounding" in unrounded.stderr and "within rounding" not in said.stderr


@pytest.mark.parametrize("radii", ["[3.0, 6.0]", "[]"])
def test_a_restart_keeps_the_positions_that_it_had(tmp_path, radii):
    rough, directory = "-1.0000000000000002", tmp_path / "run"
    text = SMALL.replace("[-1.0]", f"[{rough}]").replace("5;", "5; reflect_x = false;")

    def position_after(end, *flags):
        run(directory, text, *flags, sets=[f"time.end={end}", f"extraction.radii={radii}"])
        return planned(directory)["black_holes"][1]["position"][0]

    assert position_after(0.1) == position_after(0.2, "--restart") == -1
    for checkpoint in directory.glob("checkpoints/*.h5"):  # as a release that did not round left it
        edit_text(checkpoint, "parameters", lambda old: old.replace("[-1.0,", f"[{rough},"))
    assert position_after(0.4, "--restart") == float(rough)


@pytest.mark.parametrize("dimensions, first, second, status", [
    (6, "position = [3];", "position = [-3, 1e-6];", 0),
    (6, "position = [3, 1];", "position = [-3, 1];", 0),
    (6, "position = [0, 8]; velocity = [0, -0.5];", "position = [0, -8]; velocity = [0, 0.5];", 0),
    (4, "position = [0, 0, 3];", "position = [0, 0, -3];", 0),
    (6, "position = [0, 0, 3];", "position = [0, 0, -3];", 2)])
def test_the_advice_saves_the_dimension(check, dimensions, first, second, status):
    said = check(pair(dimensions, first, second), status=status).stderr
    advised = re.search(r"on the x axis, with (.*?\]); (.*?\])(\.|$)", said, re.MULTILINE)
    followed = check(pair(dimensions, *(advised[i].replace("],", "];") + ";" for i in (1, 2))))
    assert "d = 2" in followed.stdout and "mirror in x" in followed.stdout and not followed.stderr


def test_a_dimension_that_is_needed_or_asked_for_draws_no_advice(check):
    grazing = pair(6, "position = [8, 0.5]; velocity = [-0.5];",
                   "position = [-8, -0.5]; velocity = [0.5];")
    assert check(grazing).stderr == ""
    assert check(PAIR, "black_holes[1].position=[-3, 1e-6]",
                 "spacetime.grid_dimensions=3").stderr == ""


ONE_LEVEL = """spacetime = { dimensions = 6; grid_dimensions = 2; }; black_holes = ( { mu = 1; } );
    grid = { resolution = 16; order = 4; boxes = ( { upper = [2.5, 2.5]; } ); };
    time = { end = 5; }; horizons = { every = 0; };"""


@pytest.mark.parametrize("key", ["dissipation", "upwinding", "viscosity", "axis_viscosity"])
def test_the_limit_of_a_damping_is_near_the_true_one(check, tmp_path, key):
    said = check(ONE_LEVEL, f"grid.{key}=1e6")
    assert keys_of(said) == [f"grid.{key}"]
    most = float(re.search(r"at most ([\d.]+)", said.stderr)[1])
    assert check(ONE_LEVEL, f"grid.{key}={most}").stderr == ""
    hyperweyl("run.cfg", sets=[f"grid.{key}={most}"], cwd=tmp_path)
    failed = hyperweyl("run.cfg", "--overwrite", sets=[f"grid.{key}={4 * most}"], status=3,
                       cwd=tmp_path)
    assert re.findall(r"^([\w.]+): ", failed.stderr.split("NaN")[1], re.M) == [f"grid.{key}"]


@pytest.mark.parametrize("dimensions", [7, 8, 14])
def test_the_planned_damping_is_borne_on_three_axes(check, dimensions):
    text = pair(dimensions, "position = [1.5];", "position = [-1.5];")
    for resolution in [], ["grid.resolution=200"]:
        assert check(text, "spacetime.grid_dimensions=3", *resolution).stderr == ""


@pytest.mark.parametrize("setting", ["time.courant=0.7", "gauge.slicing=0"])
def test_a_nan_is_put_down_to_its_cause_alone(tmp_path, setting):
    (tmp_path / "run.cfg").write_text(SMALL)
    said = hyperweyl("run.cfg", sets=[setting, "time.end=10"], status=3, cwd=tmp_path).stderr
    advice = said.split("the evolution failed")[1]
    assert re.findall(r"\b(?:grid|time|gauge)\.\w+", advice) == [setting.split("=")[0]]


FAR = holes(4, "mass = 1;", "mass = 1; position = [10];")


@pytest.mark.parametrize("text, setting", [
    (FAR, "black_holes[1].mass=0.001"), (holes(4, "mass = 1;"), "black_holes[0].momentum=1e6"),
    (FAR, "black_holes[1].velocity=0.999999"), (FAR, "black_holes[1].position=1e7"),
    (PAIR, "time.courant=1e-12"), (PAIR + "time = { end = 10; };", "time.courant=1e-12"),
    (PAIR, "gauge.slicing=1e30"), (PAIR, "extraction.radii=[1e9]"),
    (PAIR, "extraction.centre=[500]"), (PAIR, "extraction.centre=[0, 1]"),
    (PAIR, "spacetime.rotation=true"), (PAIR, "black_holes[1].position=[0, 1, 1]"),
    (FAR + "grid = { order = 4; };", "black_holes[1].velocity=0.999999")])
def test_a_refusal_names_only_its_cause(check, text, setting):
    said = check(text, setting, status=2)
    key = setting.split("=")[0]
    assert keys_of(said) == [key]
    assert set(re.findall(r"\b(?:spacetime|grid|time|gauge|extraction)\.\w+", said.stderr)) <= {key}


def test_two_causes_are_both_named(check):
    said = check(PAIR, "grid.resolution=1e9", "time.courant=1e-12", "grid.order=4", status=2)
    assert keys_of(said) == ["grid.resolution", "time.courant"]


@pytest.mark.parametrize("dimensions, motion", [(4, "momentum = [0.05];"), (6, "momentum = [0.1];"),
                                                (6, "")])
def test_holes_inside_one_horizon_are_flagged(check, dimensions, motion):
    text = pair(dimensions, motion, "position = [0.1];")
    distance = re.search(r"too close.*A distance of ([\d.]+)", check(text).stderr)[1]
    assert "too close" not in check(text, f"black_holes[1].position={distance}").stderr


def test_brill_and_lindquist_s_critical_distance_is_flagged(check):
    """Two holes of mass m at rest share a horizon up to a distance of 1.532 m."""
    assert "too close" in check(holes(4, "mass = 1;", "mass = 1; position = [1.532];")).stderr


def guess(said):
    """The point-steps and the end."""
    return [float(x) for x in re.search(r"Cost: (\S+) .* t = (\S+)", said.stdout).groups()]


@pytest.mark.parametrize("dimensions", [4, 5, 6, 8, 11])
def test_the_plan_does_not_warn_of_its_own_choices(check, dimensions):
    text = pair(dimensions, "position = [2];", "position = [-2];")
    for order in 4, 6, 8:
        said = check(text, "spacetime.grid_dimensions=3", f"grid.order={order}")
        assert set(keys_of(said)) <= {"grid.order"} and "Companion: res" in said.stdout


def test_holes_from_rest_on_a_line_are_expected_to_merge(check):
    for places in [-15.6, 0, 12], range(-190, 190, 6):
        assert check(holes(5, *(f"mu = 1; position = [{x}];" for x in places))).stderr == ""


def test_the_guess_of_an_inspiral_is_within_a_factor_of_two(check):
    """A run of Georgia Tech's with these values merges at t = 1406."""
    said = check(holes(4, "mass = 0.5841; position = [1.8333]; momentum = [-0.00029, 0.05233]; "
                          "angular_momentum = [-0.2514, -0.0381, -0.4444];",
                       "mass = 0.1585; position = [-9.1667]; momentum = [0.00029, -0.05233];"))
    assert 700 < guess(said)[1] < 2800 and "a guess" in said.stdout


def test_a_tiny_velocity_or_spin_changes_only_the_symmetry(check):
    at_rest, moving = (check(holes(5, f"mu = 1; a = 0.5; velocity = [{v}];")) for v in (0, 1e-9))
    assert guess(moving)[0] <= 2.01 * guess(at_rest)[0]  # of numbers with three digits
    assert "order 8" in check(PAIR, "black_holes[0].velocity=1e-9").stdout
    spinning = check(PAIR, "black_holes[0].a=1e-9", "initial_data.solve=false").stdout
    assert float(re.search(r"add (\S+)% to the energy's error", spinning)[1]) < 1e-6
