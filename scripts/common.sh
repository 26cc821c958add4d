# Shared by the scripts beside it.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PTOLEMY_BUILD:-$root/build}
version=$(sed -n 's/^version=//p' "$root/metadata.txt")
world_map=${WORLD_MAP:-/usr/share/qgis/resources/data/world_map.gpkg}
systems=${PTOLEMY_SYSTEMS:-/var/cache/ptolemy-rectify}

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
    need_packages g++ cmake ninja-build ccache unzip libboost-dev libeigen3-dev libnanoflann-dev libproj-dev libgdal-dev \
        qtbase5-dev libqt5svg5-dev qgis qgis-providers libqgis-dev python3-qgis python3-markdown fonts-dejavu-core \
        libjs-leaflet
}

# The mirror that this system installs from.
debian_mirror() {
    # shellcheck disable=SC2016 # apt expands this itself
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# prepare_system RELEASE: makes a minimal installation of that Debian release below PTOLEMY_SYSTEMS, unless it is there.
prepare_system() {
    local release=$1 system=$systems/$1 mirror as_root=()
    if [[ ! $release =~ ^[a-z]+$ ]]; then
        echo "\"$release\" is not the code name of a Debian release, such as trixie." >&2
        return 2
    fi
    ((EUID == 0)) || as_root=(sudo)
    if [[ ! -f $system/.complete ]]; then
        need_packages debootstrap debian-archive-keyring
        "${as_root[@]}" apt-get update -qq >&2
        mirror=$(debian_mirror)
        echo "Installing Debian $release in $system" >&2
        "${as_root[@]}" rm -rf --one-file-system "$system"
        "${as_root[@]}" mkdir -p "$system"
        "${as_root[@]}" debootstrap --variant=minbase --include=ca-certificates "$release" "$system" "$mirror" >/dev/null
        echo force-unsafe-io | "${as_root[@]}" tee "$system/etc/dpkg/dpkg.cfg.d/quick" >/dev/null
        "${as_root[@]}" touch "$system/.complete"
    fi
}

# run_on RELEASE COMMAND...: runs the command in this checkout, within that installation, which keeps its build folder.
run_on() {
    local system=$systems/$1 as_root=()
    prepare_system "$1"
    shift
    ((EUID == 0)) || as_root=(sudo)
    # The mounts are private to this command and end with it.
    # shellcheck disable=SC2016
    "${as_root[@]}" unshare --mount --propagation private bash -euc '
        system=$1
        mkdir -p "$system/source"
        cp --remove-destination /etc/resolv.conf /etc/hosts "$system/etc"
        mount --rbind /dev "$system/dev"
        mount --rbind /proc "$system/proc"
        mount --bind -o ro "$2" "$system/source"
        exec chroot "$system" env -i -C /source HOME=/root PATH=/usr/sbin:/usr/bin LC_ALL=C.UTF-8 \
            PYTHONDONTWRITEBYTECODE=1 PTOLEMY_BUILD=/build "${@:3}"' - "$system" "$root" "$@"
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
