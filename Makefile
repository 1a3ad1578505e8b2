PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --prefer-binary

.PHONY: book lab test lint bench

book: .venv/installed
	$(BIN)/rf-handbook serve

lab: .venv/installed
	$(BIN)/rf-handbook lab

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	$(BIN)/python -m tests.benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	$(INSTALL) --only-binary numba,llvmlite --editable ".[fast]" \
		|| echo "numba could not be installed here. Everything works, and the FDTD solvers use numpy, which is slower."
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable ".[fast,$*]"
	touch $@
