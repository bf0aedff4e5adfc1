PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
MARKS ?= not slow and not long
INSTALL := $(BIN)/python -m pip install --quiet

.PHONY: build test test-slow test-long lint lint-js install constraints clean

build: install
	$(BIN)/dbt build

# pytest builds the demo, which runs dbt's unit and data tests too.
test: install
	$(BIN)/pytest -m "$(MARKS)" -n 2 --dist loadfile

# Also needs Java 17 or later, Chromium and git.
test-slow: $(VENV)/.spark
	$(BIN)/pytest -m "slow and not long" -n 2 --dist loadfile

test-long: $(VENV)/.spark
	$(BIN)/pytest -m long -n 2 --dist loadfile

lint: install lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	mkdir -p target
	EPIMART_WAREHOUSE=target/lint.duckdb $(BIN)/sqlfluff lint --processes 2 models analyses tests/dbt

lint-js: install
	$(BIN)/python tests/lint_javascript.py

install: $(VENV)/.installed

# Debian and Ubuntu ship Python without ensurepip. There, the system's pip can put a pip in the environment.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	    echo "epimart needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv --without-pip $(VENV)
	@$(BIN)/python -m ensurepip --default-pip >/dev/null 2>&1 \
	    || $(PYTHON) -m pip --python $(BIN)/python install --quiet pip || { \
	    echo "$(PYTHON) cannot put pip in $(VENV). On Debian or Ubuntu: sudo apt install python3-venv" >&2; exit 1; }

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --constraint constraints.txt --editable ".[dev]"
	touch $@

$(VENV)/.spark: $(VENV)/.installed
	$(INSTALL) --constraint constraints.txt --editable ".[dev,spark]"
	touch $@

constraints: $(VENV)/.spark
	$(INSTALL) --upgrade --upgrade-strategy eager --editable ".[dev,spark,benchmark]"
	head -n 1 constraints.txt > constraints.new
	$(BIN)/python -m pip freeze --exclude-editable >> constraints.new
	mv constraints.new constraints.txt

clean:
	rm -rf target logs epimart.duckdb epimart.duckdb.*
