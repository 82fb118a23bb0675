"""Output directories with known answers: each result is its limit times 1 + error."""

import json

import numpy as np

ENERGY = 8e-4
RADII = (20.0, 40.0)


def wave(time):
    return np.exp(-((time - 20) / 6) ** 2) * np.sin(time)


def made_up(parent, resolution, error, *, shape=wave, courant=0.4, **summary):
    directory = parent / f"at_{resolution}"
    directory.mkdir()
    (directory / "parameters.cfg").write_text(f"""
        spacetime = {{ dimensions = 6; }};
        black_holes = ( {{ mu = 1.0; position = [4.0, 0.0, 0.0]; }} );
        grid = {{ resolution = {resolution}; order = 6;
                  boxes = ( {{ upper = [64.0, 64.0]; }}, {{ upper = [6.0, 2.0]; }} ); }};
        time = {{ end = 80.0; courant = {courant}; }};
        extraction = {{ radii = {list(RADII)}; }};
        output = {{ directory = "{directory.name}"; }};""")
    parts = {"quadrupole": {"spheres": [ENERGY * (1 + error)] * 2, "weights": [0.5, 0.5]}}
    (directory / "summary.json").write_text(json.dumps({
        "format_version": 1, "status": "complete", "adm_mass": 2 * np.pi / 3,
        "energy_infinity": {"value": ENERGY * (1 + error), "error": 3e-7,
                            "integration_error": 1e-7, "parts": parts}, **summary}))

    step = 6.4 / resolution
    time = step * np.arange(np.ceil(80 / step) + 1)
    tables = {
        "energy": ("r=20 r=40",
                   [ENERGY * (1 + error) * (1 + np.tanh((time - r - 30) / 6)) / 2 for r in RADII]),
        "waveforms": ("r=20:l=2 r=40:l=2",
                      [wave(time - r) + error * shape(time - r) for r in RADII]),
        "constraints": ("hamiltonian_l2 momentum_l2",
                        [np.exp(-time / 20) / resolution**6, (time > 0) / resolution**4]),
    }
    for name, (legend, columns) in tables.items():
        np.savetxt(directory / f"{name}.dat", np.column_stack([time, *columns]),
                   header=f"time {legend}")
    return directory
