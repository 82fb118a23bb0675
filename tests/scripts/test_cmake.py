"""The files of cmake/, each in a small project of its own, with what other machines would offer."""

import os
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


def build(folder):
    subprocess.run(["cmake", "--build", folder / "build"], check=True)


def test_fast_math_in_the_users_flags_is_undone(tmp_path):
    (tmp_path / "probe.c").write_text(PROBE)
    flags = "-ffast-math -ffinite-math-only -funsafe-math-optimizations"
    subprocess.run(["cc", "-O2", *flags.split(), "probe.c"], cwd=tmp_path, check=True)
    assert subprocess.run(tmp_path / "a.out").returncode != 0

    configure(tmp_path, "C", [COMPILER, "add_executable(probe probe.c)"],
              f"-DCMAKE_C_FLAGS={flags}", "-DCMAKE_C_FLAGS_RELEASE=-Ofast").check_returncode()
    build(tmp_path)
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


def library(path, *sources):
    """An archive with a member for each source, or a shared library."""
    path.parent.mkdir(parents=True, exist_ok=True)
    members = [path.with_name(f"member_{n}.o") for n in range(len(sources))]
    for member, source in zip(members, sources):
        subprocess.run(["cc", "-c", "-fPIC", "-xc", "-", "-o", member], input=source, text=True,
                       check=True)
    maker = ["ar", "rcs"] if path.suffix == ".a" else [
        "cc", "-shared", f"-Wl,-soname,{path.name}", "-o"]
    subprocess.run([*maker, path, *members], check=True)
    return path


@pytest.mark.parametrize("place", ["elsewhere", "checkout/own"])
def test_an_installed_program_loads_the_libraries_that_it_was_linked_with(tmp_path, place):
    """Each is in a prefix of its own, under the name that the system's one has."""
    checkout, prefixes = tmp_path / "checkout", []
    checkout.mkdir()
    for number, (package, name) in enumerate([("libconfig", "config"), ("fftw3", "fftw3")]):
        prefixes.append(prefix := tmp_path / place / name)
        library(prefix / "lib" / f"lib{name}.so", f"int own_{name} = {number + 3};")
        (prefix / "lib" / "pkgconfig").mkdir()
        (prefix / "lib" / "pkgconfig" / f"{package}.pc").write_text(
            f"Name: {name}\nDescription:\nVersion: 9\nLibs: -L{prefix}/lib -l{name}\n")
    (checkout / "probe.c").write_text("extern int own_config, own_fftw3;\n"
                                      "int main(void) { return own_config * own_fftw3; }\n")
    configure(checkout, "C", [
        "find_package(PkgConfig)", "macro(find_package)\nendmacro()", "set(HDF5_IS_PARALLEL ON)",
        "add_library(MPI::MPI_C INTERFACE IMPORTED)", f'include("{ROOT}/cmake/Dependencies.cmake")',
        "add_executable(probe probe.c)", "install(TARGETS probe)",
        "target_link_libraries(probe PkgConfig::LIBCONFIG PkgConfig::FFTW)"],
        f"-DCMAKE_PREFIX_PATH={';'.join(map(str, prefixes))}").check_returncode()
    build(checkout)
    subprocess.run(["cmake", "--install", checkout / "build", "--prefix", tmp_path], check=True)
    assert subprocess.run(tmp_path / "bin" / "probe", env={"PATH": os.defpath}).returncode == 12


# A LAPACK whose every product is its number of threads.
THREADED = """int threads = 4;
void dgemm_(%s double *product) { *product = threads; }
""" % "".join(f"void *unused_{n}, " for n in range(11)) + "".join(
    f"void {name}_(void) {{}}\n"
    for name in "dtrsv dgesv dgbsv dgeqr2 dorm2r dgees dtrsyl".split())
PRODUCT = """#include "base/matrix.h"
int main(void) {
    const hw_matrix a = hw_matrix_create(1, 1);
    return (int)*hw_matrix_product("NN", a, a).at;
}
"""


@pytest.mark.parametrize("file, setter, threads", [
    ("liblapack.a", "openblas_set_num_threads", 1), ("liblapack.a", "omp_set_num_threads", 1),
    ("liblapack.so", "MKL_Set_Num_Threads", 1), ("liblapack.a", "of_an_unknown_library", 4)])
def test_a_static_or_shared_lapack_is_kept_to_one_thread(tmp_path, file, setter, threads):
    """As in OpenBLAS, the setter has a member of the archive to itself."""
    lapack = library(tmp_path / "lib" / file, THREADED,
                     f"extern int threads; void {setter}(int count) {{ threads = count; }}")
    (tmp_path / "probe.c").write_text(PRODUCT)
    configure(tmp_path, "C", [
        f'include("{ROOT}/cmake/Lapack.cmake")', f'include_directories("{ROOT}/src")',
        "add_executable(probe probe.c {})".format(" ".join(
            f'"{ROOT}/src/base/{name}.c"' for name in ("matrix", "memory", "threads", "box"))),
        "target_compile_definitions(probe PRIVATE ${LAPACK_DEFINITIONS})",
        "target_link_libraries(probe ${LAPACK_LIBRARIES} ${CMAKE_DL_LIBS} m)"],
        f"-DLAPACK_LIBRARIES={lapack}").check_returncode()
    build(tmp_path)
    assert subprocess.run(tmp_path / "build" / "probe").returncode == threads


def test_a_library_may_define_gnu_source_as_hdf5_2_does():
    files = [file for folder in ("src", "tests") for file in (ROOT / folder).rglob("*.[ch]")
             if "define _GNU_SOURCE" in file.read_text()]
    assert files
    for file in files:
        before_includes = file.read_text().split("#include")[0]
        subprocess.run(["cc", "-E", "-Werror", "-D_GNU_SOURCE", "-xc", "-"], input=before_includes,
                       text=True, stdout=subprocess.DEVNULL, check=True)
