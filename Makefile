PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# In a container, root is often the only user, and Jupyter refuses root unless told.
ARGS ?= $(if $(filter 0,$(shell id -u)),--allow-root)

.PHONY: lab test lint check-wheel notebooks benchmark site

lab: $(VENV)/.course
	$(BIN)/wtsp-kit lab . $(ARGS)

test: $(VENV)/.dev
	$(BIN)/pytest --nbval

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-wheel: $(VENV)/.dev
	$(BIN)/python -m tools.check_install

notebooks: $(VENV)/.dev
	$(BIN)/python tools/refresh_notebooks.py
	$(BIN)/python tools/readme_animation.py

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks.solvers
	$(BIN)/python -m benchmarks.sliders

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
