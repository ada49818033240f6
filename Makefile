PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow lint bench bench-classroom soak mutation guard-mutation docs package-check clean

run: .venv/installed
	@$(BIN)/stavedlo

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -q -n auto -m slow

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache

bench: .venv/installed
	$(BIN)/python -m tools.bench $(ARGS)

bench-classroom: .venv/installed
	$(BIN)/python -m tools.classroom_bench

soak: .venv/installed-dev
	SOAK_TIMES=30 $(BIN)/pytest -q -n auto tests/files/test_properties.py
	$(BIN)/python -m tools.soak $(ARGS)

mutation: .venv/installed
	$(BIN)/python -m tools.mutation

guard-mutation: .venv/installed
	$(BIN)/python -m tools.guard_mutation

docs: .venv/installed
	$(BIN)/python -m tools.manual

package-check: .venv/installed
	$(BIN)/python -m tools.package_check

clean:
	rm -rf .venv dist

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Stavědlo needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e '.[dev]'
	@touch $@ .venv/installed
