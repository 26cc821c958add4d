# Builds a zip or a package for each QGIS that we aim at, runs Scotland with it, and publishes those of a tag.
# docs/platforms.md says which jobs have been tried.
name: Packages

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:
  schedule:
    # A zip suits one release of QGIS, and OSGeo4W publishes one about every month.
    - cron: "17 4 * * 1"

permissions:
  contents: read

jobs:
  debian:
    name: Debian ${{ matrix.release }}
    runs-on: ubuntu-latest
    container: debian:${{ matrix.release }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        release: [12, 13]
    env:
      LC_ALL: C.UTF-8
    steps:
      - uses: actions/checkout@v5
      - name: Build the zip
        run: scripts/package dist
      - name: Run Scotland
        run: python3 .github/run_scotland.py "$(command -v qgis_process.bin || command -v qgis_process)" dist
      - run: python3 .github/name_zip.py dist debian-${{ matrix.release }}
      - uses: actions/upload-artifact@v6
        with:
          name: ptolemy_rectify-debian-${{ matrix.release }}
          path: dist/*.zip
          if-no-files-found: error

  conda:
    name: conda-forge on ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - system: linux
            runner: ubuntu-latest
          - system: windows
            runner: windows-2022
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v5
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-name: packaging
          create-args: --channel conda-forge python rattler-build
      - name: Build the package, and run Scotland with it in a new environment
        run: rattler-build build --recipe conda/recipe.yaml --channel conda-forge --output-dir "$RUNNER_TEMP/conda"
      - name: Collect it
        run: mkdir dist && cp "$RUNNER_TEMP"/conda/*/*.conda dist
      - name: Build the zip
        if: matrix.system == 'linux'
        run: scripts/package dist && python .github/name_zip.py dist linux-conda-forge
      - uses: actions/upload-artifact@v6
        with:
          name: ptolemy_rectify-conda-${{ matrix.system }}
          path: dist/*
          if-no-files-found: error

  windows:
    name: OSGeo4W ${{ matrix.package }}
    runs-on: windows-2022
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - package: qgis-ltr
            qt: 5
            needs: qt5-devel,qca-devel,qtkeychain-devel
          - package: qgis
            qt: 6
            needs: qt6-devel,qca-qt6-devel,qtkeychain-qt6-devel
    env:
      OSGEO4W_ROOT: C:/OSGeo4W
      PACKAGE: ${{ matrix.package }}
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install QGIS and its headers
        run: |
          $site = 'https://download.osgeo.org/osgeo4w/v2/'
          $setup = Join-Path $env:RUNNER_TEMP osgeo4w-setup.exe
          Invoke-WebRequest "${site}osgeo4w-setup.exe" -OutFile $setup
          $packages = "$env:PACKAGE,$env:PACKAGE-devel,${{ matrix.needs }},gdal-devel,proj-devel,geos-devel,sqlite3-devel"
          Start-Process $setup -Wait -ArgumentList '--advanced', '--quiet-mode', '--autoaccept', '--only-site', '--site', $site,
            '--root', $env:OSGEO4W_ROOT.Replace('/', '\'), '--local-package-dir', $env:RUNNER_TEMP, '--packages', $packages
          if (-not (Test-Path "$env:OSGEO4W_ROOT/apps/$env:PACKAGE/include/qgsconfig.h")) { throw 'The headers of QGIS were not installed.' }
      - name: Install what OSGeo4W lacks
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          vcpkg install --triplet x64-windows eigen3 nanoflann boost-algorithm boost-locale boost-math boost-random
          python -m pip install markdown
      - name: Build the zip
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $prefixes = "$env:OSGEO4W_ROOT/apps/$env:PACKAGE", "$env:OSGEO4W_ROOT/apps/Qt${{ matrix.qt }}", $env:OSGEO4W_ROOT,
            "$env:VCPKG_INSTALLATION_ROOT/installed/x64-windows"
          cmake -S . -B build -A x64 "-DCMAKE_PREFIX_PATH=$(($prefixes -join ';').Replace('\', '/'))" `
            "-DPYTHON:FILEPATH=$((Get-Command python).Source)"
          $env:PATH += ";$env:OSGEO4W_ROOT/bin"  # Qt's resource compiler needs its libraries
          cmake --build build --config Release --target ptolemy_rectify --parallel
          cmake --install build --config Release --component plugin --prefix stage
          $version = (Select-String '^version=(.*)' metadata.txt).Matches.Groups[1].Value
          New-Item dist -ItemType Directory
          Compress-Archive stage/share/qgis/python/plugins/ptolemy_rectify "dist/ptolemy_rectify-$version.zip"
      - name: Run Scotland
        run: python .github/run_scotland.py "$env:OSGEO4W_ROOT/bin/qgis_process-$env:PACKAGE.bat" dist
      - run: python .github/name_zip.py dist "windows-osgeo4w-$env:PACKAGE"
      - uses: actions/upload-artifact@v6
        with:
          name: ptolemy_rectify-osgeo4w-${{ matrix.package }}
          path: dist/*.zip
          if-no-files-found: error

  release:
    name: Publish
    # A system whose build has failed must not hold back the others.
    if: ${{ !cancelled() && startsWith(github.ref, 'refs/tags/v') }}
    needs: [debian, conda, windows]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
