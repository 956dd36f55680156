# The commands that people type. CMake does the building; scripts/install-packages fetches what is missing.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
STRICT ?= OFF
GRIDS := $(sort $(wildcard experiments/*.toml))

configure = scripts/configure $(BUILD) -DSPLITBENCH_STRICT=$(STRICT)
compile = cmake --build $(BUILD) --parallel $(JOBS)

.PHONY: all reproduce figures test lint format clean
.NOTPARALLEL:

all:
	@scripts/install-packages build
	@$(configure)
	@$(compile)

reproduce: all
	$(BUILD)/splitbench run $(GRIDS)

figures: all
	$(BUILD)/splitbench report $(GRIDS)

test:
	@scripts/install-packages build test
	@$(configure) -DSPLITBENCH_TESTS=ON
	@$(compile) --target splitbench_tests
	$(BUILD)/splitbench_tests

lint:
	@scripts/install-packages build test lint
	scripts/lint $(BUILD)

format:
	@scripts/install-packages lint
	scripts/lint --format

clean:
	rm -rf $(BUILD)
