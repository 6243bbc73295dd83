# make fuzz runs libFuzzer on each parser, under ASan and UBSan; make fuzz-csv runs one. The corpus and
# any input that fails stay under $(BUILD)/fuzz.
FUZZ_SECONDS ?= 600
FUZZ_RUNS := $(patsubst tests/fuzz/fuzz_%.c,fuzz-%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_CFLAGS := -O1 -g -Wno-pass-failed -fno-sanitize-recover=all -fsanitize=address,undefined,fuzzer-no-link
.PHONY: fuzz fuzzers $(FUZZ_RUNS)

fuzz: $(FUZZ_RUNS)

fuzzers:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)' MPI=0 \
	    $(FUZZ_RUNS:fuzz-%=$(BUILD)/fuzz/fuzz_%)

$(BUILD)/fuzz_%: $(BUILD)/obj/tests/fuzz/fuzz_%.o $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer

$(FUZZ_RUNS): fuzz-%: fuzzers
	@tests/fuzz/seed.sh $* $(BUILD)/fuzz/corpus/$*
	$(BUILD)/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -verbosity=0 \
	    -print_funcs=0 -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/$*- $(BUILD)/fuzz/corpus/$*
