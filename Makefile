PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# The tests start many interpreters, which would each compile every module again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: play test test-oldest bench

play: $(VENV)/.game
	@$(BIN)/pacpursuit

test: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

# The tests, on the oldest version of each dependency that pyproject.toml allows.
test-oldest:
	$(PYTHON) -m venv $(VENV)-oldest
	$(VENV)-oldest/bin/pip install -q -c constraints-oldest.txt -e '.[dev]'
	$(VENV)-oldest/bin/pytest -q -n auto --maxprocesses 4 --dist worksteal

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks.speed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.game: pyproject.toml | $(BIN)/pip
	@echo "Installing pacpursuit into $(VENV)..."
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

$(VENV)/.tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check --no-compile -e '.[dev]'
	@touch $@ $(VENV)/.game
