# Shorthands for CMake. Each first installs the Debian packages that it needs and the machine lacks.
#
#   make            build/graze
#   make paper      the paper's results and figures, in results/
#   make test       every test
#   make lint       every linter
#   make sanitize   the tests under AddressSanitizer and UBSan
#   make test-avx512, make test-arm   those vector paths, on emulated processors
#   make bench      the benchmarks
#   make sources    the small libraries' archives, in sources/, for a machine with no network
#
# Without root, GRAZE_FETCH=ON or GRAZE_SOURCES=FOLDER builds those libraries and installs no package.

BUILD ?= build
RESULTS ?= results
JOBS ?= $(shell nproc)
RANKS ?= $(JOBS)
CMAKE_FLAGS ?=
# Open MPI would refuse root, and would count hardware threads as too many ranks.
MPIRUN ?= mpirun --allow-run-as-root --oversubscribe --bind-to none -n $(RANKS)

MAKEFLAGS += --no-print-directory
FETCH_FLAGS = $(if $(GRAZE_FETCH),-DGRAZE_FETCH=$(GRAZE_FETCH)) \
              $(if $(GRAZE_SOURCES),"-DGRAZE_SOURCES:PATH=$$(realpath -m "$(GRAZE_SOURCES)")")
CONFIGURE = cmake -S . -B $(BUILD) $(strip $(FETCH_FLAGS) $(CMAKE_FLAGS))
# A build folder remembers that it fetches, so a later plain `make` does not ask for sudo either.
FETCHES = $(if $(GRAZE_FETCH),$(filter-out OFF,$(GRAZE_FETCH)),$(wildcard $(BUILD)/fetched))
INSTALL_PACKAGES = $(if $(FETCHES)$(GRAZE_SOURCES),:,cmake/install-packages)
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)

.NOTPARALLEL:
.PHONY: all paper test lint sanitize test-avx512 test-arm bench sources clean

all:
	@$(INSTALL_PACKAGES) build
	$(CONFIGURE)
	$(COMPILE) --target graze_program graze_library

paper:
	@$(INSTALL_PACKAGES) build report
	@$(MAKE) all
	@mkdir -p $(RESULTS)
	@$(MAKE) --keep-going draw-paper draw-smoothing draw-experiment draw-modes

COMMAND = run configs/$*.yaml
draw-experiment: COMMAND = compare configs/experiment.yaml configs/synthetic_sweeps.csv
# A result in which curves ended early (status 3) is drawn, and then fails the target.
draw-%:
	$(MPIRUN) $(BUILD)/graze $(COMMAND) -o $(RESULTS)/$*.h5 --force; status=$$?; \
	case $$status in 0 | 3) $(BUILD)/graze-report $(RESULTS)/$*.h5 -o $(RESULTS)/$* $(BESIDE) || exit; esac; \
	exit $$status

# configs/modes.yaml is drawn beside runs with fewer shape functions, and with the paper's one mode
# at its fitted parameters and at the theory's. With few shapes, very stiff stops make it chatter.
RIVALS = fitted theory 1-shape 2-shapes 3-shapes 4-shapes
ONE_MODE = --set model=impacting_beam --set studies.stops.sections=none
draw-modes: $(RIVALS:%=rival-%)
draw-modes: BESIDE = --beside $(RIVALS:%=$(RESULTS)/modes/%.h5)
SETTINGS = --set shapes=$(firstword $(subst -, ,$*)) \
           --set 'studies.stops.sections.stop_stiffness=[1e2, 1e3]'
rival-fitted: SETTINGS = $(ONE_MODE)
rival-theory: SETTINGS = $(ONE_MODE) --set 'rig.measured={xi: 0.03}'
rival-%:
	@mkdir -p $(RESULTS)/modes
	$(MPIRUN) $(BUILD)/graze run configs/modes.yaml $(SETTINGS) -o $(RESULTS)/modes/$*.h5 --force

test:
	@$(INSTALL_PACKAGES) build report test
	$(CONFIGURE) -DBUILD_TESTING=ON
	$(COMPILE)
	cd $(BUILD) && ctest --output-on-failure --no-tests=error --parallel $(JOBS)

lint:
	@$(INSTALL_PACKAGES) build report test lint
	JOBS=$(JOBS) .ci/lint

# Open MPI leaks from plug-ins that no suppression can name; tests/CMakeLists.txt has the exceptions.
sanitize:
	@ASAN_OPTIONS=detect_leaks=0 \
	$(MAKE) test BUILD=$(BUILD)-sanitize CMAKE_FLAGS='$(CMAKE_FLAGS) -DCMAKE_BUILD_TYPE=Sanitize'

test-avx512 test-arm: all
	GRAZE=$(BUILD)/graze JOBS=$(JOBS) tests/emulate $(@:test-%=%) $(BUILD)/emulated

bench:
	@$(INSTALL_PACKAGES) build report bench
	@$(MAKE) all
	$(COMPILE) --target graze_kernels graze_locus graze_points graze_coordinator
	bench/run
	bench/outliers

sources:
	cmake "-DGRAZE_SOURCES=$(or $(GRAZE_SOURCES),sources)" -P cmake/Sources.cmake

clean:
	rm -rf $(BUILD) $(BUILD)-sanitize build-lint
