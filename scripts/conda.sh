# Environments with QGIS from conda-forge. common.sh reads this.
# shellcheck shell=bash disable=SC2034,SC2154

conda_build_packages=(c-compiler cxx-compiler cmake ninja eigen libboost-headers libgl-devel markdown nanoflann)
environments=${PTOLEMY_ENVIRONMENTS:-${XDG_DATA_HOME:-$HOME/.local/share}/ptolemy-rectify}
long_term_release=$(sed -n 's/^ *- qgis=//p' "$root/environment.yml")

# conda_has PREFIX PACKAGE
conda_has() {
    compgen -G "$1/conda-meta/$2-[0-9]*.json" >/dev/null
}

# An activated shell knows these tools as functions, and their programs by these variables.
conda_tool() {
    local tool
    for tool in micromamba mamba "${MAMBA_EXE:-}" conda "${CONDA_EXE:-}"; do
        [[ -z $tool ]] || ! type -P "$tool" || return 0
    done
    echo "The plugin needs QGIS and a compiler from conda-forge here, so install micromamba" \
        "(https://mamba.readthedocs.io), mamba or conda, none of which needs root, and run this again." >&2
    return 1
}

# from_conda_forge create|install PREFIX [ARGUMENTS]. What the tool says is shown only if it fails.
from_conda_forge() {
    local tool log
    tool=$(conda_tool)
    log=$("$tool" "$1" --yes --prefix "$2" --override-channels --channel conda-forge "${@:3}" 2>&1) && return 0
    tail -n 30 <<<"$log" >&2
    return 1
}

# make_environment PREFIX RELEASE: environment.yml with that release of QGIS, unless the prefix has it already.
make_environment() {
    local packages
    [[ ! -f $1/.complete ]] || return 0
    conda_tool >/dev/null
    mapfile -t packages < <(sed -n "/^dependencies:/,\$ { s/qgis=.*/qgis=$2/; s/^ *- //p; }" "$root/environment.yml")
    echo "Making an environment with QGIS $2 in $1. It takes a few minutes and about 6 GB." >&2
    rm -rf "$1"
    from_conda_forge create "$1" "${packages[@]}"
    touch "$1/.complete"
}

# What each of the tools does to activate an environment, in a way that needs none of them.
activate_environment() {
    local script
    export CONDA_PREFIX=$1 PATH=$1/bin:$PATH
    unset PYTHONPATH QT_PLUGIN_PATH
    set +eu
    for script in "$1"/etc/conda/activate.d/*.sh; do
        # shellcheck source=/dev/null
        source "$script" >/dev/null
    done
    set -eu
}

# Adds the missing ones of these packages to the active environment, and changes none that it has.
need_conda_packages() {
    local package missing=()
    for package in "$@"; do
        conda_has "$CONDA_PREFIX" "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]} in $CONDA_PREFIX" >&2
    from_conda_forge install "$CONDA_PREFIX" --freeze-installed "${missing[@]}"
}

# Natural Earth's rivers and towns come with Magics, whose libraries might not agree with those of QGIS. So they get a
# folder of their own. The plugin works without them.
need_natural_earth() {
    [[ -z ${NATURAL_EARTH_DIR:-} && ! -d /usr/share/magics/10m ]] || return 0
    export NATURAL_EARTH_DIR=$environments/natural-earth
    [[ -d $NATURAL_EARTH_DIR/share/magics/10m ]] || from_conda_forge create "$NATURAL_EARTH_DIR" --no-deps magics || true
}
