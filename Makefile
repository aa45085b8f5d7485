# Every target sets up .venv by itself. Choose the interpreter with: make book PYTHON=python3.12
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: help book test test-site test-install lint lab refresh data benchmark pdf

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/make \1\t\2/p' Makefile | expand -t 20

$(READY): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("microboil needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.txt -e .
	touch $@

book: $(READY) ## run the chapters and build the website in _build/html
	$(BIN)/jupyter-book build . --warningiserror --keep-going

test: $(READY) ## test the package, and compare each notebook's outputs with the committed ones
	$(BIN)/python -m pytest -n auto
	$(BIN)/python -m pytest -n auto --dist loadscope --nbval --nbval-current-env notebooks

test-site: book ## read every page of the website in Chromium
	$(BIN)/python -m pytest -m site tests/site

test-install: book ## try the site's wheel, a git address and the sdist in new environments
	$(BIN)/python -m pytest -m install tests/install

lint: $(READY) ## ruff on all code, mypy and import-linter on the package
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy microboil
	$(BIN)/lint-imports --no-cache

lab: $(READY) ## open the chapters in JupyterLab
	$(BIN)/jupyter lab notebooks

refresh: $(READY) ## rewrite the notebooks' committed outputs and the ledger (CHAPTERS="fluids" for some)
	$(BIN)/python -m tools.refresh $(CHAPTERS)

data: $(READY) ## download other laboratories' measurements
	$(BIN)/python -m microboil.external

benchmark: $(READY) ## time the package beside plain loops
	$(BIN)/python -m benchmarks

pdf: $(READY) ## the whole book as _build/latex/microboil.pdf (needs LaTeX)
	$(BIN)/python -m tools.pdf
