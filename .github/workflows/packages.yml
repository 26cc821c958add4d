# Builds a zip for each QGIS that we aim at, and runs Scotland with it. docs/platforms.md says which jobs have been tried.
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
      - uses: actions/checkout@v4
      - name: Build the zip
        run: scripts/package dist
      - name: Run Scotland
        run: python3 .github/run_scotland.py "$(command -v qgis_process.bin || command -v qgis_process)" dist
      - uses: actions/upload-artifact@v4
        with:
          name: ptolemy_rectify-debian-${{ matrix.release }}
          path: dist/*.zip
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
      O4W: C:/OSGeo4W
      PACKAGE: ${{ matrix.package }}
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install QGIS and its headers
        run: |
          $site = 'https://download.osgeo.org/osgeo4w/v2/'
          $setup = Join-Path $env:RUNNER_TEMP osgeo4w-setup.exe
          Invoke-WebRequest "${site}osgeo4w-setup.exe" -OutFile $setup
          $packages = "$env:PACKAGE,$env:PACKAGE-devel,${{ matrix.needs }},gdal-devel,proj-devel,geos-devel,sqlite3-devel"
          Start-Process $setup -Wait -ArgumentList '--advanced', '--quiet-mode', '--autoaccept', '--only-site', '--site', $site,
            '--root', $env:O4W.Replace('/', '\'), '--local-package-dir', $env:RUNNER_TEMP, '--packages', $packages
          if (-not (Test-Path "$env:O4W/apps/$env:PACKAGE/include/qgsconfig.h")) { throw 'The headers of QGIS were not installed.' }
      - name: Install what OSGeo4W lacks
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          vcpkg install --triplet x64-windows eigen3 nanoflann boost-algorithm boost-locale boost-math boost-random
          npm install --prefix $env:RUNNER_TEMP leaflet@1.7.1
          python -m pip install markdown
      - name: Build the zip
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $prefixes = "$env:O4W/apps/$env:PACKAGE", "$env:O4W/apps/Qt${{ matrix.qt }}", $env:O4W,
            "$env:VCPKG_INSTALLATION_ROOT/installed/x64-windows"
          cmake -S . -B build -A x64 "-DCMAKE_PREFIX_PATH=$(($prefixes -join ';').Replace('\', '/'))" `
            "-DLEAFLET_DIR:PATH=$env:RUNNER_TEMP/node_modules/leaflet/dist" "-DPYTHON:FILEPATH=$((Get-Command python).Source)"
          $env:PATH += ";$env:O4W/bin"  # Qt's resource compiler needs its libraries
          cmake --build build --config Release --target ptolemy_rectify --parallel
          cmake --install build --config Release --component plugin --prefix stage
          $version = (Select-String '^version=(.*)' metadata.txt).Matches.Groups[1].Value
          New-Item dist -ItemType Directory
          Compress-Archive stage/share/qgis/python/plugins/ptolemy_rectify "dist/ptolemy_rectify-$version.zip"
      - name: Run Scotland
        run: python .github/run_scotland.py "$env:O4W/bin/qgis_process-$env:PACKAGE.bat" dist
      - uses: actions/upload-artifact@v4
        with:
          name: ptolemy_rectify-osgeo4w-${{ matrix.package }}
          path: dist/*.zip
          if-no-files-found: error
