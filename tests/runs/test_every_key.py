"""Every parameter changes something, and parameters.cfg repeats a run."""

import re

import pytest

from program import hyperweyl, run, summary

BASE = """
spacetime = { dimensions = 4; };
grid = { resolution = 8; boxes = ( { upper = [6.0, 6.0]; }, { upper = [2.0, 2.0]; } ); };
time = { end = 0.6; };
extraction = { radii = [3.0]; points = 8; };
output = { fields_every = 0.4; };
"""
TEXTS = {
    "hole": BASE + "black_holes = ( { mu = 2.0; position = [0.2]; } );",
    "weighed": BASE + "black_holes = ( { mass = 1.0; position = [0.2]; } );",
    "turning": BASE + "black_holes = ( { mu = 2.0; angular_momentum = [0.1, 0.0, 0.0]; } );",
    "pair": BASE + "black_holes = ( { mu = 1.0; position = [0.05]; }, { mu = 1.0; } );",
    "wave": BASE + "wave = { amplitude = 1e-3; };",
    "cube": """spacetime = { dimensions = 4; grid_dimensions = 3; }; wave = { amplitude = 1e-3; };
               grid = { resolution = 3; boxes = ( { upper = [4.0, 4.0, 4.0]; } ); };
               time = { end = 0.1; }; extraction = { radii = []; };""",
    "cubic": """spacetime = { dimensions = 4; grid_dimensions = 3; }; time = { end = 0.0; };
                black_holes = ( { mu = 2.0; } );
                grid = { resolution = 8; boxes = ( { upper = [1.5, 1.5, 1.5]; } ); };""",
    "refined": BASE.replace("[2.0, 2.0]", "[4.0, 4.0]")
    + "black_holes = ( { mu = 1.0; position = [0.2]; } );",
    "lone": """spacetime = { dimensions = 4; }; black_holes = ( { mu = 1.0; } );
               time = { end = 0.1; };""",
}
TEXTS["seeded"] = TEXTS["cubic"] + "perturbation = { amplitude = 0.01; };"
TEXTS["adapting"] = TEXTS["refined"].replace("resolution = 8;", "resolution = 8; adapt = true;")
TEXTS["flattened"] = TEXTS["hole"].replace("resolution = 8;", "resolution = 8; flattening = 5;")
TEXTS["ccz4"] = TEXTS["hole"] + 'evolution = { formulation = "ccz4"; };'

