PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# IMPL, OP and PROFILE reach the shell as variables, so that they are never read as commands.
export IMPL OP PROFILE
CHOSEN = set -f; set --; for x in $$IMPL; do set -- "$$@" "--impl=$$x"; done; \
	for x in $$OP; do set -- "$$@" "--op=$$x"; done;
SIZED = "--profile=$${PROFILE:-quick}"
HEADLINES := rivals-graph_print adjacency-list.graph_print adjacency-matrix.graph_print overview lists-or-matrix

.PHONY: all sweep verify plots test lint bench rivals reference clean help
.NOTPARALLEL:

all: GATE := --verify
all: sweep plots ## sweep, fail if its counts break a claim, and plot

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	@# Workers write no bytecode, and would each compile the harness again.
	@$(BIN)/python -m compileall -q harness impls
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@

sweep: $(VENV)/.run ## measure steps, space and time into results/
	@$(CHOSEN) $(BIN)/graphcost sweep "$$@" $(SIZED) $(GATE)

verify: $(VENV)/.run ## measure afresh and judge each claim; fails on a false one
	@$(CHOSEN) $(BIN)/graphcost verify "$$@" $(SIZED)

plots: $(VENV)/.run ## draw figures and index.html into plots/, from results/
	@$(CHOSEN) $(BIN)/graphcost plot "$$@"

lint: $(VENV)/.dev ## check style and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test: lint ## lint, types and tests
	$(BIN)/pytest -q -n auto

bench: $(VENV)/.dev ## measure graphcost's own speed and accuracy; BENCH= picks some
	$(BIN)/python -m bench $(BENCH)

rivals: ## install other fitters, for `make bench` to score beside ours
	$(PYTHON) -m venv .venv-rivals
	.venv-rivals/bin/python -m pip install --quiet big-O==0.11.0 bigO==0.0.7 extrap==4.2.5

reference: ## copy the last run's table, counts and headline plots to where git keeps them
	mkdir -p results/reference plots/reference
	cp results/table.md results/run.json results/reference/
	gzip -9 -n < results/counts.csv > results/reference/counts.csv.gz
	cp $(HEADLINES:%=plots/%.png) plots/reference/

clean: ## remove measurements, figures and caches; keep .venv and the reference run
	-find results plots -mindepth 1 -maxdepth 1 ! -name reference -exec rm -r {} +
	rm -rf .hypothesis .mypy_cache .pytest_cache .ruff_cache dist

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile
	@echo 'Narrow a stage with IMPL="adjacency-list row-matrix", OP=graph_print or PROFILE=full.'
