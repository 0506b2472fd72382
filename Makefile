PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint pictures installer test-installer test-windows system wine

# Open the window, on FILE if one is given. With no display, save a picture of it instead.
run: $(VENV)/.run system
	@if $(BIN)/python -c "import sys, ridesharing_gui.system as s; sys.exit(not s.has_display())"; \
	then $(BIN)/python main.py $(if $(FILE),"$(FILE)"); \
	else mkdir -p build && $(BIN)/python main.py $(if $(FILE),"$(FILE)") --solve --screenshot build/window.png; fi

test: $(VENV)/.dev system
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Follow the manual's walks in the real window, and make their pictures again.
pictures: $(VENV)/.run system
	$(BIN)/python scripts/make_pictures.py docs/images --off-screen $(ARGS)

# The next three need Linux and micromamba. docs/install.md describes them.
installer: $(VENV)/.dev system wine
	$(BIN)/python -m installer.build $(ARGS)

test-installer: $(VENV)/.dev wine
	xvfb-run --auto-servernum --server-args "-screen 0 1366x768x24" \
		$(BIN)/python -m pytest installer/tests $(ARGS)

test-windows: $(VENV)/.dev wine
	$(BIN)/python -m installer.suite $(if $(NUMPY),--numpy $(NUMPY)) $(ARGS)

WINE_PACKAGES := fonts-wine gcc-mingw-w64-x86-64-win32 nsis wine wine64 xauth xdotool xvfb

wine:
	@sh .ci/apt-install $$(for each in $(WINE_PACKAGES); do \
		dpkg --status $$each 2>/dev/null | grep -q "ok installed" || echo $$each; done)

system: $(VENV)/.run
	@sh .ci/apt-install $$($(BIN)/python ridesharing_gui/system.py) || true

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed: make PYTHON=python3.11 ...')"
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || sh .ci/apt-install $$($(PYTHON) -c "import sys; print('python%d.%d-venv' % sys.version_info[:2])")
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: setup.cfg | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@
