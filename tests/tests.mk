# Tests, benchmarks and linters.
.PHONY: test test-unit test-tools test-sanitized bench lint format

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c)))
BENCHES := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/bench_*.c))

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(UNIT_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -lcmocka

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/obj/tests/bench/timing.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/bench/bench_estimate: $(BUILD)/obj/tests/unit/trial.o

$(BUILD)/bench/plain: tests/bench/plain.c $(BUILD)/settings
	@mkdir -p $(@D)
	@$(CC) -O3 -march=native -fno-math-errno -fopenmp-simd $< -o $@ -lm

# The tools once more, for mpirun, whatever MPI says.
MPI_TOOLS := $(TOOLS:$(BUILD)/bin/%=$(BUILD)/mpi-bin/%)
$(BUILD)/mpi-bin/%: $(BUILD)/obj/tools/%.o $(MPI_OBJECT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) $(call flags,mpi-libs)

# The tools and the adjoint's test once more, with the example effect: its file, and a line in the table.
EXAMPLE_OBJECTS := $(BUILD)/obj/tests/effect/ballast.o $(BUILD)/example/effects.o
EXAMPLE_PROGRAMS := $(addprefix $(BUILD)/example/,shgeom evolve-forward fdcheck drop-info drop-export test_model)
$(BUILD)/example/effects.o: lib/physics/effects.c $(BUILD)/obj/lib/physics/effects.o
	@mkdir -p $(@D)
	@sed 's|/\* the end of the table|ENTRY(ballast) &|' $< | $(COMPILE) -x c -c - -o $@
$(BUILD)/example/test_model: $(BUILD)/obj/tests/unit/test_model.o $(UNIT_SUPPORT) $(EXAMPLE_OBJECTS) $(LIBRARY)
	@$(LINK) -lcmocka
$(BUILD)/example/%: $(BUILD)/obj/tools/%.o $(EXAMPLE_OBJECTS) $(LIBRARY)
	@$(LINK)
bats-effect: $(EXAMPLE_PROGRAMS)
bats-effect: export DROPWISE_EXAMPLE_BIN := $(abspath $(BUILD)/example)

# Each suite is a target, such as unit-layer or bats-workflow, so that make -j -O runs several at once.
UNIT_RUNS := $(UNIT_TESTS:$(BUILD)/tests/test_%=unit-%)
BATS_RUNS := $(patsubst tests/tools/%.bats,bats-%,$(wildcard tests/tools/*.bats))
.PHONY: $(UNIT_RUNS) $(BATS_RUNS)

test: test-tools test-unit
test-unit: $(UNIT_RUNS)
test-tools: $(BATS_RUNS)

# Every instruction set that this processor has runs the same tests.
TEST_ISAS ?= $(shell for isa in $(ISAS); do \
    DROPWISE_ISA=$$isa $(BUILD)/bin/shgeom --keys >/dev/null 2>&1 && echo $$isa; done)
$(UNIT_RUNS) $(BATS_RUNS): export OMP_WAIT_POLICY := passive

$(UNIT_RUNS): unit-%: $(BUILD)/tests/test_% $(BUILD)/bin/shgeom
	@test -n "$(TEST_ISAS)"
	@for isa in $(TEST_ISAS); do echo "== $* on $$isa"; DROPWISE_ISA=$$isa OMP_NUM_THREADS=2 $< || exit 1; done

$(BATS_RUNS): bats-%: $(TOOLS) $(MPI_TOOLS)
	@echo "== $*"
	@PATH="$(abspath $(BUILD)/bin):$$PATH" DROPWISE_MPI_BIN="$(abspath $(BUILD)/mpi-bin)" \
	    DROPWISE_ISAS="$(TEST_ISAS)" MAKEFLAGS= MAKELEVEL= bats $(BATS_FLAGS) tests/tools/$*.bats

# The same tests under AddressSanitizer and UndefinedBehaviorSanitizer, on the widest instruction set. Those
# tagged `long` are left out: they are there for their numbers, and shorter ones run the same code.
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
# An instruction set that none of them runs has only to link, and compiles far sooner without the sanitizers.
UNSANITIZED_ISAS = $(foreach isa,$(filter-out portable $(lastword $(TEST_ISAS)),$(ISAS)), \
    ISA_FLAGS_$(isa)='$(ISA_FLAGS_$(isa)) -O0 -fno-sanitize=all')
# SANITIZED names the suites.
SANITIZED ?= test
test-sanitized: $(BUILD)/bin/shgeom
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' TEST_ISAS=$(lastword $(TEST_ISAS)) \
	    $(UNSANITIZED_ISAS) BATS_FLAGS='--filter-tags !long' $(SANITIZED)

# BENCH='layer stages' runs some parts alone; tests/bench/run.sh lists them.
bench: $(TOOLS) $(MPI_TOOLS) $(BENCHES) $(BUILD)/bench/plain
	@tests/bench/run.sh $(BUILD) $(BENCH)

C_FILES := $(shell find lib tools tests -name '*.[ch]')
SHELL_FILES := .ci/run $(shell find share tests workflows -name '*.sh' -o -name '*.bash' -o -name '*.bats')

format:
	@clang-format -i $(C_FILES)

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES))) $(OBJECTS)
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck -x $(SHELL_FILES)
	@tests/layers.sh $(OBJECTS)

# The analyser takes most of the time, and gives up on a function after so many nodes. This is its own default.
TIDY_NODES ?= 225000
$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | $(BUILD)/flags/mpi-libs
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) $(LIBRARY_CFLAGS) $(MPI_FLAGS) \
	    -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_NODES) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@
