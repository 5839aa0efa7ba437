PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# nbgrader adds extensions to JupyterLab, so it gets an environment of its own.
GRADER ?= build/grader
# The Python on which a stand-in for Colab is built.
COLAB_PYTHON ?= python3.13
ESLINT := tools/eslint
# In a container, root is often the only user, and Jupyter refuses root unless told.
ARGS ?= $(if $(filter 0,$(shell id -u)),--allow-root)
# One worker a core, and so one thread a worker.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n logical --maxprocesses 4

.PHONY: lab test test-slow test-browser test-released test-live test-marking test-colab test-other-browsers known-versions lint check-wheel lesson notebooks animation benchmark benchmark-live site

lab: $(VENV)/.course
	$(BIN)/wtsp-kit lab . $(ARGS)

test: $(VENV)/.dev
	$(PYTEST) --nbval -m "not browser and not live and not released and not marking and not machines and not slow"

test-slow: $(VENV)/.dev
	$(PYTEST) --dist=load -m slow tests

test-browser: $(VENV)/.dev
	$(PYTEST) -m "browser and not live and not machines" tests

test-released: $(VENV)/.dev
	$(PYTEST) --dist=load -m released tests

test-live: $(VENV)/.live
	$(PYTEST) --dist=load -m live tests

test-marking: $(VENV)/.dev $(GRADER)/.homework
	WTSP_GRADER=$(abspath $(GRADER)) $(BIN)/pytest -m marking tests/checker

test-colab: $(VENV)/.dev
	WTSP_COLAB_PYTHON=$(COLAB_PYTHON) $(BIN)/pytest tests/machines/test_colab.py

test-other-browsers: $(VENV)/.dev
	xvfb-run --auto-servernum --server-args="-screen 0 1920x1080x24" \
	  $(BIN)/pytest tests/machines/test_other_browsers.py

known-versions: $(VENV)/.dev
	$(BIN)/uv pip compile --quiet --upgrade --universal --python-version 3.11 --no-annotate \
	  --custom-compile-command "make known-versions" pyproject.toml --output-file known-versions.txt

lint: $(VENV)/.dev $(ESLINT)/node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(ESLINT)/node_modules/.bin/eslint --config $(ESLINT)/eslint.config.mjs --max-warnings 0 .

check-wheel: $(VENV)/.dev
	$(BIN)/python -m tools.check_install

# make lesson N=04 reruns one lesson, and saves its outputs.
lesson: $(VENV)/.dev
	$(BIN)/python tools/refresh_notebooks.py $(or $(wildcard notebooks/$(N)_*.ipynb),$(error name a lesson, as in: make lesson N=04))
	$(BIN)/python -m tools.list_figures

notebooks: $(VENV)/.dev
	$(BIN)/python tools/refresh_notebooks.py notebooks/*.ipynb docs/*.ipynb
	$(BIN)/python -m tools.list_figures

animation: $(VENV)/.dev
	$(BIN)/python -m tools.readme_animation

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks.solvers
	$(BIN)/python -m benchmarks.certified
	$(BIN)/python -m benchmarks.thief_optimum
	$(BIN)/python -m benchmarks.sliders
	$(BIN)/python -m benchmarks.memory
	$(BIN)/python -m benchmarks.first_picture

benchmark-live: $(VENV)/.live
	$(BIN)/python -m benchmarks.live "$(WTSP_PYODIDE)"

site: $(VENV)/.course
	$(BIN)/wtsp-kit export site --overwrite

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with PYTHON=")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.course: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e '.[dev]'
	touch $@ $(VENV)/.course

$(VENV)/.live: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet -e '.[live]'
	touch $@

$(GRADER)/.homework: pyproject.toml | $(BIN)/python
	$(PYTHON) -m venv $(GRADER)
	$(GRADER)/bin/python -m pip install --quiet -e '.[homework]'
	touch $@

$(ESLINT)/node_modules/.package-lock.json: $(ESLINT)/package-lock.json
	cd $(ESLINT) && npm ci --no-audit --no-fund
