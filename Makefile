# Shorthands for CMake. Each first installs the Debian packages that it needs and the machine lacks.
#
#   make            build/graze
#   make paper      the paper's results and figures, in results/
#   make test       every test
#   make lint       every linter
#   make sanitize   the tests under AddressSanitizer and UBSan
#   make bench      the benchmarks

BUILD ?= build
RESULTS ?= results
JOBS ?= $(shell nproc)
RANKS ?= $(JOBS)
CMAKE_FLAGS ?=
# Open MPI would refuse root, and would count hardware threads as too many ranks.
MPIRUN ?= mpirun --allow-run-as-root --oversubscribe --bind-to none -n $(RANKS)

MAKEFLAGS += --no-print-directory
CONFIGURE = cmake -S . -B $(BUILD) $(CMAKE_FLAGS)
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)

.NOTPARALLEL:
.PHONY: all paper test lint sanitize bench clean

all:
	@cmake/install-packages build
	$(CONFIGURE)
	$(COMPILE) --target graze_program graze_library

paper:
	@cmake/install-packages build report
	@$(MAKE) all
	@mkdir -p $(RESULTS)
	@$(MAKE) --keep-going draw-paper draw-smoothing draw-experiment

COMMAND = run configs/$*.yaml
draw-experiment: COMMAND = compare configs/experiment.yaml configs/synthetic_sweeps.csv
# A result in which curves ended early (status 3) is drawn, and then fails the target.
draw-%:
	$(MPIRUN) $(BUILD)/graze $(COMMAND) -o $(RESULTS)/$*.h5 --force; status=$$?; \
	case $$status in 0 | 3) $(BUILD)/graze-report $(RESULTS)/$*.h5 -o $(RESULTS)/$* || exit; esac; \
	exit $$status

test:
	@cmake/install-packages build report test
	$(CONFIGURE) -DBUILD_TESTING=ON
	$(COMPILE)
	cd $(BUILD) && ctest --output-on-failure --no-tests=error --parallel $(JOBS)

lint:
	@cmake/install-packages build report test lint
	JOBS=$(JOBS) .ci/lint

# Open MPI leaks from plug-ins that no suppression can name; tests/CMakeLists.txt has the exceptions.
sanitize:
	@ASAN_OPTIONS=detect_leaks=0 \
	$(MAKE) test BUILD=$(BUILD)-sanitize CMAKE_FLAGS='$(CMAKE_FLAGS) -DCMAKE_BUILD_TYPE=Sanitize'

bench:
	@cmake/install-packages build report bench
	@$(MAKE) all
	$(COMPILE) --target graze_kernels graze_locus
	bench/run

clean:
	rm -rf $(BUILD) $(BUILD)-sanitize build-lint
