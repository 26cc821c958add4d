# Shared by the scripts beside it.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PTOLEMY_BUILD:-$root/build}
version=$(sed -n 's/^version=//p' "$root/metadata.txt")
# shellcheck source=scripts/debian.sh
source "$root/scripts/debian.sh"
# shellcheck source=scripts/conda.sh
source "$root/scripts/conda.sh"

# Each of the next functions sets `prefix`, where QGIS is installed, and installs what a build needs.
use_debian() {
    prefix=/usr
    # QGIS's embedded Python takes its library from the first python3 on the path, and crashes on a foreign one.
    export PATH=/usr/bin:$PATH
    need_packages "${debian_build_packages[@]}"
}

use_active_environment() {
    prefix=$CONDA_PREFIX
    need_conda_packages "${conda_build_packages[@]}"
    command -v npm >/dev/null || need_conda_packages nodejs
    need_natural_earth
    # By the compilers' full names, CMake finds the environment's archiver and linker too.
    local compilers
    compilers=$prefix/bin/$(uname -m)-conda-linux-gnu
    export PATH=$prefix/bin:$PATH CC=$compilers-cc CXX=$compilers-c++ CMAKE_PREFIX_PATH=$prefix
    build=${PTOLEMY_BUILD:-$root/build/${prefix##*/}}
}

# use_release RELEASE, such as 3.40.
use_release() {
    make_environment "$environments/qgis-$1" "$1"
    activate_environment "$environments/qgis-$1"
    use_active_environment
}

# Takes the QGIS of the active environment, or else Debian's, or else makes an environment.
use_qgis() {
    if [[ -n ${CONDA_PREFIX:-} ]] && conda_has "$CONDA_PREFIX" qgis; then
        use_active_environment
    else
        [[ -z ${CONDA_PREFIX:-} ]] || echo "The active environment $CONDA_PREFIX has no QGIS, so it is not used." >&2
        # Many shells start in conda's base, which tells nothing of what the user wants.
        if [[ -z ${CONDA_PREFIX:-} || ${CONDA_DEFAULT_ENV:-} == base ]] && debian_will_do; then
            unset CONDA_PREFIX
            use_debian
        else
            use_release "$long_term_release"
        fi
    fi
    python=${PYTHON:-$prefix/bin/python3}
    world_map=${WORLD_MAP:-$prefix/share/qgis/resources/data/world_map.gpkg}
}

# need "DEBIAN'S PACKAGES" "THOSE OF CONDA-FORGE", after use_qgis.
need() {
    # shellcheck disable=SC2086 # both are lists
    if [[ $prefix == /usr ]]; then need_packages $1; else need_conda_packages $2; fi
}

# Says which QGIS that was, and how to start it.
name_qgis() {
    local number release tool
    number=$(sed -n 's/^#define _QGIS_VERSION_INT //p' "$prefix/include/qgis/qgsconfig.h")
    release=$((number / 10000)).$((number / 100 % 100)).$((number % 100))
    if [[ $prefix == /usr ]]; then
        echo "Built for this system's QGIS $release. Start it from the menu, or with: /usr/bin/qgis"
    elif tool=$(conda_tool 2>/dev/null); then
        printf 'Built for QGIS %s of conda-forge. Start it with: %q run -p %q qgis\n' "$release" "$tool" "$prefix"
    else
        echo "Built for QGIS $release of conda-forge. Activate the environment $prefix, and start it with: qgis"
    fi
}

# configure FOLDER [CMAKE ARGUMENTS]
configure() {
    local folder=$1
    shift
    # CMake would go on with the compiler and the QGIS that it found the first time.
    if [[ -f $folder/CMakeCache.txt ]] && grep -q '^QGIS_INCLUDE_DIR:' "$folder/CMakeCache.txt" &&
        ! grep -qxF "QGIS_INCLUDE_DIR:PATH=${prefix:-/usr}/include/qgis" "$folder/CMakeCache.txt"; then
        rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
    fi
    cmake -S "$root" -B "$folder" -G Ninja --log-level=WARNING "$@" >&2
}

# compile FOLDER [TARGETS]. A compiler that reads QGIS's headers needs a gigabyte, hence no more jobs than cores.
compile() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" --target "${@:-all}" >&2
}

# install_plugin FOLDER: builds the plugin, and puts it there as the folder ptolemy_rectify.
install_plugin() {
    local stage
    configure "$build"
    compile "$build" ptolemy_rectify
    stage=$(mktemp -d)
    cmake --install "$build" --prefix "$stage" --component plugin --strip >/dev/null
    mkdir -p "$1"
    # Removed rather than overwritten, so that a running QGIS keeps the library it has open.
    rm -rf "$1/ptolemy_rectify"
    mv "$stage/share/qgis/python/plugins/ptolemy_rectify" "$1"
    rm -rf "$stage"
}

# write_zip FOLDER sets `zip` to the file that it has written there.
write_zip() {
    local stage
    mkdir -p "$1"
    zip=$(cd "$1" && pwd)/ptolemy_rectify-$version.zip
    stage=$(mktemp -d)
    install_plugin "$stage"
    (cd "$stage" && cmake -E tar cf plugin.zip --format=zip ptolemy_rectify)
    mv "$stage/plugin.zip" "$zip"
    rm -rf "$stage"
}

# Debian 12's qgis_process is a wrapper that fails on every call; the program behind it works.
qgis_process_command() {
    if [[ -x $prefix/bin/qgis_process.bin ]]; then echo "$prefix/bin/qgis_process.bin"; else echo "$prefix/bin/qgis_process"; fi
}

# Installs the plugin into a new QGIS profile below FOLDER, and makes that this shell's profile.
use_scratch_profile() {
    install_plugin "$1/plugins"
    export HOME=$1/home XDG_RUNTIME_DIR=$1/home QGIS_PLUGINPATH=$1/plugins QT_QPA_PLATFORM=offscreen
    unset XDG_DATA_HOME XDG_CONFIG_HOME XDG_CACHE_HOME QGIS_CUSTOM_CONFIG_PATH
    mkdir -m 700 "$HOME"
    "$(qgis_process_command)" plugins enable ptolemy_rectify >/dev/null
}
