# A drop is drawn out into a thread and brought to a target, with error-controlled steps.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

$(OUT)/result.h5: FORCE
	$(call optimize,case.ini)

$(OUT)/table.txt: $(OUT)/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,stretch,$<); \
	    printf '\n%-16s %10s\n' drop miss; $(call misses,$(OUT)/best/forward.h5); \
	    drop-info --table drops $(OUT)/best/forward.h5 | \
	        awk '!/^#/ { printf "\nhalf-length %.4f, and %.4f by its moment\n", $$7, $$10 }'; } >$@