# The run to start from, and the change.
CHANGES = {
    "spacetime.dimensions": ("hole", 5), "spacetime.grid_dimensions": ("lone", 2),
    "spacetime.rotation": ("hole", "true"), "spacetime.reflect_x": ("wave", "false"),
    "spacetime.reflect_y": ("cube", "false"), "spacetime.reflect_z": ("cube", "false"),
    "spacetime.half_turn": ("cube", "true"),
    "black_holes": ("hole", "({ mu = 1.5; position = [0.1]; })"),
    "black_holes[i].mu": ("hole", 1.9),
    "black_holes[i].position": ("hole", [0.1]), "black_holes[i].spin": ("hole", 0.1),
    "black_holes[i].mass": ("weighed", 0.9), "black_holes[i].velocity": ("hole", [0.1]),
    "black_holes[i].a": ("cubic", 0.1), "black_holes[i].momentum": ("hole", [0.1]),
    "black_holes[i].angular_momentum": ("turning", [0.2, 0.0, 0.0]),
    "wave.amplitude": ("wave", 2e-3), "wave.width": ("wave", 1.1),
    "wave.polarisation": ("wave", "cross"),
    "perturbation.amplitude": ("seeded", 0.02), "perturbation.m": ("seeded", 4),
    "evolution.formulation": ("hole", "ccz4"), "evolution.damping": ("ccz4", 0.1),
    "gauge.preset": ("hole", "paper"), "gauge.initial_lapse": ("hole", "one"),
    "gauge.slicing": ("hole", 1.9), "gauge.shift_driver": ("hole", 0.5),
    "gauge.shift_damping": ("hole", 1), "gauge.shift_limiter": ("hole", "false"),
    "gauge.slow_start": ("hole", 0.1), "gauge.slow_start_time": ("hole", 1),
    "gauge.condition": ("hole", "harmonic"),
    "gauge.slow_start_power": ("hole", 2), "gauge.shock_avoidance": ("hole", 0.3),
    "grid.flattening_start": ("flattened", 0.3), "initial_data.solve": ("turning", "true"),
    "grid.resolution": ("hole", 9), "grid.order": ("hole", 4),
    "grid.precision": ("hole", "single"),
    "grid.boxes": ("hole", "({ upper = [5.0, 5.0]; })"),
    "grid.boxes[i].lower": ("hole", [-7.0, 0.0]), "grid.boxes[i].upper": ("hole", [7.0, 6.0]),
    "grid.follow": ("refined", 1), "grid.follow_reach": ("refined", [2.0]),
    "grid.infall_levels": ("pair", 1), "spacetime.period": ("wave", 12.0),
    "grid.adapt": ("refined", "true"), "grid.max_levels": ("adapting", 3),
    "grid.nominal_resolution": ("adapting", 16),
    "grid.dissipation": ("hole", 0.5), "grid.upwinding": ("hole", 2),
    "grid.viscosity": ("hole", 0.5), "grid.flattening": ("hole", 5),
    "grid.axis_viscosity": ("hole", 0.2),
    "time.end": ("hole", 0.8), "time.courant": ("hole", 0.3), "time.subcycled_levels": ("hole", 0),
    "extraction.radii": ("hole", [3.5]), "extraction.centre": ("hole", [0.0]),
    "extraction.points": ("hole", 6), "extraction.max_multipole": ("wave", 4),
    "extraction.cutoff": ("wave", 3),
    "constraints.every": ("hole", 0.1), "horizons.every": ("hole", 0),
    "output.fields_every": ("hole", 0.2), "output.fields": ("hole", '["W"]'),
    "checkpoint.every": ("hole", 0.1),
}
TESTED_BELOW = {"output.directory", "checkpoint.wall_limit"}
TESTED_ELSEWHERE = {"grid.replay", "errors.companion", "black_string.radius", "binary.mass_ratio",
                    "binary.separation", "binary.spins", "black_holes[i].target_mass",
                    "initial_data.file"}


def results(directory):
    """All that a run wrote, but for the files that repeat its parameters or hold its timings."""
    files = {str(path.relative_to(directory)): path for path in directory.rglob("*.*")}
    found = {name: None if name.startswith("checkpoints") else path.read_bytes()
             for name, path in files.items()
             if not name.startswith(("parameters.", "summary.json"))}
    return found, summary(directory)["performance"]["point_steps"]


@pytest.fixture(scope="module")
def unchanged(tmp_path_factory):
    return {name: run(tmp_path_factory.mktemp(name) / "run", text) for name, text in TEXTS.items()}


def test_no_key_is_left_out():
    keys = re.findall(r"^[a-z_.\[\]]+$", hyperweyl("params").stdout, re.MULTILINE)
    assert set(keys) == CHANGES.keys() | TESTED_BELOW | TESTED_ELSEWHERE


@pytest.mark.parametrize("key", CHANGES)
def test_the_key_changes_the_results(tmp_path, unchanged, key):
    name, value = CHANGES[key]
    changed = run(tmp_path / "run", TEXTS[name], sets=[f"{key.replace('[i]', '[0]')}={value}"])
    assert results(changed) != results(unchanged[name])


def test_the_directory_and_the_wall_limit(tmp_path):
    (tmp_path / "run.cfg").write_text(TEXTS["hole"])
    hyperweyl("run.cfg", sets=["output.directory=there", "checkpoint.wall_limit=1e-6"], status=4,
              cwd=tmp_path)
    assert summary(tmp_path / "there")["status"] == "stopped"


@pytest.mark.parametrize("name", TEXTS)
def test_the_written_parameters_repeat_the_run(tmp_path, unchanged, name):
    result = hyperweyl(unchanged[name] / "parameters.cfg", "--output", tmp_path / "again")
    assert results(tmp_path / "again") == results(unchanged[name])
    assert "no effect" not in result.stderr
