# Shared by the scripts beside it.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PTOLEMY_BUILD:-$root/build}
version=$(sed -n 's/^version=//p' "$root/metadata.txt")

# QGIS's embedded Python takes its library from the first python3 on the path, and crashes on a foreign one.
[[ ! -f /etc/debian_version ]] || export PATH=/usr/bin:$PATH

# Installs those of the named Debian packages that are missing. Other systems must provide them themselves.
need_packages() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_build_packages() {
    need_packages g++ cmake ninja-build unzip libboost-dev libeigen3-dev libnanoflann-dev libproj-dev libgdal-dev \
        qtbase5-dev libqt5svg5-dev qgis qgis-providers libqgis-dev python3-qgis fonts-dejavu-core
}

# configure FOLDER [CMAKE ARGUMENTS]
configure() {
    local folder=$1
    shift
    cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING "$@" >&2
}

# compile FOLDER [TARGETS]. A compiler that reads QGIS's headers needs a gigabyte, hence no more jobs than cores.
compile() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" --target "${@:-all}" >&2
}

# Debian 12's qgis_process is a wrapper that fails on every call; the program behind it works.
qgis_process_command() {
    command -v qgis_process.bin || command -v qgis_process || {
        echo "qgis_process was not found. Install QGIS." >&2
        return 1
    }
}

# Installs the plugin from its zip into a new QGIS profile below FOLDER, and makes that this shell's profile.
use_scratch_profile() {
    "$root/scripts/package" "$1" >/dev/null
    unzip -q -o "$1/ptolemy_rectify-$version.zip" -d "$1/plugins"
    export HOME=$1/home XDG_RUNTIME_DIR=$1/home QGIS_PLUGINPATH=$1/plugins QT_QPA_PLATFORM=offscreen
    unset XDG_DATA_HOME XDG_CONFIG_HOME XDG_CACHE_HOME QGIS_CUSTOM_CONFIG_PATH
    mkdir -m 700 "$HOME"
    "$(qgis_process_command)" plugins enable ptolemy_rectify >/dev/null
}
