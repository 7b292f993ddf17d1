# make lab | workbench | site | serve | test | mutants | notebooks. Each installs what it needs into .venv first.
PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/.installed
PIP_INSTALL := $(BIN)/python -m pip install --constraint constraints.txt --editable
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: lab workbench site serve test mutants notebooks messages install

lab: $(INSTALLED)-lab
	$(BIN)/ddcrules lab $(ARGS)

workbench: $(INSTALLED)-workbench
	$(BIN)/ddcrules workbench $(ARGS)

site: $(INSTALLED)-site
	$(BIN)/python tools/build_site.py $(if $(HOUSE),--house "$(HOUSE)")

serve: site
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory site $(PORT)

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict ddcrules
	$(BIN)/lint-imports --no-cache
	@command -v chromium >/dev/null || echo "There is no chromium on the PATH: the browser tests are skipped."
	@command -v npm >/dev/null || echo "There is no npm on the PATH: the tests of the site are skipped."
	$(BIN)/pytest --numprocesses 2 --dist loadfile
	$(BIN)/pytest --numprocesses 2 --dist loadscope --nbval --nbval-current-env notebooks
	$(BIN)/python tools/mutants.py --quick

mutants: $(INSTALLED)
	$(BIN)/python tools/mutants.py $(ARGS)

notebooks: $(INSTALLED)
	$(BIN)/python tools/refresh.py
	$(BIN)/python tools/reference.py
	$(BIN)/python tools/specification.py
	$(BIN)/python tools/manual.py

messages: $(INSTALLED)
	$(BIN)/python tools/messages.py

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP_INSTALL) ".[lab,workbench,xlsx,fast,dask,site,test]"
	@touch $@ $@-lab $@-workbench $@-site

$(INSTALLED)-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP_INSTALL) ".[$*]"
	@touch $@

$(BIN)/pip:
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
	  echo "ddcrules needs Python 3.11 or newer, but $(PYTHON) is $$("$(PYTHON)" -V 2>/dev/null || echo 'older or missing')."; \
	  echo "Name another one: make $(MAKECMDGOALS) PYTHON=python3.13"; exit 1; } >&2
	"$(PYTHON)" -m venv .venv
