PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint prebuilt firmware rp2350js bench

demo: .venv/installed
	$(BIN)/ledchain run rainbow $(ARGS)

test: .venv/installed-test
	$(BIN)/python tools/dev/mpy_cross_releases.py
	$(BIN)/pytest -n auto --dist loadgroup $(ARGS)

lint: .venv/installed-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/pyright
	$(BIN)/pytest -q tests/project/check_types.py

prebuilt: .venv/installed-test
	$(BIN)/python -m ledchain_cli._build

firmware:
	$(PYTHON) tools/dev/firmware_images.py

rp2350js: .venv/installed-test
	$(BIN)/python tools/dev/rp2350js.py

bench: .venv/installed-test
	$(BIN)/python benchmarks/run.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-test: pyproject.toml tools/dev/rebuild_emulator.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	$(BIN)/python tools/dev/rebuild_emulator.py
	touch $@

.venv/installed-lint: .venv/installed-test
	$(BIN)/python -m pip install --quiet --editable ".[lint]"
	touch $@
