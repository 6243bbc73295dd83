# Heated spots steer two drops past each other to their targets.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,laser,$<); \
	    printf '\n%-16s %10s\n' drop miss; $(call misses,$(OUT)/best/forward.h5); } >$@
