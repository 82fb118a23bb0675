"""A run's parameters, as Python gets them."""

import json
import os
from pathlib import Path

import pytest
from hyperweyl import Error, load
from program import SMALL, hyperweyl, run

FIRST_RELEASE = Path(__file__).with_name("data") / "first_release"
AT_START = ["time.end=0", "horizons.every=0"]


def test_a_directory_of_the_first_release_needs_no_program(monkeypatch):
    """expected.json is what that release's package gave. repr() also tells 1 from 1.0."""
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("HYPERWEYL", raising=False)
    expected = json.loads((FIRST_RELEASE / "expected.json").read_text())
    assert repr(load(FIRST_RELEASE).parameters) == repr(expected)


def test_the_json_holds_the_values_of_the_cfg(tmp_path):
    name = 'a = "b"; (true) \\n\t# \u00e9\U0001f30c '
    directory = tmp_path / os.fsdecode(name.encode() + b"\xff")
    (tmp_path / "run.cfg").write_text(SMALL)
    hyperweyl(tmp_path / "run.cfg", "--output", directory, errors="replace",
              sets=[*AT_START, "output.fields_every=1e-7"])
    values = json.loads((directory / "parameters.json").read_bytes())
    assert values["output.directory"] == f"{tmp_path}/{name}\xff"
    assert values["black_holes"][1] == {"mu": 1, "position": [-1, 0, 0]}
    assert load(directory).parameters == values
    (directory / "parameters.json").unlink()
    assert repr(load(directory).parameters) == repr(values)


@pytest.mark.parametrize("name, text", [
    ("parameters.cfg", "grid = { order = 6;"), ("parameters.cfg", "6"), ("parameters.cfg", ""),
    ("parameters.cfg", "grid = open('x');"), ("parameters.json", "{"), ("parameters.json", "6")])
def test_a_damaged_file_is_named(tmp_path, name, text):
    (tmp_path / "parameters.cfg").touch()
    (tmp_path / name).write_text(text)
    with pytest.raises(Error, match=f"{name} is not as hyperweyl wrote it"):
        load(tmp_path)


def test_fields_may_be_named_in_any_letter_case(tmp_path):
    sets = [*AT_START, "Output.Fields_Every=1", "output.fields=[w, ALPHA, g_X, G_XX, Omega_22]"]
    directory = run(tmp_path / "run", SMALL, sets=sets)
    assert load(directory).parameters["output.fields"] == ["W", "alpha", "G_x", "g_xx", "omega_22"]
    refusal = hyperweyl("check", tmp_path / "run.cfg", sets=["output.fields=[W, w]"], status=2)
    assert "listed twice" in refusal.stderr
