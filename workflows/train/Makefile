# A pump's schedule brings unlike drops in a duct to an even spacing.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk
# Its runs are long, so the ladder of differences is short.
export FDCHECK := --directions 1 --steps 1e-1,1e-2 --tolerance 1e-3

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,train,$<); printf '\n%-16s %10s %10s\n' spacing rear front; \
	    drop-info --get /forward/centroid $(OUT)/best/forward.h5 | sed -n '1p;$$p' | \
	        awk '{ printf "%-16s %10.4f %10.4f\n", NR == 1 ? "at the start" : "at the end", $$4 - $$1, $$7 - $$4 }'; } >$@
