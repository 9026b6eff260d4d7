# shellcheck shell=bash
# Shared by the set-up commands. Leaves the shell in the checkout's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# Installs those of the given Debian packages that are missing. Elsewhere, only names them.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt-get here. If the build fails, install your system's versions of: $*" >&2
        return
    fi
    local missing=() as_root=() package
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_build_packages() {
    local packages
    mapfile -t packages < <(grep -v '^#' tools/setup/packages.txt)
    install_packages "${packages[@]}"
}

# Installs what is missing, and builds the given targets in build/. QCHAN_CMAKE_FLAGS go to CMake.
cmake_flags=()
build() {
    local more_flags
    install_build_packages
    read -ra more_flags <<<"${QCHAN_CMAKE_FLAGS:-}"
    [[ -f build/CMakeCache.txt ]] || cmake_flags+=(-G Ninja -DCMAKE_UNITY_BUILD=ON)
    cmake -S . -B build "${cmake_flags[@]}" "${more_flags[@]}" >/dev/null
    cmake --build build --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" --target "$@"
}

# As build, with the Python package and what its tests need.
build_with_python() {
    install_python_packages build/venv tests/requirements.txt
    cmake_flags+=(-DQCHAN_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python")
    build "$@"
}

# Makes the virtual environment $1 hold what the requirements file $2 lists.
install_python_packages() {
    install_packages python3-venv
    [[ -x $1/bin/python ]] || python3 -m venv "$1"
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check -r "$2"
}
