PYTHON ?= python3
BIN = .venv/bin

TRAINING = build/training/bin

# Tests run in this many processes. 0 runs them in pytest's own. Browser tests often wait, so three
# keep two cores busy.
JOBS ?= 3
PYTEST = $(BIN)/python -m pytest --numprocesses $(JOBS) --dist worksteal

.PHONY: run check test test-training walk lint train calibrate

run: .venv/run-ready
	$(BIN)/deblur-lab

check: lint
	$(PYTEST) -m 'not slow and not browser'

test: .venv/dev-ready
	$(PYTEST) --durations 15

SEEDS ?= 11 12 13
STEPS ?= 90
walk: .venv/dev-ready
	WALK_SEEDS="$(SEEDS)" WALK_STEPS=$(STEPS) $(PYTEST) tests/browser/test_walk.py

test-training: .venv/dev-ready build/training/ready
	$(BIN)/python -m pytest training/tests

lint: .venv/dev-ready node_modules/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	npm run --silent lint

# The finisher learns from the stages, the scorer starts from the search, and the judge learns from
# what they make. The chances and the verdict are then fitted to what all of them do.
train: build/training/ready
	$(if $(PHOTOS),,$(error Name the folder of the photos in training/photos.tsv: make train PHOTOS=folder))
	$(TRAINING)/python -m training.train "$(PHOTOS)"
	$(TRAINING)/python -m training.export
	$(TRAINING)/python -m training.finisher "$(PHOTOS)"
	$(TRAINING)/python -m training.curve "$(PHOTOS)"
	$(TRAINING)/python -m training.search "$(PHOTOS)"
	$(TRAINING)/python -m training.scorer "$(PHOTOS)"
	$(TRAINING)/python -m training.judge "$(PHOTOS)"
	$(TRAINING)/python -m training.calibrate "$(PHOTOS)"
	$(TRAINING)/python -m training.verdict "$(PHOTOS)"
	$(TRAINING)/python -m training.manifest

calibrate: .venv/run-ready
	$(if $(PHOTOS),,$(error Name the folder of the photos in training/photos.tsv: make calibrate PHOTOS=folder))
	$(BIN)/python -m training.calibrate "$(PHOTOS)"
	$(BIN)/python -m training.verdict "$(PHOTOS)"
	$(BIN)/python -m training.manifest

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# Only `make lint` needs Node.
node_modules/ready: package-lock.json
	npm ci --silent --no-audit --no-fund --ignore-scripts
	touch $@

.venv/run-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ .venv/run-ready

# PyTorch gets an environment of its own, so that the app's never has it.
build/training/ready: requirements.txt training/requirements.txt
	$(PYTHON) -m venv build/training
	$(TRAINING)/python -m pip install --quiet -r requirements.txt -r training/requirements.txt
	touch $@
