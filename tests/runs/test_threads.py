"""The threads change no bit, and a rank takes only the cores that are its own."""

import pytest

from interrupted import assert_same_results
from program import ROOT, hyperweyl


@pytest.mark.parametrize("case, sets, ranks", [
    ("following", ["grid.precision=single", "time.end=1.5"], None),
    ("three_axes_rotating", ["grid.precision=double"], 2)])
def test_the_threads_change_no_bit(tmp_path, case, sets, ranks):
    file = ROOT / "tests" / "compare" / f"{case}.cfg"
    hyperweyl(file, "--threads", 1, "--output", tmp_path / "one", sets=sets)
    hyperweyl(file, "--threads", 3, "--output", tmp_path / "three", sets=sets, ranks=ranks)
    assert_same_results(tmp_path / "one", tmp_path / "three")


@pytest.mark.parametrize("value", ["0", "-1", "1.5", "many", "100000"])
def test_a_bad_number_of_threads_is_refused(value):
    assert "--threads takes a number" in hyperweyl("a.cfg", "--threads", value, status=2).stderr
