PYTHON ?= python3
BIN := .venv/bin
export VIRTUAL_ENV := $(CURDIR)/.venv
export PYO3_PYTHON := $(CURDIR)/.venv/bin/python

.PHONY: build demo lint test docs bench

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --upgrade "pip>=25.1"
	$(BIN)/pip install --quiet --group dev
	touch $@

build: .venv/ready
	$(BIN)/maturin develop --release

demo: build
	$(BIN)/python examples/lap_joint.py demo-output

lint: build
	cargo fmt --check
	cargo clippy --all-targets --features python -- -D warnings
	$(BIN)/ruff format --check .
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest striation._core

test: lint
	cargo test --release
	$(BIN)/pytest -n 2

docs: build
	$(BIN)/python -m striation.validation --markdown > docs/validation.md
	$(BIN)/python docs/reference.py > docs/api.md

bench: build
	$(BIN)/maturin develop --release --extras bench
	for script in benches/[!_]*.py; do $(BIN)/python $$script || exit 1; done
