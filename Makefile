# The commands that people type. CMake does the building; scripts/install-packages fetches what is missing.
BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
STRICT ?= OFF
# The distribution's Python, which sees the distribution's SciPy.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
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

test: test-cpp test-python

.PHONY: test-cpp test-python test-libraries python-module wheel benchmark-python
tools := $(abspath $(BUILD))/python-tools/bin
with_module := PYTHONPATH=$(abspath $(BUILD))/python PYTHONPYCACHEPREFIX=$(abspath $(BUILD))/python-cache PYTHONDONTWRITEBYTECODE=

test-cpp:
	@scripts/install-packages build test
	@$(configure) -DSPLITBENCH_TESTS=ON
	@$(compile) --target splitbench_tests
	$(BUILD)/splitbench_tests

python-module:
	@scripts/install-packages build python
	@PYTHON=$(PYTHON) scripts/python-tools $(BUILD)
	@$(configure) -DSPLITBENCH_PYTHON=ON -DPython_EXECUTABLE=$(tools)/python
	@$(compile) --target splitbench_program splitbench_python

test-python: python-module
	$(with_module) SPLITBENCH_PROGRAM=$(abspath $(BUILD))/splitbench $(tools)/python -m pytest --quiet

test-libraries: python-module
	@PYTHON=$(PYTHON) scripts/python-tools $(BUILD) library-tools tests/python/libraries.txt
	$(with_module) $(BUILD)/library-tools/bin/python -m pytest --quiet tests/python/test_libraries.py

benchmark-python: python-module
	$(with_module) $(tools)/python tests/speed/python_overhead.py

wheel:
	@scripts/install-packages build python
	PYTHON=$(PYTHON) scripts/wheel $(BUILD)

.PHONY: fuzz benchmark-readers
FUZZ_SECONDS ?= 600

fuzz:
	@scripts/install-packages build fuzz
	scripts/fuzz $(BUILD) $(FUZZ_SECONDS) $(READERS)

benchmark-readers:
	@scripts/install-packages build test
	@$(configure) -DSPLITBENCH_TESTS=ON
	@$(compile) --target splitbench_readers_benchmark
	$(BUILD)/splitbench_readers_benchmark

.PHONY: bench benchmark-kernels package test-package test-fresh docs

bench:
	@scripts/install-packages build test peers
	@$(configure) -DSPLITBENCH_TESTS=ON
	@$(compile) --target splitbench_race
	@PYTHON=$(PYTHON) scripts/python-tools $(BUILD) peer-tools tests/speed/requirements.txt
	$(BUILD)/peer-tools/bin/python tests/speed/compare.py $(BUILD)/splitbench_race $(CASES)

benchmark-kernels:
	@scripts/install-packages build test
	@$(configure) -DSPLITBENCH_TESTS=ON
	@$(compile) --target splitbench_kernels
	$(BUILD)/splitbench_kernels

package: all
	@scripts/install-packages package
	cd $(BUILD) && cpack

test-package: all
	tests/package/own-project $(BUILD)

test-fresh:
	@scripts/install-packages roots
	tests/package/fresh-root "$(RELEASE)" $(KEEP)

docs: all
	$(BUILD)/splitbench describe --markdown algorithms >docs/algorithms.md
	$(BUILD)/splitbench describe --markdown problems >docs/problems.md

.PHONY: test-slurm benchmark-grids

test-slurm: python-module
	@scripts/install-packages slurm
	$(with_module) SPLITBENCH_PYTHON=$(tools)/python tests/cluster/real-slurm $(BUILD)/splitbench

benchmark-grids: all
	@scripts/install-packages speed
	tests/speed/large-grids $(BUILD)/splitbench

.PHONY: test-documents test-interchange

test-documents: all
	@scripts/install-packages documents
	tests/documents/check $(BUILD)

test-interchange: all
	@scripts/install-packages interchange
	PYTHON=$(PYTHON) tests/interchange/check $(BUILD)

lint:
	@scripts/install-packages build test python lint
	@PYTHON=$(PYTHON) scripts/python-tools $(BUILD)
	scripts/lint $(BUILD)

format:
	@scripts/install-packages lint
	scripts/lint --format

clean:
	rm -rf $(BUILD)
