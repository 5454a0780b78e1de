PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# The tests start many interpreters, which would each compile every module again.
unexport PYTHONDONTWRITEBYTECODE

# Installs $(2) into the environment $(1). uv is several times quicker, but pip works everywhere.
# Fetching uv with Python's pip, if it has one, saves the seconds that it takes to set up another.
QUIETLY = install -q --disable-pip-version-check --no-compile
OWN_PIP = $(1)/bin/python -m ensurepip --default-pip >/dev/null && $(1)/bin/pip $(QUIETLY)
GET_UV = $(PYTHON) -m pip --python $(1)/bin/python $(QUIETLY) uv 2>/dev/null || { $(OWN_PIP) uv; }
# A clone is compiled at its first start, and so needs no hook for its build.
INSTALL = export HATCH_BUILD_NO_HOOKS=1; \
	{ $(GET_UV); } && $(1)/bin/uv pip install -q --python $(1) pip $(2) || { $(OWN_PIP) $(2); }
# While the menu compiles the filter, this tiny game compiles the planner's search on another core.
COMPILE_SEARCH = sim classic --rules paper --evader wanderer --games 1 --series 1 --set max_ticks=2
PYTEST = pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: play test lint pytest test-checked test-oldest bench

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

# The engine's tests, with every index into an array and every call's types checked.
ENGINE = world evaders belief memory ghosts game fitting environment explain
test-checked: $(VENV)/.tools
	NUMBA_BOUNDSCHECK=1 $(BIN)/$(PYTEST) $(addprefix tests/,$(ENGINE))

# The tests, on the oldest version of each dependency that pyproject.toml allows.
test-oldest:
	$(PYTHON) -m venv --without-pip $(VENV)-oldest
	$(call INSTALL,$(VENV)-oldest,-c constraints-oldest.txt -e '.[dev]')
	$(VENV)-oldest/bin/$(PYTEST)

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks.speed

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv --without-pip $(VENV)

$(VENV)/.game: pyproject.toml | $(BIN)/python
	@echo "Installing pacpursuit into $(VENV)..."
	@$(call INSTALL,$(VENV),-e .)
	@touch $@
	@$(BIN)/pacpursuit $(COMPILE_SEARCH) </dev/null >/dev/null 2>&1 &

$(VENV)/.tools: pyproject.toml | $(BIN)/python
	$(call INSTALL,$(VENV),-e '.[dev]')
	@touch $@ $(VENV)/.game
