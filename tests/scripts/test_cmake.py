"""The files of cmake/, each in a small project of its own, with what other machines would offer."""

import subprocess

import pytest

from program import ROOT

# Each term is 0 only with IEEE arithmetic: NaN is seen, sums keep their order, and 1e-310 is not 0.
PROBE = """#include <math.h>
static volatile double zero = 0, big = 1e20, tiny = 1e-310;
int main(void) {
    const double b = big;
    return !isnan(zero / zero) + 2 * ((b + 1) - b != 0) + 4 * (tiny * 1e300 == 0);
}
"""
COMPILER = f'include("{ROOT}/cmake/Compiler.cmake")'


def configure(folder, language, lines, *options):
    start = ["cmake_minimum_required(VERSION 3.19)", f"project(trial {language})"]
    (folder / "CMakeLists.txt").write_text("\n".join(start + lines))
    return subprocess.run(["cmake", "-S", folder, "-B", folder / "build", *options],
                          capture_output=True, text=True)


def test_fast_math_in_the_users_flags_is_undone(tmp_path):
    (tmp_path / "probe.c").write_text(PROBE)
    flags = "-ffast-math -ffinite-math-only -funsafe-math-optimizations"
    subprocess.run(["cc", "-O2", *flags.split(), "probe.c"], cwd=tmp_path, check=True)
    assert subprocess.run(tmp_path / "a.out").returncode != 0

    configure(tmp_path, "C", [COMPILER, "add_executable(probe probe.c)"],
              f"-DCMAKE_C_FLAGS={flags}", "-DCMAKE_C_FLAGS_RELEASE=-Ofast").check_returncode()
    subprocess.run(["cmake", "--build", tmp_path / "build"], check=True)
    assert subprocess.run(tmp_path / "build" / "probe").returncode == 0


@pytest.mark.parametrize("machine, option", [("CMAKE_C_COMPILER_ID IntelLLVM", "-fp-model=precise"),
                                             ("APPLE TRUE", "_DARWIN_C_SOURCE")])
def test_another_platform_gets_its_option(tmp_path, machine, option):
    show = [f'get_directory_property(shown COMPILE_{kind})\nmessage("${{shown}}")'
            for kind in ("OPTIONS", "DEFINITIONS")]
    result = configure(tmp_path, "NONE", [f"set({machine})", COMPILER, *show])
    assert result.returncode == 0 and option in result.stderr


@pytest.mark.parametrize("found, accepted", [
    ("HDF5_IS_PARALLEL ON", True), ("HDF5_PROVIDES_PARALLEL ON", True),
    ("HDF5_IS_PARALLEL OFF", False), ("HDF5_PROVIDES_PARALLEL OFF", False)])
def test_only_a_serial_hdf5_is_refused(tmp_path, found, accepted):
    stand_ins = [f"macro({name})\nendmacro()" for name in ("find_package", "pkg_check_modules")]
    result = configure(tmp_path, "NONE", [*stand_ins, f"set({found})",
                                          f'include("{ROOT}/cmake/Dependencies.cmake")'])
    assert (result.returncode == 0, "serial" in result.stderr) == (accepted, not accepted)
