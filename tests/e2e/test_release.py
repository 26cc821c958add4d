"""What is shipped: the zip, the Debian package, the core's CMake package and the loader."""

import configparser
import json
import os
import platform
import shutil
import subprocess
from pathlib import Path

import pytest

from helpers import PAPER, QGIS_PROCESS, ROOT

ENVIRONMENT = os.environ.get("CONDA_PREFIX")


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def with_plugins_in(folder):
    return "env", f"QGIS_PLUGINPATH={Path(folder).resolve()}"


def test_the_zip_names_no_path_of_this_machine(profile):
    paths = [ROOT / folder for folder in ("core", "plugin", "examples", "layouts", "icons", "docs")]
    paths += [os.environ["PTOLEMY_BUILD"]] + [ENVIRONMENT] * bool(ENVIRONMENT)
    for file in profile.plugin.rglob("*"):
        if file.is_file() and "__pycache__" not in file.parts:
            assert not any(f"{path}/".encode() in file.read_bytes() for path in paths), file
            assert not file.is_symlink()


@pytest.mark.skipif(bool(ENVIRONMENT), reason="a Debian package needs Debian's QGIS")
def test_debian_package_runs_the_main_job(cli):
    call("cpack", "--config", Path(os.environ["PTOLEMY_BUILD"]) / "CPackConfig.cmake", "-B", "dist")
    package, = Path("dist").glob("*.deb")
    assert "libqgis-core" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, "root")
    done = cli("rectify", prefix=with_plugins_in("root/usr/share/qgis/python/plugins"), **PAPER, OUTPUT="out.gpkg")
    assert done.status == 0 and done.results["UNIT_COUNT"] == 7, done.text


def test_an_outside_program_links_the_core_without_qgis():
    call("cmake", "--install", os.environ["PTOLEMY_BUILD"], "--component", "core", "--prefix", "prefix")
    call("cmake", "-S", ROOT / "examples" / "core", "-B", "build", "-G", "Ninja",
         f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}")
    call("cmake", "--build", "build")
    assert call("build/locate").split() == ["12", "42"]
    libraries = " ".join(line.split()[0].lower() for line in call("ldd", "build/locate").splitlines())
    assert not any(name in libraries for name in ("qgis", "qt5", "gdal"))
    include = Path("prefix/include/ptolemy")
    needed = call("g++", "-std=c++20", "-MM", "-I", include, ROOT / "examples" / "core" / "locate.cpp").split()
    assert set(include.rglob("*.h")) == {Path(word) for word in needed if word.endswith(".h")}


def test_install_script_enables_the_plugin_in_the_users_profile(profile, tmp_path):
    environment = {**os.environ, "HOME": str(tmp_path)}
    del environment["QGIS_PLUGINPATH"]
    for _ in range(2):
        said = call(ROOT / "scripts" / "install", env=environment)
    built_for = json.loads((profile.plugin / "build.json").read_text())["qgis"]
    assert f"QGIS {built_for // 10000}.{built_for // 100 % 100}.{built_for % 100}" in said
    assert (ENVIRONMENT or "/usr/bin/qgis") in said.splitlines()[-1]
    assert "ptolemy:rectify" in call(QGIS_PROCESS, "list", env=environment)


def test_without_qgis_and_conda_the_scripts_say_what_to_get(tmp_path):
    for tool in ("bash", "sed", "dirname", "mkdir"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    for script in ("demo", "install", "test"):
        done = subprocess.run([ROOT / "scripts" / script], env={"PATH": str(tmp_path), "HOME": str(tmp_path),
                                                                "PTOLEMY_BUILD": str(tmp_path / "build")},
                              capture_output=True, text=True)
        assert done.returncode == 1 and "install micromamba" in done.stderr.splitlines()[-1], done.stderr


def test_the_conda_recipe_and_the_citation_have_the_plugins_version():
    version = next(line[8:] for line in (ROOT / "metadata.txt").read_text().splitlines() if line.startswith("version="))
    assert f'version: "{version}"' in (ROOT / "conda" / "recipe.yaml").read_text()
    assert f"version: {version}" in (ROOT / "CITATION.cff").read_text()


def test_the_zip_has_the_changelog_of_its_release(profile):
    metadata = configparser.ConfigParser()
    metadata.read(profile.plugin / "metadata.txt", encoding="utf-8")
    assert metadata["general"]["version"] in (profile.plugin / "CHANGELOG.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("damage, explanation", [
    ("other QGIS", "built for QGIS 3.10.4"), ("other patch", "but this is QGIS"), ("other system", "on Windows"),
    ("other GDAL", "built for GDAL 2.4.0"), ("other processor", "on Linux riscv64"),
    ("missing", "is missing"), ("corrupt", "does not load"),
])
def test_the_loader_explains_instead_of_crashing(cli, profile, damage, explanation):
    folder = Path(shutil.copytree(profile.plugin, "plugins/ptolemy_rectify"))
    build = json.loads((folder / "build.json").read_text())
    others = {"other QGIS": {"qgis": 31004}, "other patch": {"qgis": build["qgis"] + 1},
              "other system": {"system": "Windows"}, "other GDAL": {"gdal": "2.4.0"},
              "other processor": {"processor": "riscv64"}}
    if damage in others:
        (folder / "build.json").write_text(json.dumps({**build, **others[damage]}))
    elif damage == "missing":
        (folder / build["library"]).unlink()
    else:
        (folder / build["library"]).write_text("not a library")
    done = cli("rectify", prefix=with_plugins_in("plugins"), **PAPER, OUTPUT="out.gpkg")
    assert done.status == 1 and explanation in done.text and "scripts/package" in done.text


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs a compiler that builds for two processors")
def test_the_processor_is_the_targets_not_the_hosts():
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.22)
        project(Probe CXX)
        include({ROOT}/cmake/TargetProcessor.cmake)
        message(STATUS "for ${{TARGET_PROCESSOR}}")""")
    assert "for i686" in call("cmake", "-B", "build", "-G", "Ninja", "-DCMAKE_CXX_FLAGS=-m32",
                              "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY")


def test_the_zip_names_its_qgis_and_platform(profile, qgis):
    from qgis.core import Qgis
    metadata = configparser.ConfigParser()
    metadata.read(profile.plugin / "metadata.txt", encoding="utf-8")
    general, release = metadata["general"], Qgis.version().split("-")[0]
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99"), "or no message is shown"
    processor = platform.machine().replace("aarch64", "arm64")
    assert f"only in QGIS {release} on {platform.system()} {processor}" in general["about"]
