# Each target creates the environment if it is missing.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: test lint demo

test: $(VENV)/.dev-installed
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(VENV)/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

demo: $(VENV)/.installed
	@set -e; mkdir -p runs; out=$$(mktemp -d runs/demo-XXXXXX); \
	show() { echo; echo "+ $$*"; "$$@"; }; \
	show $(BIN)/synth generate ksat --variables 100 --count 80 --satisfiable --split --out $$out; \
	show $(BIN)/synth evolve $$out/train --test $$out/test --time 80 --out $$out/run; \
	show $(BIN)/synth export $$out/run/best.sls --to python -o $$out/solver.py; \
	set -- $$out/test/*.cnf; \
	show $(BIN)/python $$out/solver.py $$1 --timeout 60 && code=0 || code=$$?; \
	[ $$code = 10 ] || { echo "the exported solver found no model (exit $$code)"; exit 1; }; \
	echo; echo "The instances, the run and the solver are in $$out"

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.dev-installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.installed
