# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing, builds, and sets up MPI for one machine.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${HYPERWEYL_BUILD:-$ROOT/build}

# shellcheck disable=SC2034 # the scripts that source this use it
BUILD_PACKAGES=(build-essential cmake pkg-config openmpi-bin libopenmpi-dev libhdf5-openmpi-dev
                libconfig-dev libfftw3-dev liblapack-dev libblas-dev check)
# shellcheck disable=SC2034
SITE_PACKAGES=(mkdocs mkdocs-material python3-pymdownx libjs-katex fonts-katex)
# shellcheck disable=SC2034
TEST_PACKAGES=(python3-numpy python3-h5py python3-matplotlib python3-scipy python3-pytest
               python3-pytest-xdist python3-pip python3-venv python3-setuptools python3-wheel
               "${SITE_PACKAGES[@]}")
# shellcheck disable=SC2034
LINT_PACKAGES=(git clang-format clang-tidy libomp-dev shellcheck python3-flake8 python3-mypy
               python3-numpy python3-h5py python3-matplotlib)

cores() {
    getconf _NPROCESSORS_ONLN
}

is_installed() {
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif [ -t 0 ]; then
        sudo "$@"
    else
        sudo --non-interactive "$@"
    fi
}

# Installs those of these Debian packages that are missing, or says which they are.
require_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "There is no apt here. The equivalents of these Debian packages must be present:" >&2
        echo "    $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing ${missing[*]}"
    if ! as_root apt-get update -qq ||
        ! as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null; then
        echo "These packages are missing, and could not be installed. As root, run" >&2
        echo "    apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

# Builds a target in $BUILD. Further arguments are options for CMake.
build() {
    local target=$1
    shift
    [ "${CMAKE_GENERATOR:-}" = Ninja ] ||
        set -- -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF "$@"
    cmake -S "$ROOT" -B "$BUILD" --log-level=WARNING "$@"
    echo "Building in $BUILD"
    cmake --build "$BUILD" --parallel "$(cores)" --target "$target"
}

keep_mpi_on_this_machine() {
    export OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1
    if [ "$(id -u)" = 0 ]; then
        export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    fi
}

# The first Python that can import these modules.
python_with() {
    local python
    for python in /usr/bin/python3 python3; do
        if "$python" -c "import $1" 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    echo "No python3 has the modules $1" >&2
    return 1
}
