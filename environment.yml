# All that scripts/run and scripts/test need, from conda-forge, for a machine without apt (docs/building.md):
#   micromamba create -f environment.yml && micromamba activate tiny
name: tiny
channels:
  - conda-forge
  - nodefaults
dependencies:
  - sel(linux): gcc
  - sel(linux): gxx
  - clangxx
  - libcxx-devel
  - cmake
  - ninja
  - pkg-config
  - cli11
  - fmt >=11
  - gtest
  - libhwy
  - libmd
  - nlohmann_json
  - spdlog >=1.15
  - zlib
  - python
  - numpy
  - scipy
  - jq
