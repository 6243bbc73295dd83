# Six ports between two plates bring two drops to their targets.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,trap,$<); \
	    printf '\n%-16s %10s %10s\n' drop 'miss, m' Ca; paste -d ' ' <($(call misses,$(OUT)/best/forward.h5)) \
	        <(drop-info --table numbers $(OUT)/best/forward.h5 | awk '!/^#/ { printf "%10.4f\n", $$2 }'); \
	    printf '\n%-16s %10s\n' port 'ul/min'; drop-info --get /control/value $< | \
	        awk '{ flux[NR] = 6e10 * $$1 } END { for (i = 1; i <= NR; i++) printf "%-16d %10.3f\n", i, flux[i] - flux[(i + NR - 2) % NR + 1] }'; } >$@
