# Pushes are tested on the recorded versions. The weekly run takes the newest Python and dependencies,
# to find what a new release breaks before a class does. In a fork it starts switched off: enable
# this workflow on the Actions tab.
name: Tests

on:
  push:
  pull_request:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

# A missing browser or QuantLib fails the run, where at home it would skip tests.
env:
  LATTICE_COURSE_REQUIRE_BROWSER: "1"
  LATTICE_COURSE_REQUIRE_QUANTLIB: "1"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ github.event_name == 'schedule' && '3.x' || '3.11' }}
      - name: Test on the recorded versions
        if: github.event_name != 'schedule'
        run: python run.py test --all
      - name: Test on the newest versions
        if: github.event_name == 'schedule'
        run: python run.py --newest test --all

  hub:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Test JupyterHub, nbgitpuller and nbgrader
        run: .ci/hub
