# Tests, benchmarks and linters.
.PHONY: test test-unit test-tools lint format

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out tests/unit/test_%,$(wildcard tests/unit/*.c)))
BENCHES := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/bench_*.c))

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(UNIT_SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -lcmocka

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/obj/tests/bench/timing.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/bench/plain: tests/bench/plain.c $(BUILD)/settings
	@mkdir -p $(@D)
	@$(CC) -O3 -march=native -fno-math-errno -fopenmp-simd $< -o $@ -lm

test: test-unit test-tools

test-unit: $(UNIT_TESTS)
	@for isa in $(ISAS); do for test in $^; do DROPWISE_ISA=$$isa $$test || exit 1; done; done

test-tools: $(TOOLS)
	PATH="$(abspath $(BUILD)/bin):$$PATH" bats tests/tools

C_FILES := $(shell find $(wildcard lib tools tests) -name '*.[ch]')
SHELL_FILES := $(wildcard .ci/run) $(shell find $(wildcard share tests workflows) -name '*.sh' -o -name '*.bash' -o -name '*.bats')

format:
	clang-format -i $(C_FILES)

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck -x $(SHELL_FILES)

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) $(LIBRARY_CFLAGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@mv $@.log $@
