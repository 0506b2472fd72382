name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: bash .ci/run

  others:
    name: ${{ matrix.system }} ${{ matrix.numpy }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: macos-latest, numpy: numpy }
          - { system: windows-latest, numpy: numpy }
          # Its default integer has 32 bits on Windows.
          - { system: windows-latest, numpy: numpy==1.26.* }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python -m pip install --editable ".[dev]" "${{ matrix.numpy }}"
      - run: python -m pytest --numprocesses 2 --dist loadfile

  installer:
    runs-on: ubuntu-latest
    # Its Wine and NSIS are those with which the build was made to work.
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update && apt-get install --yes ca-certificates git make python3-venv
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: make installer
      - run: make test-installer
      - uses: actions/upload-artifact@v4
        with:
          name: windows-installer
          path: dist/Ridesharing-*
          compression-level: 0
          if-no-files-found: error

  installer-on-windows:
    needs: installer
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: windows-installer
          path: dist
      - run: .ci/installer.ps1
        shell: pwsh
      - uses: actions/upload-artifact@v4
        with:
          name: window-on-windows
          path: window.png
