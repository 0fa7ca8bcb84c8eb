PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup demo test test-system lint coverage

setup: .venv/.ready

.venv/.ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev,dask,postgres,maps,benchmarks]'
	touch $@

demo: setup
	$(BIN)/grouplink demo

test: setup
	$(BIN)/pytest -q -n 2 -m 'not system'

# Needs chromium on PATH.
test-system: setup
	$(BIN)/pytest -q -m system

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

coverage: setup
	$(BIN)/pytest -q -n 2 -m 'not system' --cov --cov-report=term-missing:skip-covered
