"""The choice of the instruction set. Most of this needs a build with HYPERWEYL_NATIVE=OFF on
x86-64, such as `scripts/portability any-x86` makes."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from program import ENVIRONMENT, PROGRAM, command, datasets, hyperweyl, run
from test_symmetry import CLASSES, outputs

VARIABLE = "HYPERWEYL_INSTRUCTIONS"
SETS = ["baseline", "avx2", "avx512"]


@pytest.fixture(autouse=True)
def no_choice(monkeypatch):
    monkeypatch.delitem(ENVIRONMENT, VARIABLE, raising=False)


def in_use(version):
    return re.fullmatch(r"hyperweyl \S+\ninstructions: (\w+), .*\n", version)[1]


@pytest.fixture
def sets():
    """Those that this processor can run."""
    version = hyperweyl("--version").stdout
    if "chosen from" not in version:
        pytest.skip("this build has one instruction set")
    return SETS[:SETS.index(in_use(version)) + 1]


def fields(directory):
    found = datasets(max((directory / "checkpoints").glob("*.h5")))
    return np.concatenate([found[name].ravel() for name in found if name.startswith("levels/")])


def test_a_set_that_the_program_lacks_is_refused(monkeypatch, tmp_path):
    best = in_use(hyperweyl("--version").stdout)
    monkeypatch.setitem(ENVIRONMENT, VARIABLE, best)
    assert in_use(hyperweyl("--version").stdout) == best
    monkeypatch.setitem(ENVIRONMENT, VARIABLE, "mmx")
    for words in (["--version"], ["run", "absent.cfg"]):
        message = hyperweyl(*words, status=2, cwd=tmp_path).stderr
        assert f'{VARIABLE} is "mmx"' in message and best in message


def test_the_best_set_is_chosen(sets):
    if not Path("/proc/cpuinfo").exists():
        pytest.skip("the processor's flags are unknown")
    flags = set(Path("/proc/cpuinfo").read_text().split())
    assert ("avx2" in sets) == ({"avx2", "fma"} <= flags)
    assert ("avx512" in sets) == ({"avx512f", "avx512dq", "avx512vl"} <= flags)


@pytest.mark.parametrize("name", CLASSES)
def test_the_sets_agree_to_rounding(sets, monkeypatch, tmp_path, name):
    if len(sets) == 1:
        pytest.skip("this processor has only the baseline")
    order = ["grid.order=4"] if "rotation" in name else []
    results = []
    for chosen in sets:
        monkeypatch.setitem(ENVIRONMENT, VARIABLE, chosen)
        results.append(fields(run(tmp_path / chosen, CLASSES[name], sets=order)))
    for result in results[1:]:
        assert 0 < np.abs(result - results[0]).max() < 1e-11  # only the baseline fuses nothing


def test_unlike_ranks_give_the_bits_of_the_least(sets, monkeypatch, tmp_path):
    if len(sets) == 1:
        pytest.skip("this processor has only the baseline")
    monkeypatch.setitem(ENVIRONMENT, VARIABLE, "baseline")
    alone = outputs(run(tmp_path / "alone", CLASSES["d2"]))
    monkeypatch.delitem(ENVIRONMENT, VARIABLE)
    words = ["run", tmp_path / "alone.cfg", "--output", tmp_path / "mixed"]
    second = [":", "-np", "1", "env", f"{VARIABLE}=baseline", *command(*words)]
    assert "so all use baseline" in hyperweyl(*words, *second, ranks=1).stdout
    assert outputs(tmp_path / "mixed") == alone


@pytest.mark.usefixtures("sets")
def test_each_object_file_keeps_to_its_set():
    files = list((PROGRAM.parent / "src").rglob("*.o"))
    if not files or not shutil.which("objdump"):
        pytest.skip("this needs the build tree and objdump")
    needed = {name: set() for name in SETS}
    for file in files:
        code = subprocess.run(["objdump", "-d", "--no-show-raw-insn", file], check=True, text=True,
                              capture_output=True).stdout
        built_for = re.search(r"_(avx2|avx512)[_.]", str(file.relative_to(PROGRAM.parent)))
        needed[built_for[1] if built_for else "baseline"].add(
            2 if re.search(r"%zmm|%k\d", code) else 1 if re.search(r":\tv[a-z]", code) else 0)
    assert [max(needed[name]) for name in SETS] == [0, 1, 2]


@pytest.mark.usefixtures("sets")
@pytest.mark.parametrize("processor, best", [("Nehalem", "baseline"), ("SandyBridge", "baseline"),
                                             ("Haswell", "avx2")])
def test_an_older_processor_runs_the_program(tmp_path, processor, best):
    if not shutil.which("qemu-x86_64"):
        pytest.skip("this needs qemu-user")

    def emulated(*words, **more):
        return subprocess.run(["qemu-x86_64", "-cpu", processor, *command(*words)], text=True,
                              env={**ENVIRONMENT, **more}, capture_output=True, timeout=300)

    assert in_use(emulated("--version").stdout) == best
    assert f"can run at most {best}" in emulated("--version", **{VARIABLE: "avx512"}).stderr
    expected = fields(run(tmp_path / "real", CLASSES["d2 in high D"]))
    assert emulated("run", tmp_path / "real.cfg", "--output", tmp_path / "old").returncode == 0
    assert np.abs(fields(tmp_path / "old") - expected).max() < 1e-11
