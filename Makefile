PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: build test test-slow lint install constraints clean

build: install
	$(BIN)/dbt build

# pytest builds the demo, which runs dbt's unit and data tests too.
test: install
	$(BIN)/pytest -m "not slow" -n 2 --dist loadfile

test-slow: $(VENV)/.spark
	$(BIN)/pytest -m slow -n 2 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	mkdir -p target
	EPIMART_WAREHOUSE=target/lint.duckdb $(BIN)/sqlfluff lint models analyses tests/dbt

install: $(VENV)/.installed

$(VENV)/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

$(VENV)/.spark: $(VENV)/.installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev,spark]"
	touch $@

constraints: $(VENV)/.spark
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager --editable ".[dev,spark]"
	head -n 1 constraints.txt > constraints.new
	$(BIN)/pip freeze --exclude-editable >> constraints.new
	mv constraints.new constraints.txt

clean:
	rm -rf target logs epimart.duckdb epimart.duckdb.*
