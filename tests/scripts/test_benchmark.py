"""What scripts/benchmark runs, and how it reports. No test here depends on a real speed."""

from pathlib import Path

import pytest
from hyperweyl import Error
from hyperweyl.commands.benchmark import Timing, choose, compare, main
from program import PROGRAM, SMALL


def test_cases_are_picked_by_whole_parts_of_their_names():
    assert len(choose([])) == 8
    assert [case.name for case in choose(["order6-refined"])] == ["d2-order6-refined",
                                                                  "d3-order6-refined"]
    with pytest.raises(Error, match="order is neither a file nor a case"):
        choose(["order"])


def test_a_ratio_is_of_runs_that_followed_each_other():
    ours, theirs = ([Timing(wall, 1, []) for wall in walls] for walls in ((1, 4, 2), (3, 4, 5)))
    assert compare(ours, theirs) == ["4.000", "2.50", "1.00-3.00"]


@pytest.mark.usefixtures("commands")
def test_two_programs_take_turns_on_what_the_second_planned(capsys):
    Path("small.cfg").write_text(SMALL)
    for name, extra in (("ours", ""), ("theirs", "--set time.end=0.2")):
        Path(name).write_text(f'#!/bin/sh\necho {name} $(grep -h " end = " "$2") $* '
                              'threads=$OMP_NUM_THREADS >> log\n'
                              f'exec "{PROGRAM}" "$@" {extra}\n')
        Path(name).chmod(0o755)
    main(["small.cfg", "--program", "./ours", "--against", "./theirs", "--repeats", "2",
          "--set", "horizons.every=0", "--precision", "single", "--against-threads", "2"])
    log = [line for line in Path("log").read_text().splitlines() if " run " in line]
    assert [line.split()[0] for line in log] == ["theirs", "ours"] * 2
    assert all("errors.companion=0" in line for line in log[1::2])
    assert all("end = 0.2;" in line for line in log[1:])
    assert ["grid.precision=single" in line for line in log] == [False, True] * 2
    assert [line.split()[-1] for line in log] == ["threads=2", "threads=1"] * 2
    row = capsys.readouterr().out.splitlines()[-1].split()
    assert row[0] == "small.cfg" and len(row) == 13
