name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13", "3.15"] # the oldest, Colab's, and the newest that numba supports
    env:
      WTSP_REQUIRE_BROWSER: "1"
      WTSP_CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the released lessons are read from the history
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: make test
      - run: make test-slow
      - run: make test-browser
      - run: make lint
      - run: make test-released
      - run: make test-marking
      - run: make check-wheel
      - run: make test-colab
        if: matrix.python == '3.13'

  other-systems:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install -e ".[dev]"
      - run: python -m pytest -n logical --nbval -m "not browser and not live and not released and not marking and not machines and not slow"
