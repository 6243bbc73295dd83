# A drop is steered through a collision, to a target that it cannot reach alone.
WORKFLOWS ?= ..
include $(WORKFLOWS)/study.mk

# Alone, its neighbour is too far along z to be felt.
$(OUT)/alone/result.h5: AWAY := drop.b.center=0,0,1000
$(OUT)/%/result.h5: FORCE
	+@$(MAKE) -f $(WORKFLOWS)/optimize.mk CASE=case.ini OUT=$(@D) SET=$(call study_quote,$(strip $(AWAY) $(SET))) \
	    BIN=$(call study_quote,$(BIN))
	$(DRAW) paths $(@D)/best/forward.h5 $(@D)/paths.png

$(OUT)/table.txt: $(OUT)/together/result.h5 $(OUT)/alone/result.h5
	@{ $(OUTCOME_HEADER); $(call outcome,together,$<); $(call outcome,alone,$(OUT)/alone/result.h5); \
	    printf '\n%-16s %10s\n' run miss; for run in together alone; do \
	    $(call misses,$(OUT)/$$run/best/forward.h5) | awk -v run=$$run 'NR == 1 { printf "%-16s %10s\n", run, $$2 }'; done; } >$@
