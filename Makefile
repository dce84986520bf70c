# Each target sets up .venv by itself. Python 3.11 to 3.13 and make are all that it needs.
PYTHON ?= $(shell command -v python3.11 || command -v python3.12 || command -v python3.13 || command -v python3)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: demo test bench lint install wheel lock

demo: $(INSTALLED)
	@$(BIN)/shadowsettle demo

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

# `make bench ONLY=smart_day` runs one. All of them take most of an hour, and 20 GB in the temporary folder.
ONLY ?= interval_xml smart_day long_history edits duos_bill reader_scaling small_runs small_files registrations profiled_day gb_quarter desk_pages
bench: $(INSTALLED)
	@for name in $(ONLY); do echo; echo "== $$name"; $(BIN)/python benchmarks/$$name.py || exit 1; done

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint --processes 0 dbt_project/models

install: $(INSTALLED)

wheel: $(INSTALLED)
	$(BIN)/python -m hatchling build --target wheel

# Pins what pyproject.toml asks for. Versions that are already pinned stay.
lock: | $(BIN)/uv
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --python-version 3.11 --universal \
		--no-annotate --custom-compile-command "make lock" --output-file requirements.txt

$(BIN)/uv:
	@"$(PYTHON)" -c 'import sys; (3, 11) <= sys.version_info < (3, 14) or sys.exit("Python 3.11, 3.12 or 3.13 is needed: make PYTHON=/path/to/python3.11")'
	"$(PYTHON)" -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.txt uv

# uv is several times faster than pip, but does not read pip's settings: it is told pip's index, and where that is
# not enough, pip does the work. Compiled bytecode halves the time that dbt and Great Expectations take to import.
$(INSTALLED): requirements.txt pyproject.toml | $(BIN)/uv
	@echo "Installing the packages into $(VENV)"
	@index="$${PIP_INDEX_URL:-$$($(BIN)/python -m pip config get global.index-url 2>/dev/null)}"; \
	if [ -n "$$index" ]; then export UV_INDEX_URL="$${UV_INDEX_URL:-$$index}"; fi; \
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -r requirements.txt -e . \
		|| $(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	@touch $@
