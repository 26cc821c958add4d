# Debian's packages, and other releases of Debian in a folder. common.sh reads this.
# shellcheck shell=bash disable=SC2034,SC2154

debian_build_packages=(g++ cmake ninja-build ccache libboost-dev libeigen3-dev libnanoflann-dev libproj-dev libgdal-dev
    qtbase5-dev libqt5svg5-dev qgis qgis-providers libqgis-dev python3-qgis python3-markdown fonts-dejavu-core
    libjs-leaflet gdal-bin libmagics++-data)
systems=${PTOLEMY_SYSTEMS:-/var/cache/ptolemy-rectify}

debian_has() {
    local package
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || return 1
    done
}

# Whether the plugin can be built for this system's own QGIS. A system derived from Debian counts if it has one.
debian_will_do() {
    grep -qsx 'ID=debian' /etc/os-release || debian_has qgis || return 1
    ((EUID == 0)) || debian_has "${debian_build_packages[@]}" ||
        { command -v sudo >/dev/null && { [[ " $(id -Gn) " == *" sudo "* ]] || sudo -n true 2>/dev/null; }; }
}

# Installs those of the named Debian packages that are missing. Other systems must provide them themselves.
need_packages() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        debian_has "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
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
        echo "\"$release\" is neither a release of QGIS, such as 3.40, nor one of Debian, such as trixie." >&2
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
