# make fuzz runs libFuzzer on each parser, under ASan and UBSan; make fuzz-csv runs one. The corpus and
# any input that fails stay under $(BUILD)/fuzz.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_RUNS := $(FUZZ_TARGETS:%=fuzz-%)
FUZZ_CFLAGS := -O1 -g -Wno-pass-failed -fno-sanitize-recover=all -fsanitize=address,undefined,fuzzer-no-link
.PHONY: fuzz fuzzers $(FUZZ_RUNS)

fuzz: $(FUZZ_RUNS)

fuzzers:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)' MPI=0 \
	    $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz_%)

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer

$(FUZZ_RUNS): fuzz-%: fuzzers
	@tests/fuzz/seed.sh $* $(BUILD)/fuzz/corpus/$*
	OMP_NUM_THREADS=1 $(BUILD)/fuzz/fuzz_$* -seed=1 -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -verbosity=0 \
	    -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/$*- $(BUILD)/fuzz/corpus/$*

# The short form needs no libFuzzer: make mutate gives each target a fixed list of mutated seeds, and make mutate-csv one
# of them. It is meant for make test-sanitized SANITIZED=mutate. An input that fails stays as $(BUILD)/mutate/NAME.input.
MUTATE_RUNS := $(FUZZ_TARGETS:%=mutate-%)
.PHONY: mutate $(MUTATE_RUNS)

mutate: $(MUTATE_RUNS)

MUTATIONS ?= 20000
mutate-case mutate-csv mutate-shape: MUTATIONS = 3000
mutate-override mutate-stored: MUTATIONS = 600

$(BUILD)/mutate/mutate_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(BUILD)/obj/tests/fuzz/mutate.o $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK)

$(MUTATE_RUNS): mutate-%: $(BUILD)/mutate/mutate_%
	@echo "== $(MUTATIONS) mutations for $*"
	@tests/fuzz/seed.sh $* $(<D)/$*
	@OMP_NUM_THREADS=1 $< $(MUTATIONS) $(<D)/$*.input $(<D)/$*/*
