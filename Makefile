PYTHON ?= python3
BIN := .venv/bin
# Node comes from a Python package, so the machine needs none.
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm
PYTEST := -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile
QUICK := --ignore tests/browser -m "not slow"
PLATFORMS := x86_64-pc-windows-msvc x86_64-apple-darwin aarch64-apple-darwin

# The tests start Python hundreds of times. Without stored bytecode, each start compiles everything.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick test-lowest lint wheels

run: .venv/.app
	$(BIN)/tmda app

test: .venv/.dev node_modules/.package-lock.json
	$(BIN)/python $(PYTEST)

quick: .venv/.dev
	$(BIN)/python $(PYTEST) $(QUICK)

# The quick tests and the races between clicks, with the lowest version of each dependency.
test-lowest: .venv/.dev
	$(BIN)/uv venv --quiet --allow-existing --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest --resolution lowest-direct -e ".[dev]"
	.venv/lowest/bin/python $(PYTEST) $(QUICK)
	.venv/lowest/bin/python -m pytest tests/browser/test_slow_network.py

lint: .venv/.dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(NPM) run --silent lint

# Fails if an install on Windows or a Mac would pick a version that has no wheel there.
wheels: .venv/.dev
	@for platform in $(PLATFORMS); do for python in 3.11 3.13; do \
	  resolve="$(BIN)/uv pip compile pyproject.toml --quiet --no-header --no-annotate"; \
	  resolve="$$resolve --python-platform $$platform --python-version $$python"; \
	  $$resolve > .venv/any.txt && $$resolve --only-binary :all: > .venv/wheels.txt \
	    && diff .venv/any.txt .venv/wheels.txt || exit 1; \
	  echo "Every dependency has a wheel for $$platform and Python $$python."; \
	done; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

# On an older Mac, only earlier versions of the map libraries have wheels.
.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --prefer-binary -e ".[gis]"
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --prefer-binary -e ".[dev,map-tools]"
	touch $@ .venv/.app

node_modules/.package-lock.json: package-lock.json | .venv/.dev
	$(NPM) ci --no-audit --no-fund
	touch $@
