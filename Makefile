# make lab | test | notebooks | site. Each installs what it needs into .venv first.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: lab test notebooks messages site install

lab: $(INSTALLED)
	$(BIN)/ddcrules lab $(ARGS)

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict ddcrules
	@command -v chromium >/dev/null || echo "There is no chromium on the PATH: the browser tests are skipped."
	$(BIN)/pytest
	$(BIN)/pytest --nbval --nbval-current-env notebooks
	$(BIN)/python tools/switch_off.py

notebooks: $(INSTALLED)
	$(BIN)/python tools/refresh.py
	$(BIN)/python tools/reference.py

messages: $(INSTALLED)
	$(BIN)/python tools/messages.py

site: $(INSTALLED)
	$(BIN)/python tools/build_site.py

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install --constraint constraints.txt --editable ".[lab,workbench,xlsx,fast,dask,site,test]"
	@touch $@

$(BIN)/pip:
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	  echo "ddcrules needs Python 3.11 or newer, but $(PYTHON) is $$("$(PYTHON)" -V 2>/dev/null || echo 'older or missing')."; \
	  echo "Name another one: make $(MAKECMDGOALS) PYTHON=python3.13"; exit 1; } >&2
	"$(PYTHON)" -m venv .venv
