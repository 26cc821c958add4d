# QGIS's long-term release, and all that building and testing the plugin need.
# The scripts make this environment themselves where they need it. By hand: micromamba create -f environment.yml
name: ptolemy
channels:
  - conda-forge
  - nodefaults
dependencies:
  - qgis=3.44
  - sqlite>=3.40 # An older one overwrites the library that QGIS needs.
  # To build. Node.js is here for npm, since conda-forge has no Leaflet.
  - c-compiler
  - cxx-compiler
  - ccache
  - cmake
  - ninja
  - eigen
  - libboost-headers
  - libgl-devel
  - markdown
  - nanoflann
  - nodejs
  # To test.
  - benchmark
  - gtest
  - rapidcheck
  - pytest
  - pytest-xdist
  - git
  - poppler
