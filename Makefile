PYTHON ?= python3
RUN := .venv
DEV := .venv-dev

.PHONY: demo test lint screenshots bench docs

demo: $(RUN)/installed
	$(RUN)/bin/oci-explorer --demo

test: $(DEV)/installed
	$(DEV)/bin/pytest -n auto $(ARGS)

lint: $(DEV)/installed
	$(DEV)/bin/ruff check .
	$(DEV)/bin/ruff format --check .
	$(DEV)/bin/mypy
	$(DEV)/bin/lint-imports --no-cache

screenshots: $(DEV)/installed
	$(DEV)/bin/python -m tests.tui.screenshots screenshots

docs: $(DEV)/installed
	$(DEV)/bin/python -m tests.generated_docs

bench: $(DEV)/installed
	$(DEV)/bin/python -m tests.benchmarks $(ARGS)

$(RUN)/installed: pyproject.toml
	$(PYTHON) -m venv $(RUN)
	$(RUN)/bin/pip install --quiet --editable .
	touch $@

$(DEV)/installed: pyproject.toml
	$(PYTHON) -m venv $(DEV)
	$(DEV)/bin/pip install --quiet --editable '.[dev]'
	touch $@
