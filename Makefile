PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# The tests start many interpreters, which would each compile every module again.
unexport PYTHONDONTWRITEBYTECODE

# Installs $(2) into the environment $(1). uv is several times quicker, but pip works everywhere.
PIP_INSTALL = $(1)/bin/pip install -q --disable-pip-version-check --no-compile
# A clone is compiled at its first start, and so needs no hook for its build.
INSTALL = export HATCH_BUILD_NO_HOOKS=1; \
	{ $(PIP_INSTALL) uv && $(1)/bin/uv pip install -q --python $(1) $(2); } || $(PIP_INSTALL) $(2)
PYTEST = pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: play test lint pytest test-oldest bench

play: $(VENV)/.game
	@$(BIN)/pacpursuit

test: $(VENV)/.tools
	@$(MAKE) --no-print-directory -j2 pytest lint

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

pytest: $(VENV)/.tools
	$(BIN)/$(PYTEST)

# The tests, on the oldest version of each dependency that pyproject.toml allows.
test-oldest:
	$(PYTHON) -m venv $(VENV)-oldest
	$(call INSTALL,$(VENV)-oldest,-c constraints-oldest.txt -e '.[dev]')
	$(VENV)-oldest/bin/$(PYTEST)

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks.speed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.game: pyproject.toml | $(BIN)/pip
	@echo "Installing pacpursuit into $(VENV)..."
	@$(call INSTALL,$(VENV),-e .)
	@touch $@

$(VENV)/.tools: pyproject.toml | $(BIN)/pip
	$(call INSTALL,$(VENV),-e '.[dev]')
	@touch $@ $(VENV)/.game
