# The plugin as a conda package, in the folder where that environment's QGIS finds plugins.
# Build it with: rattler-build build --recipe conda/recipe.yaml --channel conda-forge --output-dir DIR
# The Windows build has never been run.
package:
  name: qgis-plugin-ptolemy-rectify
  version: "0.7.3"

source:
  path: ..

build:
  number: 0
  script:
    - if: unix
      then:
        - cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="$PREFIX"
          -DPYTHON="$BUILD_PREFIX/bin/python" -DNATURAL_EARTH_DIR="$BUILD_PREFIX/share/magics/10m"
        - cmake --build build --target ptolemy_rectify --parallel "$CPU_COUNT"
        - cmake --install build --component plugin --prefix "$PREFIX" --strip
      else:
        - cmake -S . -B build -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="%LIBRARY_PREFIX%"
          -DPYTHON="%BUILD_PREFIX%\python.exe" -DPTOLEMY_PLUGINS_DIR=python/plugins || exit 1
        - cmake --build build --target ptolemy_rectify --parallel %CPU_COUNT% || exit 1
        - cmake --install build --component plugin --prefix "%LIBRARY_PREFIX%" || exit 1

requirements:
  build:
    - c-compiler
    - cxx-compiler
    - cmake
    - ninja
    - markdown
    - nodejs
    - if: linux
      then: patchelf
    - if: unix
      then: magics # For its copy of Natural Earth.
  host:
    - qgis 3.44.*
    - libgdal-core
    - proj
    - qt-main
    - eigen
    - libboost-headers
    - nanoflann
    - if: linux
      then: libgl-devel
  run:
    # QGIS's C++ interface changes even between patches. The other libraries bring their own pins.
    - ${{ pin_compatible("qgis", lower_bound="x.x.x", upper_bound="x.x.x") }}
    # An older one overwrites the library that QGIS needs.
    - sqlite >=3.40

tests:
  - script:
      - python .github/run_scotland.py qgis_process
    files:
      source:
        - .github/run_scotland.py
        - examples/scotland/

about:
  summary: QGIS plugin that finds where the places of Ptolemy's Geography really are
  license: GPL-2.0-or-later AND BSD-2-Clause
  license_file:
    - LICENSE
    - build/plugin/page/leaflet.licence
