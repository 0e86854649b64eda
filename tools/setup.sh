# shellcheck shell=bash
# What tools/quickstart, tools/test and .ci/run share: installing packages, and building.
# LLVM_VERSION picks the LLVM, and BUILD_DIR the build folder.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export LLVM_VERSION=${LLVM_VERSION:-22}
build=${BUILD_DIR:-$root/build}
cmake_options=()

# install_packages PURPOSE...: installs what tools/packages.txt lists for them and is missing.
install_packages() {
    local purpose names name missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: install the equivalents of tools/packages.txt yourself." >&2
        return
    fi
    while read -r purpose names; do
        [[ " $* " == *" $purpose "* ]] || continue
        for name in ${names//VERSION/$LLVM_VERSION}; do
            [[ $(dpkg-query -W -f='${Status}' "$name" 2>/dev/null) == *"ok installed"* ]] ||
                missing+=("$name")
        done
    done <"$root/tools/packages.txt"
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo: ask an administrator to install these packages." >&2
            return 1
        fi
        as_root=(sudo)
    fi
    # A source that has nothing to do with these packages may be out of reach.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# build_targets TARGET...: keeps the generator of a folder that was configured before.
build_targets() {
    local first_time=()
    if [[ ! -f $build/CMakeCache.txt ]]; then
        first_time=(-G Ninja)
        if command -v ccache >/dev/null; then
            first_time+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache -DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
        fi
    fi
    cmake -S "$root" -B "$build" --log-level=WARNING -DLLVM_VERSION="$LLVM_VERSION" \
        "${first_time[@]}" "${cmake_options[@]}" >&2 &&
        cmake --build "$build" --parallel "$(nproc)" --target "$@" >&2
}

# run_tests LIT_ARGUMENT...: ends with the line "N passed, N failed".
run_tests() {
    local results=$build/lit-results.json status=0
    rm -f "$results"
    "$build/lit" --succinct --verbose --no-progress-bar --show-unsupported -o "$results" "$@" ||
        status=$?
    [[ -f $results ]] || return 2
    local passed failed
    passed=$(grep -cE '^ *"code": "(PASS|FLAKYPASS|XFAIL)"' "$results" || true)
    failed=$(grep -cE '^ *"code": "(FAIL|XPASS|UNRESOLVED|TIMEOUT)"' "$results" || true)
    echo "$passed passed, $failed failed"
    return "$status"
}
