PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup demo test test-system test-team lint coverage model knowledge

setup: .venv/.ready

.venv/.ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev,dask,postgres,maps,benchmarks]'
	$(BIN)/python -m compileall -q grouplink_core grouplink_pipeline
	touch $@

demo: setup
	$(BIN)/grouplink demo

test: setup
	$(BIN)/pytest -q -n 2 -m 'not system'

# Needs chromium on PATH, and PostgreSQL's initdb there or where Debian puts it.
# A file's tests share a server, and those of the UI spend much of their time waiting for its ticks.
test-system: setup
	$(BIN)/pytest -q -n 2 --dist loadfile -m system

# dg and Dagster's warehouse libraries pin Dagster and pandas, so they get an environment apart.
test-team:
	$(PYTHON) -m venv .venv-team
	.venv-team/bin/pip install --quiet . pytest dagster-dg-cli dagster-duckdb-pandas
	.venv-team/bin/pytest -q tests/system/test_example.py -k 'dg_ or warehouse'

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# DATA is a folder with the sets that training/sets.toml lists.
model: setup
	$(BIN)/python -m training.fit $(DATA)

# Needs npm on PATH.
knowledge: setup
	$(BIN)/pip install --quiet --editable '.[training]'
	$(BIN)/python -m training.knowledge

coverage: setup
	$(BIN)/pytest -q -n 2 -m 'not system' --cov --cov-report=term-missing:skip-covered
