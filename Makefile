# Needs only Python 3.11+ and make. Everything is installed into .venv.
PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal
READY := .venv/installed portal/locale/it/LC_MESSAGES/django.mo

.PHONY: demo test test-all bench fuzz mutate lint check-release screenshots messages lock

demo: $(READY)
	$(BIN)/orobie demo $(ARGS)

# On SQLite, or on PostgreSQL when DATABASE_URL is set. The first leaves out the slow kinds of test.
test: $(READY)
	$(PYTEST) -m 'not slow' $(ARGS)

test-all: $(READY)
	$(PYTEST) $(ARGS)

# On both databases: DATABASE_URL names the PostgreSQL server, if it is not the local one.
bench: $(READY)
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Damaged files through every reader, for two minutes of CPU time unless ARGS says otherwise.
fuzz: $(READY)
	$(BIN)/python -m tests.fuzz $(ARGS)

# Breaks each rule in turn, in a copy of the tree, and expects a test to fail.
mutate: $(READY)
	$(BIN)/python -m tests.mutations $(ARGS)

lint: export OROBIE_HOME := .venv/lint-home
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/orobie makemigrations --check --dry-run

# Installs the wheel, and the last commit by its git URL, outside the checkout, and tries the demo of each.
check-release: $(READY)
	$(BIN)/pytest -m release tests/release $(ARGS)

# Remakes the pictures in docs/images from a new demo. Needs Chromium.
screenshots: $(READY)
	$(BIN)/python -m tests.release.screenshots

# Collects the strings to translate. Needs GNU gettext.
messages: $(READY)
	OROBIE_HOME=.venv/lint-home $(BIN)/orobie makemessages --locale it --no-obsolete --no-location --no-wrap --ignore tests

# Pins the dependencies again after pyproject.toml has changed. Needs uv.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate -o requirements.lock

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Orobie needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.lock --editable '.[dev]'
	@touch $@

%.mo: %.po | .venv/installed
	$(BIN)/python portal/locale/build.py
