PYTHON ?= python3
BIN = .venv/bin

TRAINING = build/training/bin

.PHONY: run check test lint train calibrate

run: .venv/run-ready
	$(BIN)/deblur-lab

check: lint
	$(BIN)/python -m pytest -m 'not slow and not browser'

test: .venv/dev-ready
	$(BIN)/python -m pytest

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

train: build/training/ready
	$(if $(PHOTOS),,$(error Name a folder of sharp photos: make train PHOTOS=folder))
	$(TRAINING)/python -m training.train "$(PHOTOS)"
	$(TRAINING)/python -m training.export
	$(TRAINING)/python -m training.finisher "$(PHOTOS)"
	$(TRAINING)/python -m training.quality "$(PHOTOS)"
	$(TRAINING)/python -m training.search "$(PHOTOS)"
	$(TRAINING)/python -m training.scorer "$(PHOTOS)"

calibrate: .venv/run-ready
	$(if $(PHOTOS),,$(error Name a folder of sharp photos: make calibrate PHOTOS=folder))
	$(BIN)/python -m training.calibrate "$(PHOTOS)"

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/run-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/run-ready

# PyTorch gets an environment of its own, so that the app's never has it.
build/training/ready: requirements.txt training/requirements.txt
	$(PYTHON) -m venv build/training
	$(TRAINING)/python -m pip install --quiet -r requirements.txt -r training/requirements.txt
	touch $@
